/** Tells a transition list from a chain's matrix, and both from text that is neither. */
import type { Mdp } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import { fault, FORMATS_READ, type Reading, some } from "../reading.ts";
import { firstLines, type Text } from "../text.ts";
import { NumberReader } from "./decimal-marks.ts";
import { LINES_SEARCHED, splitLine } from "./delimited.ts";
import { findGrid, type Grid } from "./grid.ts";
import { keyOf } from "./labels.ts";
import { isBlank } from "./numbers.ts";
import { modelOfRows, Rows } from "./rows.ts";
import { findListHeader, lackingFrom, readTransitionList, USUAL_HEADER } from "./transition-list.ts";

/** PRISM's .tra file begins with counts: of states, of choices if there are actions, and of transitions. */
function refusePrism(text: Text): void {
  const lines = firstLines(text, LINES_SEARCHED).filter((line) => /^[^#]/.test(line.trim()));
  const [counts, ...rows] = lines.map((line) => line.trim().split(/\s+/));
  if (!/^\d+ \d+(?: \d+)?$/.test(counts?.join(" ")) || rows.length === 0) return;
  const isCounted = rows.length === Number(counts.at(-1)) ||
    (lines.length > 100 && rows.length < Number(counts.at(-1)));
  if (!isCounted || !rows.every((row) => row.length > counts.length && Number(row[0]) < Number(counts[0]))) return;
  const label = rows.some((row) => row.length > counts.length + 1) ? " label" : "";
  const header = `state ${counts.length === 3 ? "action " : ""}next_state probability${label}`;
  throw fault(
    `it is in PRISM's explicit format (.tra); to make it a transition list, replace its line of counts by "${header}"`,
  );
}

/** The states of the rows and of the columns. Where both have labels, the order of the columns does not matter. */
function statesOf({ rowLabels, columnLabels, height }: Grid, reading: Reading): (readonly string[])[] {
  const rows = rowLabels ?? columnLabels ?? Array.from({ length: height }, (_, state) => String(state));
  if (!rowLabels && columnLabels) reading.notice(`the states are named by the first row: ${some(columnLabels)}`);
  if (!rowLabels || !columnLabels) return [rows, rows];
  const known = new Set(rows.map((label) => keyOf(label)));
  const strange = columnLabels.filter((label) => !known.has(keyOf(label)));
  if (strange.length === 0) return [rows, columnLabels];
  if (strange.length < height) throw fault(`the column ${describe(strange[0])} is none of the rows ${some(rows)}`);
  reading.notice(`the columns ${some(columnLabels)} were taken to be the states ${some(rows)}, in this order`);
  return [rows, rows];
}

function readMatrix(grid: Grid, reading: Reading): Mdp {
  if (grid.unused.length > 0) reading.notice(`these columns are not used: ${some(grid.unused)}`);
  const [from, to] = statesOf(grid, reading);
  const rows = new Rows();
  const numbers = new NumberReader(reading);
  let hasBlanks = false;
  grid.forEach((cells, row, line) => {
    for (let column = 0; column < grid.width; column++) {
      const isMissing = isBlank(cells[column] ?? "");
      const cell = isMissing ? "0" : cells[column];
      hasBlanks ||= isMissing;
      // One entry is kept even if it is 0, so that the state has a row.
      if (column > 0 && /^0(?:[.,]0*)?(?:e\+00)?$/.test(cell)) continue;
      rows.add(from[row], "0", to[column], false, line);
      numbers.push(rows.probability, cell, "probability", line);
    }
  });
  numbers.settle(grid.delimiter);
  if (hasBlanks) reading.notice("empty cells were taken to be 0");
  return modelOfRows(rows, {}, reading);
}

/** Whether the grid is a chain's matrix. Beside other text it may be the tail of a list, unless its labels agree. */
function isMatrix(grid: Grid): boolean {
  if (grid.width !== grid.height || (grid.width === 1 && grid.rowLabels && !grid.columnLabels)) return false;
  return grid.unused.length === 0 || (grid.columnLabels?.every((label) => grid.rowLabels?.includes(label)) ?? false);
}

/** Whether the first lines have as many cells each, and enough for a list. */
function isTabular(text: Text): boolean {
  const lines = firstLines(text, 20).filter((line) => /^[^#]/.test(line.trim()));
  return [",", ";", "\t", " "].some((delimiter) => {
    const [width, ...others] = new Set(lines.map((line) => splitLine(line, delimiter).length));
    return width > 1 && others.length === 0;
  });
}

/** Whether the text has the header of a list, or is a square of numbers. */
export function holdsModel(text: Text, reading: Reading): boolean {
  const { missing } = findListHeader(text, reading);
  if (!missing.some((role) => role === "state" || role === "next" || role === "probability")) return true;
  const grid = missing.includes("reward") ? findGrid(text, true) : undefined;
  return grid !== undefined && grid.width > 1 && isMatrix(grid);
}

/** Reads a model from delimited text. */
export function readTable(text: Text, reading: Reading): Mdp {
  const header = findListHeader(text, reading);
  const { missing, columns } = header;
  if (lackingFrom(header, reading).length === 0 || missing.length < 2) return readTransitionList(text, header, reading);
  refusePrism(text);
  // A matrix may have states called s0 and s1, but hardly one called probability beside them.
  const hasHeadings = missing.length < 4;
  const grid = hasHeadings && "probability" in columns ? undefined : findGrid(text, true);
  if (grid && isMatrix(grid)) return readMatrix(grid, reading);
  if (hasHeadings) return readTransitionList(text, header, reading);
  if (!isTabular(text)) throw fault(`it is not a table of transitions, expected ${FORMATS_READ}`);
  const size = grid ? `, with ${grid.height} rows of ${grid.width}` : "";
  throw fault(
    `it has no header, expected a line such as ${USUAL_HEADER} (--rename OLD=NEW reads other headings); ` +
      `nor is it a square matrix${size}`,
    1,
  );
}
