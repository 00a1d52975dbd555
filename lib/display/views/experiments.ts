/** How an experiment's results show in a notebook. */
import type * as Plot from "npm:@observablehq/plot@0.6.19";
import type { Options } from "../../experiment/planning/job.ts";
import { defaultMeasure, type Experiment } from "../../experiment/results/experiment.ts";
import { type MeasureRule, MEASURES } from "../../experiment/results/measures.ts";
import {
  type Comparison,
  type CurvePoint,
  groupedBy,
  meanCurves,
  type Summary,
} from "../../experiment/results/summaries.ts";
import type { TrialResult } from "../../experiment/results/trials.ts";
import { agentLabel, agentScale } from "../agents.ts";
import { literalCaption } from "../caption.ts";
import { type Figure, figure } from "../figures/figure.ts";
import { formatCount, formatNumber, formatPercent } from "../format.ts";
import { type Column, type Table, table } from "../tables/table.ts";
import type { Viewer } from "./viewer.ts";

const MOST_PANELS = 12;
/** With fewer trials, a confidence band is so wide that it hides the curves, and the trials themselves say more. */
const TRIALS_FOR_BAND = 10;
const DASH = 6;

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
    columns: [...names.map((name) => ({ key: `point ${name}`, label: literalCaption(shortName(name)) })), ...columns],
    caption,
  });
}

/** Each line is drawn again in dashes, out of step with the others, so that lines which coincide take turns on top. */
function meanLines(plot: typeof Plot, curves: readonly CurvePoint[]): Plot.Markish[] {
  const line = { x: "step", y: "mean", stroke: "agent", strokeWidth: 2 };
  const series = groupedBy(curves, ({ agent }) => agent);
  const strokeDasharray = `${DASH} ${DASH * (series.length - 1)}`;
  const dashes = series.map((rows, i) =>
    plot.lineY(rows, { ...line, strokeDasharray, strokeDashoffset: DASH * i, strokeLinecap: "butt" })
  );
  return [plot.lineY(curves, line), ...dashes.reverse()];
}

/**
 * The options of one plot of mean curves with their 95% bands, over thin lines for `singles`, the curves of single
 * trials. An error's axis is logarithmic where it can be.
 */
export function curvePanel(
  plot: typeof Plot,
  curves: readonly CurvePoint[],
  rule: MeasureRule,
  singles: readonly CurvePoint[][] = [],
): Plot.PlotOptions {
  const all = [...curves, ...singles.flat()];
  const isFlat = all.every(({ mean }) => mean === all[0].mean);
  const isLog = rule.lowerIsBetter && !isFlat && all.every(({ mean }) => mean > 0);
  const floor = isLog ? curves.reduce((least, { mean }) => Math.min(least, mean / 3), Infinity) : -Infinity;
  const end = (index: number) => ({ mean, ci95 }: CurvePoint): number => Math.max(floor, ci95?.[index] ?? mean);
  const at = { x: "step", y: "mean", stroke: "agent" };
  const band = { x: "step", y1: end(0), y2: end(1) };
  // One point makes neither a line nor a band. Its rings differ in size, so that equal means all show.
  const isOnePoint = curves.every(({ step }) => step === curves[0].step);
  const marks = isOnePoint
    ? [
      plot.ruleX(curves, { ...band, stroke: "agent", strokeWidth: 6, strokeOpacity: 0.25 }),
      plot.dot(singles.flat(), { ...at, r: 1.5, strokeOpacity: 0.5 }),
      ...curves.map((row, i) => plot.dot([row], { ...at, r: 4 + 2 * i })),
    ]
    : [
      plot.areaY(curves, { ...band, fill: "agent", fillOpacity: 0.15 }),
      ...singles.map((rows) => plot.lineY(rows, { ...at, strokeWidth: 0.75, strokeOpacity: 0.45 })),
      ...meanLines(plot, curves),
    ];
  const linear = {
    zero: true,
    domain: isFlat && all[0].mean === 0 ? [0, 1] : undefined,
    // Six digits do not fit in the margin.
    tickFormat: all.some(({ mean }) => Math.abs(mean) >= 1e5) ? "~s" : undefined,
  };
  return {
    height: 260,
    marginLeft: 56,
    x: { label: "Steps", tickFormat: formatCount, ticks: 5, zero: true },
    y: { label: rule.title, grid: true, ...isLog ? { type: "log", tickFormat: "~g" } : linear },
    marks,
  };
}

const pointKey = ({ point }: { point: Options }): string => JSON.stringify(point);
const seriesKey = ({ point, agent }: { point: Options; agent: string }): string => JSON.stringify([point, agent]);

