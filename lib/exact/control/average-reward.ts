/**
 * The best long-run reward per step, by Howard's policy iteration for models with any number of recurrent classes.
 * An action is better than another if it leads to more gain, or keeps the gain and leads to more bias. Where rounding
 * could hide a lead that matters, a small model is solved again in more digits, and a large one may be refused.
 */
import { isAvailable, type Mdp, requireMdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { largest } from "../../support/vectors.ts";
import { latticeOf } from "../fronts/lattice.ts";
import { finish, once, type Work } from "../work.ts";
import { withinEndComponents } from "./end-components.ts";
import { AVERAGE_FAILURE as FAILURE, type BiasScope, gainAndBias, type LongRunValues } from "./gain.ts";
import { BIAS_TIE, type BiasComparison, type Comparison, GAIN_TIE, leadsInBias, leadsInGain } from "./leads.ts";
import { bestInManyDigits } from "./many-digits.ts";
import { policyIteration, softPolicy, topReward } from "./policy-iteration.ts";
import { reachablePart } from "./reachable.ts";

/** The search starts from the optimum for this discount, which is seldom far off and is much easier to find. */
const FAR_SIGHTED = 1 - 1e-5;
const MAX_ROUNDS = 200;
/** Over this many steps the rounding in a bias grows to a hundredth of a reward. */
const TOO_MANY_STEPS = 1e12;

/** A policy's long-run values, and the comparison of biases under them, which is made when first wanted. */
interface Appraisal extends LongRunValues {
  biasLeads(): Work<BiasComparison>;
}

function* appraise(mdp: Mdp, policy: Float64Array, scope: BiasScope): Work<Appraisal> {
  const values = yield* gainAndBias(mdp, policy, scope);
  return { ...values, biasLeads: once(() => leadsInBias(mdp, values)) };
}

/** Calls `visit` with each pair besides the one that its state holds, in the states that pass `isFree`. */
function forEachRival(
  mdp: Mdp,
  choices: Int32Array,
  isFree: (state: number) => boolean,
  visit: (state: number, pair: number, held: number) => void,
): void {
  for (let s = 0, first = 0; s < mdp.states; s++, first += mdp.actions) {
    if (!isFree(s)) continue;
    const held = first + choices[s];
    for (let pair = first; pair < first + mdp.actions; pair++) {
      if (pair !== held && isAvailable(mdp, pair)) visit(s, pair, held);
    }
  }
}

/** Gives each free state the action with the largest sure lead above `least`; returns whether any switched. */
function switchActions(
  mdp: Mdp,
  choices: Int32Array,
  compare: Comparison,
  least: number,
  isFree: (state: number) => boolean,
): boolean {
  const largestLead = new Float64Array(mdp.states).fill(least);
  let isSwitched = false;
  forEachRival(mdp, choices, isFree, (s, pair, held) => {
    const { lead, doubt } = compare(pair, held);
    if (lead <= doubt || lead <= largestLead[s]) return;
    largestLead[s] = lead;
    choices[s] = pair % mdp.actions;
    isSwitched = true;
  });
  return isSwitched;
}

function* farSighted(mdp: Mdp, epsilon: number): Work<Int32Array> {
  return (yield* policyIteration({ mdp, gamma: FAR_SIGHTED, restarts: true }, epsilon)).choices;
}

/** Improves `choices` until no action is surely better, passing over leads in bias up to `least`. */
function* improve(
  mdp: Mdp,
  choices: Int32Array,
  epsilon: number,
  scope: BiasScope,
  least: number,
  known?: Appraisal,
): Work<Appraisal> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    yield "new round";
    const values = round === 0 && known ? known : yield* appraise(mdp, softPolicy(mdp, choices, epsilon), scope);
    // Exploration is the same whichever action is chosen, so actions compare as if there were none.
    if (!values.isUnichain && switchActions(mdp, choices, leadsInGain(mdp, values), 0, () => true)) continue;
    const leads = yield* values.biasLeads();
    if (!switchActions(mdp, choices, leads(BIAS_TIE), least, values.hasBias)) return values;
    // Smaller leads would cross the threshold one row of states a round, each pushed over by the row before.
    if (latticeOf(mdp)) switchActions(mdp, choices, leads(0), 0, values.hasBias);
  }
  throw wrongValue(`${FAILURE}: policy iteration did not settle in ${MAX_ROUNDS} rounds`);
}

function earnsMore(one: LongRunValues, other: LongRunValues): boolean {
  return one.gain.some((gain, node) =>
    gain > other.gain[node] + BIAS_TIE * Math.min(one.gainSize[node], other.gainSize[node])
  );
}

/**
 * Leads are judged against the largest reward of all, and then against each state's own gain. The first result stands
 * unless the second earns more, so that the last digits of a result stay the same from release to release.
 */
