/** A partition drawn over time, against the share of time spent in each state. */
import { cellSizes, type Partition, requirePartition } from "../../aggregation/cells/partition.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { agentColor } from "../agents.ts";
import { captionEntries } from "../caption.ts";
import { formatCount } from "../format.ts";
import { type Figure, figure } from "./figure.ts";

/** A learner's cells at one moment. */
export interface CellSnapshot {
  /** The steps taken by then. */
  readonly steps: number;
  /** The cells then. */
  readonly partition: Partition;
}

/** Options of {@link cellHistoryFigure}. */
export interface CellHistoryOptions {
  /** ψ by state. */
  readonly stationary: ArrayLike<number>;
  /** Draws only this many states, the most visited first. By default all in their own order, or 100 of over 256. */
  readonly mostVisited?: number;
  /** What the figure shows. */
  readonly caption?: string;
  /** Its name in a report, such as `"fig-cells"`. */
  readonly label?: string;
}

const failure = "Cannot draw the cells over time";
const entries = {
  stationary: check.numberList,
  ...captionEntries("fig"),
  mostVisited: v.optional(check.wholeNumber(1)),
  caption: v.optional(v.string(), "ψ above; below, the size of each state's cell as time runs down the page."),
};
const historySchema = v.pipe(
  v.array(v.object({ steps: check.wholeNumber(0), partition: v.unknown() })),
  v.minLength(1, "at least one { steps, partition }"),
);

/** The runs of neighbouring columns that share a cell. */
function runsOf(partition: Partition, shown: readonly number[]): { from: number; to: number; size: number }[] {
  const sizes = cellSizes(partition);
  const cells = shown.map((state) => partition.cellOf[state]);
  const starts = [...cells.keys()].filter((column) => cells[column] !== cells[column - 1]);
  return starts.map((from, i) => ({ from, to: starts[i + 1] ?? shown.length, size: sizes[cells[from]] }));
}

/**
 * Draws ψ, and below it one row for each snapshot, coloured by the size of each state's cell.
 *
 * @example
 * ```ts
 * import { cellHistoryFigure, partitionFromCells } from "@pasa/pasa";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const history = [[0, 0, 1, 1], [0, 0, 0, 1]].map((cells, steps) => ({ steps, partition: partitionFromCells(cells) }));
 * const picture = cellHistoryFigure(history, { stationary: [0, 0, 0.1, 0.9] });
 * assertStringIncludes(await picture.toSvg(), "States in the cell");
 * ```
 */
export function cellHistoryFigure(history: readonly CellSnapshot[], options: CellHistoryOptions): Figure {
  const { stationary, caption, label, ...given } = check.parseOptions(entries, options, failure);
  check.parseValue(historySchema, "history", history, failure);
  for (const { partition } of history) requirePartition(partition, stationary.length, failure);
  const mostVisited = given.mostVisited ?? (stationary.length > 256 ? 100 : undefined);
  const states = Array.from(stationary, (_, state) => state);
  const shown = mostVisited ? states.sort((a, b) => stationary[b] - stationary[a]).slice(0, mostVisited) : states;
  const bars = shown.map((state, from) => ({ from, to: from + 1, share: stationary[state] }));
  const runs = history.flatMap(({ partition }, row) => runsOf(partition, shown).map((run) => ({ ...run, row })));
  const largest = runs.reduce((most, { size }) => Math.max(most, size), 2);
  const x = { domain: [0, shown.length], label: mostVisited ? "States, the most visited first" : "State" };
  const labelEvery = Math.ceil(history.length / 16);
  return figure((Plot) => [{
    height: 130,
    marginLeft: 70,
    marginRight: 20,
    marginBottom: 6,
    x: { ...x, axis: null },
    y: { label: "ψ", grid: true, ticks: 4 },
    marks: [Plot.rectY(bars, { x1: "from", x2: "to", y: "share", fill: agentColor("tabular"), insetRight: 0.5 })],
  }, {
    height: 50 + Math.min(14 * history.length, 320),
    marginLeft: 70,
    marginRight: 20,
    marginTop: 4,
    x,
    y: {
      label: "Steps",
      type: "band",
      padding: 0,
      ticks: [...history.keys()].filter((row) => row % labelEvery === 0),
      tickFormat: (row: number) => formatCount(history[row].steps),
    },
    color: {
      type: "log",
      domain: [1, largest],
      range: ["#08306b", "#d6e6f6"],
      legend: true,
      label: "States in the cell",
    },
    marks: [Plot.barX(runs, { x1: "from", x2: "to", y: "row", fill: "size", insetRight: 1 })],
  }], { caption, label, columns: 1 });
}
