/** What was solved or learnt, drawn on its grid or in its box. */
import { type Partition, requirePartition } from "../../../aggregation/cells/partition.ts";
import type { AverageSolution, Evaluation, Solution } from "../../../exact/mod.ts";
import type { Learner } from "../../../learning/mod.ts";
import { isMdp, MAX_STATES } from "../../../mdp/mdp.ts";
import { type Problem, requireShapeFits, shapeSchema, spaceOf } from "../../../mdp/problem.ts";
import type { Simulator, Space } from "../../../mdp/simulator.ts";
import { describe, wrongShape, wrongValue } from "../../../support/errors.ts";
import { finiteNumber, numberList, parseOptions, v, wholeNumber } from "../../../support/options.ts";
import { captionEntries, literalCaption } from "../../caption.ts";
import { formatNumber } from "../../format.ts";
import { type Figure, figure } from "../figure.ts";
import { boxSheet } from "./box-sheet.ts";
import { gridSheet } from "./grid-sheet.ts";
import { apparentShape } from "./lattice.ts";
import { hasArrows, hasOnePanel, type Sheet, sheetPanels } from "./sheet.ts";
import { type Slice, type Subject, subjectOf } from "./subject.ts";

/** Options of {@link valueMap}. */
export interface ValueMapOptions {
  /** The lengths of the grid, such as `[rows, columns]`, with the last axis fastest. By default the model's own. */
  readonly shape?: readonly number[];
  /** The axis that runs across, and the other one. Default `[1, 0]` for a grid and `[0, 1]` for a box. */
  readonly axes?: readonly [number, number];
  /** A point, which fixes the other axes. Default: a grid's first state, or the middle of a box. */
  readonly at?: ArrayLike<number>;
  /** The cells to draw over a grid. By default a learner's own. */
  readonly partition?: Partition;
  /** The values at the two ends of the colour scale. By default the least and the greatest. */
  readonly range?: readonly [number, number];
  /** The most pixels that it takes across. Default 700. */
  readonly width?: number;
  /** What to call the axes. By default a simulator's own names. */
  readonly axisNames?: readonly string[];
  /** What to call the actions. By default the problem's own names. */
  readonly actionNames?: readonly string[];
  /** What the figure shows. By default, how to read it. */
  readonly caption?: string;
  /** Its name in a report, such as `"fig-values"`. */
  readonly label?: string;
}

const failure = "Cannot draw the value map";
const entries = {
  ...captionEntries("fig"),
  shape: v.optional(shapeSchema),
  axes: v.optional(v.strictTuple([wholeNumber(0), wholeNumber(0)], "two axes, such as [0, 2]")),
  at: v.optional(numberList),
  partition: v.optional(v.unknown()),
  width: v.optional(wholeNumber(200, 4000)),
  axisNames: v.optional(v.array(v.string())),
  actionNames: v.optional(v.array(v.string())),
  range: v.optional(v.pipe(
    v.strictTuple([finiteNumber, finiteNumber], "[least, greatest]"),
    v.check(([least, greatest]) => least < greatest, "the lesser value first"),
  )),
};

/** The problem's space, with the shape that its transitions show if it states none. */
function mappedSpace(problem: Problem): Space | undefined {
  const space = spaceOf(problem);
  if (!("states" in space) || space.shape) return space;
  const shape = isMdp(problem) ? apparentShape(problem) : undefined;
  return shape && { ...space, shape };
}

