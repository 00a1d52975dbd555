/**
 * The best long-run reward per step, by Howard's policy iteration for models with any number of recurrent classes.
 * A policy has a gain g = Pg, its long-run reward from each state, and a bias h = r − g + Ph. An action is better if it
 * leads to more gain, or to as much gain and more bias.
 */
import { wrongValue } from "../mdp/errors.ts";
import { isAvailable, type Mdp, requireMdp } from "../mdp/mdp.ts";
import * as check from "../mdp/options.ts";
import { v } from "../mdp/options.ts";
import { type Chain, restrict, select } from "./chain.ts";
import { findClasses, TRANSIENT } from "./classes.ts";
import { solveLinear } from "./linear.ts";
import { classDistribution } from "./long-run.ts";
import { expectedNext, nodeOf, policyAverage, policyChain } from "./policy-chain.ts";
import { iteratePolicies, softPolicy } from "./policy-iteration.ts";
import { reachablePart } from "./reachable.ts";
import { largest } from "./vectors.ts";

const FAILURE = "Cannot find the best average reward";
/** The search starts from the optimum for this discount, which is seldom far off and is much easier to find. */
const FAR_SIGHTED = 1 - 1e-5;
/** Differences below this share of the numbers compared are rounding. */
const TIE = 1e-10;
const MAX_ROUNDS = 200;

/** Completes `x` on the nodes that pass `isUnknown`, so that there x = b + Px. */
function solveWhere(chain: Chain, x: Float64Array, b: Float64Array, isUnknown: (node: number) => boolean): void {
  const { nodes, position } = select(chain.size, isUnknown), { offsets, target, weight } = chain;
  const known = new Float64Array(nodes.length);
  nodes.forEach((node, k) => {
    known[k] = b[node];
    for (let e = offsets[node]; e < offsets[node + 1]; e++) {
      if (position[target[e]] < 0) known[k] += weight[e] * x[target[e]];
    }
  });
  const solved = solveLinear(restrict(chain, nodes, position), known);
  if (!solved || !Number.isFinite(largest(solved))) {
    throw wrongValue(`${FAILURE}: the linear solver did not converge, as some states are left too rarely`);
  }
  nodes.forEach((node, k) => x[node] = solved[k]);
}

/** By node: the gain and the bias of a policy. The bias is 0 at the most visited state of each class. */
function gainAndBias(mdp: Mdp, policy: Float64Array): { gain: Float64Array; bias: Float64Array } {
  const chain = policyChain({ mdp, gamma: 1, restarts: true }, policy), classes = findClasses(chain);
  const reward = policyAverage(mdp, policy, mdp.reward);
  const gain = new Float64Array(chain.size), bias = new Float64Array(chain.size), isAnchor = new Uint8Array(chain.size);
  classes.members.forEach((members, index) => {
    const shares = classDistribution(chain, classes, index, mdp.states);
    const average = shares.reduce((sum, share, k) => sum + share * reward[members[k]], 0);
    for (const node of members) gain[node] = average;
    isAnchor[members[shares.indexOf(largest(shares))]] = 1;
  });
  if (classes.members.length === 1) gain.fill(gain[classes.members[0][0]]);
  else solveWhere(chain, gain, new Float64Array(chain.size), (node) => classes.classOf[node] === TRANSIENT);
  for (let s = 0; s < mdp.states; s++) reward[s] -= gain[s];
  solveWhere(chain, bias, reward, (node) => !isAnchor[node]);
  return { gain, bias };
}

/** The expected change of gain on taking a pair. Summing differences keeps a rare way to more gain visible. */
function gainChange(mdp: Mdp, pair: number, gain: Float64Array, noise: number): number {
  const here = gain[Math.floor(pair / mdp.actions)];
  let change = 0, doubt = 0;
  for (let o = mdp.offsets[pair]; o < mdp.offsets[pair + 1]; o++) {
    const difference = gain[nodeOf(mdp.next[o], mdp.states)] - here;
    if (Math.abs(difference) <= noise) continue;
    change += mdp.probability[o] * difference;
    doubt += mdp.probability[o] * noise;
  }
  return Math.abs(change) <= doubt ? 0 : change;
}

/** Switches each state to the pair that most exceeds its choice by `advantage`; returns whether any switched. */
function switchActions(mdp: Mdp, choices: Int32Array, advantage: (pair: number, held: number) => number): boolean {
  let switched = false;
  for (let s = 0, first = 0; s < mdp.states; s++, first += mdp.actions) {
    const held = first + choices[s];
    for (let pair = first, best = 0; pair < first + mdp.actions; pair++) {
      const lead = pair !== held && isAvailable(mdp, pair) ? advantage(pair, held) : 0;
      if (lead <= best) continue;
      best = lead;
      choices[s] = pair - first;
      switched = true;
    }
  }
  return switched;
}

/**
 * The largest long-run reward per step, from the start distribution, of any policy that takes a uniformly drawn action
 * with chance `epsilon` (ε, default 0). Episodes that end start again.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { mdpFromArrays } from "../../mod.ts";
 *
 * const bandit = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });
 * assertAlmostEquals(bestAverageReward(bandit, { epsilon: 0.1 }), 0.95);
 * ```
 */
export function bestAverageReward(mdp: Mdp, options?: { epsilon?: number }): number {
  requireMdp(mdp, FAILURE);
  const { epsilon } = check.parseOptions({ epsilon: v.optional(check.probability, 0) }, options, FAILURE);
  const part = reachablePart(mdp), noise = TIE * largest(part.reward);
  const { choices } = iteratePolicies({ mdp: part, gamma: FAR_SIGHTED, restarts: true }, epsilon);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { gain, bias } = gainAndBias(part, softPolicy(part, choices, epsilon));
    // Exploration is the same whichever action is chosen, so actions compare as if there were none.
    const gainLead = (pair: number, held: number): number => {
      const own = gainChange(part, pair, gain, noise), other = gainChange(part, held, gain, noise);
      return Math.abs(own - other) <= TIE * Math.abs(other) ? 0 : own - other;
    };
    const biasLead = (pair: number, held: number): number => {
      const own = part.reward[pair] + expectedNext(part, pair, bias);
      const other = part.reward[held] + expectedNext(part, held, bias);
      return own - other > noise + 1e-14 * Math.abs(other) && gainLead(pair, held) === 0 ? own - other : 0;
    };
    if (!switchActions(part, choices, gainLead) && !switchActions(part, choices, biasLead)) return gain[part.states];
  }
  throw wrongValue(`${FAILURE}: policy iteration did not settle in ${MAX_ROUNDS} rounds`);
}
