/** The order of the states, which decides who shares a cell with whom. */
import { requireLength } from "../../mdp/distribution.ts";
import { MAX_STATES } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { permutation, randomStream, type Seed } from "../../support/random.ts";
import { equalLayout, partitionOfLayout } from "./layout.ts";
import type { Partition } from "./partition.ts";

/** The states' own order, a seeded shuffle, or each state's position. */
export type StateOrder = "natural" | "random" | ArrayLike<number>;

export const orderSchema: v.GenericSchema<StateOrder> = v.custom<StateOrder>(
  (value) => value === "natural" || value === "random" || check.isList(value),
  '"natural", "random" or an array with each state\'s position',
);

/** Each state's position in the order "random". */
export function shuffledOrder(states: number, seed: Seed): Int32Array {
  return permutation(states, randomStream(seed, "order"));
}

/** Each state's position, or nothing for the natural order. */
export function positionsFor(states: number, order: StateOrder, seed: Seed, failure: string): Int32Array | undefined {
  if (order === "natural") return undefined;
  if (states > MAX_STATES) {
    throw wrongValue(`${failure}: ${states} states are too many to reorder (at most ${MAX_STATES}); use "natural"`);
  }
  if (order === "random") return shuffledOrder(states, seed);
  requireLength(order, states, "order", failure);
  const taken = new Uint8Array(states);
  for (let s = 0; s < states; s++) {
    if (typeof order[s] !== "number" || taken[order[s]] !== 0) {
      throw wrongValue(`${failure}: order[${s}] is ${order[s]}, expected each of 0 to ${states - 1} once`);
    }
    taken[order[s]] = 1;
  }
  return Int32Array.from(order);
}

/** Throws if there are more cells than states. */
export function requireCellsFit(cells: number, states: number, failure: string): void {
  if (cells > states) throw wrongValue(`${failure}: cells is ${cells}, expected at most the ${states} states`);
}

/** What {@link arbitraryPartition} takes. */
export interface ArbitraryPartitionOptions {
  /** S. */
  states: number;
  /** X. */
  cells: number;
  /** Default `"random"`. */
  order?: StateOrder;
  /** Seeds the random order. Default 1. */
  seed?: Seed;
}

/**
 * SARSA-F's cells: as equal in size as possible, over the given order.
 *
 * @example
 * ```ts
 * import { arbitraryPartition } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...arbitraryPartition({ states: 5, cells: 2, order: "natural" }).cellOf], [0, 0, 0, 1, 1]);
 * ```
 */
export function arbitraryPartition(options: ArbitraryPartitionOptions): Partition {
  const failure = "Cannot build the partition";
  const entries = {
    states: check.wholeNumber(1, MAX_STATES),
    cells: check.wholeNumber(1),
    order: v.optional(orderSchema, "random"),
    seed: v.optional(check.seed, 1),
  };
  const { states, cells, order, seed } = check.parseOptions(entries, options, failure);
  requireCellsFit(cells, states, failure);
  return partitionOfLayout(equalLayout(states, cells), positionsFor(states, order, seed, failure));
}
