/** `pasa work`: what each task of a Slurm array runs. */
import { runShare } from "../experiment/slurm/cluster.ts";
import { type Command, defineCommand } from "./command.ts";

export const command: Command = defineCommand({
  operands: ["STORE", "SUBMISSION"],
  flags: {
    task: { type: "number", help: "The task's index in the array; required" },
    workers: { type: "number", help: "Default 1" },
  },
  async run({ task, workers = 1 }, [store, name]) {
    const failures = await runShare(store, name, task, workers);
    return { json: { failures }, text: failures.join("\n") || "Done", exitCode: failures.length > 0 ? 1 : 0 };
  },
});
