/** `pasa paper`: the paper's figures beside ours. */
import { fileURLToPath } from "node:url";
import type { FigureRow, JudgedExperiment, Row } from "../reproduction/compare.ts";
import { LARGEST_PUBLISHED_OVERHEAD } from "../reproduction/overhead.ts";
import { readReproduction, type Reproduction } from "../reproduction/read.ts";
import { tally } from "../reproduction/verdict.ts";
import { wrongValue } from "../support/errors.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";

function ownAnalysis(): string {
  const folder = new URL("../../analysis", import.meta.url);
  if (folder.protocol === "file:") return fileURLToPath(folder);
  throw wrongValue("Cannot read the stored results over a network; pass a copy of the analysis folder as --from");
}

function section<T extends { verdict: string }>(title: string, rows: readonly T[], line: (row: T) => object): string[] {
  const lines = rows.map((row) => ({ ...line(row), verdict: row.verdict }));
  return rows.length > 0 ? [`${title} (${tally(rows)})`, textTable(lines)] : [];
}

function experimentLine({ id, means, rankings }: JudgedExperiment): object {
  return { experiment: id, means: tally(means), rankings: tally(rankings) };
}

function meanLine({ id, published, tolerance, reproduced, ci95, share }: FigureRow): object {
  const ofOptimum = share === undefined ? "" : `${(100 * share).toFixed(0)}%`;
  return { figure: id, published, tolerance, ours: reproduced, "95% interval": ci95, "of optimum": ofOptimum };
}

function rankingLine({ id, reproduced, ci95 }: Row<string>): object {
  return { ranking: id, "our lead": reproduced, "95% interval": ci95 };
}

function overheadLine({ id, published, percent, nanoseconds }: Reproduction["overheads"][number]): object {
  return { problem: id, published, ours: percent.mean, "95% interval": percent.ci95, "ns a step": nanoseconds };
}

export const command: Command = defineCommand({
  details: 'It reads the stored results and runs nothing; "deno task recompute" makes them anew.',
  flags: { from: { type: "text", value: "DIR", help: "A folder with published.json and results/ (default analysis)" } },
  async run({ from = ownAnalysis() }) {
    const reproduction = await readReproduction(from);
    const { experiments, rows: [{ trials, steps }], overheads, missing } = reproduction;
    const claim = `PASA adds at most ${LARGEST_PUBLISHED_OVERHEAD}% to the time of a step, timed on one trajectory`;
    const sections = [
      ...section(`Experiments of ${trials} trials of ${steps / 1e6} million steps`, experiments, experimentLine),
      ...section("Published means", experiments.flatMap(({ means }) => means), meanLine),
      ...section("Published rankings", experiments.flatMap(({ rankings }) => rankings), rankingLine),
      ...section(claim, overheads, overheadLine),
      ...missing.length > 0 ? [`Not stored, and left out: ${missing.join(", ")}`] : [],
    ];
    return { json: reproduction, text: sections.join("\n\n") };
  },
});
