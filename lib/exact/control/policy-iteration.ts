/**
 * Policy iteration, over policies that take one chosen action and otherwise explore.
 *
 * Plain policy iteration carries good news one state further in each round, which takes as many rounds as a corridor
 * is long. So between evaluations, each state whose value rose passes that on to its predecessors.
 */
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import { largest, smallest } from "../../support/vectors.ts";
import type { Predecessors } from "../chains/chain.ts";
import { type DiscountedModel, expectedNext, fillHubs, HUBS } from "../chains/policy-chain.ts";
import { policyValues } from "../chains/values.ts";
import { latticeOf } from "../fronts/lattice.ts";
import type { Work } from "../work.ts";
import { findPredecessors } from "./predecessors.ts";

/** An action replaces another only if it is better by this share of the values involved, so ties cannot cycle. */
const TIE = 1e-13;
/** A lead of this share of its own state's values is worth a closer look. */
const SUSPICIOUS = 1e-11;
const MAX_ROUNDS = 1000;
/** State updates between two evaluations, in sweeps. */
const SWEEPS = 8;

/** By pair: the probabilities of taking `choices`, except for a uniform draw with chance `epsilon`. */
export function softPolicy(mdp: Mdp, choices: Int32Array, epsilon: number): Float64Array {
  const { states, actions } = mdp;
  const policy = new Float64Array(states * actions);
  for (let s = 0, first = 0; s < states; s++, first += actions) {
    let offered = 0;
    for (let pair = first; pair < first + actions; pair++) if (isAvailable(mdp, pair)) offered++;
    for (let pair = first; pair < first + actions; pair++) if (isAvailable(mdp, pair)) policy[pair] = epsilon / offered;
    policy[first + choices[s]] += 1 - epsilon;
  }
  return policy;
}

/** The largest reward of an available pair. */
export function topReward(mdp: Mdp): number {
  let top = -Infinity;
  for (let pair = 0; pair < mdp.reward.length; pair++) {
    if (isAvailable(mdp, pair)) top = Math.max(top, mdp.reward[pair]);
  }
  return top;
}

/** A first guess that saves many rounds in long corridors: head for the largest reward by the shortest way. */
function headForReward(mdp: Mdp, { starts, sources }: Predecessors): Int32Array {
  const { states, actions, reward } = mdp;
  const choices = new Int32Array(states).fill(-1);
  const distance = new Float64Array(states + HUBS).fill(states);
  const queue = new Int32Array(states);
  const top = topReward(mdp);
  let count = 0;
  for (let pair = 0; pair < reward.length; pair++) {
    const s = Math.floor(pair / actions);
    if (reward[pair] !== top || !isAvailable(mdp, pair) || choices[s] >= 0) continue;
    choices[s] = pair % actions;
    distance[s] = 0;
    queue[count++] = s;
  }
  for (let head = 0; head < count; head++) {
    for (let k = starts[queue[head]]; k < starts[queue[head] + 1]; k++) {
      if (distance[sources[k]] !== states) continue;
      distance[sources[k]] = distance[queue[head]] + 1;
      queue[count++] = sources[k];
    }
  }
  for (let s = 0; s < states; s++) {
    for (let a = 0, least = Infinity; a < actions && distance[s] > 0; a++) {
      const expected = isAvailable(mdp, s * actions + a) ? expectedNext(mdp, s * actions + a, distance) : Infinity;
      if (expected >= least) continue;
      least = expected;
      choices[s] = a;
    }
  }
  return choices;
}

/** How far values may be off. */
interface Noise {
  /** In every state. */
  readonly margin: number;
  /** By node, in addition: `share` of this. */
  readonly magnitudes?: Float64Array;
  readonly share: number;
}

class Improver {
  readonly #model: DiscountedModel;
  readonly #epsilon: number;
  readonly #predecessors: Predecessors;
  readonly choices: Int32Array;

