/** The values of a document, whether it came from JSON, NumPy or MATLAB. */
import { isRecord } from "../../support/options.ts";
import { forEachInRow, isSparse, type Numbers, stacked, withAxes } from "../arrays/sparse.ts";
import { isTensor, nestedFrom, rowMajor, sizeOf, tensorFromJson } from "../arrays/tensor.ts";
import { Unread } from "../arrays/unread.ts";
import { fault, MAX_BYTES, requireSize } from "../reading.ts";
import type { JsonDocument, JsonPath } from "./json.ts";

/** Whether a value is an array from a binary file. */
export function isNumbers(value: unknown): value is Numbers {
  return isTensor(value) || isSparse(value);
}

/** Whether a value is an object with keys of the user's. */
export function isKeyed(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !isNumbers(value) && !(value instanceof Unread);
}

/** Whether a value is a single number or text. */
export function isLone(value: unknown): boolean {
  return typeof value !== "object" || (isTensor(value) && value.shape.length < 3 && value.data.length === 1);
}

/** A value as JSON would have it. */
export function plain(value: unknown, name: string): unknown {
  if (value instanceof Unread) throw fault(value.cause);
  if (Array.isArray(value)) return value.some(isRecord) ? value.map((part) => plain(part, name)) : value;
  if (!isNumbers(value)) return value;
  const { shape } = value;
  requireSize(`the array ${name}`, 8 * sizeOf(shape), MAX_BYTES.json);
  if (isTensor(value)) return nestedFrom(value);
  const data = new Float64Array(sizeOf(shape));
  const width = shape.at(-1)!;
  for (let row = 0; row * width < data.length; row++) {
    forEachInRow(value, row, (column, entry) => {
      data[row * width + column] += entry;
    });
  }
  return nestedFrom({ shape, strides: rowMajor(shape), data });
}

/** Whether a value is a MATLAB cell array with a matrix for each action. */
export function isCellOfMatrices(value: unknown): value is Numbers[] {
  return Array.isArray(value) && value.length > 0 && value.every(isNumbers);
}

/** The array of numbers that lies at `path`. */
export function numbersAt(value: unknown, path: JsonPath, document: JsonDocument): Numbers {
  const name = String(path.at(-1) ?? "the array");
  if (isNumbers(value)) return value;
  if (!isCellOfMatrices(value)) return tensorFromJson(plain(value, name), path, document);
  if (!value.every(({ shape }) => shape.includes(1))) return stacked(value, name);
  // A vector for each action makes a column of (S, A).
  return withAxes(tensorFromJson(plain(value, name), path, document), [1, 0]);
}
