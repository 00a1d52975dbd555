/** Slurm's own commands. */
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { wrongValue } from "../../support/errors.ts";
import type { Batch } from "./batch.ts";

function start(program: string, args: string[], env: Record<string, string> = Deno.env.toObject()): Deno.ChildProcess {
  try {
    return new Deno.Command(program, { args, env, clearEnv: true, stdin: "null", stdout: "piped", stderr: "piped" })
      .spawn();
  } catch (error) {
    const cause = error instanceof Deno.errors.NotFound
      ? 'it is not on the PATH; use a login node of a Slurm cluster, or "pasa run" here'
      : (error as Error).message;
    throw wrongValue(`Cannot run ${program}: ${cause}`);
  }
}

/** A job that Slurm has taken. */
export interface Accepted {
  readonly id: string;
  /** Absent if it is the local one. */
  readonly cluster?: string;
}

export interface SbatchAnswer {
  readonly job?: Accepted;
  /** Under `--wait` it is that of the tasks, so it does not tell whether there is a job. */
  readonly status: Deno.CommandStatus;
  /** All else that it printed. */
  readonly said: string;
}

/** `onAccepted` is called as soon as there is a job, which under `--wait` is long before the answer. */
export async function sbatch(
  options: readonly string[],
  script: string,
  onAccepted: (job: Accepted) => void,
): Promise<SbatchAnswer> {
  const process = start("sbatch", ["--parsable", ...options, script]);
  const errors = new Response(process.stderr).text();
  const others = [];
  let job: Accepted | undefined;
  // A site's wrapper may print lines of its own.
  for await (const line of createInterface({ input: Readable.from(process.stdout) })) {
    const [, id, cluster] = line.trim().match(/^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?$/) ?? [];
    if (id && !job) {
      job = { id, ...cluster && { cluster } };
      onAccepted(job);
    } else others.push(line);
  }
  return { job, status: await process.status, said: [...others, await errors].join("\n").trim() };
}

/** The lines of the queue for batches that all went to the same `clusters`. */
async function squeue(batches: readonly Batch[], clusters?: string): Promise<string[]> {
  // The user's own filters would hide tasks, which would then be sent again.
  const isFilter = (name: string): boolean =>
    name.startsWith("SQUEUE_") || (name === "SLURM_CLUSTERS" && clusters !== undefined);
  const env = Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => !isFilter(name)));
  const names = `--name=${batches.map(({ name }) => name).join(",")}`;
  const args = ["--noheader", "--array", "--all", names, "--format=%j %K %T"];
  const { success, stdout, stderr } = await start("squeue", clusters ? [...args, `--clusters=${clusters}`] : args, env)
    .output();
  if (!success) throw wrongValue(`Cannot run squeue: ${new TextDecoder().decode(stderr).trim()}`);
  return new TextDecoder().decode(stdout).split("\n");
}

/** The jobs that belong to a task which Slurm still has, by key. */
export async function jobsInQueue(batches: readonly Batch[]): Promise<Map<string, "running" | "queued">> {
  const found = new Map<string, "running" | "queued">();
  const byName = new Map(batches.map((batch) => [batch.name, batch]));
  for (const [clusters, group] of Map.groupBy(batches, ({ clusters }) => clusters)) {
    for (const line of await squeue(group, clusters)) {
      const [name, task, state] = line.trim().split(" ");
      // A task that is being torn down will finish nothing more.
      if (state === "COMPLETING") continue;
      for (const key of byName.get(name)?.shares[Number(task)] ?? []) {
        found.set(key, state === "RUNNING" ? "running" : "queued");
      }
    }
  }
  return found;
}
