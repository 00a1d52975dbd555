/** Tables in JSON, in each form that pandas and R write, as text for the readers of tables. */
import { isInputError } from "../../support/errors.ts";
import { labelText } from "../finder.ts";
import { lineOfCells, textOfLines } from "../lists/delimited.ts";
import { type ColumnRole, renamed, roleOfColumn } from "../names.ts";
import { MAX_BYTES, type Reading, requireSize } from "../reading.ts";
import type { Text } from "../text.ts";
import type { JsonDocument, JsonPath } from "./json.ts";
import { isKeyed, isLone, isNumbers, plain } from "./values.ts";

/** A table's headings and rows. */
export interface Records {
  readonly names: readonly string[];
  readonly count: number;
  row(index: number): unknown[];
  /** Where a row lies within the table. */
  pathOf(index: number): JsonPath;
  /** The keys of the object that belong to the table, if others may lie beside them. */
  readonly keys?: readonly string[];
}

/** Says whether columns with these roles make the table that is looked for. */
type Test = (roles: ReadonlySet<ColumnRole | undefined>) => boolean;

function byRows(value: unknown, isHeader: (names: readonly string[]) => boolean): Records | undefined {
  if (!Array.isArray(value) && !isKeyed(value)) return undefined;
  const rows: unknown[] = Object.values(value);
  const [first] = rows;
  if (Array.isArray(value) && Array.isArray(first) && first.every((name) => typeof name === "string")) {
    const row = (index: number): unknown[] => [rows[index + 1]].flat();
    return isHeader(first) ? { names: first, count: rows.length - 1, row, pathOf: (index) => [index + 1] } : undefined;
  }
  if (!rows.every(isKeyed) || rows.length === 0 || Object.values(rows[0]).some(isKeyed)) return undefined;
  const seen = new Set<string>();
  for (const record of rows) for (const name in record) seen.add(name);
  const names = [...seen];
  const row = (index: number): unknown[] => names.map((name) => rows[index][name]);
  return isHeader(names)
    ? { names, count: rows.length, row, pathOf: (index) => [Object.keys(value)[index]] }
    : undefined;
}

function byColumns(
  value: Record<string, unknown>,
  isHeader: (names: readonly string[]) => boolean,
): Records | undefined {
  const isColumn = (part: unknown): boolean =>
    isNumbers(part)
      ? !isLone(part) && part.shape.filter((length) => length > 1).length === 1
      : (Array.isArray(part) || isKeyed(part)) && Object.values(part).every((cell) => cell === null || isLone(cell));
  const listed = Object.keys(value).filter((name) => isColumn(value[name]));
  if (!isHeader(listed)) return undefined;
  const all = new Map(listed.map((name) => [name, plain(value[name], name) as Record<string, unknown>]));
  const keysOf = (name: string): string[] => Object.keys(all.get(name)!);
  const rowKeys = keysOf(listed.find((name) => roleOfColumn(name) === "state") ?? listed[0]);
  const names = listed.filter((name) => keysOf(name).length === rowKeys.length);
  const row = (index: number): unknown[] => names.map((name) => all.get(name)![rowKeys[index]]);
  const pathOf = (index: number): JsonPath => [names[0], rowKeys[index]];
  return isHeader(names) ? { names, keys: names, count: rowKeys.length, row, pathOf } : undefined;
}

/** The table that `value` is: a list of records, a header with rows, or an object of columns. */
export function recordsIn(value: unknown, test: Test, reading: Reading): Records | undefined {
  const isHeader = (names: readonly string[]): boolean =>
    test(new Set(names.map((name) => roleOfColumn(renamed(name, reading)))));
  if (!isKeyed(value)) return byRows(value, isHeader);
  const { columns, data } = value;
  if (Array.isArray(columns) && Array.isArray(data)) {
    const table = byRows([columns, ...data], isHeader);
    return table && { ...table, keys: ["columns", "data", "index"], pathOf: (index) => ["data", index] };
  }
  return byRows(value, isHeader) ?? byColumns(value, isHeader);
}

/** Reads the records, which lie at `root`, as text. A fault gets the line of its record. */
export function readAsText<T>(
  records: Records,
  root: JsonPath,
  document: JsonDocument,
  reading: Reading,
  read: (text: Text, reading: Reading) => T,
): T {
  const { names, count, row, pathOf } = records;
  requireSize("the table", count * names.length, MAX_BYTES.json);
  const lineAt = (index: number): string => lineOfCells(row(index).map((cell) => labelText(cell ?? "")));
  const lines = Array.from({ length: count + 1 }, (_, line) => line === 0 ? lineOfCells(names) : lineAt(line - 1));
  try {
    return read(textOfLines(lines), { ...reading, decimal: reading.decimal ?? "point" });
  } catch (error) {
    if (!isInputError(error)) throw error;
    const { line = 0 } = error as { line?: number };
    throw Object.assign(error, { line: line > 1 ? document.lineOf([...root, ...pathOf(line - 2)]) : undefined });
  }
}
