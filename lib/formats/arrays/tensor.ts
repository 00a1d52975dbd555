/** Arrays of numbers with any number of axes, from JSON or NumPy. */
import { describe } from "../../support/errors.ts";
import { type JsonDocument, type JsonPath, numberOf } from "../json/json.ts";
import { fault } from "../reading.ts";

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

/** The tensor that nested arrays spell out under `key` of the document. */
export function tensorFromJson(nested: unknown, key: string, document: JsonDocument): Tensor {
  const shape: number[] = [];
  const data: number[] = [];
  const path: number[] = [];
  for (let part = nested; Array.isArray(part) && shape.length < 4; part = part[0]) shape.push(part.length);
  const reject = (problem: string): never => {
    throw fault(`${key}${path.map((i) => `[${i}]`).join("")} ${problem}`, document.lineOf([key, ...path] as JsonPath));
  };
  const collect = (part: unknown): void => {
    const depth = path.length;
    if (depth === shape.length) {
      if (Number.isNaN(numberOf(part))) reject(`is ${describe(part)}, expected a number`);
      data.push(numberOf(part));
      return;
    }
    if (!Array.isArray(part)) return reject(`is ${describe(part)}, expected an array of ${shape[depth]}`);
    if (part.length !== shape[depth]) reject(`has ${part.length} entries, expected ${shape[depth]}`);
    for (path.push(0); path[depth] < part.length; path[depth]++) collect(part[path[depth]]);
    path.pop();
  };
  collect(nested);
  return { shape, strides: rowMajor(shape), data };
}
