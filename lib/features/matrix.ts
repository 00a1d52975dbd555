/** Features that are listed state by state. */
import { requireLength } from "../mdp/distribution.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { isList } from "../support/options.ts";
import type { Basis } from "./basis.ts";
import { builtIn } from "./built-in.ts";

const FAILURE = "Cannot build the basis";

interface SparseRow {
  readonly indices: number[];
  readonly values: number[];
}

function sparseRow(row: ArrayLike<number>, state: number, size: number): SparseRow {
  requireLength(row, size, `row ${state}`, FAILURE);
  const indices = [];
  for (let k = 0; k < size; k++) {
    if (!Number.isFinite(row[k])) {
      throw wrongValue(`${FAILURE}: rows[${state}][${k}] is ${describe(row[k])}, expected a finite number`);
    }
    if (row[k] !== 0) indices.push(k);
  }
  return { indices, values: indices.map((k) => row[k]) };
}

function denseRow({ indices, values }: SparseRow, size: number): number[] {
  const row = new Array<number>(size).fill(0);
  for (const [i, k] of indices.entries()) row[k] = values[i];
  return row;
}

/**
 * A basis from the matrix Φ. It keeps a copy of the entries that are not 0.
 *
 * @param rows `rows[s][k]` is feature k of state s.
 * @returns A fixed basis.
 * @throws {TypeError} If the rows differ in length.
 * @throws {RangeError} If an entry is not a finite number.
 * @example A constant and a slope over three states
 * ```ts
 * import { basisFromMatrix } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(basisFromMatrix([[1, 0], [1, 0.5], [1, 1]]).size, 2);
 * ```
 */
export function basisFromMatrix(rows: ArrayLike<ArrayLike<number>>): Basis {
  if (!isList(rows) || !isList(rows[0]) || rows[0].length === 0) {
    throw wrongShape(`${FAILURE}: the rows are ${describe(rows)}, expected an array rows[s][k]`);
  }
  const size = rows[0].length;
  const sparse = Array.from(rows, (row, state) => sparseRow(row, state, size));
  const spec = {
    kind: "matrix",
    get rows(): number[][] {
      return sparse.map((row) => denseRow(row, size));
    },
  };
  return builtIn({
    size,
    features(state, add): void {
      const row = sparse[state as number];
      if (!row) throw wrongValue(`The matrix has no row for ${describe(state)}, only for 0 to ${sparse.length - 1}`);
      for (let i = 0; i < row.indices.length; i++) add(row.indices[i], row.values[i]);
    },
  }, { spec, covers: { states: sparse.length } });
}
