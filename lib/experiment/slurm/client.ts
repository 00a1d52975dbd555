/** Slurm's own commands. */
import { wrongValue } from "../../support/errors.ts";
import type { Batch } from "./batch.ts";

async function call(program: string, args: string[]): Promise<string> {
  const failure = `Cannot run ${program}`;
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
  let output;
  try {
    output = await new Deno.Command(program, { args, stdin: "null" }).output();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw wrongValue(`${failure}: it is not on the PATH; use a login node of a Slurm cluster, or "pasa run" here`);
  }
  if (!output.success) throw wrongValue(`${failure}: ${text(output.stderr)}`);
  return text(output.stdout);
}

/** Gives the job's id. */
export async function sbatch(options: string[], script: string): Promise<string> {
  return (await call("sbatch", ["--parsable", ...options, script])).split(";")[0];
}

/** The jobs that belong to a task which Slurm still has, by key. */
export async function jobsInQueue(batches: readonly Batch[]): Promise<Map<string, "running" | "queued">> {
  const found = new Map<string, "running" | "queued">();
  if (batches.length === 0) return found;
  const byName = new Map(batches.map((batch) => [batch.name, batch]));
  const names = `--name=${[...byName.keys()].join(",")}`;
  for (
    const line of (await call("squeue", ["--noheader", "--array", "--all", names, "--format=%j %K %T"])).split("\n")
  ) {
    const [name, task, state] = line.trim().split(" ");
    // A task that is being torn down will finish nothing more.
    if (state === "COMPLETING") continue;
    for (const key of byName.get(name)?.shares[Number(task)] ?? []) {
      found.set(
        key,
        state === "RUNNING" ? "running" : "queued",
      );
    }
  }
  return found;
}
