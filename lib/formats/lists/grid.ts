/** A block of numbers in delimited text, which may have labels above it and beside it. */
import { roleOfColumn } from "../names.ts";
import { firstLines, type Text } from "../text.ts";
import { forEachRow, LINES_SEARCHED, splitLine } from "./delimited.ts";
import { keyOf, wholeValue } from "./labels.ts";
import { isBlank, parseNumber } from "./numbers.ts";

/** Commas and spaces come last, since numbers may hold them. */
const DELIMITERS = ["\t", ";", "|", ",", " "];

/** Where the numbers are. */
export interface Grid {
  readonly delimiter: string;
  readonly height: number;
  readonly width: number;
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
  /** Calls `visit` with the cells of each row, without its label. Empty cells at the end are left off. */
  forEach(visit: (cells: string[], row: number, line: number) => void): void;
}

const isNumber = (cell: string): boolean =>
  !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));
const isAside = ([first]: string[]): boolean => /^(?:[#%]|sep=|(?:total|sum):?$)/i.test(first);

function areLabels(cells: readonly string[]): boolean {
  const isLabel = (cell: string): boolean => cell !== "" && (!isNumber(cell) || !Number.isNaN(wholeValue(cell)));
  return cells.every(isLabel) && new Set(cells).size === cells.length;
}

interface Start {
  readonly delimiter: string;
  readonly line: number;
  readonly top: string[];
  /** The nearest row above: a header, or a title. */
  readonly above?: string[];
}

/** The first row of numbers, with the delimiter that makes it one. */
function findStart(text: Text): Start | undefined {
  const lines = firstLines(text, LINES_SEARCHED);
  const holdsNumbers = (cells: string[]): boolean =>
    cells.some(isNumber) && cells.every((cell) => isNumber(cell) || isBlank(cell));
  const startWith = (delimiter: string, fewest: number): Start | undefined => {
    let above: string[] | undefined;
    for (const [index, line] of lines.entries()) {
      const cells = splitLine(line, delimiter);
      // Empty cells at the end are left off, but the delimiters before them still show a row.
      const isRow = cells.length >= fewest || (delimiter !== " " && line.includes(delimiter) && !line.includes('"'));
      const numbers = cells.length > 1 ? cells.slice(1) : cells;
      if (cells.length === 0) continue;
      if (isRow && !isAside(cells) && holdsNumbers(numbers)) return { delimiter, line: index + 1, top: cells, above };
      // np.savetxt writes its header as a comment.
      above = splitLine(line.replace(/^#\s*/, ""), delimiter);
    }
  };
  return DELIMITERS.values().map((delimiter) => startWith(delimiter, 2)).find(Boolean) ?? startWith("\t", 1);
}

/** Finds the block. If it should be square, its size tells labels that are numbers from entries. */
export function findGrid(text: Text, isSquare: boolean): Grid | undefined {
  const start = findStart(text);
  if (!start) return undefined;
  const { delimiter, line, top, above } = start;
  const firsts: string[] = [];
  let widest = 0;
  forEachRow(text, delimiter, line, (cells) => {
    if (isAside(cells)) return;
    firsts.push(cells[0]);
    widest = Math.max(widest, cells.length);
  });
  const isCorner = (cell: string): boolean => cell === "" || roleOfColumn(cell) === "state";
  const keys = (labels: string[]): string => labels.map((label) => keyOf(label)).sort().join();
  const isMirrored = (top.length < widest || !isNumber(top[0])) && firsts.length === widest && widest > 1 &&
    areLabels(firsts.slice(1)) && keys(top.slice(1 - widest)) === keys(firsts.slice(1));
  const isTopHeader = isSquare
    ? isMirrored || (firsts.length === widest + 1 && widest > 1 && top.length === widest && areLabels(top))
    : isCorner(top[0]) && areLabels(top.slice(1));
  if (isTopHeader) firsts.shift();
  const fits = above && above.length >= widest - 1 && above.length <= Math.max(widest, firsts.length + 1);
  const header = isTopHeader ? top : fits ? above : undefined;
  const hasRowLabels = areLabels(firsts) && widest > 1 && (
    firsts.some((cell) => !isNumber(cell) && !isBlank(cell)) ||
    (isSquare ? firsts.length === widest - 1 : header !== undefined && (isCorner(header[0]) || header.length < widest))
  );
  const width = Math.max(widest, hasRowLabels ? header?.length ?? 0 : 0) - Number(hasRowLabels);
  const labels = header?.slice(-width);
  return {
    delimiter,
    height: firsts.length,
    width,
    rowLabels: hasRowLabels ? firsts : undefined,
    columnLabels: labels?.length === width && areLabels(labels) ? labels : undefined,
    forEach(visit): void {
      let row = 0;
      forEachRow(text, delimiter, line + Number(isTopHeader), (cells, at) => {
        if (!isAside(cells)) visit(hasRowLabels ? cells.slice(1) : cells, row++, at);
      });
    },
  };
}
