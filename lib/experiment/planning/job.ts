/** The unit of work that goes to a worker, a store or a cluster, and what comes back. */
import type { Mdp } from "../../mdp/mdp.ts";
import { digestOf } from "../../support/hash.ts";

/** Part of every key. Raise it when a change makes the same task give other bits, so that old results are not reused. */
const BITS_VERSION = 1;

export const FAILURE = "Cannot run the experiment";

export type Options = Readonly<Record<string, unknown>>;

/** Everything that affects a result, and nothing else. Options hold only what differs from the defaults. */
export type Task = TrialTask | OptimumTask;

interface TaskBase {
  /** A prior's kind and options, or the digest of the user's model or module. */
  readonly environment: Options & { readonly kind: string };
  /** Seeds the environment, the state order, the policy and the learner, each through a stream of its own. */
  readonly seed: string;
}

/** One agent learning in one environment. */
export interface TrialTask extends TaskBase {
  readonly type: "trial";
  readonly learner: Options;
  readonly policy?: { readonly epsilon: number } | readonly (readonly number[])[];
  readonly steps: number;
  readonly points: number;
  readonly scores: boolean;
  readonly partitions: boolean;
  /** Absent unless it is on, as keys made without it must stay valid. */
  readonly projected?: true;
  readonly greedy?: { readonly episodes?: number; readonly maxSteps?: number };
}

/** The best average reward of an ε-greedy policy in one environment. */
export interface OptimumTask extends TaskBase {
  readonly type: "optimum";
  readonly epsilon: number;
}

/** What a digest in a task's environment stands for. */
export type Source = { readonly model: Mdp } | { readonly url: string };

export interface Job {
  readonly key: string;
  /** Another key under which a store or a submission may hold the same job. */
  readonly formerKey?: string;
  readonly task: Task;
  readonly source?: Source;
  /** What the digest in a task's learner stands for. */
  readonly agentUrl?: string;
}

/** One agent's trial at one point of the grid. */
export interface Slot {
  readonly point: Options;
  readonly agent: string;
  readonly trial: number;
  readonly job: Job;
  readonly optimum?: Job;
}

/** The exact errors of an estimate at each recorded step. */
export interface ScoreCurves {
  /** MSE. */
  readonly mse: number[];
  /** L. */
  readonly bellman: number[];
  /** L̃. */
  readonly td: number[];
  /** The projected Bellman error, if it was recorded. A controller has none. */
  readonly projected?: number[];
}

/** What a trial measured. It depends on the spec and the seed alone. */
export interface Measurements {
  /** The reward per step over the last fifth. */
  readonly reward: number;
  /** The reward per step in each of `record.points` equal parts of the trial. */
  readonly curve: number[];
  /** How many episodes ended in the last fifth and in each part; absent if none did in the whole trial. */
  readonly episodes?: { readonly lastFifth: number; readonly curve: number[] };
  /** The exact errors at the end of each part. */
  readonly scores?: ScoreCurves;
  /** At the end of each part: where each cell begins, as a position in the state order. Only for agents with cells. */
  readonly partitions?: number[][];
  /** The mean return of greedy episodes after the last step. */
  readonly greedy?: number;
}

export interface Outcome {
  /** For an optimum, `reward` alone. */
  readonly result: Measurements | Pick<Measurements, "reward">;
  /** CPU time spent learning. It is the one part that differs from run to run. */
  readonly seconds: number;
  /** What the learner had to say, if anything. */
  readonly notices?: readonly string[];
}

/** `formerLearner` is how the task's learner was once keyed. */
export function jobOf(task: Task, source?: Source, agentUrl?: string, formerLearner?: Options): Job {
  const key = digestOf([BITS_VERSION, task]);
  const formerKey = formerLearner ? digestOf([BITS_VERSION, { ...task, learner: formerLearner }]) : key;
  return { key, ...formerKey !== key && { formerKey }, task, source, agentUrl };
}

/** How many learning steps the job takes. */
export function stepsOf({ task }: Job): number {
  return task.type === "trial" ? task.steps : 0;
}

/** The step at which each of `points` equal parts of a trial ends. */
export function recordedSteps(steps: number, points: number): number[] {
  return Array.from({ length: points }, (_, i) => Number(BigInt(steps) * BigInt(i + 1) / BigInt(points)));
}

/** The number of steps before the last fifth. */
export function stepsBeforeLastFifth(steps: number): number {
  return steps - Math.ceil(steps / 5);
}
