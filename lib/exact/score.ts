/**
 * The three scores of an estimate Q̂, each a sum over pairs with weights w(s, a):
 * MSE of (Q − Q̂)², L of (E[r + γQ̂′] − Q̂)², and L̃ of E[(r + γQ̂′ − Q̂)²], where Q̂′ is Q̂ at the next pair.
 */
import { requireLength } from "../mdp/distribution.ts";
import { isAvailable, type Mdp } from "../mdp/mdp.ts";
import { describe, wrongValue } from "../support/errors.ts";
import { actionValues, type DiscountedModel, fillHubs, HUBS, nodeOf, policyAverage } from "./chains/policy-chain.ts";

/** How far an estimate of the action values is from right. */
export interface Scores {
  /** MSE: the weighted squared error. */
  readonly mse: number;
  /** L: the weighted squared Bellman error. */
  readonly bellman: number;
  /** L̃: the weighted expected square of the temporal difference, reward noise included. */
  readonly td: number;
}

/** The scores, with the one that depends on the features. */
export interface ProjectedScores extends Scores {
  /** The weighted square of the part of the Bellman error that the features can represent. TD(0) drives it to 0. */
  readonly projected: number;
}

/** By pair: E[r + γQ̂′] − Q̂. */
export function bellmanErrors(model: DiscountedModel, policy: Float64Array, estimate: ArrayLike<number>): Float64Array {
  const targets = actionValues(model, fillHubs(model, policyAverage(model.mdp, policy, estimate)));
  return targets.map((target, pair) => target - estimate[pair]);
}

/** Throws unless `list` has a finite number of at least `least` for each available pair. */
export function requireByPair(mdp: Mdp, list: ArrayLike<number>, name: string, least: number, failure: string): void {
  requireLength(list, mdp.reward.length, name, failure);
  for (let pair = 0; pair < list.length; pair++) {
    if ((Number.isFinite(list[pair]) && list[pair] >= least) || !isAvailable(mdp, pair)) continue;
    const where = `state ${Math.floor(pair / mdp.actions)}, action ${pair % mdp.actions}`;
    const wanted = least > -Infinity ? `a finite number of at least ${least}` : "a finite number";
    throw wrongValue(`${failure}: ${name} at ${where} is ${describe(list[pair])}, expected ${wanted}`);
  }
}

/** By node: the variance of the estimate at the pair that the policy picks there. */
function spreadOf(mdp: Mdp, policy: Float64Array, estimate: ArrayLike<number>, mean: Float64Array): Float64Array {
  const { states, actions, scatter } = mdp;
  const variance = new Float64Array(states + HUBS);
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++, pair++) {
      const gap = estimate[pair] - mean[s];
      if (policy[pair] > 0) variance[s] += policy[pair] * gap * gap;
    }
    if (scatter) variance[states + 1] += scatter[s] * (variance[s] + (mean[s] - mean[states + 1]) ** 2);
  }
  return variance;
}

export function meanSquaredError(
  mdp: Mdp,
  q: Float64Array,
  estimate: ArrayLike<number>,
  weights: ArrayLike<number>,
): number {
  let mse = 0;
  for (let pair = 0; pair < q.length; pair++) {
    const gap = q[pair] - estimate[pair];
    if (weights[pair] !== 0 && isAvailable(mdp, pair)) mse += weights[pair] * gap * gap;
  }
  return mse;
}

/** The scores of `estimate` against the policy's true `q`, in one pass over the outcomes. */
export function scoreEstimate(
  problem: DiscountedModel,
  policy: Float64Array,
  q: Float64Array,
  estimate: ArrayLike<number>,
  weights: ArrayLike<number>,
): Scores {
  const { mdp, gamma } = problem;
  const { states, offsets, next, probability, reward, outcomeReward, rewardVariance } = mdp;
  const mean = fillHubs(problem, policyAverage(mdp, policy, estimate));
  const variance = spreadOf(mdp, policy, estimate, mean);
  const mse = meanSquaredError(mdp, q, estimate, weights);
  let bellman = 0;
  let td = 0;
  for (let pair = 0; pair < q.length; pair++) {
    const weight = weights[pair];
    if (weight === 0 || !isAvailable(mdp, pair)) continue;
    let difference = 0;
    let square = rewardVariance ? rewardVariance[pair] : 0;
    for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
      const node = nodeOf(next[o], states);
      const error = (outcomeReward ? outcomeReward[o] : reward[pair]) + gamma * mean[node] - estimate[pair];
      difference += probability[o] * error;
      square += probability[o] * (error * error + gamma * gamma * variance[node]);
    }
    bellman += weight * difference * difference;
    td += weight * square;
  }
  if (Number.isFinite(mse + td)) return { mse, bellman, td };
  throw wrongValue("Cannot score the estimate: its squared errors overflow, so it has probably diverged");
}
