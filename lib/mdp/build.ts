/** Builds and validates a sparse model from a function that lists each pair's outcomes. */
import { describe, Faults, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { showable } from "../support/showable.ts";
import { copyDistribution, isRoundoff, requireLength, roundedSum, ROUNDING } from "./distribution.ts";
import { END, MAX_OUTCOMES, MAX_PAIRS, MAX_STATES, type Mdp, SCATTER } from "./mdp.ts";

const FAILURE = "Cannot build the MDP";

/** Adds an outcome: a state, `"end"` for the episode's end, or `"scatter"` for a draw from `scatter`. */
export type AddOutcome = (next: number | "end" | "scatter", probability: number, reward?: number) => void;

/** What {@link buildMdp} takes. */
export interface MdpDefinition {
  /** S. */
  states: number;
  /** A. */
  actions: number;
  /** Calls `add` for each outcome of the pair. Repeats add up; no call makes the action unavailable. */
  outcomes: (state: number, action: number, add: AddOutcome) => void;
  /** The start state, or a distribution over states. Default 0. */
  initial?: number | ArrayLike<number>;
  /** Where `"scatter"` outcomes land. Default uniform. */
  scatter?: ArrayLike<number>;
  /** Variance of the reward noise, at index s·A + a. */
  rewardVariance?: ArrayLike<number>;
  /** Names for tables and messages. */
  stateNames?: readonly string[];
  /** Names for tables and messages. */
  actionNames?: readonly string[];
}

const list = v.custom<ArrayLike<number>>(check.isList, "an array");
const names = v.optional(v.array(v.string("a string"), "an array of strings"));
const definitionEntries = {
  states: check.wholeNumber(1, MAX_STATES),
  actions: check.wholeNumber(1, MAX_PAIRS),
  outcomes: v.custom<MdpDefinition["outcomes"]>((value) => typeof value === "function", "a function"),
  initial: v.optional(v.union([v.number(), list], "a state or an array of probabilities"), 0),
  scatter: v.optional(list),
  rewardVariance: v.optional(list),
  stateNames: names,
  actionNames: names,
};

/** The outcomes so far, in arrays that double when full. */
class Outcomes {
  length = 0;
  next: Int32Array;
  probability: Float64Array;
  reward: Float64Array;

  constructor(capacity: number) {
    this.next = new Int32Array(capacity);
    this.probability = new Float64Array(capacity);
    this.reward = new Float64Array(capacity);
  }

  push(next: number, probability: number, reward: number): void {
    if (this.length === this.next.length) this.#grow();
    this.next[this.length] = next;
    this.probability[this.length] = probability;
    this.reward[this.length++] = reward;
  }

  #grow(): void {
    if (this.length >= MAX_OUTCOMES) throw wrongValue(`${FAILURE}: it has more than ${MAX_OUTCOMES} outcomes`);
    const larger = new Outcomes(Math.min(2 * this.length, MAX_OUTCOMES));
    larger.next.set(this.next);
    larger.probability.set(this.probability);
    larger.reward.set(this.reward);
    ({ next: this.next, probability: this.probability, reward: this.reward } = larger);
  }
}

function trimmed<T extends Int32Array | Float64Array>(array: T, length: number): T {
  return array.length === length ? array : array.slice(0, length) as T;
}

type Transitions = Pick<Mdp, "offsets" | "next" | "probability" | "reward" | "outcomeReward">;

