/** Arrays of numbers with any number of axes, from JSON, NumPy or MATLAB. */
import { describe } from "../../support/errors.ts";
import { Column } from "../column.ts";
import { type JsonDocument, type JsonPath, numberOf } from "../json/json.ts";
import { isBlank } from "../lists/numbers.ts";
import { fault, MAX_BYTES, requireSize } from "../reading.ts";

/** The entry at index (i, j, …) is `data[i·strides[0] + j·strides[1] + …]`. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly data: ArrayLike<number>;
  /** The relative precision of the entries, if it is worse than single. */
  readonly precision?: number;
}

/** The strides at which the last axis runs fastest, as in C. */
export function rowMajor(shape: readonly number[]): number[] {
  return shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
}

/** The number of entries. */
export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** A shape as NumPy prints it. */
export function shapeText(shape: readonly number[]): string {
  return `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
}

/** The strides at which the first axis runs fastest, as in Fortran and MATLAB. */
export function columnMajor(shape: readonly number[]): number[] {
  return rowMajor(shape.toReversed()).reverse();
}

/** Whether a value of a document is a tensor, which JSON cannot be. */
export function isTensor(value: unknown): value is Tensor {
  return ArrayBuffer.isView((value as Tensor | null)?.data);
}

/** A tensor as nested arrays, without its axes of length 1. */
export function nestedFrom({ shape, strides, data }: Tensor, axis = 0, start = 0): unknown {
  if (data.length === 0) return [];
  if (axis === shape.length) return data[start];
  const part = (i: number): unknown => nestedFrom({ shape, strides, data }, axis + 1, start + i * strides[axis]);
  return shape[axis] === 1 ? part(0) : Array.from({ length: shape[axis] }, (_, i) => part(i));
}

const isMissing = (part: unknown): boolean => part === null || (typeof part === "string" && isBlank(part));

/** The shape of nested arrays, by the first at each depth that is not missing or empty. */
function shapeOf(nested: unknown): number[] {
  const shape: number[] = [];
  for (let parts = [nested]; shape.length < 4;) {
    const lists = parts.filter(Array.isArray);
    const full = lists.find(({ length }) => length > 0) ?? lists[0];
    if (!full || !Array.isArray(parts.find((part) => !isMissing(part)))) break;
    shape.push(full.length);
    const isTelling = (part: unknown): boolean => !isMissing(part) && !(Array.isArray(part) && part.length === 0);
    parts = (lists.find((list) => list.some(isTelling)) ?? full).filter(isTelling);
  }
  return shape;
}

/** The tensor that nested arrays spell out at `root` of the document. A missing number or row becomes NaN. */
export function tensorFromJson(nested: unknown, root: JsonPath, document: JsonDocument): Tensor {
  const shape = shapeOf(nested);
  const data = new Column(Float64Array);
  const path: number[] = [];
  const name = root.at(-1) ?? "the array";
  const reject = (problem: string): never => {
    throw fault(`${name}${path.map((i) => `[${i}]`).join("")} ${problem}`, document.lineOf([...root, ...path]));
  };
  const collect = (part: unknown): void => {
    const depth = path.length;
    if (isMissing(part) || (depth > 0 && Array.isArray(part) && part.length === 0)) {
      const count = sizeOf(shape.slice(depth));
      requireSize(`${name}, once its missing rows are filled,`, 8 * (data.length + count), MAX_BYTES.expanded);
      data.room(count).fill(NaN, 0, count);
      data.length += count;
      return;
    }
    if (depth === shape.length) {
      if (Number.isNaN(numberOf(part))) reject(`is ${describe(part)}, expected a number`);
      return data.push(numberOf(part));
    }
    if (!Array.isArray(part)) return reject(`is ${describe(part)}, expected an array of ${shape[depth]}`);
    if (part.length !== shape[depth]) reject(`has ${part.length} entries, expected ${shape[depth]}`);
    for (path.push(0); path[depth] < part.length; path[depth]++) collect(part[path[depth]]);
    path.pop();
  };
  collect(nested);
  return { shape, strides: rowMajor(shape), data: data.values() };
}
