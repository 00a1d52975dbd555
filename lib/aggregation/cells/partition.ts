/** Partitions of a finite set of states into cells. */
import { MAX_STATES } from "../../mdp/mdp.ts";
import { describe, wrongShape, wrongValue } from "../../support/errors.ts";
import { isList } from "../../support/options.ts";
import { showable } from "../../support/showable.ts";

/** Which cell each state is in; plain data. */
export interface Partition {
  /** S. */
  readonly states: number;
  /** X. Cells are numbered from 0. */
  readonly cells: number;
  /** By state: its cell. */
  readonly cellOf: Int32Array;
}

/**
 * A partition from each state's cell number.
 *
 * @example
 * ```ts
 * import { partitionFromCells } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(partitionFromCells([0, 0, 1, 1]).cells, 2);
 * ```
 */
export function partitionFromCells(cellOf: ArrayLike<number>): Partition {
  const failure = "Cannot build the partition";
  if (!isList(cellOf) || cellOf.length === 0) {
    throw wrongShape(`${failure}: the cells are ${describe(cellOf)}, expected an array with a cell for each state`);
  }
  let cells = 0;
  for (let s = 0; s < cellOf.length; s++) {
    const cell = cellOf[s];
    if (!Number.isInteger(cell) || cell < 0 || cell >= MAX_STATES) {
      throw wrongValue(`${failure}: state ${s} is in cell ${describe(cell)}, expected a whole number from 0`);
    }
    cells = Math.max(cells, cell + 1);
  }
  return showable({ states: cellOf.length, cells, cellOf: Int32Array.from(cellOf) }, "partition");
}

/** By cell: how many states it holds. */
export function cellSizes({ cells, cellOf }: Partition): Int32Array {
  const sizes = new Int32Array(cells);
  for (const cell of cellOf) sizes[cell]++;
  return sizes;
}

/** Throws unless `value` is a partition of this many states. */
export function requirePartition(value: unknown, states: number, failure: string): asserts value is Partition {
  const cellOf = (value as Partition | null)?.cellOf;
  if (!(cellOf instanceof Int32Array)) {
    throw wrongShape(
      `${failure}: the partition is ${describe(value)}, expected one such as partitionFromCells returns`,
    );
  }
  if (cellOf.length !== states) {
    throw wrongShape(`${failure}: the partition covers ${cellOf.length} states, expected ${states}`);
  }
}
