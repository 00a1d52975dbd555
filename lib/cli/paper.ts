/** `pasa paper`: the paper's figures beside ours. */
import { fileURLToPath } from "node:url";
import { readReproduction, type Row, tally } from "../reproduction/compare.ts";
import { wrongValue } from "../support/errors.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";

function ownAnalysis(): string {
  const folder = new URL("../../analysis", import.meta.url);
  if (folder.protocol === "file:") return fileURLToPath(folder);
  throw wrongValue("Cannot read the stored results over a network; pass a copy of the analysis folder as --from");
}

function section(title: string, rows: readonly (Row<unknown> & { share?: number })[]): string {
  const lines = rows.map(({ id, published, reproduced, ci95, share, verdict }) => ({
    figure: id,
    published,
    ours: reproduced,
    "95% interval": ci95,
    ...share !== undefined && { "of optimum": `${(100 * share).toFixed(0)}%` },
    verdict,
  }));
  return `${title}: ${tally(rows)}\n\n${textTable(lines)}`;
}

export const command: Command = defineCommand({
  details: 'It reads the stored results and runs nothing; "deno task recompute" makes them anew.',
  flags: { from: { type: "text", value: "DIR", help: "A folder with published.json and results/ (default analysis)" } },
  async run({ from = ownAnalysis() }) {
    const reproduction = await readReproduction(from);
    const { rows, claims, timings, missing } = reproduction;
    const sections = [
      section(`Published figures, ${rows[0].trials} trials of ${rows[0].steps / 1e6} million steps each`, rows),
      section("Claims that one agent earns more than another", claims),
      section("What PASA adds to the time of a step, in percent", timings),
      ...missing.length > 0 ? [`Not stored, and left out: ${missing.join(", ")}`] : [],
    ];
    return { json: reproduction, text: sections.join("\n\n") };
  },
});
