/** `pasa status`: how far the experiments that were submitted to a store have got. */
import { status } from "../experiment/slurm/cluster.ts";
import { parseValue, v } from "../support/options.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";

export const command: Command = defineCommand({
  details: "It counts jobs: one for each agent's trial, and one for each exact optimum.",
  flags: { store: { type: "text", value: "DIR", help: 'The store that "pasa submit" was given; required' } },
  async run({ store }) {
    const experiments = await status(parseValue(v.string(), "store", store, "Cannot show the state"));
    const rows = experiments.map(({ spec, folder, ...tally }) => {
      const { kind, path, url } = spec.environment as Record<string, string>;
      return { environment: path ?? url ?? kind, seed: String(spec.seed), ...tally, logs: folder };
    });
    const advice = experiments.some(({ missing }) => missing > 0)
      ? "\n\nMissing jobs failed or were killed; the logs say which. Submit again to run them."
      : "";
    return { json: { experiments }, text: textTable(rows) + advice };
  },
});
