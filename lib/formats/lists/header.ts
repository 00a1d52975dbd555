/** Finds the header of a table, with its delimiter, and hands over the rows below it. */
import { describe } from "../../support/errors.ts";
import { type ColumnRole, renamed, roleOfColumn } from "../names.ts";
import { fault, type Reading, some } from "../reading.ts";
import { firstLines, type Text } from "../text.ts";
import { forEachRow, LINES_SEARCHED, splitLine } from "./delimited.ts";

const DELIMITERS = [",", ";", "\t", "|", " "];

/** Where a table begins and how it is laid out. */
export interface Header {
  readonly delimiter: string;
  readonly line: number;
  /** The headings, up to the last that is not empty. */
  readonly names: readonly string[];
  readonly roles: readonly (ColumnRole | undefined)[];
  readonly columns: Partial<Record<ColumnRole, number>>;
  /** The roles that were looked for and are not there. A cost stands in for a reward. */
  readonly missing: readonly ColumnRole[];
}

/** The first line that names most of the `wanted` columns. Titles and notes above it are passed over. */
export function findHeader(text: Text, wanted: readonly ColumnRole[], reading: Reading): Header {
  let best: Header | undefined;
  for (const [index, line] of ["", ...firstLines(text, LINES_SEARCHED)].entries()) {
    for (const delimiter of DELIMITERS) {
      // np.savetxt writes its header as a comment.
      const names = splitLine(line.slice(0, 10_000).replace(/^#\s*/, ""), delimiter);
      const roles = names.map((name) => roleOfColumn(renamed(name, reading)));
      const missing = wanted.filter((role) => !roles.includes(role) && !(role === "reward" && roles.includes("cost")));
      if (best && missing.length >= best.missing.length) continue;
      const columns = Object.fromEntries(roles.flatMap((role) => role ? [[role, roles.indexOf(role)]] : []));
      best = { delimiter, line: index, names, roles, columns, missing };
    }
    if (best!.missing.length === 0) break;
  }
  return best!;
}

function requireDistinct({ names, roles, columns, line }: Header): void {
  roles.forEach((role, index) => {
    const first = role && columns[role === "cost" && "reward" in columns ? "reward" : role];
    if (first === undefined || first === index) return;
    throw fault(
      `the columns ${describe(names[first])} and ${describe(names[index])} mean the same; ` +
        "remove one, or give it another name with the option rename (--rename OLD=NEW)",
      line,
    );
  });
}

/** The headings of the columns that have no role. */
export function unusedColumns({ names, roles }: Header, { select }: Reading): string[] {
  return names.filter((name, index) => name && !roles[index] && !select?.has(name));
}

/** Whether each row begins with a name of its own that has no heading, as R's write.table has it. */
function hasRowNames(text: Text, { delimiter, line, names }: Header): boolean {
  const [heading, ...lines] = firstLines(text, line + LINES_SEARCHED).slice(line - 1);
  const rows = lines.map((each) => splitLine(each, delimiter)).filter(([first]) => first && !first.startsWith("#"));
  const widest = Math.max(...rows.map(({ length }) => length));
  const below = rows.filter(([first]) => first !== names[0] && !isTotal(first));
  if (widest !== names.length + 1 || new Set(below.map(([first]) => first)).size < below.length) return false;
  if (below.filter(({ length }) => length === widest).length <= below.length / 2) return false;
  // Between commas, one more cell may as well come from a decimal comma.
  const isCounted = below.length > 1 && below.every(([first], index) => Number(first) === index + 1);
  return delimiter !== "," || heading.startsWith('"') || isCounted;
}

/** Whether a row's first cell calls it a row of totals. */
export function isTotal(cell: string): boolean {
  return /^(?:total|sum)\w*:?$/i.test(cell);
}

/** Calls `visit` with the cells of each row below the header, except blanks, comments, totals and repeated headers. */
export function forEachRecord(
  text: Text,
  header: Header,
  reading: Reading,
  visit: (cells: string[], line: number) => void,
): void {
  const { delimiter, names, columns } = header;
  requireDistinct(header);
  const numeric = columns.probability ?? columns.reward ?? columns.cost;
  const isNamed = hasRowNames(text, header);
  if (isNamed) reading.notice("each row has one cell more than the header, so its first was taken to be a row name");
  const unused = unusedColumns(header, reading);
  if (unused.length > 0) reading.notice(`these columns are not used: ${some(unused)}`);
  const isRepeat = (row: string[]): boolean =>
    numeric === undefined ? row.join() === names.join() : row[numeric] === names[numeric];
  forEachRow(text, delimiter, header.line + 1, (row, line) => {
    const cells = isNamed ? row.slice(1) : row;
    if (isRepeat(row) || (row[0].startsWith("#") && !/^-?[\d.,]/.test(cells[numeric!] ?? ""))) return;
    const isBare = !cells[columns.action!] && !cells[columns.next!];
    // Where a state is all that a row names, "summer" is a state.
    const namesMore = "action" in columns || "next" in columns;
    if (isBare && isTotal(row[0]) && (namesMore || /^total:?$/i.test(row[0]))) return;
    if (cells.length > names.length) {
      const hint = delimiter === "," ? "; a cell with a comma in it needs quotes" : "";
      throw fault(`the row has ${cells.length} cells, expected ${names.length} as in the header${hint}`, line);
    }
    visit(cells, line);
  });
}
