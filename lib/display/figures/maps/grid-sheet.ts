/** A plane of a grid of states, with the cells that cover it. */
import { cellSizes, type Partition } from "../../../aggregation/cells/partition.ts";
import type { Gridworld } from "../../../environments/mod.ts";
import { findReachable } from "../../../exact/control/reachable.ts";
import { END, isMdp, type Mdp } from "../../../mdp/mdp.ts";
import type { Problem } from "../../../mdp/problem.ts";
import { apparentMoves, type Move, namedMoves } from "./lattice.ts";
import { ACCENT_COLOR, CELL_COLOR, type Sheet, type Tile } from "./sheet.ts";
import type { Slice, Subject } from "./subject.ts";
import { borders, type Path, tilePaths, type Tiling } from "./tiles.ts";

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

/** Rings a sure start, and strikes through the states that no action reaches from the start, such as a cliff's. */
function startMarks(
  { columns }: Tiling,
  states: readonly number[],
  tiles: readonly Tile[],
  mdp: Mdp,
): { paths: Path[]; key: string[] } {
  const reached = findReachable(mdp);
  const pathOver = (test: (state: number) => boolean, shape: string): string =>
    states.map((state, tile) =>
      test(state) && tiles[tile].word === undefined ? `M${tile % columns} ${Math.floor(tile / columns)}${shape}` : ""
    ).join("");
  const start = pathOver((state) => mdp.initial[state] === 1, "m.04 .5a.46 .46 0 0 0 .92 0a.46 .46 0 0 0 -.92 0");
  const apart = pathOver((state) => !reached[state], "m0 1l1 -1m-.5 0l-.5 .5m.5 .5l.5 -.5");
  return {
    paths: [{ "d": start + apart, "fill": "none", "stroke": CELL_COLOR, "stroke-opacity": 0.5, "stroke-width": 0.03 }],
    key: [[start && "Ring: the start", apart && "Hatched: out of reach"].filter(Boolean).join(". ")].filter(Boolean),
  };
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
  const tiles = states.map((state) => ({
    ...subject.tileAt(state),
    word: wordOf(state),
    cell: partition?.cellOf[state],
  }));
  const hasWord = (wanted: string): boolean => tiles.some(({ word }) => word === wanted);
  const isLegible = Math.max(columns, rows) <= MOST_TILES_WITH_WORDS;
  const hasCells = partition !== undefined && Math.max(...lengths) <= MOST_TILES_WITH_CELLS;
  const marks = isMdp(problem) && isLegible ? startMarks(tiling, states, tiles, problem) : { paths: [], key: [] };
  const overlay = [tilePaths(tiling, () => marks.paths), hasCells ? cellMarks(tiling, states, partition) : null];
  return {
    ...tiling,
    tiles,
    isGrid: true,
    axisNames: [names[axes[0]], names[axes[1]] ?? ""],
    actionNames: slice.actionNames,
    moves: isNamed ? namedMoves(slice.actionNames) : isMdp(problem) ? apparentMoves(problem, moveOf) : [],
    overlay: () => overlay,
    key: [
      ...hasCells ? ["Lines: cells. Orange: a state alone in its cell"] : [],
      ...marks.key,
      ...hasWord("G") && isLegible ? ["G: a reward position"] : [],
    ],
    notes: [
      ...partition && !hasCells ? ["The grid is too fine to show its cells."] : [],
      ...(hasWord("G") || hasWord("end")) && !isLegible ? ["Pale grey marks a goal, or the episode's end."] : [],
      ...columns * rows < lengths[0] * lengths[1] ? [`${rows} × ${columns} evenly spaced states are drawn.`] : [],
    ],
  };
}
