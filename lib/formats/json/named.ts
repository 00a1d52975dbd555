/** Nested tables with names for keys: `P[state][action][next]`, `P[state][next]`, or a list of outcomes for each pair. */
import type { Mdp } from "../../mdp/mdp.ts";
import { describe, isInputError } from "../../support/errors.ts";
import { labelsIn, labelText } from "../finder.ts";
import type { Extras } from "../found.ts";
import { modelOfRows, Rows } from "../lists/rows.ts";
import { type ColumnRole, flagOf, renamed, roleOfColumn } from "../names.ts";
import { fault, type Reading, some } from "../reading.ts";
import { type JsonDocument, type JsonPath, numberOf } from "./json.ts";
import { isKeyed } from "./values.ts";

type Table = Record<string, unknown>;
type Fields = Partial<Record<ColumnRole, unknown>>;

interface Outcome extends Fields {
  /** The keys above it: one for a chain, and else two. */
  readonly path: readonly string[];
}

const isEmpty = (value: unknown): boolean =>
  value === null || (typeof value === "object" && !Object.keys(value).length);
const isNumber = (value: unknown): boolean => !Number.isNaN(numberOf(value));

/** Whether one of the `labels` comes up within this table, as a key or as text. */
export function mentions(table: Table, labels: ReadonlySet<string> = new Set(Object.keys(table))): boolean {
  const holds = (value: unknown, depth: number): boolean => {
    if (typeof value === "string") return labels.has(value);
    if (depth === 0 || !(isKeyed(value) || Array.isArray(value))) return false;
    return Object.entries(value).some(([key, part]) => (isKeyed(value) && labels.has(key)) || holds(part, depth - 1));
  };
  const parts = Object.values(table);
  return parts.every((part) => isKeyed(part) || isEmpty(part)) && parts.some((part) => holds(part, 3));
}

/** A table whose keys are pairs or transitions, such as "(s, a)", with a level for each of their parts. */
function nested(table: Table): Table {
  const paths = Object.keys(table).map((key) => key.length > 1000 ? [key] : labelsIn(key));
  const isFlat = paths.every(({ length }) => length === 3) && Object.values(table).every(isNumber);
  const isByPair = paths.every(({ length }) => length === 2) && !mentions(table) &&
    mentions(table, new Set(paths.map(([state]) => state)));
  if (!isFlat && !isByPair) return table;
  const result: Table = Object.create(null);
  Object.values(table).forEach((value, index) => {
    let level = result;
    for (const label of paths[index].slice(0, -1)) {
      level[label] ??= Object.create(null);
      level = level[label] as Table;
    }
    level[paths[index].at(-1)!] = value;
  });
  return result;
}

/** Lists the outcomes of a table. */
class OutcomeLister {
  readonly outcomes: Outcome[] = [];
  readonly unused = new Set<string>();
  readonly #states: string[];

  constructor(private readonly table: Table, private readonly reading: Reading) {
    this.#states = Object.keys(table);
    for (const [state, body] of Object.entries(table)) {
      const isChain = !isKeyed(body) ||
        Object.values(body).some((part) => typeof part === "number" || this.#isChance(part));
      if (isEmpty(body)) continue;
      if (isChain) this.#list([state], body);
      else for (const [action, outcomes] of Object.entries(body as Table)) this.#list([state, action], outcomes);
    }
  }

  /** "1/3" is a probability, unless a state has that name. */
  #isChance(value: unknown): boolean {
    return typeof value === "string" && isNumber(value) && !Object.hasOwn(this.table, value);
  }

