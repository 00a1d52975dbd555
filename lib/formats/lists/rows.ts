/** Transitions between labelled states, one a row, from which a model is made. */
import { MAX_STATES, type Mdp } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import { assemble } from "../assemble.ts";
import { Column, release } from "../column.ts";
import { labelText } from "../finder.ts";
import { type Extras, type Keyed, requireModelSize } from "../found.ts";
import { attempt, fault, type Reading } from "../reading.ts";
import { numberLabels } from "./labels.ts";
import { Spellings } from "./spellings.ts";

const NO_ACTION = -1;

/** The rows, column by column. States and actions are still numbered by spelling. */
export class Rows {
  readonly states = new Spellings();
  readonly actions = new Spellings();
  readonly state = new Column(Int32Array);
  readonly action = new Column(Int32Array);
  readonly next = new Column(Int32Array);
  readonly done = new Column(Uint8Array);
  /** The caller adds to these two. Rewards may be left out altogether. */
  readonly probability = new Column(Float64Array);
  readonly reward = new Column(Float64Array);
  /** States that come first in the order, whether or not they have rows. */
  listed: readonly string[] = [];
  /** Whether another numbering may be tried, for which the labels' columns must be kept. */
  isInDoubt = false;
  /** Pairs of a row and its line, for each row that does not lie on the line below the one before. */
  readonly #jumps = new Column(Int32Array);
  #lastLine = NaN;

  /** Adds a row's labels. One without an action says that its state is terminal. */
  add(state: string, action: string | undefined, next: string, done: boolean, line: number): void {
    if (this.states.count >= MAX_STATES - 1) throw fault(`it reaches the limit of ${MAX_STATES} states`, line);
    if (line !== this.#lastLine + 1) {
      this.#jumps.push(this.state.length);
      this.#jumps.push(line);
    }
    this.#lastLine = line;
    this.state.push(this.states.idOf(state));
    this.action.push(action === undefined ? NO_ACTION : this.actions.idOf(action));
    this.next.push(this.states.idOf(next));
    this.done.push(Number(done));
  }

  lineOf(row: number): number | undefined {
    const jumps = this.#jumps.data;
    let at = this.#jumps.length - 2;
    while (at >= 0 && jumps[at] > row) at -= 2;
    return at < 0 ? undefined : jumps[at + 1] + row - jumps[at];
  }
}

/** The ids of the labels that a key lists, if the rows use those labels and not places among them. */
function listedIds(list: Keyed | undefined, spellings: Spellings): number[] | undefined {
  const labels = Array.isArray(list?.value) ? list.value.map(labelText) : [];
  return labels.some((label) => spellings.find(label) >= 0) ? labels.map((label) => spellings.idOf(label)) : undefined;
}

/** The order that the keys `states` and `actions` give. */
interface Order {
  readonly states: readonly number[];
  readonly actions?: readonly number[];
}

function build(rows: Rows, order: Order, extras: Extras, reading: Reading): Mdp {
  const [state, next] = reading.transpose ? [rows.next, rows.state] : [rows.state, rows.next];
  const states = numberLabels(rows.states, [order.states, rows.state.values()], reading);
  const actions = numberLabels(rows.actions, [order.actions ?? [], rows.action.values()], reading);
  rows.isInDoubt ||= states.isInDoubt || actions.isInDoubt;
  requireModelSize(states.count, actions.count);
  // The rows of each pair form a linked list, in the file's order. Links count from 1, so 0 ends a list.
  const firstRow = new Int32Array(states.count * actions.count);
  const nextRow = new Int32Array(state.length);
  const rowCounts = new Int32Array(states.count);
  for (const id of state.values()) rowCounts[states.indexOf[id]]++;
  for (let row = nextRow.length - 1; row >= 0; row--) {
    const s = states.indexOf[state.data[row]];
    const action = rows.action.data[row];
    if (action === NO_ACTION && rowCounts[s] > 1) {
      const name = describe(rows.states.textOf(state.data[row]));
      throw fault(`a row without an action makes the state ${name} terminal, but it has other rows`, rows.lineOf(row));
    }
    const pair = s * actions.count + (action === NO_ACTION ? 0 : actions.indexOf[action]);
    nextRow[row] = firstRow[pair];
    firstRow[pair] = row + 1;
  }
  const capacity = rowCounts.reduce((sum, count) => sum + Math.max(count, 1), 0);
  release(rowCounts);
  if (!rows.isInDoubt) release(state.data, rows.action.data);
  if (!rows.isInDoubt && !states.names) rows.states.release();
  const { probability: { data: probability }, reward: { data: reward }, done: { data: done } } = rows;
  const hasRewards = rows.reward.length > 0;
  return assemble({
    ...extras,
    states: states.count,
    actions: actions.count,
    stateNames: states.names,
    actionNames: actions.names,
    hasRewards,
    capacity,
    lineOf: (s, a) => rows.lineOf(firstRow[s * actions.count + a] - 1),
    outcomes(s, a, add): void {
      for (let row = firstRow[s * actions.count + a] - 1; row >= 0; row = nextRow[row] - 1) {
        add(states.indexOf[next.data[row]], probability[row], hasRewards ? reward[row] : 0, done[row] === 1);
      }
    },
    release(): void {
      rows.isInDoubt = false;
      release(firstRow, nextRow, next.data, probability, reward, done, states.indexOf);
    },
  }, reading);
}

/** The model of these rows. Labels that differ only in case or in zeros are parted or joined as the model needs. */
export function modelOfRows(rows: Rows, given: Extras, reading: Reading): Mdp {
  const { stateNames, actionNames } = given;
  const stateList = stateNames ? { key: "stateNames", value: stateNames } : given.stateList;
  const actionList = actionNames ? { key: "actionNames", value: actionNames } : given.actionList;
  const byKey = listedIds(stateList, rows.states);
  const states = [...byKey ?? [], ...rows.listed.map((state) => rows.states.idOf(state))];
  const order = { states, actions: listedIds(actionList, rows.actions) };
  const extras = {
    ...given,
    stateList: byKey ? undefined : stateList,
    actionList: order.actions ? undefined : actionList,
  };
  rows.states.close();
  let firstError: Error | undefined;
  for (const matchZeros of reading.matchZeros === undefined ? [undefined, false, true] : [reading.matchZeros]) {
    for (const matchCase of reading.matchCase === undefined ? [false, true] : [reading.matchCase]) {
      const tried = attempt((how) => build(rows, order, extras, how), { ...reading, matchCase, matchZeros });
      if (!tried.error) {
        for (const message of tried.notices) reading.notice(message);
        return tried.result;
      }
      firstError ??= tried.error;
      if (!rows.isInDoubt) throw firstError;
    }
  }
  throw firstError;
}
