/**
 * A finite Markov decision process with S states and A actions, stored sparsely.
 *
 * The pair (s, a) has index s·A + a and a list of outcomes. An outcome is a state or one of two special targets:
 * {@link END} and {@link SCATTER}. A pair with no outcomes is an action that the state does not offer.
 */
import { describe, wrongShape } from "../support/errors.ts";

/** The episode ends: nothing after it has value, and the next state is drawn from `initial`. */
export const END = -1;

/** The next state is drawn from `scatter` and the episode goes on. It keeps random restarts in O(S) memory. */
export const SCATTER = -2;

/** The most states that a model may have. */
export const MAX_STATES = 2 ** 24;
/** The most state-action pairs that a model may have. */
export const MAX_PAIRS = 2 ** 26;
/** The most outcomes that a model may have in all. */
export const MAX_OUTCOMES = 2 ** 27;

/** A validated finite MDP. It is plain data, so it can go to a worker. Treat its arrays as read-only. */
export interface Mdp {
  /** S. */
  readonly states: number;
  /** A. */
  readonly actions: number;
  /** The outcomes of pair p are those from `offsets[p]` up to `offsets[p + 1]`. */
  readonly offsets: Int32Array;
  /** By outcome: a state, −1 for the episode's end, or −2 for a draw from `scatter`. */
  readonly next: Int32Array;
  /** By outcome; above 0, and 1 in sum for each available pair. */
  readonly probability: Float64Array;
  /** By pair: the expected reward. */
  readonly reward: Float64Array;
  /** By outcome; present only if some pair's reward depends on its outcome. */
  readonly outcomeReward?: Float64Array;
  /** By pair: the variance of reward noise that is independent of the outcome. */
  readonly rewardVariance?: Float64Array;
  /** By state: the start distribution. */
  readonly initial: Float64Array;
  /** By state: where a scattering outcome lands. Present only if there is one. */
  readonly scatter?: Float64Array;
  /** The states' names in the user's source. */
  readonly stateNames?: readonly string[];
  /** The actions' names in the user's source. */
  readonly actionNames?: readonly string[];
  /** The lengths of a grid on which the states lie, numbered with the last axis fastest. Pictures and bases read it. */
  readonly shape?: readonly number[];
  /** How the model's file says that rewards add up. An option that is given takes precedence. */
  readonly criterion?: Criterion;
}

/** How rewards add up. */
export interface Criterion {
  /** γ, from 0 to 1. At 1 the criterion is the total reward. */
  readonly gamma?: number;
  /** The number of steps that count. */
  readonly horizon?: number;
  /** Whether the long-run reward per step is what counts. */
  readonly average?: boolean;
}

/** Whether the pair with this index is an action that its state offers. */
export function isAvailable(mdp: Mdp, pair: number): boolean {
  return mdp.offsets[pair + 1] > mdp.offsets[pair];
}

/** Whether `value` has the shape of a built model. */
export function isMdp(value: unknown): value is Mdp {
  return (value as Mdp | null)?.offsets instanceof Int32Array;
}

/** Throws unless `value` is a built model. */
export function requireMdp(value: unknown, failure: string): asserts value is Mdp {
  if (!isMdp(value)) {
    throw wrongShape(`${failure}: the model is ${describe(value)}, expected an MDP such as mdpFromArrays returns`);
  }
}
