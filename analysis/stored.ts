/** The stored results, and their tables and figures, for the notebooks. */
import { fileURLToPath } from "node:url";
import { formatPercent } from "../lib/display/format.ts";
import { curvePanel } from "../lib/display/views/experiments.ts";
import { MEASURES } from "../lib/experiment/results/measures.ts";
import { readReproduction, type Reproduction, type Row, tally } from "../lib/reproduction/compare.ts";
import { agentScale, type Experiment, type Figure, figure, readExperiment, type Table, table } from "../mod.ts";

/** The experiment that `deno task recompute NAME` makes. */
export function stored(name: string): Promise<Experiment> {
  return readExperiment(new URL(`results/${name}.json`, import.meta.url));
}

/** What `pasa paper` prints. */
export function reproduction(): Promise<Reproduction> {
  return readReproduction(fileURLToPath(new URL(".", import.meta.url)));
}

/** Published figures beside ours. With `result`, their tally goes under that name into the report's opening table. */
export function verdictTable(
  rows: readonly (Row<unknown> & { share?: number })[],
  caption: string,
  result?: string,
): Table {
  const hasShares = rows.some(({ share }) => share !== undefined);
  return table(rows.map((row) => ({ ...row, ours: { mean: row.reproduced, ci95: row.ci95 } })), {
    caption,
    columns: [
      { key: "id", label: "Figure" },
      { key: "published", label: "Published" },
      { key: "ours", label: "Ours", digits: 3 },
      ...hasShares
        ? [{ key: "share", label: "Of the optimum", format: (share: number) => formatPercent(share, 2) }]
        : [],
      { key: "verdict", label: "Verdict" },
    ],
    verdicts: result === undefined ? undefined : [{ result, verdict: tally(rows) }],
  });
}

/** One panel of learning curves for each title, with the published means as dashes over the last fifth. */
export async function curvesFigure(
  panels: Record<string, string>,
  rows: readonly Row[],
  caption: string,
): Promise<Figure> {
  const experiments = await Promise.all(Object.values(panels).map(stored));
  const color = agentScale(experiments.flatMap(({ spec }) => spec.agents.map(({ label }) => label)));
  return figure((Plot) =>
    Object.entries(panels).map(([title, name], i) => {
      const { spec: { steps, agents } } = experiments[i];
      const panel = curvePanel(Plot, experiments[i].curves(), MEASURES.reward);
      const published = agents.flatMap(({ label }) =>
        rows.filter(({ id }) => id === `${name}/${label}`).map((row) => ({ agent: label, y: row.published }))
      );
      const dashes = Plot.ruleY(published, {
        y: "y",
        x1: 0.8 * steps,
        x2: steps,
        stroke: "agent",
        strokeWidth: 2,
        strokeDasharray: "4 3",
      });
      return { ...panel, title, color, height: 220, marks: [...panel.marks!, dashes] };
    }), { caption, columns: 2 });
}
