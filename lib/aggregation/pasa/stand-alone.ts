/** PASA for someone else's learner. */
import { describe, wrongShape, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { showable } from "../../support/showable.ts";
import { WeightCarrier } from "../cells/carry.ts";
import { CellFinder } from "../cells/cell-finder.ts";
import { type CellLayout, type Interval, intervalsOf, MAX_POSITIONS } from "../cells/layout.ts";
import { Recorder, RECORDER_CAPACITY } from "../recorder.ts";
import { Pasa } from "./pasa.ts";
import { pasaEntries, type PasaOptions, resolvePasaOptions } from "./settings.ts";

/** PASA on its own: it is told states and answers with cells. */
export interface StandAlonePasa {
  /** S. */
  readonly states: number;
  /** X. */
  readonly cells: number;
  /** How many states it has been told. */
  readonly steps: number;
  /** A copy of ρ. */
  readonly splits: Int32Array;
  /** A copy of ū as of the last regeneration. */
  readonly estimates: Float64Array;
  /** Records a visit. Returns whether the cells changed, which they can once a period. */
  observe(state: number): boolean;
  /** The cell of a state, in O(log X) at worst. */
  cellOf(state: number): number;
  /** The cells from the lowest state to the highest. */
  intervals(): Interval[];
  /**
   * After `observe` returned true: moves weights, stored cell by cell, from the old cells to the new, in place.
   * Call it once for each array; it throws for one that it has already moved for this change.
   */
  carry(weights: Float64Array): void;
}

function overlap(a: Float64Array, b: Float64Array): boolean {
  const startsBeforeEnd = (x: Float64Array, y: Float64Array): boolean => x.byteOffset < y.byteOffset + y.byteLength;
  return a.buffer === b.buffer && startsBeforeEnd(a, b) && startsBeforeEnd(b, a);
}

/**
 * Starts PASA over the states 0 … `states` − 1, up to 2⁵² of them, in O(X) memory.
 *
 * @example
 * ```ts
 * import { createPasa } from "@pasa/pasa";
 * import { assertNotEquals } from "@std/assert";
 *
 * const pasa = createPasa({ states: 2 ** 40, cells: 50, baseCells: 2, period: 10, rate: 0.1 });
 * for (let step = 0; step < 2000; step++) pasa.observe(123456);
 * assertNotEquals(pasa.cellOf(123456), pasa.cellOf(123457));
 * ```
 */
export function createPasa(options: PasaOptions & { states: number }): StandAlonePasa {
  const failure = "Cannot start PASA";
  const given = check.parseOptions({ states: check.wholeNumber(2, MAX_POSITIONS), ...pasaEntries }, options, failure);
  const { states } = given;
  const settings = resolvePasaOptions(given, states, failure);
  const { cells, period } = settings;
  const pasa = new Pasa(states, settings);
  const recorder = new Recorder();
  const finder = new CellFinder(cells);
  let steps = 0;
  let former: CellLayout | undefined;
  /** The arrays that have been moved since the cells last changed. */
  const carried: Float64Array[] = [];

  function cellOf(state: number): number {
    if (Number.isInteger(state) && state >= 0 && state < states) return finder.cellAt(pasa.layout, state);
    throw wrongValue(`Cannot find the cell: the state is ${describe(state)}, expected 0 to ${states - 1}`);
  }

  function observe(state: number): boolean {
    recorder.record(state, cellOf(state), 0, 0);
    const periodEnds = ++steps % period === 0;
    if (periodEnds || recorder.length === RECORDER_CAPACITY) {
      pasa.observe(recorder);
      recorder.length = 0;
    }
    const before = pasa.layout;
    former = periodEnds && pasa.regenerate() ? before : undefined;
    if (former) carried.length = 0;
    return former !== undefined;
  }

  function carry(weights: Float64Array): void {
    if (!(weights instanceof Float64Array) || weights.length % cells !== 0) {
      throw wrongShape(`Cannot carry ${describe(weights)}: expected a Float64Array with ${cells} equal rows`);
    }
    if (!former) return;
    if (carried.some((other) => overlap(weights, other))) {
      throw wrongValue(
        "Cannot carry the weights: they have been carried for this change, expected once for each array",
      );
    }
    new WeightCarrier(cells, weights.length / cells).carry(weights, former, pasa.layout);
    carried.push(weights);
  }

  return showable({
    states,
    cells,
    get steps(): number {
      return steps;
    },
    get splits(): Int32Array {
      return pasa.splits.slice();
    },
    get estimates(): Float64Array {
      return pasa.estimates.slice();
    },
    observe,
    cellOf,
    intervals: (): Interval[] => intervalsOf(pasa.layout),
    carry,
  }, "pasa");
}
