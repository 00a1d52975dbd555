/** The contract between a learner and whatever shapes its cells. Neither knows the other's rule. */
import { wrongValue } from "../support/errors.ts";
import type { CellLayout } from "./cells/layout.ts";

/** The steps since the adapter last looked. An adapter's result must not depend on how steps are cut into batches. */
export interface Batch {
  readonly length: number;
  /** Adds the number of visits to each cell. For adapters that see `"counts"`. */
  addCountsTo(counts: Float64Array): void;
  /** The position of the state at a step. For adapters that see `"positions"` or `"steps"`. */
  position(step: number): number;
  /** This and the rest are for adapters that see `"steps"`. */
  cell(step: number): number;
  action(step: number): number;
  /** The temporal-difference error. An unsupervised adapter never asks for it. */
  error(step: number): number;
}

/** An adapter's state, as JSON data. */
export type SavedAdapter = Record<string, number[]>;

/** Sees visits and proposes partitions. */
export interface Adapter {
  /** What the learner has to record; less is faster. */
  readonly sees: "nothing" | "counts" | "positions" | "steps";
  /** The number of steps between regenerations. */
  readonly period: number;
  /** The current cells. Its arrays stay as they are until the second change after this one. */
  readonly layout: CellLayout;
  /** ρ, if the cells come from a split vector. */
  readonly splits?: Int32Array;
  /** By cell of the previous layout: visits for each of its states. Absent if merged cells all count alike. */
  readonly formerDensity?: Float64Array;
  observe(batch: Batch): void;
  /** Ends a period. Returns whether the layout changed. */
  regenerate(): boolean;
  save(): SavedAdapter;
  restore(saved: SavedAdapter): void;
}

/** The adapter that never adapts. */
export function fixedAdapter(layout: CellLayout): Adapter {
  return {
    sees: "nothing",
    period: Infinity,
    layout,
    observe(): void {},
    regenerate: (): boolean => false,
    save: (): SavedAdapter => ({}),
    restore(): void {},
  };
}

/** The arrays that make up an adapter's state, by name. */
export type StateArrays = Record<string, Float64Array | Int32Array>;

export function saveArrays(arrays: StateArrays): SavedAdapter {
  return Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, Array.from(array)]));
}

export function restoreArrays(arrays: StateArrays, saved: SavedAdapter): void {
  for (const [name, array] of Object.entries(arrays)) {
    if (saved[name]?.length !== array.length) throw wrongValue(`The adapter's "${name}" does not fit its options`);
    array.set(saved[name]);
  }
}