function collectTransitions(definition: MdpDefinition, capacity: number, faults: Faults): Transitions {
  const { states, actions, stateNames, actionNames } = definition;
  const offsets = new Int32Array(states * actions + 1);
  const expected = new Float64Array(states * actions);
  const found = new Outcomes(Math.min(capacity, MAX_OUTCOMES) || states * actions);
  const latestTo = new Int32Array(states - SCATTER).fill(-1);
  let state = 0;
  let action = 0;
  let first = 0;
  let listed = false;
  let sound = true;
  let rewardVaries = false;

  const where = (): string => `state ${stateNames?.[state] ?? state}, action ${actionNames?.[action] ?? action}`;
  const reject = (what: string, value: unknown, wanted: string): void => {
    sound = false;
    faults.add(`${what} of ${where()} is ${describe(value)}, expected ${wanted}`);
  };
  const add: AddOutcome = (target, probability, reward = 0) => {
    listed = true;
    if (target !== "end" && target !== "scatter" && !(Number.isInteger(target) && target >= 0 && target < states)) {
      return reject("a next state", target, `a whole number from 0 to ${states - 1}`);
    }
    if (!Number.isFinite(probability) || probability < 0) return reject("a probability", probability, "0 to 1");
    if (probability === 0) return;
    if (!Number.isFinite(reward)) return sound ? reject("the reward", reward, "a finite number") : undefined;
    const next = target === "end" ? END : target === "scatter" ? SCATTER : target;
    const twin = latestTo[next - SCATTER];
    if (twin >= first && found.reward[twin] === reward) found.probability[twin] += probability;
    else {
      latestTo[next - SCATTER] = found.length;
      found.push(next, probability, reward);
    }
  };
  const closePair = (pair: number): void => {
    let sum = 0;
    let weighted = 0;
    let varies = false;
    for (let i = first; i < found.length; i++) {
      sum += found.probability[i];
      varies ||= found.reward[i] !== found.reward[first];
    }
    if (Math.abs(sum - 1) > ROUNDING) {
      return faults.add(`probabilities of ${where()} sum to ${roundedSum(sum)}, expected 1`);
    }
    const count = found.length - first;
    const scale = count > 1 && isRoundoff(sum, count) ? 1 : sum;
    for (let i = first; i < found.length; i++) {
      found.probability[i] /= scale;
      weighted += found.probability[i] * found.reward[i];
    }
    expected[pair] = varies ? weighted : found.reward[first];
    rewardVaries ||= varies;
  };

  for (state = 0; state < states; state++) {
    let offersAny = false;
    for (action = 0; action < actions; action++) {
      const pair = state * actions + action;
      first = found.length;
      listed = false;
      sound = true;
      definition.outcomes(state, action, add);
      if (listed && sound) closePair(pair);
      offersAny ||= listed;
      offsets[pair + 1] = found.length;
    }
    if (!offersAny) faults.add(`state ${stateNames?.[state] ?? state} has no action, expected at least one`);
  }
  return {
    offsets,
    next: trimmed(found.next, found.length),
    probability: trimmed(found.probability, found.length),
    reward: expected,
    ...(rewardVaries ? { outcomeReward: trimmed(found.reward, found.length) } : {}),
  };
}

function overStates(given: number | ArrayLike<number>, states: number, name: string, faults: Faults): Float64Array {
  const result = new Float64Array(states);
  if (typeof given === "number") result[check.parseValue(check.wholeNumber(0, states - 1), name, given, FAILURE)] = 1;
  else {
    requireLength(given, states, name, FAILURE);
    copyDistribution(given, result, name, faults);
  }
  return result;
}

function variances(given: ArrayLike<number>, states: number, actions: number, faults: Faults): Float64Array {
  requireLength(given, states * actions, "rewardVariance", FAILURE);
  for (let pair = 0; pair < given.length; pair++) {
    if (Number.isFinite(given[pair]) && given[pair] >= 0) continue;
    const where = `state ${Math.floor(pair / actions)}, action ${pair % actions}`;
    faults.add(`the reward variance of ${where} is ${describe(given[pair])}, expected a finite number of at least 0`);
  }
  return Float64Array.from(given);
}

/**
 * Builds a sparse MDP from a function that lists each pair's outcomes.
 *
 * @example A ring of 1,000 states that pays on each lap
 * ```ts
 * import { buildMdp } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const ring = buildMdp({ states: 1000, actions: 1, outcomes: (s, _, add) => add((s + 1) % 1000, 1, s ? 0 : 1) });
 * assertEquals(ring.next.length, 1000);
 * ```
 */
export function buildMdp(definition: MdpDefinition): Mdp {
  return buildWithRoom(definition, 0);
}

/** {@link buildMdp} for a caller that knows how many outcomes to expect, which saves the memory that growing takes. */
export function buildWithRoom(definition: MdpDefinition, capacity: number): Mdp {
  const given = check.parseOptions(definitionEntries, definition, FAILURE);
  const { states, actions, stateNames, actionNames } = given;
  if (states * actions > MAX_PAIRS) {
    throw wrongValue(`${FAILURE}: it has ${states * actions} state-action pairs, expected at most ${MAX_PAIRS}`);
  }
  if (stateNames) requireLength(stateNames, states, "stateNames", FAILURE);
  if (actionNames) requireLength(actionNames, actions, "actionNames", FAILURE);
  const faults = new Faults();
  const transitions = collectTransitions(given, capacity, faults);
  const mdp: Mdp = {
    states,
    actions,
    ...transitions,
    initial: overStates(given.initial, states, "initial", faults),
    ...(transitions.next.includes(SCATTER) && {
      scatter: given.scatter
        ? overStates(given.scatter, states, "scatter", faults)
        : new Float64Array(states).fill(1 / states),
    }),
    ...(given.rewardVariance && { rewardVariance: variances(given.rewardVariance, states, actions, faults) }),
    ...(stateNames && { stateNames }),
    ...(actionNames && { actionNames }),
  };
  faults.throwIfAny(FAILURE);
  return showable(mdp, "mdp");
}
