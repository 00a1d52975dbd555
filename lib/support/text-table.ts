/** Tables for a terminal. */
import { printable } from "./terminal.ts";

function cellText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
  if (Array.isArray(value)) return `[${value.map(cellText).join(", ")}]`;
  return printable(typeof value === "object" ? JSON.stringify(value) : String(value));
}

/** Pads each cell to its column's width, which is at least `least`. Numeric columns align right. */
export function alignColumns(
  rows: readonly (readonly string[])[],
  numeric: readonly boolean[],
  least: number = 0,
): string[][] {
  const widths = numeric.map((_, j) => rows.reduce((widest, row) => Math.max(widest, row[j].length), least));
  return rows.map((row) => row.map((text, j) => numeric[j] ? text.padStart(widths[j]) : text.padEnd(widths[j])));
}

/** Rows as aligned columns under their keys. Numbers keep four digits. */
export function textTable(rows: readonly Record<string, unknown>[]): string {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const numeric = names.map((name) => rows.some((row) => typeof row[name] === "number"));
  const texts = [names, ...rows.map((row) => names.map((name) => row[name]))].map((row) => row.map(cellText));
  return alignColumns(texts, numeric).map((row) => row.join("  ").trimEnd()).join("\n");
}
