/**
 * Numbers the atomic cells of a box by interleaving the bits of their coordinates, the first axis highest. Halving a
 * run of these numbers then halves the box along each axis in turn.
 */
import { requireLength } from "../../mdp/distribution.ts";
import type { BoxSpace } from "../../mdp/simulator.ts";
import { describe, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";

/** An axis-aligned box. */
export interface Box {
  /** The lower corner. */
  readonly low: number[];
  /** The upper corner. */
  readonly high: number[];
}

/** A box cut into numbered atomic cells. */
export interface AtomicCells {
  /** D, the number of atomic cells. */
  readonly count: number;
  /** The atomic cell of a point; a point outside the box counts as the nearest one inside. */
  indexOf(point: ArrayLike<number>): number;
  /** The fewest halved boxes that make up the atomic cells from `from` up to `to`. A cell of PASA is one box. */
  boxesOf(from: number, to: number): Box[];
}

/**
 * The atomic cells of a box, with 2^`bits` steps along each axis.
 *
 * @example
 * ```ts
 * import { atomicCells } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const square = atomicCells({ low: [0, 0], high: [1, 1], bits: 2 });
 * assertEquals(square.indexOf([0.6, 0.1]), 0b1000);
 * assertEquals(square.boxesOf(8, 16), [{ low: [0.5, 0], high: [1, 1] }]);
 * ```
 */
export function atomicCells(space: BoxSpace): AtomicCells {
  const failure = "Cannot make atomic cells";
  const entries = { low: check.numberList, high: check.numberList, bits: check.wholeNumber(1, 52) };
  const given = check.parseOptions(entries, space, failure);
  const low = Array.from(given.low);
  const high = Array.from(given.high);
  const { bits } = given;
  const axes = low.length;
  requireLength(high, axes, "high", failure);
  if (axes === 0 || axes * bits > 52) {
    throw wrongValue(`${failure}: ${axes} axes of ${bits} bits make ${axes * bits} bits, expected 1 to 52`);
  }
  low.forEach((bound, axis) => {
    if (bound >= high[axis]) throw wrongValue(`${failure}: low[${axis}] is ${bound}, expected below ${high[axis]}`);
  });
  const count = 2 ** (axes * bits);
  const steps = 2 ** bits;
  const radix = 2 ** axes;
  const byteRadix = 2 ** (8 * axes);
  // A byte with its bits moved `axes` places apart. Arithmetic, as the result may not fit 32 bits.
  const spread = new Float64Array(Math.min(256, steps));
  for (let byte = 1; byte < spread.length; byte++) spread[byte] = spread[byte >> 1] * radix + (byte & 1);

  const widths = high.map((bound, axis) => bound - low[axis]);

  function spreadOut(step: number): number {
    let result = 0;
    for (let rest = step, place = 1; rest > 0; rest = Math.floor(rest / 256), place *= byteRadix) {
      result += spread[rest & 255] * place;
    }
    return result;
  }

  function indexOf(point: ArrayLike<number>): number {
    let index = 0;
    for (let axis = 0; axis < axes; axis++) {
      if (point?.length !== axes || !Number.isFinite(point[axis])) {
        throw wrongValue(`Cannot place the observation ${describe(point)}: expected ${axes} finite numbers`);
      }
      const scaled = (point[axis] - low[axis]) / widths[axis] * steps;
      const step = scaled < 0 ? 0 : scaled < steps ? scaled : steps - 1;
      index = 2 * index + (step < 256 ? spread[step | 0] : spreadOut(Math.floor(step)));
    }
    return index;
  }

  function boxesOf(from: number, to: number): Box[] {
    const within = (first: number, size: number, box: Box, axis: number): Box[] => {
      if (first >= to || first + size <= from) return [];
      if (size === 1 || (from <= first && first + size <= to)) return [box];
      const middle = (box.low[axis] + box.high[axis]) / 2;
      const nextAxis = (axis + 1) % axes;
      return [
        ...within(first, size / 2, { low: box.low, high: box.high.with(axis, middle) }, nextAxis),
        ...within(first + size / 2, size / 2, { low: box.low.with(axis, middle), high: box.high }, nextAxis),
      ];
    };
    return within(0, count, { low: [...low], high: [...high] }, 0);
  }

  return { count, indexOf, boxesOf };
}
