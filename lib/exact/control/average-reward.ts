/**
 * The best long-run reward per step, by Howard's policy iteration for models with any number of recurrent classes.
 * An action is better than another if it leads to more gain, or keeps the gain and leads to more bias.
 */
import { isAvailable, type Mdp, requireMdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { largest } from "../../support/vectors.ts";
import { expectedNext, nodeOf } from "../chains/policy-chain.ts";
import { withinEndComponents } from "./end-components.ts";
import { AVERAGE_FAILURE as FAILURE, type BiasScope, gainAndBias, type LongRunValues } from "./gain.ts";
import { iteratePolicies, softPolicy } from "./policy-iteration.ts";
import { reachablePart } from "./reachable.ts";

/** The search starts from the optimum for this discount, which is seldom far off and is much easier to find. */
const FAR_SIGHTED = 1 - 1e-5;
/** Gains that differ by less than this share of the largest reward are tied. */
const GAIN_TIE = 1e-12;
/** The same for biases. Passing over a lead this small costs at most as much gain. */
const BIAS_TIE = 1e-9;
/** How far a computed gain may be off, as a share of the largest reward. */
const GAIN_ROUNDING = 1e-14;
const MAX_ROUNDS = 200;

/** By how much a pair beats the one that its state holds; 0 if that is within rounding. */
type Lead = (pair: number, held: number) => number;

/** How much the gain is expected to change on taking a pair, and the chance that it changes at all. */
function gainChange(mdp: Mdp, pair: number, gain: Float64Array, noise: number): { change: number; chance: number } {
  const here = gain[Math.floor(pair / mdp.actions)];
  let change = 0;
  let chance = 0;
  // Summing differences keeps a rare way to more gain visible.
  for (let o = mdp.offsets[pair]; o < mdp.offsets[pair + 1]; o++) {
    const difference = gain[nodeOf(mdp.next[o], mdp.states)] - here;
    if (Math.abs(difference) <= noise) continue;
    change += mdp.probability[o] * difference;
    chance += mdp.probability[o];
  }
  return { change, chance };
}

function leadInGain(mdp: Mdp, { gain }: LongRunValues, scale: number): Lead {
  return (pair, held) => {
    const own = gainChange(mdp, pair, gain, GAIN_TIE * scale);
    const other = gainChange(mdp, held, gain, GAIN_TIE * scale);
    return own.change - other.change > 2 * GAIN_TIE * scale * (own.chance + other.chance)
      ? own.change - other.change
      : 0;
  };
}

function leadInBias(mdp: Mdp, { gain, bias, steps }: LongRunValues, scale: number): Lead {
  const worth = (pair: number): number => mdp.reward[pair] + expectedNext(mdp, pair, bias);
  return (pair, held) => {
    const lead = worth(pair) - worth(held);
    // Only an action that keeps the gain for certain can be part of a better recurrent class.
    if (lead <= BIAS_TIE * scale || gainChange(mdp, pair, gain, GAIN_TIE * scale).chance > 0) return 0;
    const doubt = GAIN_ROUNDING * scale * (expectedNext(mdp, pair, steps()) + expectedNext(mdp, held, steps()));
    return lead > doubt ? lead : 0;
  };
}

/** Gives each state that passes `isFree` the action with the largest lead; returns whether any switched. */
function switchActions(mdp: Mdp, choices: Int32Array, leadOf: Lead, isFree: (state: number) => boolean): boolean {
  let switched = false;
  for (let s = 0, first = 0; s < mdp.states; s++, first += mdp.actions) {
    if (!isFree(s)) continue;
    const held = first + choices[s];
    for (let pair = first, best = 0; pair < first + mdp.actions; pair++) {
      const lead = pair !== held && isAvailable(mdp, pair) ? leadOf(pair, held) : 0;
      if (lead <= best) continue;
      best = lead;
      choices[s] = pair - first;
      switched = true;
    }
  }
  return switched;
}

function farSighted(mdp: Mdp, epsilon: number): Int32Array {
  return iteratePolicies({ mdp, gamma: FAR_SIGHTED, restarts: true }, epsilon).choices;
}

/** Improves `choices` until no action is better, and returns their gain by node. */
function improveFully(mdp: Mdp, choices: Int32Array, epsilon: number, scope: BiasScope): Float64Array {
  const scale = largest(mdp.reward);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const values = gainAndBias(mdp, softPolicy(mdp, choices, epsilon), scope);
    // Exploration is the same whichever action is chosen, so actions compare as if there were none.
    const switched = switchActions(mdp, choices, leadInGain(mdp, values, scale), () => true) ||
      switchActions(mdp, choices, leadInBias(mdp, values, scale), values.hasBias);
    if (!switched) return values.gain;
  }
  throw wrongValue(`${FAILURE}: policy iteration did not settle in ${MAX_ROUNDS} rounds`);
}

/**
 * The largest long-run reward per step, from the start distribution, of any policy that takes a uniformly drawn action
 * with chance `epsilon` (ε, default 0). Episodes that end start again.
 *
 * @example
 * ```ts
 * import { bestAverageReward, mdpFromArrays } from "@pasa/pasa";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const bandit = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });
 * assertAlmostEquals(bestAverageReward(bandit, { epsilon: 0.1 }), 0.95);
 * ```
 */
export function bestAverageReward(mdp: Mdp, options?: { epsilon?: number }): number {
  requireMdp(mdp, FAILURE);
  const { epsilon } = check.parseOptions({ epsilon: v.optional(check.probability, 0) }, options, FAILURE);
  const part = reachablePart(mdp);
  const choices = farSighted(part, epsilon);
  // With exploration every policy has the same recurrent classes, so no other state's bias matters.
  if (epsilon > 0) return improveFully(part, choices, epsilon, "recurrent")[part.states];
  // Without it, find the best way to stay in each end component, and then only which of them to head for.
  const { model, isInside } = withinEndComponents(part);
  const staying = farSighted(model, 0);
  const stayingGain = improveFully(model, staying, 0, "all");
  const { gain } = gainAndBias(part, softPolicy(part, choices, 0), "none");
  const noise = GAIN_TIE * largest(part.reward);
  for (let s = 0; s < part.states; s++) if (isInside[s] && gain[s] <= stayingGain[s] + noise) choices[s] = staying[s];
  return improveFully(part, choices, 0, "none")[part.states];
}