  constructor(model: DiscountedModel, epsilon: number, start?: Int32Array) {
    this.#model = model;
    this.#epsilon = epsilon;
    this.#predecessors = findPredecessors(model.mdp);
    this.choices = start ?? headForReward(model.mdp, this.#predecessors);
  }

  /** Gives state s an action that is surely better under `values`, if there is one, and returns its value then. */
  #update(s: number, values: Float64Array, { margin, magnitudes, share }: Noise): number {
    const { mdp, gamma } = this.#model;
    const first = s * mdp.actions;
    let surest = -Infinity;
    let challenger = 0;
    let challengerValue = 0;
    let current = -Infinity;
    let toBeat = Infinity;
    let sum = 0;
    let offered = 0;
    for (let a = 0, pair = first; a < mdp.actions; a++, pair++) {
      if (!isAvailable(mdp, pair)) continue;
      const q = mdp.reward[pair] + gamma * expectedNext(mdp, pair, values);
      const doubt = magnitudes ? share * (Math.abs(mdp.reward[pair]) + gamma * expectedNext(mdp, pair, magnitudes)) : 0;
      if (q - doubt > surest) {
        surest = q - doubt;
        challenger = a;
        challengerValue = q;
      }
      if (a === this.choices[s]) {
        current = q;
        toBeat = q + doubt + margin;
      }
      sum += q;
      offered++;
    }
    if (surest > toBeat) {
      this.choices[s] = challenger;
      current = challengerValue;
    }
    return (1 - this.#epsilon) * current + this.#epsilon * sum / offered;
  }

  /** Makes the choices greedy for `values`. */
  improve(values: Float64Array, noise: Noise): void {
    for (let s = 0; s < this.choices.length; s++) this.#update(s, values, noise);
  }

  /** Raises `values` in place towards the optimum, working only where something has changed. */
  propagate(values: Float64Array, noise: Noise): void {
    const states = this.choices.length;
    const { starts, sources } = this.#predecessors;
    const { mdp } = this.#model;
    // With many outcomes to a state, one more elimination is cheaper than the sweeps that might spare it.
    const sweeps = Math.min(SWEEPS, (latticeOf(mdp)?.cost ?? Infinity) / (2 * mdp.next.length));
    const queue = new Int32Array(states).map((_, s) => s);
    const queued = new Uint8Array(states).fill(1);
    let head = 0;
    let tail = 0;
    let waiting = states;
    for (let updates = sweeps * states; waiting > 0 && updates > 0; updates--, waiting--) {
      const s = queue[head];
      if (++head === states) head = 0;
      queued[s] = 0;
      const value = this.#update(s, values, noise);
      if (value <= values[s] + noise.margin + noise.share * (noise.magnitudes?.[s] ?? 0)) continue;
      values[s] = value;
      for (let k = starts[s]; k < starts[s + 1]; k++) {
        if (queued[sources[k]]) continue;
        queued[sources[k]] = 1;
        queue[tail] = sources[k];
        if (++tail === states) tail = 0;
        waiting++;
      }
    }
    fillHubs(this.#model, values);
  }
}

export interface BestPolicy {
  readonly choices: Int32Array;
  /** By node. */
  readonly values: Float64Array;
}

/** What a criterion without a discount adds. */
interface Guidance {
  readonly start: Int32Array;
  /** May take back some of a round's switches. */
  review(choices: Int32Array, before: Int32Array): Work<void>;
}

function isSame(one: Int32Array, other: Int32Array): boolean {
  for (let s = 0; s < one.length; s++) if (one[s] !== other[s]) return false;
  return true;
}

/**
 * The best choice of action in each state when exploring with chance `epsilon`.
 *
 * At first leads are judged against the largest value of all, which needs one solve a round. If a lead is then left
 * that is large for its own state, as when a penalty elsewhere dwarfs it, each is judged against the rewards on its own
 * way: the value that the policy would have if all rewards counted as positive.
 */
export function* policyIteration(model: DiscountedModel, epsilon: number, guidance?: Guidance): Work<BestPolicy> {
  const { mdp } = model;
  const improver = new Improver(model, epsilon, guidance?.start);
  const { choices } = improver;
  const floor = Math.min(smallest(mdp.reward), Number.MAX_VALUE);
  let unsigned: DiscountedModel | undefined;
  let values: Float64Array | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    yield "new round";
    const policy = softPolicy(mdp, choices, epsilon);
    const before = choices.slice();
    values = yield* policyValues(model, policy, unsigned ? { isStrict: true } : { guess: values });
    const noise = unsigned
      ? {
        margin: TIE * floor,
        magnitudes: yield* policyValues(unsigned, policy, { lattice: latticeOf(mdp) }),
        share: TIE,
      }
      : { margin: TIE * largest(values), share: 0 };
    improver.improve(values, noise);
    if (guidance) yield* guidance.review(choices, before);
    if (!isSame(choices, before)) {
      const improved = choices.slice();
      improver.propagate(values, noise);
      if (guidance) yield* guidance.review(choices, improved);
      continue;
    }
    if (unsigned) return { choices, values };
    improver.improve(values, { margin: SUSPICIOUS * floor, magnitudes: values.map(Math.abs), share: SUSPICIOUS });
    if (isSame(choices, before)) return { choices, values };
    choices.set(before);
    unsigned = { ...model, mdp: { ...mdp, reward: mdp.reward.map(Math.abs) } };
  }
  throw wrongValue(`Cannot solve the MDP: policy iteration did not settle in ${MAX_ROUNDS} rounds`);
}
