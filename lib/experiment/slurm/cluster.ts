/** Runs an experiment as a Slurm job array over a shared store. */
import { join, resolve } from "node:path";
import { wrongValue } from "../../support/errors.ts";
import { digestOf } from "../../support/hash.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { writeAtomically } from "../../support/write-file.ts";
import { planExperiment } from "../planning/plan.ts";
import type { ExperimentSpec } from "../planning/spec.ts";
import { Pool } from "../running/pool.ts";
import { Store } from "../running/store.ts";
import { type Batch, batchFolder, readBatch, readBatches, writeBatch } from "./batch.ts";
import { jobsInQueue, sbatch } from "./client.ts";

const FAILURE = "Cannot submit the experiment";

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

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

const submitEntries = {
  store: v.pipe(v.string(), v.nonEmpty("a folder's path")),
  tasks: v.optional(check.wholeNumber(1), 100),
  workers: v.optional(check.wholeNumber(1, 1024), 1),
  sbatch: v.optional(v.array(v.pipe(v.string(), v.startsWith("-", "an option such as --time=2:00:00"))), []),
};

export interface Submission extends Tally {
  /** Absent if nothing was missing. */
  readonly job?: { readonly id: string; readonly tasks: number; readonly folder: string };
}

/** Submits the jobs that are missing, and gives the tally from before. `work` is the command that calls {@link runShare}. */
export async function submit(spec: ExperimentSpec, work: readonly string[], options: unknown): Promise<Submission> {
  const given = check.parseOptions(submitEntries, options, FAILURE);
  const store = resolve(given.store);
  const plan = await planExperiment(spec);
  const keys = plan.jobs.map(({ key }) => key);
  const states = keys.map(await stateReader(new Store(store, console.error), await readBatches(store)));
  const missing = keys.filter((_, i) => states[i] === "missing");
  const tasks = Math.min(given.tasks, missing.length);
  if (tasks === 0) return tallyOf(states);

  const name = `pasa-${new Date().toISOString().replace(/\D/g, "")}-${crypto.randomUUID().slice(0, 4)}`;
  const folder = batchFolder(store, name);
  const script = join(folder, "task.sh");
  const edge = (task: number): number => Math.floor(task * missing.length / tasks);
  const shares = Array.from({ length: tasks }, (_, task) => missing.slice(edge(task), edge(task + 1)));
  try {
    writeBatch(store, { name, spec: plan.spec, keys, shares });
    const command = [...work, store, name, "--workers", String(given.workers)].map(quoted).join(" ");
    writeAtomically(script, `#!/bin/sh\nexec ${command} --task "$SLURM_ARRAY_TASK_ID"\n`);
    // The name and the array come last, where they override the user's: they are how tasks are found again.
    const id = await sbatch([
      `--cpus-per-task=${given.workers}`,
      `--output=${folder.replaceAll("%", "%%")}/%a.log`,
      ...given.sbatch,
      `--job-name=${name}`,
      `--array=0-${tasks - 1}`,
    ], script);
    return { ...tallyOf(states), job: { id, tasks, folder } };
  } catch (error) {
    await Deno.remove(folder, { recursive: true }).catch(() => {});
    throw wrongValue(`${FAILURE}: ${(error as Error).message}`);
  }
}

/** Each experiment that was submitted to this store, with the folder of its latest submission. */
export async function status(store: string): Promise<(Tally & { spec: ExperimentSpec; folder: string })[]> {
  const batches = await readBatches(store);
  if (batches.length === 0) throw wrongValue(`Cannot show the state: nothing was submitted to the store "${store}"`);
  const stateOf = await stateReader(new Store(store, console.error), batches);
  const latest = new Map(batches.map((batch) => [digestOf(batch.keys), batch]));
  return [...latest.values()]
    .map(({ name, spec, keys }) => ({ ...tallyOf(keys.map(stateOf)), spec, folder: batchFolder(store, name) }));
}

/** Runs one task of an array, and gives the causes of any failures. */
export async function runShare(store: string, name: string, task: unknown, workers: unknown): Promise<string[]> {
  const failure = `Cannot run a task of "${name}"`;
  const { spec, shares } = await readBatch(store, name);
  const share = new Set(shares[check.parseValue(check.wholeNumber(0, shares.length - 1), "task", task, failure)]);
  const jobs = (await planExperiment(spec)).jobs.filter(({ key }) => share.has(key));
  if (jobs.length < share.size) {
    throw wrongValue(
      `${failure}: the file of an environment or an agent, or PASA itself, has changed since the submission; submit again`,
    );
  }
  const pool = new Pool(jobs, new Store(store, console.error), console.error);
  await pool.run(check.parseValue(check.wholeNumber(1), "workers", workers, failure), new AbortController().signal);
  return [
    ...jobs.filter(({ key }) => pool.errors.has(key))
      .map(({ key, task }) => `The ${task.type} of seed ${task.seed} failed: ${pool.errors.get(key)!.message}`),
    ...pool.unsaved.map(({ task }) => `The ${task.type} of seed ${task.seed} could not be saved`),
  ];
}
