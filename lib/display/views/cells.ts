/** How partitions, learners and PASA show in a notebook. */
import { cellSizes } from "../../aggregation/cells/partition.ts";
import type { Interval, Partition, StandAlonePasa } from "../../aggregation/mod.ts";
import type { SimulatorCheck } from "../../environments/mod.ts";
import type { Learner } from "../../learning/mod.ts";
import { agentColor, agentLabel } from "../agents.ts";
import { literalCaption } from "../caption.ts";
import { type Figure, figure } from "../figures/figure.ts";
import { mapIfAny } from "../figures/maps/value-map.ts";
import { formatCount } from "../format.ts";
import { table } from "../tables/table.ts";
import type { Viewer } from "./viewer.ts";

/** Up to this many states, or intervals, are drawn one by one. */
const MOST_NAMED_STATES = 40;
const MOST_INTERVALS = 2000;

function sizeFacts(sizes: Iterable<number>): object {
  let singletons = 0;
  let largest = 0;
  for (const size of sizes) {
    if (size === 1) singletons++;
    largest = Math.max(largest, size);
  }
  return { "Cells of one state": singletons, "Largest cell": largest };
}

function sizesOf(intervals: readonly Interval[], cells: number): Float64Array {
  const sizes = new Float64Array(cells);
  for (const { from, to, cell } of intervals) sizes[cell] += to - from;
  return sizes;
}

function stripFigure({ cellOf }: Partition): Figure {
  const rows = Array.from(cellOf, (cell, state) => ({ cell, state }));
  return figure((Plot) => ({
    width: 40 + Math.max(160, 18 * rows.length),
    height: 70,
    marginLeft: 20,
    x: { label: "State", tickSize: 0 },
    color: { type: "categorical", scheme: "pastel1" },
    marks: [Plot.cell(rows, { x: "state", fill: "cell" }), Plot.text(rows, { x: "state", text: "cell" })],
  }), { caption: "The cell of each state." });
}

function sizeCountFigure(sizes: Iterable<number>): Figure {
  const counts: number[] = [];
  for (const size of sizes) {
    if (size === 0) continue;
    const doublings = Math.ceil(Math.log2(size));
    counts[doublings] = (counts[doublings] ?? 0) + 1;
  }
  const rows = Array.from(counts, (cells = 0, doublings) => ({ doublings, cells }));
  const tickFormat = (doublings: number): string => doublings === 0 ? "1" : `≤ ${formatCount(2 ** doublings)}`;
  return figure((Plot) => ({
    x: { label: "Cells", grid: true },
    y: { label: "States in the cell", tickFormat },
    marks: [Plot.barX(rows, { x: "cells", y: "doublings", fill: agentColor("tabular") })],
  }), { caption: "How many cells there are of each size." });
}

function intervalFigure(intervals: readonly Interval[], sizes: Float64Array, color: string): Figure {
  if (intervals.length > MOST_INTERVALS) return sizeCountFigure(sizes);
  const corners = intervals.flatMap(({ from, to, cell }) => [[from, sizes[cell]], [to, sizes[cell]]]);
  const whole = (count: number): string => Number.isInteger(count) ? formatCount(count) : "";
  const largest = Math.max(2, ...corners.map(([, size]) => size));
  return figure((Plot) => ({
    height: 200,
    x: { label: "Position in the state order", tickFormat: whole },
    y: { label: "States in the cell", type: "log", base: 2, domain: [1, largest], tickFormat: whole, grid: true },
    marks: [Plot.line(corners, { stroke: color, strokeWidth: 1 })],
  }), { caption: "The size of the cell at each position. Dips are where the cells are fine." });
}

export const partitionView: Viewer<Partition> = (partition) => {
  const { states, cells } = partition;
  const sizes = cellSizes(partition);
  return [
    table([{ States: states, Cells: cells, ...sizeFacts(sizes) }], {
      caption: "A partition of the states into cells.",
    }),
    states <= MOST_NAMED_STATES ? stripFigure(partition) : sizeCountFigure(sizes),
  ];
};

export const pasaView: Viewer<StandAlonePasa> = (pasa) => {
  const { states, cells, steps } = pasa;
  const intervals = pasa.intervals();
  const sizes = sizesOf(intervals, cells);
  return [
    table([{ States: states, Cells: cells, Visits: steps, ...sizeFacts(sizes) }], { caption: "PASA's cells so far." }),
    intervalFigure(intervals, sizes, agentColor("pasa")),
  ];
};

export const learnerView: Viewer<Learner> = (learner) => {
  const { agent, states, cells, steps, totalReward, episodes, notices, options: { rule } } = learner;
  const hasFeatures = agent === "linear" || agent === "pasa-forest";
  const progress = {
    Agent: agent === "tabular" && rule !== "sarsa" ? "Table" : agentLabel(agent),
    ...rule !== "sarsa" && { Rule: rule },
    ...agent !== "pasa-forest" && { States: states },
    ...agent !== "controller" && { [hasFeatures ? "Features" : "Cells"]: cells },
    Steps: steps,
    ...episodes > 0 && { Episodes: episodes },
    "Reward per step so far": steps > 0 ? totalReward / steps : undefined,
  };
  const caption = literalCaption(["The learner so far", ...notices].map((sentence) => `${sentence}.`).join(" "));
  const map = mapIfAny(learner) ?? [];
  if (hasFeatures || agent === "tabular" || agent === "controller") return [table([progress], { caption }), map].flat();
  const intervals = learner.intervals();
  const sizes = sizesOf(intervals, cells);
  const summary = table([{ ...progress, ...sizeFacts(sizes) }], { caption });
  return [summary, agent === "fixed" ? [] : intervalFigure(intervals, sizes, agentColor(agent)), map].flat();
};

export const simulatorCheckView: Viewer<SimulatorCheck> = ({ steps, terminated, truncated, warnings }) => [
  table([{ Steps: steps, "Episodes terminated": terminated, "Episodes truncated": truncated }], {
    caption: "No fault was found in the simulator under random actions.",
  }),
  ...warnings.length > 0
    ? [table(warnings.map((Warning) => ({ Warning })), { caption: "What may still be wrong." })]
    : [],
];
