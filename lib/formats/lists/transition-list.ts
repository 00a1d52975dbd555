/** Transition lists: a row for each state, action and next state, with its probability and reward. */
import type { Mdp } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import type { Extras } from "../found.ts";
import { type ColumnRole, flagOf } from "../names.ts";
import { fault, type Reading, some, Tally } from "../reading.ts";
import type { Text } from "../text.ts";
import { NumberReader } from "./decimal-marks.ts";
import { findHeader, forEachRecord, type Header, unusedColumns } from "./header.ts";
import { keyOf } from "./labels.ts";
import { isBlank, parseNumber } from "./numbers.ts";
import { modelOfRows, Rows } from "./rows.ts";
import { Spellings } from "./spellings.ts";

const ROLES = ["state", "action", "next", "probability", "reward"] as const;
/** The header of a whole list, for messages. */
export const USUAL_HEADER = "state,action,next_state,probability,reward";
/** A column with more values than this does not tell models apart. */
const MOST_MODELS = 10_000;

/** The line that comes nearest to the header of a list. */
export function findListHeader(text: Text, reading: Reading): Header {
  return findHeader(text, ROLES, reading);
}

/** The columns that keep this from being a list. A column that is not understood may be the one that is missing. */
export function lackingFrom(header: Header, reading: Reading, hasRewards = false): ColumnRole[] {
  const { missing } = header;
  const isAllKnown = unusedColumns(header, reading).length === 0;
  const isChain = missing.includes("action");
  const isOptional = (role: ColumnRole): boolean =>
    role === "action" ||
    (role === "reward" && (isChain || isAllKnown || hasRewards || reading.rewards !== undefined)) ||
    (role === "probability" && !isChain && isAllKnown);
  return missing.filter((role) => !isOptional(role));
}

/** Says whether a row is among those that the option `select` keeps. */
function selector({ names, line }: Header, { select = new Map() }: Reading): (cells: string[]) => boolean {
  const tests = [...select].map(([name, value]) => {
    if (names.includes(name)) return { column: names.indexOf(name), key: keyOf(value, true) };
    throw fault(`there is no column ${describe(name)} to select by; it has ${some(names)}`, line);
  });
  return (cells) => tests.every(({ column, key }) => keyOf(cells[column] ?? "", true) === key);
}

/** Reads the rows, and notes in `others` the values of the columns that have no role. */
function readRows(text: Text, header: Header, rows: Rows, others: Map<number, Spellings>, reading: Reading): void {
  const { columns, names } = header;
  const numbers = new NumberReader(reading);
  const payoff = columns.reward === undefined ? "cost" : "reward";
  const isSelected = selector(header, reading);
  const terminal = new Tally();
  const ending = new Tally();
  forEachRecord(text, header, reading, (cells, line) => {
    if (!isSelected(cells)) return;
    const cell = (role: ColumnRole, ifNoColumn = ""): string =>
      columns[role] === undefined ? ifNoColumn : cells[columns[role]] ?? "";
    const required = (role: ColumnRole): string => {
      if (cell(role)) return cell(role);
      throw fault(`the cell under ${describe(names[columns[role]!])} is empty, in the row ${describe(cells)}`, line);
    };
    const state = required("state");
    const action = cell("action", "0");
    const next = cell("next");
    const chance = cell("probability", next || action ? "1" : "");
    const paid = cell(payoff, "0");
    const done = isBlank(cell("done")) ? false : flagOf(cell("done"));
    if (done === undefined) throw fault(`done is ${describe(cell("done"))}, expected true or false`, line);
    const isVoid = isBlank(chance) && (isBlank(next) || isBlank(paid));
    const isIdle = next === state && (isBlank(paid) || parseNumber(paid, ".") === 0);
    const isTerminal = isVoid ? isBlank(action) : !action && (done || isBlank(next) || isIdle);
    if (isTerminal) {
      terminal.add(() => state);
      rows.add(state, undefined, state, true, line);
    } else {
      // A row with nowhere to go ends the episode, unless it says that it does not.
      const isEnd = !isVoid && !next && (done || isBlank(cell("done")));
      if (isEnd && !done) ending.add(() => `line ${line}`);
      rows.add(state, action || required("action"), isVoid || isEnd ? state : required("next"), done || isEnd, line);
    }
    numbers.push(rows.probability, isTerminal ? "1" : isVoid ? "0" : chance, "probability", line);
    const isUnpaid = (isTerminal || rows.probability.data[rows.probability.length - 1] === 0) && isBlank(paid);
    if (payoff in columns) numbers.push(rows.reward, isUnpaid ? "0" : paid, payoff, line);
    for (const [column, values] of others) if (values.count <= MOST_MODELS) values.idOf(cells[column] ?? "");
  });
  if (rows.state.length === 0) {
    throw fault(reading.select?.size ? "no row is selected" : "there are no transitions below the header", header.line);
  }
  numbers.settle(header.delimiter);
  terminal.report(reading, "a row without an action ends the episode: ");
  ending.report(reading, "a row without a next state ends the episode: ");
  if (columns.probability === undefined) reading.notice("it has no probabilities, so each transition is certain");
}

/** Probabilities that sum to a whole number may be those of that many models. */
function severalModels(error: unknown, { names }: Header, others: Map<number, Spellings>): Error | undefined {
  const { sum = 0 } = error as { sum?: number };
  const models = Math.round(sum);
  if (models < 2 || Math.abs(sum - models) > 0.01 * models) return undefined;
  const [column, values] = [...others].find(([, { count }]) => count === models) ?? [];
  if (column === undefined) return undefined;
  return fault(
    `it holds ${models} models, told apart by the column ${describe(names[column])}; ` +
      `choose one with the option select (--select ${names[column]}=${values!.textOf(0)})`,
  );
}

/** Reads a model from the list under `header`. */
export function readTransitionList(
  text: Text,
  header: Header,
  reading: Reading,
  extras: Extras = {},
): Mdp {
  const lacking = lackingFrom(header, reading, extras.rewards !== undefined);
  if (lacking.length > 0) {
    const apart = lacking.includes("reward") ? ", or give the rewards with rewardFile (--reward-file)" : "";
    throw fault(
      `the header has no column ${lacking.join(" or ").replace("next", "next_state")}; ` +
        `it has ${
          header.names.slice(0, 20).join(", ")
        }. Name the column with the option rename (--rename OLD=NEW)${apart}`,
      header.line,
    );
  }
  const others = new Map(unusedColumns(header, reading).map((name) => [header.names.indexOf(name), new Spellings()]));
  const rows = new Rows();
  readRows(text, header, rows, others, reading);
  text.release?.();
  try {
    return modelOfRows(rows, { ...extras, isCost: "cost" in header.columns }, reading);
  } catch (error) {
    throw severalModels(error, header, others) ?? error;
  }
}