function sliceOf(problem: Problem, space: Space, given: ValueMapOptions): Slice {
  const isGrid = "states" in space;
  const [low, high] = isGrid
    ? [space.shape!.map(() => 0), space.shape!.map((length) => length - 1)]
    : [space.low, space.high];
  const axes = given.axes ?? (isGrid && low.length > 1 ? [1, 0] : [0, 1]);
  if (given.axes && (axes[0] === axes[1] || Math.max(...axes) >= low.length)) {
    throw wrongValue(`${failure}: axes is ${describe(axes)}, expected two different ones from 0 to ${low.length - 1}`);
  }
  const at = Array.from(given.at ?? low.map((least, axis) => isGrid ? least : (least + high[axis]) / 2));
  const isInside = (x: number, axis: number): boolean => x >= low[axis] && x <= high[axis] && (!isGrid || x % 1 === 0);
  if (at.length !== low.length || !at.every(isInside)) {
    throw wrongValue(`${failure}: at is ${describe(at)}, expected a point from ${describe(low)} to ${describe(high)}`);
  }
  const usual = isGrid && low.length === 2 ? ["Row", "Column"] : isGrid && low.length === 1 ? ["State"] : [];
  const names = low.map((_, axis) =>
    (given.axisNames ?? (problem as Simulator).axisNames)?.[axis] ?? usual[axis] ?? `Axis ${axis}`
  );
  const named = given.actionNames ?? problem.actionNames;
  const actionNames = Array.from({ length: problem.actions }, (_, action) => named?.[action] ?? `action ${action}`);
  return { axes, at, names, actionNames };
}

function ownCells(learner?: Learner): Partition | undefined {
  const hasCells = learner && !["linear", "controller", "tabular"].includes(learner.agent);
  return hasCells && learner.states <= MAX_STATES / 16 ? learner.partition : undefined;
}

function captionOf(subject: Subject, sheet: Sheet, { axes, at, names }: Slice): string {
  const fixed = at.flatMap((x, axis) => axes.includes(axis) ? [] : [`${names[axis]} = ${formatNumber(x)}`]);
  const actions = hasArrows(sheet)
    ? `, with arrows for ${subject.actions}`
    : hasOnePanel(sheet)
    ? ""
    : `, and in the second panel ${subject.actions}`;
  const isUndecided = sheet.tiles.some(({ chances, word }) => !chances && word === undefined);
  const blank = isUndecided ? ["No action is shown where all look equally good."] : [];
  const where = fixed.length > 0 ? `, where ${fixed.join(" and ")}` : "";
  return literalCaption([`${subject.values} of each state${actions}${where}.`, ...blank, ...sheet.notes].join(" "));
}

function mapOf(subject: Subject, space: Space, options: ValueMapOptions): Figure {
  const slice = sliceOf(subject.problem, space, options);
  const sheet = "states" in space
    ? gridSheet(subject, space.shape!, slice, options.partition ?? ownCells(subject.learner))
    : boxSheet(subject, space, slice);
  const { caption = captionOf(subject, sheet, slice), label } = options;
  return figure(sheetPanels(sheet, options), { caption, label });
}

/** The map of a result, if its problem has a grid or a box. */
export function mapIfAny(result: Solution | AverageSolution | Evaluation | Learner): Figure | undefined {
  const subject = subjectOf(result, failure);
  const space = mappedSpace(subject.problem);
  return space && mapOf(subject, space, {});
}

/**
 * Draws the values and the policy of a solution, an evaluation or a learner, as they are now. On a grid the actions are
 * arrows and the cells lie over the values. A learner in a box gets its cells and one greedy episode.
 *
 * @param result What to draw.
 * @param options The grid's shape if the model does not tell it, and which plane to draw if there are many.
 * @returns A figure.
 * @throws {TypeError | RangeError} If the states lie on no known grid, or an option does not fit it.
 * @example
 * ```ts
 * import { gridworld, solve, valueMap } from "@pasa/pasa";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const world = gridworld({ size: 3, rewards: [[2, 2]], starts: [[0, 0]] });
 * assertStringIncludes(await valueMap(solve(world, { gamma: 0.9 })).toSvg(), ">G<");
 * ```
 */
export function valueMap(result: Solution | AverageSolution | Evaluation | Learner, options?: ValueMapOptions): Figure {
  const subject = subjectOf(result, failure);
  const { shape, partition } = parseOptions(entries, options, failure);
  const own = spaceOf(subject.problem);
  if ("states" in own) {
    if (shape) requireShapeFits(shape, own.states, failure);
    if (partition !== undefined) requirePartition(partition, own.states, failure);
  } else if (shape || partition) throw wrongShape(`${failure}: a box takes no shape and no partition`);
  const space = shape ? { ...own, shape } : mappedSpace(subject.problem);
  if (space) return mapOf(subject, space, options ?? {});
  throw wrongShape(`${failure}: the states lie on no known grid; give its lengths, as in { shape: [rows, columns] }`);
}
