/** Finds the header of a transition list, with its delimiter, and hands over the rows below it. */
// @ts-types="npm:@types/papaparse@5.5.3"
import Papa from "npm:papaparse@5.7.2";
import { describe } from "../../support/errors.ts";
import { type ColumnRole, roleOfColumn } from "../names.ts";
import { fault } from "../reading.ts";

const DELIMITERS = [",", ";", "\t", "|", " "];
/** The header must be among this many lines from the top. */
const LINES_SEARCHED = 200;
const REQUIRED = { state: "state", action: "action", next: "next_state", probability: "probability", reward: "reward" };

/** Where a list begins and how it is laid out. */
export interface Header {
  readonly delimiter: string;
  readonly line: number;
  /** Where in the text the header's line begins. */
  readonly start: number;
  /** The headings, up to the last that is not empty. */
  readonly names: readonly string[];
  readonly columns: Partial<Record<ColumnRole, number>>;
}

/** A cell without padding, or the quotes that padding hid from the parser. */
function cleaned(cell: string): string {
  const text = cell.trim();
  const isQuoted = text !== cell && text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

function cellsOf(row: string[], delimiter: string): string[] {
  const cells = (delimiter === " " ? row.filter(Boolean) : row).map(cleaned);
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function headerAt(text: string, start: number, line: number, delimiter: string): Header {
  // np.savetxt writes its header as a comment.
  const [row = []] = Papa.parse<string[]>(text.replace(/^#\s*/, ""), { delimiter, newline: "\n" }).data;
  const names = cellsOf(row, delimiter);
  const columns: Header["columns"] = {};
  names.forEach((name, index) => {
    const role = roleOfColumn(name);
    if (role) columns[role] ??= index;
  });
  return { delimiter, line, start, names, columns };
}

function missingFrom({ columns }: Header): string[] {
  const present = { ...columns, reward: columns.reward ?? columns.cost };
  return Object.entries(REQUIRED).filter(([role]) => present[role as ColumnRole] === undefined).map(([, name]) => name);
}

function requireDistinct({ names, columns, line }: Header): void {
  names.forEach((name, index) => {
    const role = roleOfColumn(name);
    const first = role && columns[role === "cost" && "reward" in columns ? "reward" : role];
    if (first === undefined || first === index) return;
    throw fault(
      `the columns ${describe(names[first])} and ${describe(name)} mean the same; rename or remove one`,
      line,
    );
  });
}

/** The first line that names all the columns of a transition list. Titles and notes above it are passed over. */
export function findHeader(text: string): Header {
  let best: Header | undefined;
  let start = 0;
  for (const [index, line] of text.split("\n", LINES_SEARCHED).entries()) {
    for (const delimiter of DELIMITERS) {
      const header = headerAt(line.slice(0, 10_000), start, index + 1, delimiter);
      if (!best || missingFrom(header).length < missingFrom(best).length) best = header;
    }
    if (missingFrom(best!).length === 0) break;
    start += line.length + 1;
  }
  const missing = missingFrom(best!);
  if (missing.length > 3) throw fault(`it has no header, expected a line such as ${Object.values(REQUIRED).join()}`, 1);
  if (missing.length > 0) {
    throw fault(
      `the header has no column ${missing.join(" or ")}; it has ${best!.names.slice(0, 20).join(", ")}`,
      best!.line,
    );
  }
  requireDistinct(best!);
  return best!;
}

/** Calls `visit` with the cells of each row below the header, except blanks, comments, totals and repeated headers. */
export function forEachRow(text: string, header: Header, visit: (cells: string[], line: number) => void): void {
  const { delimiter, names, columns } = header;
  const headerEnd = text.indexOf("\n", header.start);
  const body = headerEnd < 0 ? "" : text.slice(headerEnd + 1);
  let nextLine = header.line + 1;
  Papa.parse<string[]>(body, {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text at once, which takes many times its size.
    fastMode: false,
    step({ data, errors }): void {
      const line = nextLine++;
      const cells = cellsOf(data, delimiter);
      if (errors.length > 0) throw fault("a quoted cell is not closed, or has text after its closing quote", line);
      for (const cell of data) if (cell.includes("\n")) nextLine += cell.split("\n").length - 1;
      const probability = cells[columns.probability!];
      if (cells.length === 0 || probability === names[columns.probability!]) return;
      if (cells[0].startsWith("#") && !/^[\d.,]/.test(probability ?? "")) return;
      if (/^(?:total|sum)\w*:?$/i.test(cells[0]) && !cells[columns.action!] && !cells[columns.next!]) return;
      visit(cells, line);
    },
  });
}
