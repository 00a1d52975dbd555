/** The stored results, and their tables and figures, for the notebooks. */
import { fileURLToPath } from "node:url";
import { formatNumber, formatPercent } from "../lib/display/format.ts";
import { curvePanel } from "../lib/display/views/experiments.ts";
import { type Measure, MEASURES } from "../lib/experiment/results/measures.ts";
import { groupedBy, meanCurves } from "../lib/experiment/results/summaries.ts";
import type { FigureRow, JudgedExperiment, Row } from "../lib/reproduction/compare.ts";
import { readReproduction, type Reproduction } from "../lib/reproduction/read.ts";
import { tally } from "../lib/reproduction/verdict.ts";
import { agentScale, type Experiment, type Figure, figure, readExperiment, type Table, table } from "../mod.ts";
import { fileOf } from "./compact.ts";

/** The experiment that `deno task recompute NAME` makes. */
export function stored(name: string): Promise<Experiment> {
  return readExperiment(new URL(`results/${fileOf(name)}`, import.meta.url));
}

/** What `pasa paper` prints. */
export function reproduction(): Promise<Reproduction> {
  return readReproduction(fileURLToPath(new URL(".", import.meta.url)));
}

/** Each experiment's verdict. Their tally goes under the name `result` into the report's opening table. */
export function experimentTable(experiments: readonly JudgedExperiment[], result: string): Table {
  return table(experiments, {
    caption:
      "Stored, full scale. Each experiment's verdict, and how many of its published means and rankings we reproduce.",
    columns: [
      { key: "id", label: "Experiment" },
      { key: "verdict", label: "Verdict" },
      { key: "means", label: "Means", format: tally },
      { key: "rankings", label: "Rankings", format: tally },
    ],
    verdicts: [{ result, verdict: tally(experiments) }],
  });
}

/** Published figures or rankings beside ours. */
export function verdictTable(rows: readonly (FigureRow | Row<string>)[], caption: string): Table {
  const tolerance = (row: FigureRow): string =>
    `±${formatNumber(row.tolerance, 2)} (${formatPercent(row.tolerance / Math.abs(row.published), 2)})`;
  const lines = rows.map((row) => ({
    "Result": row.id,
    // Every published ranking is "above 0", which needs no column.
    ..."tolerance" in row && { "Published": row.published, "Tolerance": tolerance(row) },
    "Ours": { mean: row.reproduced, ci95: row.ci95 },
    ..."share" in row && { "Of the optimum": formatPercent(row.share!, 2) },
    "Verdict": row.verdict,
  }));
  const columns = Object.keys(lines[0]).map((key) => ({ key, digits: key === "Ours" ? 3 : 4 }));
  return table(lines, { caption, columns });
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
      const curves = experiments[i].curves();
      const panel = curvePanel(Plot, curves, MEASURES.reward);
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

/** One panel for each trial. With few trials, a mean's confidence band would hide the differences between agents. */
export function trialsFigure({ trials }: Experiment, caption: string, measure: Measure = "reward"): Figure {
  const rule = MEASURES[measure];
  const color = agentScale(trials.map(({ agent }) => agent));
  return figure((Plot) =>
    groupedBy(trials, ({ trial }) => trial).map((group, i) => ({
      ...curvePanel(Plot, meanCurves(group, rule), rule),
      y: { label: rule.title, grid: true, zero: true },
      subtitle: `Problem ${i + 1}`,
      color,
      height: 200,
    })), { caption, columns: 2 });
}
