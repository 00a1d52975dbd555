/** Transition lists in CSV or TSV: a row for each state, action and next state, with its probability and reward. */
import { MAX_STATES, type Mdp } from "../../mdp/mdp.ts";
import { describe, isInputError } from "../../support/errors.ts";
import { assemble, requireModelSize } from "../assemble.ts";
import { flagOf } from "../names.ts";
import { fault, type Reading, some } from "../reading.ts";
import { NumberReader } from "./decimal-marks.ts";
import { findHeader, forEachRow, type Header } from "./delimited.ts";
import { numberLabels, Spellings } from "./labels.ts";

/** The list, column by column. States and actions are still numbered by spelling. */
class Rows {
  readonly states = new Spellings();
  readonly actions = new Spellings();
  readonly state: number[] = [];
  readonly action: number[] = [];
  readonly next: number[] = [];
  readonly probability: number[] = [];
  readonly reward: number[] = [];
  readonly done: boolean[] = [];
  readonly line: number[] = [];
}

function readRows(text: string, header: Header, reading: Reading): Rows {
  const { columns, names, delimiter } = header;
  const rows = new Rows();
  const numbers = new NumberReader(reading);
  const payoff = columns.reward === undefined ? "cost" : "reward";
  forEachRow(text, header, (cells, line) => {
    if (cells.length > names.length) {
      const hint = delimiter === "," ? "; a cell with a comma in it needs quotes" : "";
      throw fault(`the row has ${cells.length} cells, expected ${names.length} as in the header${hint}`, line);
    }
    const label = (role: "state" | "action" | "next"): string => {
      if (cells[columns[role]!]) return cells[columns[role]!];
      throw fault(`the cell under ${describe(names[columns[role]!])} is empty, in the row ${describe(cells)}`, line);
    };
    if (rows.states.texts.length >= MAX_STATES - 1) throw fault(`it reaches the limit of ${MAX_STATES} states`, line);
    rows.state.push(rows.states.idOf(label("state")));
    rows.action.push(rows.actions.idOf(label("action")));
    rows.next.push(rows.states.idOf(label("next")));
    numbers.push(rows.probability, cells[columns.probability!] ?? "", "probability", line);
    numbers.push(rows.reward, cells[columns[payoff]!] ?? "", payoff, line);
    rows.line.push(line);
    if (columns.done === undefined) return;
    const done = flagOf(cells[columns.done] ?? "");
    if (done === undefined) throw fault(`done is ${describe(cells[columns.done])}, expected true or false`, line);
    rows.done.push(done);
  });
  if (rows.line.length === 0) throw fault("there are no transitions below the header", header.line);
  numbers.settle(delimiter);
  const unused = names.filter((name, index) => name && !Object.values(columns).includes(index));
  if (unused.length > 0) reading.notice(`these columns are not used: ${some(unused)}`);
  if (payoff === "cost") {
    for (let row = 0; row < rows.reward.length; row++) rows.reward[row] = 0 - rows.reward[row];
    reading.notice("each reward is minus the cost that the file gives");
  }
  return rows;
}

function modelOf(rows: Rows, reading: Reading): Mdp {
  const states = numberLabels(rows.states.texts, rows.state, reading);
  const actions = numberLabels(rows.actions.texts, rows.action, reading);
  requireModelSize(states.count, actions.count);
  // The rows of each pair form a linked list, in the file's order.
  const firstRow = new Int32Array(states.count * actions.count).fill(-1);
  const nextRow = new Int32Array(rows.line.length);
  const hasRows = new Uint8Array(states.count);
  const final: string[] = [];
  for (let row = nextRow.length - 1; row >= 0; row--) {
    const s = states.indexOf[rows.state[row]];
    const pair = s * actions.count + actions.indexOf[rows.action[row]];
    nextRow[row] = firstRow[pair];
    firstRow[pair] = row;
    hasRows[s] = 1;
  }
  hasRows.forEach((has, s) => has || final.push(states.names?.[s] ?? String(s)));
  if (final.length > 0) reading.notice(`a state without rows of its own ends the episode: ${some(final)}`);
  return assemble({
    states: states.count,
    actions: actions.count,
    stateNames: states.names,
    actionNames: actions.names,
    lineOf: (s, a) => rows.line[firstRow[s * actions.count + a]],
    outcomes(s, a, add): void {
      if (!hasRows[s] && a === 0) add("end", 1, 0);
      for (let row = firstRow[s * actions.count + a]; row >= 0; row = nextRow[row]) {
        add(rows.done[row] ? "end" : states.indexOf[rows.next[row]], rows.probability[row], rows.reward[row]);
      }
    },
  }, reading);
}

/** Reads a model from a transition list. Names that differ only in case are one, unless that breaks the model. */
export function readTransitionList(text: string, reading: Reading): Mdp {
  const rows = readRows(text, findHeader(text), reading);
  const attempt = (matchCase?: boolean): Mdp => {
    const notices: string[] = [];
    const mdp = modelOf(rows, { ...reading, matchCase, notice: (message) => notices.push(message) });
    for (const message of notices) reading.notice(message);
    return mdp;
  };
  try {
    return attempt(reading.matchCase);
  } catch (error) {
    if (!isInputError(error) || reading.matchCase !== undefined) throw error;
    try {
      return attempt(true);
    } catch {
      throw error;
    }
  }
}
