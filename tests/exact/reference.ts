// Random models that use every feature of Mdp, and slow dense methods that share nothing with lib/exact.
import { assert } from "@std/assert";
import { buildMdp, policyFromArray, randomStream } from "../../lib/mdp/mod.ts";

export function assertClose(actual, expected, tolerance, label = "") {
  assert(actual.length === expected.length, `${label}: ${actual.length} entries, expected ${expected.length}`);
  for (let i = 0; i < expected.length; i++) {
    const close = actual[i] === expected[i] || Math.abs(actual[i] - expected[i]) <= tolerance;
    assert(close, `${label}: entry ${i} is ${actual[i]}, expected ${expected[i]}`);
  }
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const sum = (list) => list.reduce((total, x) => total + x, 0);
const shares = (weights, total = sum(weights)) => weights.map((weight) => weight / total);

export function randomModel(seed, { states, actions, special = 0.1, branching = 3 }) {
  const random = randomStream(seed, "model");
  const sparse = () => shares(range(states).map((s) => s === seed % states || random.next() < 0.2 ? 1 + s : 0));
  return buildMdp({
    states,
    actions,
    outcomes(s, a, add) {
      if (a !== s % actions && random.next() < 0.2) return;
      for (const chance of shares(range(1 + random.below(branching)).map(() => 0.1 + random.next()))) {
        const next = random.next() >= special ? random.below(states) : random.next() < 0.5 ? "end" : "scatter";
        add(next, chance, random.below(7) - 3);
      }
    },
    initial: sparse(),
    scatter: sparse(),
    rewardVariance: range(states * actions).map(() => random.next()),
  });
}

export const offered = (mdp, s) =>
  range(mdp.actions).filter((a) => mdp.offsets[s * mdp.actions + a + 1] > mdp.offsets[s * mdp.actions + a]);

export function somePolicy(mdp, seed) {
  const random = randomStream(seed, "some policy");
  return policyFromArray(
    range(mdp.states).map((s) => {
      const actions = offered(mdp, s);
      const sure = actions[random.below(actions.length)];
      const isTaken = (a) => a === sure || (actions.includes(a) && random.next() < 0.4);
      return shares(range(mdp.actions).map((a) => isTaken(a) ? 0.1 + random.next() : 0));
    }),
  );
}

/** A pair's outcomes with ends and scatters written out state by state. */
export function outcomesOf(mdp, pair) {
  return range(mdp.offsets[pair + 1] - mdp.offsets[pair]).flatMap((k) => {
    const o = mdp.offsets[pair] + k;
    const reward = mdp.outcomeReward?.[o] ?? mdp.reward[pair];
    const ends = mdp.next[o] === -1;
    if (mdp.next[o] >= 0) return [{ next: mdp.next[o], chance: mdp.probability[o], reward, ends }];
    const landing = ends ? mdp.initial : mdp.scatter;
    return Array.from(landing, (share, next) => ({ next, chance: share * mdp.probability[o], reward, ends }));
  });
}

/** Repeats q ← r + γ·E[valueOf(next)] until nothing is left to change. */
export function sweptValues(mdp, gamma, valueOf) {
  const outcomes = range(mdp.reward.length).map((pair) => outcomesOf(mdp, pair));
  let q = outcomes.map(() => 0);
  for (let left = 1; left > 1e-15; left *= gamma) {
    const values = range(mdp.states).map((s) => valueOf(s, q));
    q = outcomes.map((list) => sum(list.map((o) => o.chance * (o.reward + (o.ends ? 0 : gamma * values[o.next])))));
  }
  return q;
}

/** The time average from the start, by squaring the lazy chain, which has the same average and no period. */
export function timeAverage(mdp, policy) {
  const all = range(mdp.states);
  let P = all.map((s) => {
    const row = all.map((next) => next === s ? 1 : 0);
    for (let pair = s * mdp.actions; pair < (s + 1) * mdp.actions; pair++) {
      for (const o of outcomesOf(mdp, pair)) row[o.next] += policy.probability[pair] * o.chance;
    }
    return shares(row);
  });
  const times = (row) => shares(all.map((j) => row.reduce((total, x, k) => total + x * P[k][j], 0)));
  for (let k = 0; k < 70; k++) P = P.map(times);
  return times([...mdp.initial]);
}

/** A model with one action, from each state's list of [next, probability]. */
export function markovChain(states, edgesOf, initial = 0) {
  const outcomes = (s, _, add) => edgesOf(s).forEach(([next, chance]) => add(next, chance, s % 3));
  const mdp = buildMdp({ states, actions: 1, outcomes, initial });
  return [mdp, policyFromArray(range(states).map(() => [1])), { gamma: 0.9 }];
}
