/** Delimited text as rows of cells. */
// @ts-types="npm:@types/papaparse@5.5.3"
import Papa from "npm:papaparse@5.7.2";
import { fault } from "../reading.ts";
import { lineEnds, type Text } from "../text.ts";

/** A table must begin among this many lines from the top. */
export const LINES_SEARCHED = 200;
/** A quote that is still open after this many characters will never close. */
const LONGEST_QUOTE = 2 ** 20;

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

/** The cells of one line, up to the last that is not empty. */
export function splitLine(line: string, delimiter: string): string[] {
  return cellsOf(Papa.parse<string[]>(line, { delimiter, newline: "\n" }).data[0] ?? [], delimiter);
}

function* linesFrom(text: Text, firstLine: number): Generator<string> {
  let line = 1;
  for (const piece of text.pieces()) {
    let start = 0;
    for (; line < firstLine && piece.includes("\n", start); line++) start = piece.indexOf("\n", start) + 1;
    if (line === firstLine && start < piece.length) yield piece.slice(start) + (piece.endsWith("\n") ? "" : "\n");
  }
}

/** Calls `visit` with the cells of each row that has any, from `firstLine` on. */
export function forEachRow(
  text: Text,
  delimiter: string,
  firstLine: number,
  visit: (cells: string[], line: number) => void,
): void {
  let line = firstLine;
  let open = "";
  const badQuote = (): Error => fault("a quoted cell is not closed, or has text after its closing quote", line);
  for (const piece of linesFrom(text, firstLine)) {
    const lines = open + piece;
    // The last row is left out: it is empty, or its quoted cell goes on in the next piece.
    const { data, errors, meta }: Papa.ParseResult<string[]> = new Papa.Parser({ delimiter, newline: "\n" })
      .parse(lines, 0, true);
    const hasQuotes = lines.includes('"');
    for (const [index, row] of data.entries()) {
      if (errors[0]?.row === index) throw badQuote();
      const cells = cellsOf(row, delimiter);
      if (cells.length > 0) visit(cells, line);
      line += hasQuotes ? row.reduce((count, cell) => count + lineEnds(cell), 1) : 1;
    }
    open = hasQuotes ? lines.slice(meta.cursor) : "";
    if (open.length > LONGEST_QUOTE) throw badQuote();
  }
  if (open) throw badQuote();
}

/** One line of comma-separated text, for a table that came in another form. */
export function lineOfCells(cells: readonly string[]): string {
  const quoted = (cell: string): string => `"${cell.replaceAll('"', '""').replace(/[\r\n]+/g, " ")}"`;
  return `${Array.from(cells, (cell = "") => /[^\w.-]/.test(cell) ? quoted(cell) : cell).join()}\n`;
}

/** These lines as a text. */
export function textOfLines(lines: readonly string[]): Text {
  return {
    *pieces(): Generator<string> {
      for (let at = 0; at < lines.length; at += 1000) yield lines.slice(at, at + 1000).join("");
    },
  };
}
