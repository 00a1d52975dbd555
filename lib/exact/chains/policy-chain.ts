/**
 * The chain that a policy induces. Its nodes are the S states and two hubs that take no time: node S, which an
 * episode's end leads to, and node S + 1, which scatters. The hubs keep restarts at O(S) edges.
 */
import type { Mdp } from "../../mdp/mdp.ts";
import { dot } from "../../support/vectors.ts";
import { type Chain, ChainBuilder } from "./chain.ts";

/** The number of nodes that are not states. */
export const HUBS = 2;

/** The node that an entry of `mdp.next` stands for. */
export function nodeOf(next: number, states: number): number {
  return next < 0 ? states - 1 - next : next;
}

/** A model with the way that its rewards are added up. */
export interface DiscountedModel {
  readonly mdp: Mdp;
  readonly gamma: number;
  /** Whether a new episode follows the end of one. If not, nothing after the end has value. */
  readonly restarts: boolean;
}

/** Adds the two hubs as the next nodes, given that state s is node s. */
export function addHubs(builder: ChainBuilder, { mdp, restarts }: DiscountedModel): void {
  // A model that never scatters still has that hub, and it must not look like a recurrent class.
  for (const landing of [restarts ? mdp.initial : undefined, mdp.scatter]) {
    if (landing) { for (let s = 0; s < mdp.states; s++) if (landing[s] > 0) builder.add(s, landing[s]); }
    else if (restarts) builder.add(0, 1);
    builder.endNode(landing || restarts ? 0 : 1);
  }
}

/** Adds `weight` times the outcomes of a pair to the current node. */
export function addOutcomes(builder: ChainBuilder, mdp: Mdp, pair: number, weight: number): void {
  for (let o = mdp.offsets[pair]; o < mdp.offsets[pair + 1]; o++) {
    builder.add(nodeOf(mdp.next[o], mdp.states), weight * mdp.probability[o]);
  }
}

/** The chain of the policy with these probabilities by pair. It leaks 1 − γ at every step. */
export function policyChain(problem: DiscountedModel, policy: Float64Array): Chain {
  const { mdp, gamma } = problem;
  const { states, actions } = mdp;
  const builder = new ChainBuilder(states + HUBS, Math.min(mdp.next.length, 16 * states) + states);
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++, pair++) {
      if (policy[pair] > 0) addOutcomes(builder, mdp, pair, gamma * policy[pair]);
    }
    builder.endNode(1 - gamma);
  }
  addHubs(builder, problem);
  return builder.build();
}

/** By node: the policy's average of `byPair` in that state, and 0 at the hubs. */
export function policyAverage({ states, actions }: Mdp, policy: Float64Array, byPair: ArrayLike<number>): Float64Array {
  const result = new Float64Array(states + HUBS);
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++, pair++) if (policy[pair] > 0) result[s] += policy[pair] * byPair[pair];
  }
  return result;
}

/** Sets the hubs' entries of a vector by node from the states' entries. */
export function fillHubs({ mdp, restarts }: DiscountedModel, byNode: Float64Array): Float64Array {
  byNode[mdp.states] = restarts ? dot(mdp.initial, byNode) : 0;
  byNode[mdp.states + 1] = mdp.scatter ? dot(mdp.scatter, byNode) : 0;
  return byNode;
}

/** The expectation of `byNode` after one step from a pair. */
export function expectedNext(mdp: Mdp, pair: number, byNode: Float64Array): number {
  const { states, offsets, next, probability } = mdp;
  let sum = 0;
  for (let o = offsets[pair], end = offsets[pair + 1]; o < end; o++) {
    sum += probability[o] * byNode[nodeOf(next[o], states)];
  }
  return sum;
}

/** By pair: the reward plus the discounted value of what follows; 0 for an action that is not available. */
export function actionValues(
  { mdp, gamma }: DiscountedModel,
  values: Float64Array,
  reward: Float64Array = mdp.reward,
): Float64Array {
  const q = new Float64Array(reward.length);
  for (let pair = 0; pair < q.length; pair++) q[pair] = reward[pair] + gamma * expectedNext(mdp, pair, values);
  return q;
}
