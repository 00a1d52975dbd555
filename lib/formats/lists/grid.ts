/** A block of numbers in delimited text, which may have labels above it and beside it. */
import { roleOfColumn } from "../names.ts";
import { firstLines, type Text } from "../text.ts";
import { forEachRow, LINES_SEARCHED, splitLine } from "./delimited.ts";
import { keyOf, wholeValue } from "./labels.ts";
import { isBlank, parseNumber } from "./numbers.ts";

/** Commas and spaces come last, since numbers may hold them. */
const DELIMITERS = ["\t", ";", "|", ",", " "];

const TOTAL = /^(?:total|sum):?$/i;

/** Where the numbers are. */
export interface Grid {
  readonly delimiter: string;
  readonly height: number;
  readonly width: number;
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
  /** The headings of further columns of text or totals, which are left out. */
  readonly unused: readonly string[];
  /** Calls `visit` with the cells of each row, without its label. Empty cells at the end are left off. */
  forEach(visit: (cells: string[], row: number, line: number) => void): void;
}

const isNumber = (cell: string): boolean =>
  !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));
const isText = (cell = ""): boolean => !isNumber(cell) && !isBlank(cell);
const isAside = ([first]: string[]): boolean => /^(?:[#%](?![A-Z/\d]+[!?]$)|sep=)/i.test(first) || TOTAL.test(first);
const isCorner = (cell: string): boolean => cell === "" || roleOfColumn(cell) === "state";

function areLabels(cells: readonly string[]): boolean {
  const isLabel = (cell: string): boolean => cell !== "" && (!isNumber(cell) || !Number.isNaN(wholeValue(cell)));
  return cells.every(isLabel) && new Set(cells).size === cells.length;
}

/** Whether a row is all numbers but for its label, or mostly so. */
function holdsNumbers(cells: string[]): boolean {
  const rest = cells.length > 1 ? cells.slice(1) : cells;
  const texts = cells.filter(isText).length;
  const isMostly = cells.filter(isNumber).length > 1 && 2 * texts <= cells.length;
  return !isAside(cells) && (isMostly || (rest.some(isNumber) && !rest.some(isText)));
}

interface Start {
  readonly delimiter: string;
  readonly line: number;
  /** The first rows of numbers. */
  readonly sample: string[][];
  /** The nearest row above: a header, or a title. */
  readonly above?: string[];
}

/** The first row of numbers, with the delimiter that makes it one. */
function findStart(text: Text): Start | undefined {
  const lines = firstLines(text, LINES_SEARCHED);
  const startWith = (delimiter: string, fewest: number): Start | undefined => {
    let above: string[] | undefined;
    for (const [index, line] of lines.entries()) {
      const cells = splitLine(line, delimiter);
      if (cells.length === 0) continue;
      // Empty cells at the end are left off, but the delimiters before them still show a row.
      const isRow = cells.length >= fewest || (delimiter !== " " && line.includes(delimiter) && !line.includes('"'));
      if (isRow && holdsNumbers(cells)) {
        const rows = lines.slice(index, index + 20).map((each) => splitLine(each, delimiter));
        return { delimiter, line: index + 1, sample: rows.filter((row) => row.length > 0 && !isAside(row)), above };
      }
      // np.savetxt writes its header as a comment, but any comment has spaces.
      if (delimiter !== " " || !isAside(cells)) above = splitLine(line.replace(/^#\s*/, ""), delimiter);
    }
  };
  return DELIMITERS.values().map((delimiter) => startWith(delimiter, 2)).find(Boolean) ?? startWith("\t", 1);
}

/** Under a header, labels may be in any column, beside notes or a count of the rows. This puts them first, alone. */
function arrangement(
  { sample, above = [] }: Start,
): { arrange(cells: string[]): string[]; heads?: string[]; unused: string[] } {
  const width = Math.max(...sample.map(({ length }) => length));
  const isTextColumn = (column: number): boolean =>
    sample.some((row) => isText(row[column])) && !sample.some((row) => isNumber(row[column] ?? ""));
  // R leaves out the first heading, and an empty last one is left off.
  const padded = isTextColumn(width - 1) && !isTextColumn(0) && !isCorner(above.at(-1) ?? "")
    ? [...above, ""]
    : ["", ...above];
  const heads = above.length === width - 1 ? padded : above;
  const texts = [...heads.keys()].filter(isTextColumn);
  if (width > 2 && TOTAL.test(heads.at(-1) ?? "")) texts.push(width - 1);
  if (heads.length !== width || texts.every((column) => column === 0)) return { arrange: (cells) => cells, unused: [] };
  const named = texts.filter((column) => !TOTAL.test(heads[column]));
  const labels = named.find((column) => isCorner(heads[column])) ?? named[0] ?? 0;
  const kept = [
    labels,
    ...heads.keys().filter((column) => heads[column] !== "" && column !== labels && !texts.includes(column)),
  ];
  // Cells beyond the header stay, to show as a row that is too long.
  const arrange = (cells: string[]): string[] => [...kept.map((column) => cells[column] ?? ""), ...cells.slice(width)];
  return {
    arrange,
    heads: arrange(heads),
    unused: texts.filter((column) => column !== labels).map((column) => heads[column]),
  };
}

/** Finds the block. If it should be square, its size tells labels that are numbers from entries. */
export function findGrid(text: Text, isSquare: boolean): Grid | undefined {
  const start = findStart(text);
  if (!start) return undefined;
  const { delimiter, line } = start;
  const { arrange, heads: above = start.above, unused } = arrangement(start);
  const forEachFrom = (first: number, visit: (cells: string[], line: number) => void): void =>
    forEachRow(text, delimiter, first, (cells, at) => isAside(cells) || visit(arrange(cells), at));
  const top = arrange(start.sample[0]);
  const firsts: string[] = [];
  let widest = 0;
  forEachFrom(line, (cells) => {
    firsts.push(cells[0]);
    widest = Math.max(widest, cells.length);
  });
  const keys = (labels: string[]): string => labels.map((label) => keyOf(label)).sort().join();
  const isMirrored = (top.length < widest || !isNumber(top[0])) && firsts.length === widest && widest > 1 &&
    areLabels(firsts.slice(1)) && keys(top.slice(1 - widest)) === keys(firsts.slice(1));
  const isTopHeader = isSquare
    ? isMirrored || (firsts.length === widest + 1 && widest > 1 && top.length === widest && areLabels(top))
    : isCorner(top[0]) && areLabels(top.slice(1));
  if (isTopHeader) firsts.shift();
  const fits = above && above.length >= widest - 1 && above.length <= Math.max(widest, firsts.length + 1);
  const header = isTopHeader ? top : fits ? above : undefined;
  const leavesRoom = isSquare
    ? firsts.length === widest - 1
    : header !== undefined && (isCorner(header[0]) || header.length < widest);
  const hasRowLabels = widest > 1 && areLabels(firsts) && (leavesRoom || firsts.some(isText));
  const width = Math.max(widest, hasRowLabels ? header?.length ?? 0 : 0) - Number(hasRowLabels);
  const labels = header?.slice(-width);
  return {
    delimiter,
    height: firsts.length,
    width,
    rowLabels: hasRowLabels ? firsts : undefined,
    columnLabels: labels?.length === width && areLabels(labels) ? labels : undefined,
    unused,
    forEach(visit): void {
      let row = 0;
      forEachFrom(line + Number(isTopHeader), (cells, at) => visit(hasRowLabels ? cells.slice(1) : cells, row++, at));
    },
  };
}
