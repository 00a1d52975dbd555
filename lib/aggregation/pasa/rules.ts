/** The parts of PASA that its readable and its fast version share. */
import { wrongValue } from "../../support/errors.ts";
import { splitGreedily, type Splitter } from "../cells/halving.ts";
import type { PasaSettings } from "./settings.ts";

/**
 * Estimates are compared as whole multiples of 2⁻⁴⁰ of the base cells' total. A cell's estimate is a difference of
 * others, so without this the rounding error in an estimate that should be 0 would decide ties.
 */
export function comparisonScale(estimates: ArrayLike<number>, baseCells: number): number {
  let total = 0;
  for (let cell = 0; cell < baseCells; cell++) total += estimates[cell];
  return 2 ** 40 / total;
}

/** An estimate as it is compared. */
export function comparable(estimate: number, scale: number): number {
  return Math.floor(estimate * scale + 0.5);
}

/** Whether a split moves from its cell to the most visited one; both estimates come from {@link comparable}. */
export function shouldMoveSplit(current: number, largest: number, scale: number, settings: PasaSettings): boolean {
  return current < (settings.relativeThreshold ? largest * settings.threshold : largest - settings.threshold * scale);
}

/** ς for each estimate. */
export function ratesOf({ rate, cells }: PasaSettings): Float64Array {
  return typeof rate === "number" ? new Float64Array(cells).fill(rate) : Float64Array.from(rate);
}

/** Restarts the splitter and applies the given split vector to it; by default, one that takes the largest cells. */
export function applySplits(splitter: Splitter, splits?: ArrayLike<number>): Int32Array {
  splitter.restart();
  if (!splits) return splitGreedily(splitter, (from, to) => to - from);
  return Int32Array.from(splits, (cell, k) => {
    if (!(cell < splitter.count && splitter.canSplit(cell))) {
      throw wrongValue(
        `Cannot start PASA: splits[${k}] is ${cell}, expected a cell below ${splitter.count} with two or more states`,
      );
    }
    splitter.split(cell);
    return cell;
  });
}
