/** Runs an experiment from its spec. */
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { FAILURE, type Measurements, stepsOf } from "./planning/job.ts";
import { type Plan, planExperiment, type Slot } from "./planning/plan.ts";
import type { ExperimentSpec } from "./planning/spec.ts";
import { type Experiment, experimentOf } from "./results/experiment.ts";
import type { Failure, TrialResult } from "./results/trials.ts";
import { Pool } from "./running/pool.ts";
import { defaultReporter, type Progress, type Reporter } from "./running/progress.ts";
import { Store } from "./running/store.ts";

const MILLISECONDS_BETWEEN_REPORTS = 250;

/** How to run an experiment. None of this affects its results. */
export interface RunOptions {
  /** Default: one for each core. */
  workers?: number;
  /** A folder that keeps finished trials, so that a later run skips them. Default none. */
  store?: string;
  /** False for silence, or a function to hear of progress. Default: a bar in the terminal or notebook. */
  progress?: boolean | ((progress: Progress) => void | Promise<void>);
  /** Stops the run, as Ctrl-C and a notebook's Stop button do. */
  signal?: AbortSignal;
}

const runEntries = {
  workers: v.optional(check.wholeNumber(1, 1024), () => navigator.hardwareConcurrency),
  store: v.optional(v.pipe(v.string("a folder's path"), v.nonEmpty("a folder's path"))),
  progress: v.optional(
    v.custom<boolean | Reporter>(
      (value) => ["boolean", "function"].includes(typeof value),
      "true, false or a function",
    ),
    true,
  ),
  signal: v.optional(v.instance(AbortSignal, "an AbortSignal")),
};

function progressOf({ slots }: Plan, pool: Pool, seconds: number, ended: boolean): Progress {
  const count = (...sets: { has(key: string): boolean }[]): number =>
    slots.reduce((sum, { job }) => sum + Number(sets.some((set) => set.has(job.key))), 0);
  const { fraction } = pool;
  return {
    done: count(pool.outcomes, pool.errors),
    total: slots.length,
    failed: count(pool.errors),
    stored: count(pool.stored),
    fraction,
    seconds,
    ...fraction > 0 && seconds > 1 && { secondsLeft: seconds * (1 - fraction) / fraction },
    ended,
  };
}

async function runReporting(
  plan: Plan,
  pool: Pool,
  workers: number,
  signal: AbortSignal,
  report: Reporter,
): Promise<void> {
  const start = performance.now();
  const broken = new AbortController();
  let reports = Promise.resolve();
  // A throw inside a timer would hang a notebook's kernel, so a reporter's error stops the run and is thrown here.
  const queue = (ended: boolean): void => {
    const progress = progressOf(plan, pool, (performance.now() - start) / 1000, ended);
    reports = reports.then(() => report(progress)).catch((error) => broken.abort(error));
  };
  const timer = setInterval(() => queue(false), MILLISECONDS_BETWEEN_REPORTS);
  try {
    await pool.run(workers, AbortSignal.any([signal, broken.signal]));
  } finally {
    clearInterval(timer);
    queue(true);
    await reports;
  }
  broken.signal.throwIfAborted();
}

function resultOf({ point, agent, trial, job, optimum }: Slot, { outcomes }: Pool): TrialResult {
  const { result, seconds } = outcomes.get(job.key)!;
  const best = optimum && outcomes.get(optimum.key)?.result.reward;
  const steps = stepsOf(job);
  return { point, agent, trial, steps, ...result as Measurements, ...best !== undefined && { optimum: best }, seconds };
}

function failuresOf({ slots }: Plan, { errors }: Pool): Failure[] {
  return slots.flatMap(({ point, agent, trial, job, optimum }) => {
    const message = (errors.get(job.key) ?? (optimum && errors.get(optimum.key)))?.message;
    return message === undefined ? [] : { point, agent, trial, message };
  });
}

function failureNotice(failures: readonly Failure[], total: number): string {
  const [{ point, agent, trial, message }] = failures;
  const at = Object.keys(point).length > 0 ? ` at ${JSON.stringify(point)}` : "";
  return `${failures.length} of ${total} trials failed; the first is trial ${trial} of "${agent}"${at}: ${message}`;
}

/** Runs the jobs of a plan. */
export async function runPlan(plan: Plan, options?: RunOptions): Promise<Experiment> {
  const { workers, store, progress, signal } = check.parseOptions(runEntries, options, FAILURE);
  const notices: string[] = [];
  const notify = (notice: string): void => {
    notices.push(notice);
    if (progress !== false) console.error(notice);
  };
  const pool = new Pool(plan.jobs, store === undefined ? undefined : new Store(store, notify), notify);
  const report = progress === true ? defaultReporter() : progress || (() => {});
  const interrupt = new AbortController();
  const kept = store === undefined ? "" : `; finished trials are kept in "${store}"`;
  const stop = (): void => interrupt.abort(new DOMException(`The experiment was stopped${kept}`, "AbortError"));
  const stopped = AbortSignal.any([interrupt.signal, ...signal ? [signal] : []]);
  Deno.addSignalListener("SIGINT", stop);
  try {
    await runReporting(plan, pool, workers, stopped, report);
  } finally {
    Deno.removeSignalListener("SIGINT", stop);
  }
  stopped.throwIfAborted();

  const trials = plan.slots.filter(({ job }) => pool.outcomes.has(job.key)).map((slot) => resultOf(slot, pool));
  const failures = failuresOf(plan, pool);
  if (trials.length === 0) throw pool.errors.get(plan.slots[0].job.key);
  if (failures.length > 0) notify(failureNotice(failures, plan.slots.length));
  if (pool.unsaved.length > 0) notify(`${pool.unsaved.length} results could not be saved in "${store}"`);
  return experimentOf({ spec: plan.spec, trials, failures, notices });
}

/**
 * Runs every agent for every trial on a pool of workers. The agents of one trial share its environment, state order
 * and policy. A trial that fails is listed in `failures`; the call itself fails only if all do.
 *
 * @example
 * ```ts
 * import { runExperiment } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const experiment = await runExperiment({
 *   environment: { kind: "garnet", states: 250 },
 *   agents: ["pasa", "fixed"],
 *   learner: { cells: 70 },
 *   trials: 3,
 *   steps: 1e6,
 * }, { progress: false });
 * assertEquals(experiment.summary().map((row) => [row.agent, row.trials]), [["pasa", 3], ["fixed", 3]]);
 * ```
 */
export async function runExperiment(spec: ExperimentSpec, options?: RunOptions): Promise<Experiment> {
  return await runPlan(await planExperiment(spec), options);
}