  #fieldsOf(record: Table): Fields {
    const fields: Fields = {};
    for (const [name, value] of Object.entries(record)) {
      const role = roleOfColumn(renamed(name, this.reading));
      if (role && role !== "action") fields[role] = value;
      else this.unused.add(name);
    }
    return { ...fields, next: fields.next ?? fields.state };
  }

  /** Whether a record is one outcome, such as { next, reward }, and not the probabilities of next states. */
  #isOutcome(record: Table): boolean {
    const names = Object.keys(record);
    const next = names.find((name) => roleOfColumn(name) === "next");
    if (next === undefined || names.some((name) => Object.hasOwn(this.table, name))) return false;
    const hasField = names.some((name) => ["reward", "cost", "probability"].includes(roleOfColumn(name)!));
    return hasField || (typeof record[next] === "string" && !this.#isChance(record[next]));
  }

  #tupleOf([first, second, reward, done]: unknown[]): Fields {
    const isNextFirst = Array.isArray(first) || (typeof first === "string" && !this.#isChance(first));
    return isNextFirst
      ? { next: first, probability: second, reward, done }
      : { probability: first, next: second, reward, done };
  }

  #list(path: string[], value: unknown): void {
    const add = (fields: Fields): void => void this.outcomes.push({ ...fields, path });
    if (isEmpty(value)) return add({ probability: 0 });
    if (isKeyed(value) && this.#isOutcome(value)) return add(this.#fieldsOf(value));
    if (isKeyed(value)) {
      for (const [next, part] of Object.entries(value)) {
        const [probability, reward, done] = [part ?? 0].flat();
        add({ ...isKeyed(part) ? this.#fieldsOf(part) : { probability, reward, done }, next });
      }
    } else if (!Array.isArray(value)) add({ next: value });
    else if (value.length === this.#states.length && value.every((part) => typeof part === "number")) {
      value.forEach((probability, index) => add({ next: this.#states[index], probability }));
    } else {
      for (const part of value) {
        add(isKeyed(part) ? this.#fieldsOf(part) : Array.isArray(part) ? this.#tupleOf(part) : {});
      }
    }
  }
}

/** Whether the outer keys are actions: none of them is a next state, and the inner keys are. */
function isActionFirst(table: Table, outcomes: readonly Outcome[], reading: Reading): boolean {
  if (outcomes.some(({ path }) => path.length === 1)) return false;
  if (reading.layout) return reading.layout === "mdptoolbox";
  const targets = new Set(outcomes.map(({ next }) => labelText(next)));
  const isSo = !Object.keys(table).some((key) => targets.has(key)) && outcomes.some(({ path }) => targets.has(path[1]));
  if (isSo) {
    reading.notice('the outer keys were taken to be actions; if they are states, set layout (--layout) to "quantecon"');
  }
  return isSo;
}

/** Reads the table, which lies at `root` in the document. */
export function readNamed(given: Table, root: JsonPath, document: JsonDocument, extras: Extras, reading: Reading): Mdp {
  const table = nested(given);
  const { outcomes, unused } = new OutcomeLister(table, reading);
  if (unused.size > 0) reading.notice(`these keys of its outcomes are not used: ${some([...unused])}`);
  const isSwapped = isActionFirst(table, outcomes, reading);
  const [payoff, rival] = (["reward", "cost"] as const).filter((role) =>
    outcomes.some((each) => each[role] !== undefined)
  );
  if (rival) throw fault("its outcomes have both rewards and costs, expected one or the other");
  const rows = new Rows();
  const addRow = ({ path, next, probability = 1, done = false, ...paid }: Outcome, index: number): void => {
    const [state, action = "0"] = isSwapped ? path.toReversed() : path;
    const reward = paid[payoff ?? "reward"] ?? 0;
    const reject = (what: string, value: unknown, wanted: string): never => {
      const name = `P${path.map((key) => `[${key}]`).join("")}`;
      throw fault(`${what} in ${name} is ${describe(value)}, expected ${wanted}`, index + 1);
    };
    const ends = flagOf(done ?? false) ?? reject("done", done, "true or false");
    const isFraction = typeof next === "number" && !Number.isInteger(next) && !Object.hasOwn(table, next);
    const isLabel = next !== undefined && next !== null && typeof next !== "boolean" && !isKeyed(next) && !isFraction;
    if (!isLabel && !ends && probability !== 0) reject("a next state", next, "a state");
    if (!isNumber(probability)) reject("a probability", probability, "a number");
    if (!isNumber(reward)) reject("a reward", reward, "a number");
    rows.add(state, action, isLabel ? labelText(next) : state, ends, index + 1);
    rows.probability.push(numberOf(probability));
    if (payoff) rows.reward.push(numberOf(reward));
  };
  // States keep the order of their keys, even those without outcomes.
  if (!isSwapped) rows.listed = Object.keys(table);
  try {
    outcomes.forEach(addRow);
    return modelOfRows(rows, { ...extras, isCost: payoff === "cost" }, reading);
  } catch (error) {
    if (!isInputError(error)) throw error;
    // The rows' lines count outcomes.
    const { line } = error as { line?: number };
    throw Object.assign(error, { line: line && document.lineOf([...root, ...outcomes[line - 1].path]) });
  }
}
