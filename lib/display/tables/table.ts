/** Tables that show in a notebook and save as Markdown, LaTeX and CSV. */
import { describe, wrongShape, wrongValue } from "../../support/errors.ts";
import { parseOptions, suggest, v, wholeNumber } from "../../support/options.ts";
import type { Estimate } from "../../support/statistics.ts";
import { captionEntries, captionText, literalCaption } from "../caption.ts";
import { escapeOutput } from "../escape.ts";
import { formatEstimate, formatNumber } from "../format.ts";
import { displayable, FILES_TYPE, type Output } from "../output.ts";
import { saveByExtension } from "../save.ts";
import { type Grid, gridToHtml, gridToLatex, gridToMarkdown, gridToText } from "./table-formats.ts";
import { requireConsistent, type Verdict, VERDICTS_TYPE, VERDICTS_VERSION } from "./verdicts.ts";

/** How to show one property of the rows. */
export interface Column {
  /** The property. */
  readonly key: string;
  /** The heading, with any `$formulas$`; the key by default. */
  readonly label?: string;
  /** Significant digits; the table's by default. */
  readonly digits?: number;
  /** Turns a value into text. It is not called for a missing value, nor for CSV. */
  readonly format?: (value: never) => string;
}

/** Options of {@link table}. */
export interface TableOptions {
  /** What the table shows, with any `$formulas$`. */
  readonly caption?: string;
  /** A name such as `"tbl-errors"`, with which a report numbers the table and refers to it. */
  readonly label?: string;
  /** Shows these words, and the table only once they are clicked. */
  readonly fold?: string;
  /** The columns in order: a list of keys and {@link Column}s, or `{ key: heading }`. By default every property. */
  readonly columns?: readonly (string | Column)[] | Readonly<Record<string, string>>;
  /** Significant digits; 4 by default. */
  readonly digits?: number;
  /** Lines for a report's table of verdicts, each linked to the cell that shows this table. */
  readonly verdicts?: readonly Verdict[];
}

/** A table. It shows itself when it ends a cell. */
export interface Table {
  /** The table in Markdown. */
  toMarkdown(): string;
  /** The table in LaTeX; it needs the booktabs package. */
  toLatex(): string;
  /** The table in CSV, with numbers unrounded and each interval's ends in columns of their own. */
  toCsv(): Promise<string>;
  /** Writes a `.md`, `.tex` or `.csv` file. */
  save(path: string): Promise<void>;
}

type Row = Readonly<Record<string, unknown>>;

/** A notebook shows this many rows at most; files hold them all. */
const SHOWN_ROWS = 100;

const loadCsv = (): Promise<typeof import("../../support/csv.ts")> => import("../../support/csv.ts");

const columnSchema = v.strictObject({
  key: v.string(),
  label: v.optional(v.string()),
  digits: v.optional(wholeNumber(1, 17)),
  format: v.optional(v.function()),
});

const entries = {
  ...captionEntries("tbl"),
  fold: v.optional(v.string()),
  columns: v.optional(
    v.lazy((columns) =>
      Array.isArray(columns)
        ? v.array(v.lazy((column) => typeof column === "string" ? v.string() : columnSchema))
        : v.record(v.string(), v.string())
    ),
  ),
  digits: v.optional(wholeNumber(1, 17), 4),
  verdicts: v.optional(v.array(v.object({
    result: v.string(),
    verdict: v.string(),
    tightness: v.nullish(v.union([v.number(), v.string()])),
  }))),
};

function isEstimate(value: unknown): value is Estimate {
  return typeof (value as Estimate | null)?.mean === "number" && "ci95" in (value as Estimate);
}

function cellText(value: unknown, digits: number): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return formatNumber(value, digits);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isEstimate(value)) return formatEstimate(value, digits);
  if (typeof value !== "object") return String(value);
  if (!(Symbol.iterator in value)) return describe(value);
  return Array.from(value as Iterable<unknown>, (item) => cellText(item, digits)).join(", ");
}

