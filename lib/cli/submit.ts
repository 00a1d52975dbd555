/** `pasa submit`: an experiment as a Slurm job array. */
import { fileURLToPath } from "node:url";
import { submit } from "../experiment/slurm/cluster.ts";
import { type Command, defineCommand } from "./command.ts";
import { specFlags, specFrom } from "./spec-flags.ts";

/** The command line as a compute node starts it. A packed module has .js where the source has .ts. */
function ownCommand(): string[] {
  const main = new URL(import.meta.url.endsWith(".js") ? "./main.js" : "./main.ts", import.meta.url);
  return [Deno.execPath(), "run", "-A", main.protocol === "file:" ? fileURLToPath(main) : main.href];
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
    const { total, done, running, queued, missing, job } = submission;
    const before = `Of ${total} jobs, ${done} are in the store and ${running + queued} with Slurm.`;
    const text = job
      ? `${before} Submitted ${missing} as array ${job.id}, with ${job.tasks} tasks.\nLogs: ${job.folder}`
      : `${before} There is nothing to submit.`;
    return { json: submission, text };
  },
});
