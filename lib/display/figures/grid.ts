/** ψ and the cells of a partition, drawn on a square grid. */
import { cellSizes, type Partition, requirePartition } from "../../aggregation/cells/partition.ts";
import type { Gridworld } from "../../environments/mod.ts";
import type { Evaluation } from "../../exact/mod.ts";
import { wrongValue } from "../../support/errors.ts";
import { parseOptions } from "../../support/options.ts";
import { requireAnyEvaluation } from "../../theory/conditions.ts";
import { captionEntries } from "../caption.ts";
import { type Figure, figure } from "./figure.ts";
import { borders, fills, tilePaths } from "./maps/tiles.ts";

const LARGEST_SIDE = 256;
const SIDE_PIXELS = 350;

const SHARE_CLASSES = ["0", "< 0.01%", "0.01–0.1%", "0.1–1%", "1–10%", "≥ 10%"];
const SIZE_CLASSES = ["1", "2–3", "4–15", "16–63", "≥ 64"];
const SHARE_COLORS = ["#f4f4f4", "#fff3dc", "#fedda0", "#fdb45c", "#e8641b", "#9c1f0a"];
const SIZE_COLORS = ["#12408f", "#4f8fdd", "#a5c8f0", "#dce9f9", "#f4f4f4"];
const WALL_COLOR = "#b4b4b4";
/** A state with this share of the time gets a dot on its cell. */
const DOTTED_SHARE = 1e-3;

const classOf = (value: number, limits: readonly number[]): number => limits.filter((limit) => value >= limit).length;

/** The walls that touch an open point. A solid block of them would fill the picture. */
function wallFaces(side: number, walls: ReadonlySet<number>): Set<number> {
  const around = (at: number): number[] => [at - 1, at, at + 1].filter((near) => near >= 0 && near < side);
  const touchesOpen = (s: number): boolean =>
    around(Math.floor(s / side)).some((y) => around(s % side).some((x) => !walls.has(y * side + x)));
  return new Set([...walls].filter(touchesOpen));
}

/**
 * Draws ψ beside the cells of a partition, with state y·N + x at the point (x, y). S must be a square, up to 256².
 * Among the cells, a dot marks each state with ψ ≥ 0.1%. A Gridworld's walls are grey where they touch an open point,
 * and its reward positions are marked G.
 *
 * @example
 * ```ts
 * import { evaluate, exampleGrid, gridFigure, pasaLimit, randomPolicy } from "@pasa/pasa";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const world = exampleGrid("walled room", { size: 8 });
 * const exact = evaluate(world, randomPolicy(world), { gamma: 0.9 });
 * const picture = gridFigure(exact, pasaLimit(exact.stationary, { cells: 20 }));
 * assertStringIncludes(await picture.toSvg(), "wall");
 * ```
 */
export function gridFigure(
  exact: Evaluation,
  partition: Partition,
  options?: { caption?: string; label?: string },
): Figure {
  const failure = "Cannot draw the grid";
  requireAnyEvaluation(exact, failure);
  const { stationary, mdp } = exact;
  const side = Math.sqrt(mdp.states);
  requirePartition(partition, mdp.states, failure);
  const { caption, label } = parseOptions(captionEntries("fig"), options, failure);
  if (!Number.isInteger(side) || side > LARGEST_SIDE) {
    throw wrongValue(`${failure}: the model has ${mdp.states} states, expected a square of at most ${LARGEST_SIDE}²`);
  }
  const { grid } = mdp as Partial<Gridworld>;
  const walls = wallFaces(side, new Set(grid?.walls));
  const sizes = cellSizes(partition);
  const shareClass = (s: number): string =>
    walls.has(s) ? "wall" : SHARE_CLASSES[classOf(stationary[s], [Number.MIN_VALUE, 1e-4, 1e-3, 1e-2, 0.1])];
  const sizeClass = (s: number): string => SIZE_CLASSES[classOf(sizes[partition.cellOf[s]], [2, 4, 16, 64])];
  const centre = (s: number): number[] => [s % side + 0.5, Math.floor(s / side) + 0.5];
  const goals = (grid?.rewards ?? []).map(centre);
  const states = [...stationary.keys()];
  const visited = states.filter((s) => stationary[s] >= DOTTED_SHARE).map(centre);
  /** The legend lists only the classes that occur. */
  const colorScale = (classify: (s: number) => string, classes: string[], colors: string[]): object => {
    const used = new Set(states.map(classify));
    const domain = classes.filter((name) => used.has(name));
    return { type: "categorical", domain, range: domain.map((name) => colors[classes.indexOf(name)]), legend: true };
  };
  const tiling = { columns: side, rows: side, x: [0, side], y: [0, side] } as const;
  return figure((Plot) => {
    const panel = (
      title: string,
      classify: (s: number) => string,
      domain: string[],
      range: string[],
      lines: string,
      dots: number[][],
    ) => ({
      title,
      width: SIDE_PIXELS,
      height: SIDE_PIXELS,
      margin: 4,
      x: { axis: null, domain: [0, side] },
      y: { axis: null, domain: [side, 0] },
      color: colorScale(classify, domain, range),
      marks: [
        tilePaths(tiling, (colorOf, pixel) => [
          ...fills(tiling, (s) => colorOf(classify(s))),
          { "d": lines, "stroke": "#555", "stroke-width": pixel * Math.min(0.7, 25 / side) },
        ]),
        Plot.dot(dots, { r: Math.max(1, Math.min(5, 80 / side)), fill: "#ff8c1a" }),
        Plot.text(goals, { text: () => "G", fontWeight: "bold", stroke: "white", fill: "black" }),
        Plot.frame(),
      ],
    });
    return [
      panel("Share of time ψ", shareClass, [...SHARE_CLASSES, "wall"], [...SHARE_COLORS, WALL_COLOR], "", []),
      panel("States in each cell", sizeClass, SIZE_CLASSES, SIZE_COLORS, borders(tiling, partition.cellOf), visited),
    ];
  }, { caption, label });
}
