/** Hands one submission to `sbatch`. Its folder is removed only if it is certain that Slurm has no job for it. */
import { join } from "node:path";
import { failedWork, wrongValue } from "../../support/errors.ts";
import { warn } from "../../support/terminal.ts";
import { writeAtomically } from "../../support/write-file.ts";
import { type Batch, batchFolder, writeBatch } from "./batch.ts";
import { type Accepted, sbatch, type SbatchAnswer } from "./client.ts";
import { readSbatchOptions } from "./sbatch-options.ts";

export const FAILURE = "Cannot submit the experiment";

export interface Sent {
  /** Absent if nothing was submitted. */
  readonly job?: Accepted & {
    readonly tasks: number;
    readonly folder: string;
    /** That of `sbatch`, if it is not 0: under `--wait`, a task failed. */
    readonly exitCode?: number;
  };
  /** What `sbatch` said under `--test-only`. */
  readonly test?: string;
}

export interface Sending {
  readonly store: string;
  /** The command that runs a task. */
  readonly work: readonly string[];
  readonly workers: number;
  /** The user's own options. */
  readonly sbatch: readonly string[];
  /** Called once the job shows in the queue. */
  onAccepted(): void;
}

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** A controller that is slow to answer may have taken the job all the same. */
function mayHaveJob({ status, said }: SbatchAnswer, folder: string): boolean {
  const hasLogs = [...Deno.readDirSync(folder)].some(({ name }) => name.endsWith(".log"));
  return hasLogs || status.success || status.signal !== null || /timed out|zero bytes|receive failure/i.test(said);
}

export async function send(batch: Batch, { store, work, workers, sbatch: given, onAccepted }: Sending): Promise<Sent> {
  const tasks = batch.shares.length;
  const { options, throttle, clusters, isTest, notices } = readSbatchOptions(given, tasks, FAILURE);
  const folder = batchFolder(store, batch.name);
  const script = join(folder, "task.sh");
  const discard = (): Promise<void> => Deno.remove(folder, { recursive: true }).catch(() => {});
  const record = ({ cluster }: Accepted): void => {
    try {
      if (cluster) writeBatch(store, { ...batch, clusters: cluster });
    } catch {
      // The clusters that were asked for are on record.
    }
    onAccepted();
  };
  let answer;
  try {
    writeBatch(store, { ...batch, clusters });
    const command = [...work, store, batch.name, "--workers", String(workers)].map(quoted).join(" ");
    writeAtomically(script, `#!/bin/sh\nexec ${command} --task "$SLURM_ARRAY_TASK_ID"\n`);
    // A task that is requeued must not empty its log.
    const logs = [`--output=${folder.replaceAll("%", "%%")}/%a.log`, "--open-mode=append"];
    // These come last, where they override the user's: they are how tasks are found again.
    const identity = [`--job-name=${batch.name}`, `--array=0-${tasks - 1}${throttle}`];
    answer = await sbatch([`--cpus-per-task=${workers}`, ...logs, ...options, ...identity], script, record);
  } catch (error) {
    await discard();
    throw wrongValue(`${FAILURE}: ${(error as Error).message}`);
  }
  const { job, status, said } = answer;
  if (job) {
    for (const notice of said ? [...notices, said] : notices) warn(notice);
    return { job: { ...job, tasks, folder, ...!status.success && { exitCode: status.code } } };
  }
  if (!isTest && mayHaveJob(answer, folder)) {
    throw failedWork(
      `sbatch gave no job id${said && ` (${said})`}, but Slurm may have the job, so "${folder}" is kept; ` +
        '"pasa status" tells, and it is safe to submit again',
    );
  }
  await discard();
  if (status.success) return { test: said };
  throw wrongValue(`${FAILURE}: Cannot run sbatch: ${said}`);
}
