/** `pasa submit`: an experiment as a Slurm job array. */
import { fileURLToPath } from "node:url";
import { type Submission, submit } from "../experiment/slurm/cluster.ts";
import { type Command, defineCommand } from "./command.ts";
import { specFlags, specFrom } from "./spec-flags.ts";

/** The command line as a compute node starts it. A packed module has .js where the source has .ts. */
function ownCommand(): string[] {
  const main = new URL(import.meta.url.endsWith(".js") ? "./main.js" : "./main.ts", import.meta.url);
  return [Deno.execPath(), "run", "-A", main.protocol === "file:" ? fileURLToPath(main) : main.href];
}

function asText({ total, done, running, queued, missing, job, test }: Submission): string {
  const before = `Of ${total} jobs, ${done} are in the store and ${running + queued} with Slurm.`;
  if (test !== undefined) return `${before} This was only a test, so nothing was submitted.\n${test}`.trim();
  if (!job) return `${before} There is nothing to submit.`;
  const where = job.cluster ? ` on ${job.cluster}` : "";
  const failed = job.exitCode ? ` sbatch then exited ${job.exitCode}; under --wait, that is a task's failure.` : "";
  return `${before} Submitted ${missing} as array ${job.id}${where}, with ${job.tasks} tasks.${failed}\nLogs: ${job.folder}`;
}

export const command: Command = defineCommand({
  details:
    `It submits only what is neither in the store nor still with Slurm, so it is safe to repeat. When "pasa status"
shows all done, "pasa run" with the same spec and store prints the results at once.

Example:
  pasa submit --spec experiment.json --store /scratch/store --tasks 50 --sbatch=--time=1:00:00`,
  flags: {
    ...specFlags,
    store: { type: "text", value: "DIR", help: "A folder that all nodes share; required" },
    tasks: { type: "number", help: "The most tasks that the array may have (default 100)" },
    workers: { type: "number", help: "Workers, and so CPUs, for each task (default 1)" },
    sbatch: { type: "text", value: "OPTION", repeats: true, help: "Passed to sbatch; write --sbatch=--partition=long" },
  },
  async run({ store, tasks, workers, sbatch, ...values }) {
    const submission = await submit(await specFrom(values), [...ownCommand(), "work"], {
      store,
      tasks,
      workers,
      sbatch,
    });
    return { json: submission, text: asText(submission), exitCode: submission.job?.exitCode ? 1 : 0 };
  },
});
