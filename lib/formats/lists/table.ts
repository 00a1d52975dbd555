/** Tells a transition list from a chain's matrix, and both from text that is neither. */
import type { Mdp } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import { fault, FORMATS_READ, type Reading, some } from "../reading.ts";
import { firstLines, type Text } from "../text.ts";
import { NumberReader } from "./decimal-marks.ts";
import { LINES_SEARCHED } from "./delimited.ts";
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

/** Whether the text has the header of a list, or is a square of numbers. */
export function holdsModel(text: Text, reading: Reading): boolean {
  const { missing } = findListHeader(text, reading);
  if (!missing.some((role) => role === "state" || role === "next" || role === "probability")) return true;
  const grid = missing.includes("reward") ? findGrid(text, true) : undefined;
  return grid !== undefined && grid.width > 1 && grid.width === grid.height;
}

/** Reads a model from delimited text. */
export function readTable(text: Text, reading: Reading): Mdp {
  const header = findListHeader(text, reading);
  const { missing, columns } = header;
  const readList = (): Mdp => readTransitionList(text, header, reading);
  const isList = lackingFrom(header, reading).length === 0 || missing.length < 2;
  if (isList) return readList();
  refusePrism(text);
  const grid = findGrid(text, true);
  // A matrix may have states called s0 and s1, but hardly one called probability.
  const isMatrix = grid && grid.width === grid.height && !("probability" in columns && missing.length < 4);
  if (isMatrix && (grid.width > 1 || !grid.rowLabels)) return readMatrix(grid, reading);
  if (missing.length < 4) return readList();
  let isEven = grid !== undefined;
  grid?.forEach((cells) => {
    isEven &&= cells.length === grid.width;
  });
  if (!isEven) throw fault(`it is not a table of transitions, expected ${FORMATS_READ}`);
  throw fault(
    `it has no header, expected a line such as ${USUAL_HEADER}; ` +
      `nor is it a square matrix, with its ${grid!.height} rows of ${grid!.width} numbers`,
    1,
  );
}
