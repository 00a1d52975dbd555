/** What became of each trial. */
import type { Measurements } from "../planning/job.ts";

/** Names a trial. */
export interface TrialName {
  /** The grid's values; empty if there is no grid. */
  readonly point: Readonly<Record<string, unknown>>;
  /** The agent's label. */
  readonly agent: string;
  /** The trial's number, from 0. */
  readonly trial: number;
}

/** One agent's trial. */
export interface TrialResult extends TrialName, Measurements {
  /** The number of steps. */
  readonly steps: number;
  /** The best average reward of an ε-greedy policy in this trial's environment, if it was recorded. */
  readonly optimum?: number;
  /** CPU time spent learning; the one field that differs from run to run. */
  readonly seconds: number;
}

/** A trial that failed. */
export interface Failure extends TrialName {
  /** Why. */
  readonly message: string;
  /** If code threw: the calls that led there, one to a line. */
  readonly stack?: string;
}
