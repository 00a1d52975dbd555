/**
 * Policy iteration for discounted reward, over policies that take one chosen action and otherwise explore.
 *
 * Plain policy iteration carries good news one state further in each round, which takes as many rounds as a corridor
 * is long. So between evaluations, each state whose value rose passes that on to its predecessors.
 */
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import { largest } from "../../support/vectors.ts";
import { type DiscountedModel, expectedNext, fillHubs, HUBS, policyValues } from "../chains/policy-chain.ts";
import { findPredecessors, type Predecessors } from "./predecessors.ts";

/** An action replaces another only if it is better by this share of the largest value, so ties cannot cycle. */
const TIE = 1e-13;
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

/** A first guess that saves many rounds in long corridors: head for the largest reward by the shortest way. */
function headForReward(mdp: Mdp, { starts, sources }: Predecessors): Int32Array {
  const { states, actions, reward } = mdp;
  const choices = new Int32Array(states).fill(-1);
  const distance = new Float64Array(states + HUBS).fill(states);
  const queue = new Int32Array(states);
  const top = reward.reduce((most, paid, pair) => paid > most && isAvailable(mdp, pair) ? paid : most, -Infinity);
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

class Improver {
  readonly choices: Int32Array;
  readonly #problem: DiscountedModel;
  readonly #epsilon: number;
  readonly #predecessors: Predecessors;
  #switches = 0;

  constructor(problem: DiscountedModel, epsilon: number) {
    this.#problem = problem;
    this.#epsilon = epsilon;
    this.#predecessors = findPredecessors(problem.mdp);
    this.choices = headForReward(problem.mdp, this.#predecessors);
  }

  /** Gives state s its best action under `values`, and returns its value then. */
  #update(s: number, values: Float64Array, margin: number): number {
    const { mdp, gamma } = this.#problem;
    const first = s * mdp.actions;
    const held = this.choices[s];
    let best = -Infinity;
    let bestAction = 0;
    let current = -Infinity;
    let sum = 0;
    let offered = 0;
    for (let a = 0; a < mdp.actions; a++) {
      if (!isAvailable(mdp, first + a)) continue;
      const q = mdp.reward[first + a] + gamma * expectedNext(mdp, first + a, values);
      if (q > best) {
        best = q;
        bestAction = a;
      }
      if (a === held) current = q;
      sum += q;
      offered++;
    }
    if (best > current + margin) {
      this.choices[s] = bestAction;
      this.#switches++;
      current = best;
    }
    return (1 - this.#epsilon) * current + this.#epsilon * sum / offered;
  }

  /** Makes the choices greedy for `values`; returns whether any changed. */
  improve(values: Float64Array): boolean {
    const margin = TIE * largest(values);
    const before = this.#switches;
    for (let s = 0; s < this.choices.length; s++) this.#update(s, values, margin);
    return this.#switches > before;
  }

  /** Raises `values` in place towards the optimum, working only where something has changed. */
  propagate(values: Float64Array): void {
    const states = this.choices.length;
    const { starts, sources } = this.#predecessors;
    const margin = TIE * largest(values);
    const queue = new Int32Array(states).map((_, s) => s);
    const queued = new Uint8Array(states).fill(1);
    let head = 0;
    let tail = 0;
    let waiting = states;
    for (let updates = SWEEPS * states; waiting > 0 && updates > 0; updates--, waiting--) {
      const s = queue[head];
      if (++head === states) head = 0;
      queued[s] = 0;
      const value = this.#update(s, values, margin);
      if (value <= values[s] + margin) continue;
      values[s] = value;
      for (let k = starts[s]; k < starts[s + 1]; k++) {
        if (queued[sources[k]]) continue;
        queued[sources[k]] = 1;
        queue[tail] = sources[k];
        if (++tail === states) tail = 0;
        waiting++;
      }
    }
    fillHubs(this.#problem, values);
  }
}

/** The best choice of action in each state when exploring with chance `epsilon`, and its values by node. */
export function iteratePolicies(
  problem: DiscountedModel,
  epsilon: number,
): { choices: Int32Array; values: Float64Array } {
  const improver = new Improver(problem, epsilon);
  const { choices } = improver;
  let values: Float64Array | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    values = policyValues(problem, softPolicy(problem.mdp, choices, epsilon), { guess: values });
    if (!improver.improve(values)) return { choices, values };
    improver.propagate(values);
  }
  throw wrongValue(
    `Cannot solve the MDP: policy iteration did not settle in ${MAX_ROUNDS} rounds; a smaller gamma makes it easier`,
  );
}
