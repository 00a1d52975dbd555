/**
 * The best total reward, with no discount: a stochastic shortest path problem. A policy counts if it ends the episode
 * or comes to rest in a loop that pays nothing. Policy iteration starts from such a policy. A true improvement can then
 * close a new loop only if that loop earns without end.
 */
import { END, type Mdp, SCATTER } from "../../mdp/mdp.ts";
import { someStates } from "../../mdp/names.ts";
import { TERMINAL_HINT } from "../../mdp/terminal.ts";
import { wrongValue } from "../../support/errors.ts";
import { findClasses } from "../chains/classes.ts";
import { classDistribution } from "../chains/long-run.ts";
import { expectedNext, fillHubs, HUBS, nodeOf, policyChain } from "../chains/policy-chain.ts";
import { statesIn } from "../chains/values.ts";
import { finish, type Work } from "../work.ts";
import { stayingPairs } from "./end-components.ts";
import { type BestPolicy, policyIteration, softPolicy } from "./policy-iteration.ts";
import { findPredecessors } from "./predecessors.ts";

/** A loop whose mean reward is a smaller share of its rewards than this earns nothing. */
const BREAK_EVEN = 1e-12;

function statesWithOutcome({ states, actions, offsets, next }: Mdp, target: number): number[] {
  const found = [];
  for (let s = 0; s < states; s++) {
    if (next.subarray(offsets[s * actions], offsets[(s + 1) * actions]).includes(target)) found.push(s);
  }
  return found;
}

/** By node: the fewest moves that can lead to an episode's end or to one of the `resting` states. */
function distances(mdp: Mdp, resting: readonly number[]): Float64Array {
  const { states, scatter } = mdp;
  const { starts, sources } = findPredecessors(mdp);
  const endHub = nodeOf(END, states);
  const scatterHub = nodeOf(SCATTER, states);
  const distance = new Float64Array(states + HUBS).fill(Infinity);
  const queue = [endHub, ...resting];
  for (const node of queue) distance[node] = 0;
  for (const node of queue) {
    const before = node < states
      ? [...sources.subarray(starts[node], starts[node + 1]), ...scatter?.[node] ? [scatterHub] : []]
      : statesWithOutcome(mdp, node === endHub ? END : SCATTER);
    for (const source of before) {
      if (distance[source] < Infinity) continue;
      distance[source] = distance[node] + 1;
      queue.push(source);
    }
  }
  return distance;
}

/** A policy that rests wherever that is free, and elsewhere heads for the end or for such a place. */
function finishingChoices(mdp: Mdp, failure: string): Int32Array {
  const { states, actions, offsets, next } = mdp;
  const isFree = stayingPairs(mdp, false, (pair) => mdp.reward[pair] === 0);
  const choices = new Int32Array(states).map((_, s) => isFree.subarray(s * actions, (s + 1) * actions).indexOf(1));
  const everyState = Array.from(choices.keys());
  const distance = distances(mdp, everyState.filter((s) => choices[s] >= 0));
  const stuck = everyState.filter((s) => distance[s] === Infinity);
  if (stuck.length > 0) {
    throw wrongValue(
      `${failure}: no policy ever finishes from ${someStates(mdp, stuck)}, and the rewards there are not 0, so at ` +
        `gamma 1 they have no total. Use a gamma below 1, a horizon or the average reward, or ${TERMINAL_HINT}`,
    );
  }
  const meanDistance = fillHubs({ mdp, gamma: 1, restarts: false }, distance.slice());
  for (const s of everyState.filter((s) => choices[s] < 0)) {
    let least = Infinity;
    for (let a = 0, pair = s * actions; a < actions; a++, pair++) {
      const outcomes = next.subarray(offsets[pair], offsets[pair + 1]);
      const canApproach = outcomes.some((target) => distance[nodeOf(target, states)] < distance[s]);
      if (!canApproach || expectedNext(mdp, pair, meanDistance) >= least) continue;
      least = expectedNext(mdp, pair, meanDistance);
      choices[s] = a;
    }
  }
  return choices;
}

/** Takes back the switches that close a loop through rounding alone. Throws if they close one that earns. */
function* reopenLoops(mdp: Mdp, choices: Int32Array, before: Int32Array, failure: string): Work<void> {
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    const chain = policyChain({ mdp, gamma: 1, restarts: false }, softPolicy(mdp, choices, 0));
    const classes = findClasses(chain);
    for (const [index, nodes] of classes.members.entries()) {
      const loop = statesIn(mdp, [nodes]);
      if (loop.every((s) => choices[s] === before[s])) continue;
      const shares = yield* classDistribution(mdp, chain, classes, index);
      const parts = loop.map((s, k) => shares[k] * mdp.reward[s * mdp.actions + choices[s]]);
      if (parts.reduce((sum, part) => sum + part - BREAK_EVEN * Math.abs(part), 0) > 0) {
        throw wrongValue(
          `${failure}: a loop through ${someStates(mdp, loop)} earns without end, so at gamma 1 the best total is ` +
            `infinite. Use a gamma below 1, a horizon or the average reward, or ${TERMINAL_HINT}`,
        );
      }
      for (const s of loop) choices[s] = before[s];
      isChanged = true;
    }
  }
}

export function totalRewardIteration(mdp: Mdp, failure: string): Work<BestPolicy> {
  return policyIteration({ mdp, gamma: 1, restarts: false }, 0, {
    start: finishingChoices(mdp, failure),
    review: (choices, before) => reopenLoops(mdp, choices, before, failure),
  });
}

/** Throws unless the best total reward is finite in every state. */
export function requireFiniteTotal(mdp: Mdp, failure: string): void {
  const canRepeat = stayingPairs(mdp, false);
  if (canRepeat.some((repeats, pair) => repeats && mdp.reward[pair] > 0)) finish(totalRewardIteration(mdp, failure));
  else finishingChoices(mdp, failure);
}