function resolveColumns(rows: readonly Row[], columns: TableOptions["columns"], failure: string): Column[] {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const listed: readonly (string | Column)[] = Array.isArray(columns)
    ? columns
    : Object.entries(columns ?? {}).map(([key, label]) => ({ key, label }));
  const resolved = (columns ? listed : keys).map((column) => typeof column === "string" ? { key: column } : column);
  const absent = resolved.find(({ key }) => !rows.some((row) => key in row));
  if (absent && rows.length > 0) {
    throw wrongValue(`${failure}: no row has the column "${absent.key}"; ${suggest(absent.key, keys)}`);
  }
  return resolved;
}

function toGrid(rows: readonly Row[], columns: readonly Column[], digits: number): Grid {
  const text = (value: unknown, column: Column): string =>
    column.format && value !== undefined && value !== null
      ? String(column.format(value as never))
      : cellText(value, column.digits ?? digits);
  return {
    header: columns.map(({ key, label }) => label ?? literalCaption(key)),
    numeric: columns.map(({ key }) => rows.some((row) => typeof row[key] === "number" || isEstimate(row[key]))),
    body: rows.map((row) => columns.map((column) => text(row[column.key], column))),
  };
}

function unroundedRows(rows: readonly Row[], columns: readonly Column[]): unknown[][] {
  const plain = (value: unknown): unknown => typeof value === "object" ? cellText(value, 17) : value;
  const parts = columns.flatMap(({ key, label: heading }): [string, (row: Row) => unknown][] => {
    const label = heading === undefined ? key : captionText(heading);
    if (!rows.some((row) => isEstimate(row[key]))) return [[label, (row) => plain(row[key])]];
    const end = (index: number) => (row: Row): unknown => isEstimate(row[key]) ? row[key].ci95?.[index] : "";
    const mean = (row: Row): unknown => isEstimate(row[key]) ? row[key].mean : plain(row[key]);
    return [[label, mean], [`${label} low`, end(0)], [`${label} high`, end(1)]];
  });
  return [parts.map(([label]) => label), ...rows.map((row) => parts.map(([, read]) => read(row)))];
}

/**
 * A table with one row for each object. A value may be text, a number, a boolean, a list or `{ mean, ci95 }`.
 *
 * @example
 * ```ts
 * import { table } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const scores = table([{ agent: "SARSA-P", mse: 0.25 }], { columns: { agent: "Agent", mse: "MSE" } });
 * assertEquals(await scores.toCsv(), "Agent,MSE\nSARSA-P,0.25\n");
 * ```
 */
export function table(rows: readonly object[], options?: TableOptions): Table {
  const failure = "Cannot make the table";
  if (!Array.isArray(rows) || rows.some((row) => typeof row !== "object" || row === null)) {
    throw wrongShape(`${failure}: the rows are ${describe(rows)}, expected an array of objects`);
  }
  const { caption, label, fold, digits, verdicts, columns: wanted } = parseOptions(entries, options, failure);
  for (const line of options?.verdicts ?? []) requireConsistent(line, failure);
  const columns = resolveColumns(rows, wanted as TableOptions["columns"], failure);
  const grid = (): Grid => ({ ...toGrid(rows, columns, digits), caption, label });
  const result: Table = {
    toMarkdown: () => gridToMarkdown(grid()),
    toLatex: () => gridToLatex(grid()),
    toCsv: async () => (await loadCsv()).csvText(unroundedRows(rows, columns)),
    save: (path) =>
      saveByExtension(path, "table", {
        ".md": result.toMarkdown,
        ".tex": result.toLatex,
        ".csv": async () => (await loadCsv()).markedForExcel(await result.toCsv()),
      }),
  };
  const whole = rows.length <= SHOWN_ROWS;
  const shown = (): Grid => {
    const note = `(the first ${SHOWN_ROWS} of ${formatNumber(rows.length)} rows)`;
    if (whole) return grid();
    return { ...toGrid(rows.slice(0, SHOWN_ROWS), columns, digits), caption: `${caption ?? ""} ${note}`.trim(), label };
  };
  const folded = (html: string): string =>
    fold ? `<details><summary>${escapeOutput(fold)}</summary>${html}</details>` : html;
  return displayable(result, () => gridToText(shown()), async (): Promise<Output> => ({
    "text/html": folded(gridToHtml(shown())),
    ...whole && { [FILES_TYPE]: { md: result.toMarkdown(), tex: result.toLatex(), csv: await result.toCsv() } },
    ...verdicts && { [VERDICTS_TYPE]: { version: VERDICTS_VERSION, rows: verdicts } },
  }));
}
