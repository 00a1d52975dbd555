/** A plane of a box, with a learner's cells and one greedy episode. */
import { type CellBox, greedyReturn, type Learner } from "../../../learning/learner.ts";
import type { BoxSpace } from "../../../mdp/simulator.ts";
import { isInputError } from "../../../support/errors.ts";
import { ACCENT_COLOR, CELL_COLOR, type Sheet } from "./sheet.ts";
import type { Slice, Subject } from "./subject.ts";

const TILES_ACROSS = 64;
const MOST_BOXES = 1500;
const MOST_EPISODE_STEPS = 1000;

/** Nothing for a learner without cells. Of a forest, the leaves of its first tree. */
function boxesIn(learner: Learner, { axes, at }: Slice, { high: top }: BoxSpace): CellBox[] {
  const hasBoxes = learner.agent === "pasa-forest" ||
    !["linear", "controller", "tabular"].includes(learner.agent) && learner.options.order === "natural";
  const holds = ({ low, high }: CellBox, axis: number): boolean =>
    axes.includes(axis) || low[axis] <= at[axis] && (at[axis] < high[axis] || high[axis] >= top[axis]);
  const boxes = hasBoxes
    ? learner.boxes().filter((box) => box.tree === 0 && at.every((_, axis) => holds(box, axis)))
    : [];
  return boxes.length > MOST_BOXES ? [] : boxes;
}

/** Nothing for a simulator that cannot be put back as it was. */
function episodeOf(learner: Learner): ArrayLike<number>[] {
  try {
    return greedyReturn(learner, { episodes: 1, maxSteps: MOST_EPISODE_STEPS }).path as ArrayLike<number>[];
  } catch (error) {
    if (isInputError(error)) return [];
    throw error;
  }
}

export function boxSheet(subject: Subject, space: BoxSpace, slice: Slice): Sheet {
  const learner = subject.learner!;
  const { axes: [across, up], at, names } = slice;
  const [x, y] = [across, up].map((axis) => [space.low[axis] ?? 0, space.high[axis] ?? 1] as const);
  const [columns, rows] = [TILES_ACROSS, up < at.length ? TILES_ACROSS : 1];
  const tiles = Array.from({ length: columns * rows }, (_, tile) => {
    const point = at.slice();
    point[across] = x[0] + (x[1] - x[0]) * (tile % columns + 0.5) / columns;
    if (rows > 1) point[up] = y[0] + (y[1] - y[0]) * (Math.floor(tile / columns) + 0.5) / rows;
    return subject.tileAt(point);
  });
  const boxes = boxesIn(learner, slice, space);
  const outlines = boxes.flatMap(({ low, high }) => {
    const [bottom, top] = [low[up] ?? 0, high[up] ?? 1];
    return [[low[across], top], [high[across], top], [high[across], bottom], [NaN, NaN]];
  });
  // Along a line, the episode's time runs up the picture.
  const path = episodeOf(learner).map((point, step, all) => [point[across], point[up] ?? step / all.length]);
  return {
    columns,
    rows,
    x,
    y,
    tiles,
    isGrid: false,
    axisNames: [names[across], names[up] ?? "Share of the episode"],
    actionNames: slice.actionNames,
    moves: [],
    overlay: (plot) => [
      plot.line(outlines, { stroke: CELL_COLOR, strokeOpacity: 0.45, strokeWidth: 0.6 }),
      plot.line(path, { stroke: ACCENT_COLOR, strokeWidth: 1.8, markerStart: "dot", clip: true }),
    ],
    key: [
      ...boxes.length > 0
        ? [learner.agent === "pasa-forest" ? "Boxes: the first tree's leaves" : "Boxes: the cells"]
        : [],
      ...path.length > 0 ? ["Line: one greedy episode, from the dot"] : [],
    ],
    notes: path.length > 0 ? [] : ["An episode is drawn only if the simulator has save and restore."],
  };
}
