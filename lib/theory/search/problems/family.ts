/** What sampling, searching and shrinking need to know of a set of problems. */
import { partitionFromCells } from "../../../aggregation/cells/partition.ts";
import { solve } from "../../../exact/control/solve.ts";
import { evaluate } from "../../../exact/evaluate.ts";
import { basisFromMatrix } from "../../../features/matrix.ts";
import type { Random } from "../../../support/random.ts";
import { clamp } from "../../../support/vectors.ts";
import type { BoundProblem, GeneratedProblem } from "../bound.ts";

/** A change that may make a point simpler. */
export type Edit<Point> = (point: Point) => Point;

/** Each problem is described by a point: JSON data, whose text is the shorter the simpler the problem is. */
export interface Family<Point> {
  sample(random: Random): Point;
  /** A nearby point; it leaves `point` as it is. */
  nearby(point: Point, random: Random): Point;
  /** The edits to try on `point`, the boldest first. */
  edits(point: Point): Edit<Point>[];
  /** The like families with few states, and fewer than `point` has; the smallest first. */
  smaller(point: Point): Family<Point>[];
  problemAt(point: Point): BoundProblem;
}

/** Fills in what a generator may leave out. */
export function completed(problem: GeneratedProblem): BoundProblem {
  const partition = problem.partition ?? partitionFromCells(new Int32Array(problem.exact.mdp.states));
  const basis = problem.features ? basisFromMatrix(problem.features) : partition;
  return { basis, ...problem, partition, evaluate, solve };
}

/** A step of either sign and of any order of size from 0.01 to 1, so that a search can both roam and settle. */
export function stride(random: Random): number {
  return (random.below(2) ? 1 : -1) * 10 ** (-2 * random.next());
}

/** `value` moved within its range. It often lands on an end, where bounds tend to be sharp. */
export function shifted(value: number, [least, most]: readonly number[], random: Random): number {
  return clamp(value + stride(random) * (most - least), least, most);
}
