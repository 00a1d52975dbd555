/** The interface of a problem that is given as a simulator and not as a table. */
import type { Random } from "../support/random.ts";

/** Observations are whole numbers from 0 up to `states`, which may be as large as 2⁵². */
export interface DiscreteSpace {
  /** The number of states. */
  readonly states: number;
  /** The lengths of a grid on which the states lie, numbered with the last axis fastest. Pictures and bases read it. */
  readonly shape?: readonly number[];
}

/** Observations are points of a box, which is cut into 2^`bits` atomic cells along each axis. */
export interface BoxSpace {
  /** The lower corner. A point outside the box counts as the nearest one inside. */
  readonly low: readonly number[];
  /** The upper corner. */
  readonly high: readonly number[];
  /** Bits for each axis; at most 52 in all. */
  readonly bits: number;
}

/** What a problem's observations look like. */
export type Space = DiscreteSpace | BoxSpace;

/** A state's number, or a point. */
export type Observation = number | ArrayLike<number>;

/** What one action led to. */
export interface StepResult {
  /** The observation after the action. */
  readonly observation: Observation;
  /** The reward for the action. */
  readonly reward: number;
  /** The task is over: nothing after this step has value. */
  readonly terminated: boolean;
  /** The episode was cut short, by a time limit for example: the observation keeps its value. */
  readonly truncated: boolean;
}

/** An environment in Gymnasium's manner. It must draw all its randomness from the stream that it is given. */
export interface Simulator {
  /** The number of actions. */
  readonly actions: number;
  /** What observations look like. */
  readonly space: Space;
  /** What pictures call the actions. */
  readonly actionNames?: readonly string[];
  /** What pictures call the axes of a box or a grid. */
  readonly axisNames?: readonly string[];
  /** Starts an episode. */
  reset(random: Random): Observation;
  /** Takes an action. */
  step(action: number, random: Random): StepResult;
  /** The inner state as JSON data. Needed only to save a learner. */
  save?(): unknown;
  /** Returns to a state that `save` gave. */
  restore?(saved: unknown): void;
}
