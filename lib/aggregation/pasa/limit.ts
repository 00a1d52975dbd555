/** The partition that PASA converges to under a fixed policy: each split takes the cell with the most of ψ. */
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import type { Seed } from "../../support/random.ts";
import { total } from "../../support/vectors.ts";
import { baseLayout, splitGreedily, Splitter } from "../cells/halving.ts";
import { partitionOfLayout } from "../cells/layout.ts";
import { orderSchema, positionsFor, type StateOrder } from "../cells/order.ts";
import type { Partition } from "../cells/partition.ts";
import { singletonsOf, trackedCells } from "./merged-pasa.ts";
import { baseCellsFor, cellsFor, PASA_DEFAULTS, pasaEntries, type PasaOptions } from "./settings.ts";
import { layoutWithSingletons, reseat, VACANT } from "./singleton-cells.ts";

/** What {@link pasaLimit} takes. */
export interface PasaLimitOptions extends Pick<PasaOptions, "cells" | "baseCells" | "base"> {
  /** Default `"natural"`. To match a learner, pass its `order`. */
  order?: StateOrder;
  /** Seeds the random order. Default 1. */
  seed?: Seed;
  /** The limit of the variant that merges non-singleton cells. Default false. */
  merge?: boolean;
}

/** A partition with the split vector that made it. */
export interface SplitPartition extends Partition {
  /** ρ; with `merge`, that of the inner PASA. */
  readonly splits: Int32Array;
}

const limitEntries = {
  cells: pasaEntries.cells,
  baseCells: pasaEntries.baseCells,
  base: v.optional(pasaEntries.base.wrapped, PASA_DEFAULTS.base),
  order: v.optional(orderSchema, "natural"),
  seed: v.optional(check.seed, 1),
  merge: v.optional(check.flag, false),
};

/**
 * PASA's limit for the stationary distribution `psi`. Where cells tie, the lowest number is split; a run may settle on
 * any of the tied ones, and with a wide threshold on one that is nearly tied.
 *
 * @example
 * ```ts
 * import { pasaLimit } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const limit = pasaLimit([0, 0, 0, 0, 0, 0, 0, 1], { cells: 4, baseCells: 1 });
 * assertEquals([...limit.cellOf], [0, 0, 0, 0, 1, 1, 2, 3]);
 * ```
 */
export function pasaLimit(psi: ArrayLike<number>, options?: PasaLimitOptions): SplitPartition {
  const failure = "Cannot find PASA's limit";
  const states = check.parseValue(check.numberList, "psi", psi, failure).length;
  const given = check.parseOptions(limitEntries, options, failure);
  const cells = cellsFor(given, states, failure);
  const baseCells = baseCellsFor(given, cells, failure);
  const positionOf = positionsFor(states, given.order, given.seed, failure);
  const shares = new Float64Array(states);
  for (let s = 0; s < states; s++) {
    if (psi[s] < 0) throw wrongValue(`${failure}: psi[${s}] is ${psi[s]}, expected at least 0`);
    shares[positionOf?.[s] ?? s] = psi[s];
  }
  const base = baseLayout(states, baseCells, given.base);
  const splitter = new Splitter(base, given.merge ? trackedCells(base, cells - baseCells) : cells);
  // Differences of running sums would lose the smallest shares.
  const splits = splitGreedily(splitter, (from, to) => total(shares.subarray(from, to)));
  let layout = splitter.layout();
  if (given.merge) {
    const seats = new Float64Array(cells - baseCells).fill(VACANT);
    reseat(seats, singletonsOf(layout, (_, position) => shares[position]), (share) => share);
    layout = layoutWithSingletons(base, seats);
  }
  return Object.assign(partitionOfLayout(layout, positionOf), { splits });
}
