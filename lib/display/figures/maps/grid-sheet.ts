/** A plane of a grid of states, with the cells that cover it. */
import { cellSizes, type Partition } from "../../../aggregation/cells/partition.ts";
import type { Gridworld } from "../../../environments/mod.ts";
import { END, isMdp, type Mdp } from "../../../mdp/mdp.ts";
import type { Problem } from "../../../mdp/problem.ts";
import { apparentMoves, type Move, namedMoves } from "./lattice.ts";
import { ACCENT_COLOR, CELL_COLOR, type Sheet } from "./sheet.ts";
import { actionNamesOf, type Slice, type Subject } from "./subject.ts";
import { borders, tilePaths, type Tiling } from "./tiles.ts";

/** A longer side is sampled. */
const MOST_TILES_ACROSS = 128;
const MOST_TILES_WITH_CELLS = 64;
const MOST_TILES_WITH_WORDS = 36;

/** Whether nothing follows this state, and nothing is earned in it. */
function isOver({ actions, offsets, next, reward }: Mdp, state: number): boolean {
  const [first, end] = [state * actions, (state + 1) * actions];
  return reward.subarray(first, end).every((each) => each === 0) &&
    next.subarray(offsets[first], offsets[end]).every((target) => target === END || target === state);
}

/** The word for a state whose value says nothing: a wall, a Gridworld's reward position, or the episode's end. */
function wordsOf(problem: Problem): (state: number) => string | undefined {
  if (!isMdp(problem)) return () => undefined;
  const { grid } = problem as Partial<Gridworld>;
  const [walls, goals] = [grid?.walls, grid?.rewards].map((states) => new Set(states));
  return (state) => walls.has(state) ? "" : goals.has(state) ? "G" : isOver(problem, state) ? "end" : undefined;
}

function cellMarks(tiling: Tiling, states: readonly number[], partition: Partition): ReturnType<Sheet["overlay"]> {
  const sizes = cellSizes(partition);
  const cells = states.map((state) => partition.cellOf[state]);
  const frames = cells.map((cell, tile) =>
    sizes[cell] === 1 ? `M${tile % tiling.columns}.07 ${Math.floor(tile / tiling.columns)}.07h.86v.86h-.86z` : ""
  );
  return [tilePaths(tiling, (_, pixel) => [
    { "d": borders(tiling, cells), "stroke": CELL_COLOR, "stroke-opacity": 0.6, "stroke-width": Math.min(pixel, 0.06) },
    { "d": frames.join(""), "fill": "none", "stroke": ACCENT_COLOR, "stroke-width": Math.min(2 * pixel, 0.12) },
  ])];
}

export function gridSheet(subject: Subject, shape: readonly number[], slice: Slice, partition?: Partition): Sheet {
  const { problem } = subject;
  const { axes, at, names } = slice;
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((product, length) => product * length, 1));
  const lengths = axes.map((axis) => shape[axis] ?? 1);
  const [columns, rows] = lengths.map((length) => Math.min(length, MOST_TILES_ACROSS));
  const tiling = { columns, rows, x: [-0.5, lengths[0] - 0.5], y: [-0.5, lengths[1] - 0.5] } as const;
  const states = Array.from({ length: columns * rows }, (_, tile) => {
    const point = at.slice();
    point[axes[0]] = Math.floor((tile % columns + 0.5) * lengths[0] / columns);
    point[axes[1]] = Math.floor((Math.floor(tile / columns) + 0.5) * lengths[1] / rows);
    return strides.reduce((state, stride, axis) => state + stride * point[axis], 0);
  });
  const place = (state: number, axis: number): number => Math.floor(state / strides[axis]) % shape[axis] || 0;
  const moveOf = (from: number, to: number): Move => [
    place(to, axes[0]) - place(from, axes[0]),
    place(to, axes[1]) - place(from, axes[1]),
  ];
  const isNamed = (!isMdp(problem) || "grid" in problem) && shape.length === 2 && axes[0] === 1;
  const wordOf = wordsOf(problem);
  const tiles = states.map((state) => ({ ...subject.tileAt(state), word: wordOf(state) }));
  const hasWord = (wanted: string): boolean => tiles.some(({ word }) => word === wanted);
  const isLegible = Math.max(columns, rows) <= MOST_TILES_WITH_WORDS;
  const hasCells = partition !== undefined && Math.max(...lengths) <= MOST_TILES_WITH_CELLS;
  const overlay = hasCells ? cellMarks(tiling, states, partition) : [];
  return {
    ...tiling,
    tiles,
    isGrid: true,
    axisNames: [names[axes[0]], names[axes[1]] ?? ""],
    actionNames: actionNamesOf(problem),
    moves: isNamed ? namedMoves(problem.actionNames) : isMdp(problem) ? apparentMoves(problem, moveOf) : [],
    overlay: () => overlay,
    notes: [
      ...hasCells ? ["Lines part the cells, and an orange frame marks a state with a cell of its own."] : [],
      ...partition && !hasCells ? ["The grid is too fine to show its cells."] : [],
      ...hasWord("G") && isLegible ? ["G is a reward position."] : [],
      ...(hasWord("G") || hasWord("end")) && !isLegible ? ["Pale grey marks a goal, or the episode's end."] : [],
      ...columns * rows < lengths[0] * lengths[1] ? [`${rows} × ${columns} evenly spaced states are drawn.`] : [],
    ],
  };
}
