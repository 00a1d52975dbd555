/** Runs an experiment as a Slurm job array over a shared store. */
import { join, resolve } from "node:path";
import { wrongValue } from "../../support/errors.ts";
import { digestOf } from "../../support/hash.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { warn } from "../../support/terminal.ts";
import type { Job } from "../planning/job.ts";
import { planExperiment } from "../planning/plan.ts";
import type { ExperimentSpec } from "../planning/spec.ts";
import { faultText } from "../running/fault.ts";
import { Pool } from "../running/pool.ts";
import { Store } from "../running/store.ts";
import { Watchdog } from "../running/watchdog.ts";
import { type Batch, batchFolder, readBatch, readBatches } from "./batch.ts";
import { jobsInQueue } from "./client.ts";
import { FAILURE, send, type Sent } from "./send.ts";

/** Counts of an experiment's jobs: one for each agent's trial, and one for each exact optimum. */
export interface Tally {
  readonly total: number;
  readonly done: number;
  /** In a task that is running. */
  readonly running: number;
  readonly queued: number;
  /** Neither stored nor with Slurm: never submitted, failed or killed. */
  readonly missing: number;
}

type State = Exclude<keyof Tally, "total">;

/** The queue is read first, so that a task which ends in between counts as done and not as missing. */
async function stateReader(store: Store, batches: readonly Batch[]): Promise<(key: string) => State> {
  const inQueue = await jobsInQueue(batches);
  return (key) => store.read({ key }) ? "done" : inQueue.get(key) ?? "missing";
}

function keysOf({ key, formerKey }: Job): string[] {
  return formerKey ? [key, formerKey] : [key];
}

function tallyOf(states: readonly State[]): Tally {
  const count = (state: State): number => states.filter((each) => each === state).length;
  return {
    total: states.length,
    done: count("done"),
    running: count("running"),
    queued: count("queued"),
    missing: count("missing"),
  };
}

/** Keeps two submissions from both finding the same jobs missing. The lock ends with the process at the latest. */
async function lockForSubmitting(store: string): Promise<() => void> {
  let file = await Deno.open(join(store, "slurm.lock"), { create: true, write: true }).catch(() => undefined);
  // Some shared file systems have no locks.
  await file?.lock(true).catch(() => {});
  return () => {
    file?.close();
    file = undefined;
  };
}

const submitEntries = {
  store: v.pipe(v.string(), v.nonEmpty("a folder's path")),
  tasks: v.optional(check.wholeNumber(1), 100),
  workers: v.optional(check.wholeNumber(1, 1024), 1),
  sbatch: v.optional(v.array(v.pipe(v.string(), v.startsWith("-", "an option such as --time=2:00:00"))), []),
};

export type Submission = Tally & Sent;

/** Submits the jobs that are missing, and gives the tally from before. `work` is the command that calls {@link runShare}. */
export async function submit(spec: ExperimentSpec, work: readonly string[], options: unknown): Promise<Submission> {
  const given = check.parseOptions(submitEntries, options, FAILURE);
  const store = resolve(given.store);
  const plan = await planExperiment(spec);
  plan.notices.forEach(warn);
  const results = new Store(store, warn);
  const unlock = await lockForSubmitting(store);
  try {
    const stateOf = await stateReader(results, await readBatches(store));
    const keys = plan.jobs.map((job) =>
      keysOf(job).find((key) => job.formerKey && stateOf(key) !== "missing") ?? job.key
    );
    const states = keys.map(stateOf);
    const missing = keys.filter((_, i) => states[i] === "missing");
    const tasks = Math.min(given.tasks, missing.length);
    if (tasks === 0) return tallyOf(states);

    const name = `pasa-${new Date().toISOString().replace(/\D/g, "")}-${crypto.randomUUID().slice(0, 4)}`;
    const edge = (task: number): number => Math.floor(task * missing.length / tasks);
    const shares = Array.from({ length: tasks }, (_, task) => missing.slice(edge(task), edge(task + 1)));
    const sent = await send({ name, spec: plan.spec, keys, shares }, { ...given, store, work, onAccepted: unlock });
    return { ...tallyOf(states), ...sent };
  } finally {
    unlock();
  }
}

/** Each experiment that was submitted to this store, with the folder of its latest submission. */
export async function status(store: string): Promise<(Tally & { spec: ExperimentSpec; folder: string })[]> {
  const batches = await readBatches(store);
  if (batches.length === 0) throw wrongValue(`Cannot show the state: nothing was submitted to the store "${store}"`);
  const stateOf = await stateReader(new Store(store, warn), batches);
  const latest = new Map(batches.map((batch) => [digestOf(batch.keys), batch]));
  return [...latest.values()]
    .map(({ name, spec, keys }) => ({ ...tallyOf(keys.map(stateOf)), spec, folder: batchFolder(store, name) }));
}

/** Runs one task of an array, and gives the causes of any failures. */
export async function runShare(store: string, name: string, task: unknown, workers: unknown): Promise<string[]> {
  const failure = `Cannot run a task of "${name}"`;
  const { spec, shares } = await readBatch(store, name);
  const share = new Set(shares[check.parseValue(check.wholeNumber(0, shares.length - 1), "task", task, failure)]);
  const planned = (await planExperiment(spec)).slots.flatMap(({ job, optimum }) => optimum ? [job, optimum] : job);
  // A result is stored under the key by which the submission knows it.
  const byKey = new Map(planned.flatMap((job) => keysOf(job).map((key) => [key, { ...job, key }])));
  const jobs = [...share].flatMap((key) => byKey.get(key) ?? []);
  if (jobs.length < share.size) {
    throw wrongValue(
      `${failure}: the file of an environment or an agent, or PASA itself, has changed since the submission; submit again`,
    );
  }
  const pool = new Pool(jobs, new Store(store, warn), warn);
  const watchdog = new Watchdog(({ task }, symptom) => warn(`The trial of seed ${task.seed} ${symptom}`));
  await pool.run(
    check.parseValue(check.wholeNumber(1), "workers", workers, failure),
    new AbortController().signal,
    watchdog,
  );
  return [
    ...jobs.filter(({ key }) => pool.errors.has(key))
      .map(({ key, task }) => `The ${task.type} of seed ${task.seed} failed: ${faultText(pool.errors.get(key)!)}`),
    ...pool.unsaved.map(({ task }) => `The ${task.type} of seed ${task.seed} could not be saved`),
  ];
}