function* improveFully(mdp: Mdp, choices: Int32Array, epsilon: number, scope: BiasScope): Work<Appraisal> {
  const coarse = yield* improve(mdp, choices, epsilon, scope, BIAS_TIE * largest(mdp.reward));
  const finer = choices.slice();
  const fine = yield* improve(mdp, finer, epsilon, scope, 0, coarse);
  if (fine === coarse || !earnsMore(fine, coarse)) return coarse;
  choices.set(finer);
  return fine;
}

/** A place where rounding may hide a better policy. */
interface Doubt {
  /** Whether the answer cannot stand without a closer look. */
  isGrave(): Work<boolean>;
}

/** States whose bias is too coarse to compare their actions. */
function* doubtInBias(mdp: Mdp, choices: Int32Array, values: Appraisal): Work<Doubt | undefined> {
  const compare = (yield* values.biasLeads())(BIAS_TIE);
  const bestReward = topReward(mdp);
  const doubtful: number[] = [];
  forEachRival(mdp, choices, values.hasBias, (s, pair, held) => {
    const { lead, doubt } = compare(pair, held);
    const negligible = BIAS_TIE * values.gainSize[s];
    if (lead > -doubt && doubt > negligible && values.gain[s] + negligible < bestReward) doubtful.push(s);
  });
  if (doubtful.length === 0) return undefined;
  return {
    *isGrave(): Work<boolean> {
      const steps = yield* values.steps();
      return doubtful.some((s) => steps[s] > TOO_MANY_STEPS);
    },
  };
}

/** Actions that seem tied in gain, although some state has more. It is grave if taking them does earn more. */
function doubtInGain(mdp: Mdp, choices: Int32Array, epsilon: number, values: LongRunValues): Doubt | undefined {
  if (values.isUnichain) return undefined;
  const { gain, gainSize } = values;
  const compare = leadsInGain(mdp, values);
  const best = gain.reduce((most, each) => Math.max(most, each));
  const rivals = choices.slice();
  forEachRival(mdp, choices, (s) => gain[s] + GAIN_TIE * gainSize[s] < best, (s, pair, held) => {
    const { lead, doubt } = compare(pair, held);
    if (lead >= -doubt) rivals[s] = pair % mdp.actions;
  });
  if (rivals.every((choice, s) => choice === choices[s])) return undefined;
  return {
    *isGrave(): Work<boolean> {
      return earnsMore(yield* gainAndBias(mdp, softPolicy(mdp, rivals, epsilon), "none"), values);
    },
  };
}

interface Search {
  readonly choices: Int32Array;
  readonly values: LongRunValues;
  readonly biasDoubt?: Doubt;
}

/** With exploration every policy has the same recurrent classes, so no other state's bias matters. */
function* searchExploring(mdp: Mdp, epsilon: number): Work<Search> {
  const choices = yield* farSighted(mdp, epsilon);
  const values = yield* improveFully(mdp, choices, epsilon, "recurrent");
  return { choices, values, biasDoubt: yield* doubtInBias(mdp, choices, values) };
}

/** Finds the best way to stay in each end component, and then only which of them to head for. */
function* searchGreedy(mdp: Mdp): Work<Search> {
  const { model, isInside } = withinEndComponents(mdp);
  const staying = yield* farSighted(model, 0);
  const inside = yield* improveFully(model, staying, 0, "all");
  const biasDoubt = yield* doubtInBias(model, staying, inside);
  if (model === mdp) return { choices: staying, values: inside, biasDoubt };
  const choices = yield* farSighted(mdp, 0);
  const { gain, gainSize } = yield* gainAndBias(mdp, softPolicy(mdp, choices, 0), "none");
  for (let s = 0; s < mdp.states; s++) {
    if (isInside[s] && gain[s] <= inside.gain[s] + GAIN_TIE * gainSize[s]) choices[s] = staying[s];
  }
  const values = yield* improveFully(mdp, choices, 0, "none");
  return { choices, values, biasDoubt };
}

/** The choices with the best gain from every state when exploring with chance `epsilon`, and that gain by node. */
export function* bestGains(mdp: Mdp, epsilon: number): Work<{ choices: Int32Array; gain: Float64Array }> {
  const { choices, values, biasDoubt } = yield* (epsilon > 0 ? searchExploring(mdp, epsilon) : searchGreedy(mdp));
  const doubts = [biasDoubt, doubtInGain(mdp, choices, epsilon, values)].filter((doubt) => doubt !== undefined);
  const found = { choices, gain: values.gain };
  if (doubts.length === 0) return found;
  const surer = bestInManyDigits(mdp, choices, epsilon);
  if (surer) {
    const checked = yield* gainAndBias(mdp, softPolicy(mdp, surer, epsilon), "none");
    return earnsMore(checked, values) ? { choices: surer, gain: checked.gain } : found;
  }
  for (const doubt of doubts) {
    if (!(yield* doubt.isGrave())) continue;
    throw wrongValue(
      `${FAILURE}: it hangs on events rarer than 1e-12, which doubles cannot compare, and with ${mdp.states} states ` +
        "the model is too large to solve in more digits",
    );
  }
  return found;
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
  return finish(bestGains(part, epsilon)).gain[part.states];
}
