/** Runs an experiment from its spec. */
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { warn } from "../support/terminal.ts";
import { FAILURE } from "./planning/job.ts";
import { type Plan, planExperiment } from "./planning/plan.ts";
import type { ExperimentSpec } from "./planning/spec.ts";
import { failureNotice, failuresOf, learnerNotices, totalFailure, trialsOf, trialText } from "./results/collect.ts";
import { type Experiment, experimentOf } from "./results/experiment.ts";
import { Pool } from "./running/pool.ts";
import { type Progress, progressSchema, type Reporter, reporterFor } from "./running/progress.ts";
import { Store } from "./running/store.ts";
import { Watchdog } from "./running/watchdog.ts";

const MILLISECONDS_BETWEEN_REPORTS = 250;

/** How to run an experiment. None of this affects the result of a trial. */
export interface RunOptions {
  /** Default: one for each core. */
  workers?: number;
  /** A folder that keeps finished trials, so that a later run skips them. Default none. */
  store?: string;
  /** False for silence, or a function to hear of progress. Default: a bar in the terminal or notebook. */
  progress?: boolean | ((progress: Progress) => void | Promise<void>);
  /** Stops the run, as Ctrl-C and a notebook's Stop button do. */
  signal?: AbortSignal;
  /** Fails a trial that runs for more than this many seconds. Default: no limit. */
  timeout?: number;
}

const runEntries = {
  workers: v.optional(check.wholeNumber(1, 1024), () => navigator.hardwareConcurrency),
  store: v.optional(v.pipe(v.string("a folder's path"), v.nonEmpty("a folder's path"))),
  progress: progressSchema,
  signal: v.optional(check.abortSignal),
  timeout: v.optional(check.positiveNumber),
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
  report: Reporter,
  run: (signal: AbortSignal) => Promise<void>,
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
    await run(broken.signal);
  } finally {
    clearInterval(timer);
    queue(true);
    await reports;
  }
  broken.signal.throwIfAborted();
}

/** Says where a stopped run's finished trials are. If no store has them all, they go to a temporary one. */
function keepFinished({ jobs }: Plan, { outcomes, unsaved }: Pool, store?: string): string {
  if (store !== undefined && unsaved.length === 0) return `; finished trials are kept in "${store}"`;
  if (outcomes.size === 0) return "";
  try {
    const folder = Deno.makeTempDirSync({ prefix: "pasa-stopped-" });
    const spare = new Store(folder, warn);
    for (const job of jobs) if (outcomes.has(job.key)) spare.write(job, outcomes.get(job.key)!);
    return `; finished trials are kept in "${folder}": give that as --store or { store } to go on`;
  } catch (error) {
    return `; finished trials could not be kept in a store: ${(error as Error).message}`;
  }
}

/** How the run of a plan ended. */
export interface Ending {
  /** The trials that finished. There may be none if the run was cut short. */
  readonly experiment: Experiment;
  /** The number of results that the store did not take. */
  readonly unsaved: number;
  /** Present if Stop, a signal or an error ended the run early. */
  readonly cutShort?: { readonly by: unknown };
}

/** Runs the jobs of a plan. */
export async function runPlan(plan: Plan, options?: RunOptions): Promise<Ending> {
  const { workers, store, progress, signal, timeout } = check.parseOptions(runEntries, options, FAILURE);
  const notices: string[] = [];
  const tell = progress === false ? (): void => {} : warn;
  const notify = (notice: string): void => {
    notices.push(notice);
    tell(notice);
  };
  plan.notices.forEach(notify);
  const pool = new Pool(plan.jobs, store === undefined ? undefined : new Store(store, notify), notify);
  const report = reporterFor(progress);
  const watchdog = new Watchdog(({ key }, symptom) => {
    const advice = timeout ? "" : "; to fail such a trial, set a time limit in seconds with --timeout or { timeout }";
    tell(`Waiting for ${trialText(plan.slots.find(({ job }) => job.key === key)!)}, which ${symptom}${advice}`);
  }, timeout);
  const interrupt = new AbortController();
  const stop = (): void => interrupt.abort();
  const stops = [interrupt.signal, ...signal ? [signal] : []];
  let cutShort: Ending["cutShort"];
  Deno.addSignalListener("SIGINT", stop);
  try {
    await runReporting(
      plan,
      pool,
      report,
      (broken) => pool.run(workers, AbortSignal.any([...stops, broken]), watchdog),
    );
    signal?.throwIfAborted();
  } catch (error) {
    cutShort = { by: error };
  }
  if (interrupt.signal.aborted) {
    cutShort = { by: new DOMException(`The experiment was stopped${keepFinished(plan, pool, store)}`, "AbortError") };
  }
  Deno.removeSignalListener("SIGINT", stop);

  const trials = trialsOf(plan, pool);
  const failures = failuresOf(plan, pool);
  const unsaved = pool.unsaved.length;
  if (trials.length === 0 && !cutShort) throw totalFailure(plan, pool);
  for (const notice of learnerNotices(plan, pool)) if (!notices.includes(notice)) notify(notice);
  if (failures.length > 0) notify(failureNotice(failures, plan));
  if (unsaved > 0) notify(`${unsaved} results could not be saved in "${store}"`);
  if (cutShort) notices.push(`Stopped with ${trials.length} of ${plan.slots.length} trials finished`);
  return { experiment: experimentOf({ spec: plan.spec, trials, failures, notices }), unsaved, cutShort };
}

/**
 * Runs every agent for every trial on a pool of workers. The agents of one trial share its environment, state order
 * and policy. A trial that fails is listed in `failures`; the call itself fails only if all do. If it is stopped, the
 * error's `experiment` holds the trials that had finished.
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
  const { experiment, cutShort } = await runPlan(await planExperiment(spec), options);
  if (!cutShort) return experiment;
  // A signal's reason can be anything, even frozen.
  if (cutShort.by instanceof Object) {
    Reflect.defineProperty(cutShort.by, "experiment", { value: experiment, configurable: true });
  }
  throw cutShort.by;
}
