/** How an experiment's results show in a notebook. */
import type * as Plot from "npm:@observablehq/plot@0.6.19";
import type { Options } from "../../experiment/planning/job.ts";
import { defaultMeasure, type Experiment } from "../../experiment/results/experiment.ts";
import { type MeasureRule, MEASURES } from "../../experiment/results/measures.ts";
import { type Comparison, type CurvePoint, groupedBy, type Summary } from "../../experiment/results/summaries.ts";
import { agentLabel, agentScale } from "../agents.ts";
import { type Figure, figure } from "../figures/figure.ts";
import { formatCount, formatNumber, formatPercent } from "../format.ts";
import { type Column, type Table, table } from "../tables/table.ts";
import type { Viewer } from "./viewer.ts";

const MOST_PANELS = 12;

const shortName = (name: string): string => name.replace(/^environment\./, "");

function pointText(point: Options): string {
  const text = (value: unknown): string => typeof value === "number" ? formatNumber(value) : JSON.stringify(value);
  return Object.entries(point).map(([name, value]) => `${shortName(name)} ${text(value)}`).join(", ");
}

/** A table with a column for each swept option, then `columns`. */
function tableByPoint(rows: readonly { point: Options }[], columns: Column[], caption: string): Table {
  const names = [...new Set(rows.flatMap(({ point }) => Object.keys(point)))];
  const keyed = (point: Options): Options => Object.fromEntries(names.map((name) => [`point ${name}`, point[name]]));
  return table(rows.map((row) => ({ ...keyed(row.point), ...row })), {
    columns: [...names.map((name) => ({ key: `point ${name}`, label: shortName(name) })), ...columns],
    caption,
  });
}

/** The options of one plot of mean curves with their 95% bands. An error's axis is logarithmic where it can be. */
export function curvePanel(plot: typeof Plot, curves: readonly CurvePoint[], rule: MeasureRule): Plot.PlotOptions {
  const isLog = rule.lowerIsBetter && curves.every(({ mean }) => mean > 0);
  const floor = isLog ? curves.reduce((least, { mean }) => Math.min(least, mean / 3), Infinity) : -Infinity;
  const end = (index: number) => ({ mean, ci95 }: CurvePoint): number => Math.max(floor, ci95?.[index] ?? mean);
  return {
    height: 260,
    marginLeft: 56,
    x: { label: "Steps", tickFormat: formatCount, ticks: 5, zero: true },
    y: { label: rule.title, grid: true, ...isLog ? { type: "log", tickFormat: "~g" } : { zero: true } },
    marks: [
      plot.areaY(curves, { x: "step", y1: end(0), y2: end(1), fill: "agent", fillOpacity: 0.15 }),
      plot.lineY(curves, { x: "step", y: "mean", stroke: "agent", marker: curves.length < 20 && "dot" }),
    ],
  };
}

function curveFigure(curves: readonly CurvePoint[], rule: MeasureRule): Figure {
  const panels = groupedBy(curves, ({ point }) => point);
  const color = agentScale(curves.map(({ agent }) => agent));
  const hidden = panels.length > MOST_PANELS ? `; the first ${MOST_PANELS} of ${panels.length} points of the grid` : "";
  return figure(
    (plot) =>
      panels.slice(0, MOST_PANELS).map((panel) => ({
        ...curvePanel(plot, panel, rule),
        color,
        subtitle: pointText(panel[0].point) || undefined,
      })),
    { caption: `${rule.title}: the mean over trials, with its 95% confidence band${hidden}.` },
  );
}

const AGENT: Column = { key: "agent", label: "Agent", format: agentLabel };
const TRIALS: Column = { key: "trials", label: "Trials" };

function summaryTable(rows: readonly Summary[], rule: MeasureRule, caption: string, shares?: Summary[]): Table {
  const name = ({ point, agent }: Summary): string => JSON.stringify([point, agent]);
  const shareOf = new Map(shares?.map((row) => [name(row), row.mean]));
  return tableByPoint(
    rows.map((row) => ({ ...row, value: { mean: row.mean, ci95: row.ci95 }, share: shareOf.get(name(row)) })),
    [
      AGENT,
      TRIALS,
      { key: "value", label: rule.title },
      { key: "interquartileMean", label: "Interquartile mean" },
      ...shares?.length ? [{ key: "share", label: MEASURES.share.title, format: formatPercent }] : [],
    ],
    caption,
  );
}

type Measured<Row> = Row[] & { rule: MeasureRule };

export const experimentView: Viewer<Experiment> = (experiment) => {
  const { spec, failures } = experiment;
  const rule = MEASURES[defaultMeasure(experiment)];
  const lengths = [...new Set(experiment.trials.map(({ steps }) => formatCount(steps)))].join(", ");
  const caption = `The last fifth of ${lengths} steps, with 95% intervals; seed ${spec.seed}.`;
  const shares = experiment.trials.some((trial) => "optimum" in trial)
    ? experiment.summary({ measure: "share" })
    : undefined;
  const failed = [AGENT, { key: "trial", label: "Trial" }, { key: "message", label: "Cause" }];
  return [
    summaryTable(experiment.summary(), rule, caption, shares),
    ...spec.record.greedy
      ? [
        summaryTable(
          experiment.summary({ measure: "greedy" }),
          MEASURES.greedy,
          "After the last step, with 95% intervals.",
        ),
      ]
      : [],
    ...failures.length > 0 ? [tableByPoint(failures, failed, "Trials that failed and are left out.")] : [],
    curveFigure(experiment.curves(), rule),
  ];
};

export const experimentSummaryView: Viewer<Measured<Summary>> = (rows) =>
  summaryTable(rows, rows.rule, "With 95% intervals.");

export const experimentCurvesView: Viewer<Measured<CurvePoint>> = (curves) => curveFigure(curves, curves.rule);

export const experimentComparisonView: Viewer<Measured<Comparison>> = (rows) =>
  tableByPoint(
    rows,
    [
      AGENT,
      { key: "baseline", label: "Against", format: agentLabel },
      TRIALS,
      { key: "difference", label: "Difference" },
      { key: "improvement", label: "Probability of improvement", digits: 2 },
    ],
    `${rows.rule.title}, paired by trial, with 95% intervals; ${
      rows.rule.lowerIsBetter ? "less" : "more"
    } counts as better.`,
  );