/** An agent with few `trials` shows them in place of its band. With nothing to draw, a table says why. */
function curveFigure(
  rows: readonly CurvePoint[],
  rule: MeasureRule,
  trials: readonly TrialResult[],
): Figure | Table {
  const few = groupedBy(trials, seriesKey).filter(({ length }) => length > 1 && length < TRIALS_FOR_BAND).flat();
  const unbanded = new Set(few.map(seriesKey));
  const curves = rows.filter(({ mean }) => Number.isFinite(mean))
    .map((row) => unbanded.has(seriesKey(row)) ? { ...row, ci95: null } : row);
  if (curves.length === 0) {
    return table([{ Measure: rule.title, Curves: "none" }], { caption: "No figure, as no mean is a finite number." });
  }
  const panels = groupedBy(curves, pointKey);
  const color = agentScale(curves.map(({ agent }) => agent));
  const singles = (panel: CurvePoint[]): CurvePoint[][] =>
    few.filter((trial) => pointKey(trial) === pointKey(panel[0])).map((trial) => meanCurves([trial], rule));
  const hasBands = curves.some(({ ci95 }) => ci95);
  const [bold, faint] = panels.every((panel) => panel.every(({ step }) => step === panel[0].step))
    ? ["Rings", "Dots"]
    : ["Thick lines", "Thin lines"];
  const caption = [
    `${rule.title} during training.`,
    hasBands || few.length > 0 ? `${bold} are means over trials.` : "Each agent has one trial.",
    hasBands && "Shading is the mean's 95% confidence interval.",
    few.length > 0 && `${faint} are single trials, shown where there are fewer than ${TRIALS_FOR_BAND}.`,
    panels.length > MOST_PANELS && `These are the first ${MOST_PANELS} of ${panels.length} points of the grid.`,
  ].filter(Boolean).join(" ");
  return figure(
    (plot) =>
      panels.slice(0, MOST_PANELS).map((panel) => ({
        ...curvePanel(plot, panel, rule, singles(panel)),
        color,
        subtitle: pointText(panel[0].point) || undefined,
      })),
    { caption },
  );
}

const AGENT: Column = { key: "agent", label: "Agent", format: agentLabel };
const TRIALS: Column = { key: "trials", label: "Trials" };

/** The measure and the part of a trial that it covers. Those without a curve are recorded once a trial. */
function measureText({ title, curve }: MeasureRule, span = "each trial"): string {
  return curve ? `${title} over the last fifth of ${span}` : title;
}

function summaryTable(rows: readonly Summary[], rule: MeasureRule, subject: string, shares?: Summary[]): Table {
  const shareOf = new Map(shares?.map((row) => [seriesKey(row), row.mean]));
  const intervals = rows.some(({ ci95 }) => ci95) ? ", with 95% intervals" : "";
  const caption = `${subject}: the mean of all trials and of their middle half (interquartile)${intervals}.`;
  return tableByPoint(
    rows.map((row) => ({ ...row, value: { mean: row.mean, ci95: row.ci95 }, share: shareOf.get(seriesKey(row)) })),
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
  const subject = `${measureText(rule, `${lengths} steps`)}, from seed ${literalCaption(String(spec.seed))}`;
  const shares = experiment.trials.some((trial) => "optimum" in trial)
    ? experiment.summary({ measure: "share" })
    : undefined;
  const failed = [AGENT, { key: "trial", label: "Trial" }, { key: "message", label: "Cause" }];
  return [
    summaryTable(experiment.summary(), rule, subject, shares),
    ...spec.record.greedy
      ? [
        summaryTable(
          experiment.summary({ measure: "greedy" }),
          MEASURES.greedy,
          `${MEASURES.greedy.title} after the last step`,
        ),
      ]
      : [],
    ...failures.length > 0
      ? [tableByPoint(failures, failed, "Trials that failed, and why. The means and curves leave them out.")]
      : [],
    curveFigure(experiment.curves(), rule, experiment.trials),
  ];
};

export const experimentSummaryView: Viewer<Measured<Summary>> = (rows) =>
  summaryTable(rows, rows.rule, measureText(rows.rule));

export const experimentCurvesView: Viewer<Measured<CurvePoint> & { trials: TrialResult[] }> = (curves) =>
  curveFigure(curves, curves.rule, curves.trials);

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
    `${measureText(rows.rule)}: the first agent less the second, paired by trial, with 95% intervals. ` +
      `The probability is the share of trials in which the first has ${rows.rule.lowerIsBetter ? "less" : "more"}, ` +
      "a tie counting half.",
  );
