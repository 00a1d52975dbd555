/** Sparse arrays, and the ways to reach the entries of an array of either kind. */
import { MAX_OUTCOMES, MAX_PAIRS } from "../../mdp/mdp.ts";
import { fault } from "../reading.ts";
import { shapeText, sizeOf, type Tensor } from "./tensor.ts";

/** Compressed rows along the last axis. The other axes count the rows, the last of them fastest. */
export interface Sparse {
  readonly shape: readonly number[];
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly precision?: number;
}

/** An array of numbers. */
export type Numbers = Tensor | Sparse;

type Visit = (row: number, column: number, value: number) => void;

/** Whether a value of a document is a sparse array, which JSON cannot be. */
export function isSparse(value: unknown): value is Sparse {
  return (value as Sparse | null)?.offsets instanceof Int32Array;
}

/** The sparse array of the entries that `list` visits, which it must do twice alike. */
export function sparseFrom(shape: readonly number[], list: (visit: Visit) => void, precision?: number): Sparse {
  const rows = sizeOf(shape.slice(0, -1));
  const width = shape.at(-1)!;
  if (!shape.every((length) => Number.isInteger(length) && length >= 0) || Math.max(rows, width) > MAX_PAIRS) {
    throw fault(`a sparse array has shape ${shapeText(shape)}, expected at most ${MAX_PAIRS} rows and columns`);
  }
  const offsets = new Int32Array(rows + 2);
  let count = 0;
  list((row, column, value) => {
    if (value === 0) return;
    if (
      !(Number.isInteger(row) && Number.isInteger(column) && row >= 0 && row < rows && column >= 0 && column < width)
    ) {
      throw fault(`a sparse array has an entry at (${row}, ${column}), outside its shape ${shapeText(shape)}`);
    }
    if (++count > MAX_OUTCOMES) throw fault(`a sparse array has more than the limit of ${MAX_OUTCOMES} entries`);
    offsets[row + 2]++;
  });
  for (let row = 2; row < offsets.length; row++) offsets[row] += offsets[row - 1];
  const columns = new Int32Array(count);
  const values = new Float64Array(count);
  list((row, column, value) => {
    if (value === 0) return;
    columns[offsets[row + 1]] = column;
    values[offsets[row + 1]++] = value;
  });
  return { shape, offsets, columns, values, precision };
}

/** Visits the entries between the `pointers` of each row, as SciPy and MATLAB store them. */
export function forEachPointed(
  pointers: ArrayLike<number>,
  count: number,
  visit: (row: number, at: number) => void,
): void {
  for (let row = 0; row + 1 < pointers.length; row++) {
    if (!(pointers[row] >= 0 && pointers[row] <= pointers[row + 1] && pointers[row + 1] <= count)) {
      throw fault("a sparse array is damaged: its pointers do not rise within its entries");
    }
    for (let at = pointers[row]; at < pointers[row + 1]; at++) visit(row, at);
  }
}

/** Visits the entries of one row of a matrix. */
export function forEachInRow(matrix: Numbers, row: number, visit: (column: number, value: number) => void): void {
  if (isSparse(matrix)) {
    for (let at = matrix.offsets[row]; at < matrix.offsets[row + 1]; at++) visit(matrix.columns[at], matrix.values[at]);
    return;
  }
  const { shape, strides, data } = matrix;
  for (let column = 0; column < shape[1]; column++) visit(column, data[row * strides[0] + column * strides[1]]);
}

/** Matrices of one shape as an array with a first axis more. */
export function stacked(matrices: readonly Numbers[], name: string): Sparse {
  const [{ shape }] = matrices;
  const odd = matrices.find((matrix) => matrix.shape.length !== 2 || matrix.shape.join() !== shape.join());
  if (odd) throw fault(`${name} holds arrays of shape ${shapeText(odd.shape)}, expected matrices of one shape`);
  return sparseFrom([matrices.length, ...shape], (visit) => {
    for (const [index, matrix] of matrices.entries()) {
      for (let row = 0; row < shape[0]; row++) {
        forEachInRow(matrix, row, (column, value) => visit(index * shape[0] + row, column, value));
      }
    }
  });
}

/** The array with its axes in this order. An axis of −1 is a new one, of length 1. */
export function withAxes(array: Numbers, axes: readonly number[]): Numbers {
  const shape = axes.map((axis) => array.shape[axis] ?? 1);
  if (!isSparse(array)) return { ...array, shape, strides: axes.map((axis) => array.strides[axis] ?? 0) };
  if (axes.filter((axis) => axis >= 0).every((axis, place) => axis === place) && axes.at(-1)! >= 0) {
    return { ...array, shape };
  }
  const inner = array.shape.length === 3 ? array.shape[1] : 1;
  return sparseFrom(shape, (visit) => {
    for (let row = 0; row < sizeOf(array.shape.slice(0, -1)); row++) {
      forEachInRow(array, row, (column, value) => {
        const index = array.shape.length === 3 ? [Math.floor(row / inner), row % inner, column] : [row, column];
        const [first, second, third] = axes.map((axis) => index[axis] ?? 0);
        if (axes.length === 2) visit(first, second, value);
        else visit(first * shape[1] + second, third, value);
      });
    }
  }, array.precision);
}

/** Visits the entries (i, j, ·) of an array with three axes. */
export function forEachAlong(array: Numbers, i: number, j: number, visit: (k: number, value: number) => void): void {
  if (isSparse(array)) return forEachInRow(array, i * array.shape[1] + j, visit);
  const { shape, strides, data } = array;
  const start = i * strides[0] + j * strides[1];
  for (let k = 0; k < shape[2]; k++) visit(k, data[start + k * strides[2]]);
}

/** Makes a function that gives the entry (i, j, k) of an array with three axes. An axis of length 1 takes any index. */
export function entryReader(array: Numbers): (i: number, j: number, k: number) => number {
  const [hasI, hasJ, hasK] = array.shape.map((length) => Number(length > 1));
  if (!isSparse(array)) {
    const { strides, data } = array;
    return (i, j, k) => data[i * hasI * strides[0] + j * hasJ * strides[1] + k * hasK * strides[2]];
  }
  const entries = new Map<number, number>();
  let present = -1;
  return (i, j, k) => {
    const row = i * hasI * array.shape[1] + j * hasJ;
    if (row !== present) {
      present = row;
      entries.clear();
      forEachInRow(array, row, (column, value) => entries.set(column, (entries.get(column) ?? 0) + value));
    }
    return entries.get(k * hasK) ?? 0;
  };
}
