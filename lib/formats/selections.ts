/** The states and actions that a file or an option singles out: the start, terminal states, and available actions. */
import { roundedSum } from "../mdp/distribution.ts";
import { describe } from "../support/errors.ts";
import { isRecord } from "../support/options.ts";
import type { Finder } from "./finder.ts";
import type { Keyed } from "./found.ts";
import { numberOf } from "./json/json.ts";
import { fault, type Reading, some } from "./reading.ts";
import { isRounded, UNREMARKABLE } from "./rounding.ts";

const isFlag = (value: unknown): boolean => typeof value === "boolean" || value === 0 || value === 1;

/** The indices of these labels. Numbers are names if they all can be, and else places in the order. */
function indicesOf(labels: readonly unknown[], finder: Finder, what: string, kind: string): number[] {
  const named = labels.map((label) => finder.find(label));
  if (!named.includes(-1)) return named;
  const placed = labels.map((label) => finder.atPlace(label));
  if (!placed.includes(-1)) return placed;
  throw fault(`${what} is ${describe(labels[named.indexOf(-1)])}, expected ${finder.expected(kind)}`);
}

function stateCalled(label: unknown, states: Finder, what: string): number {
  const state = states.find(label);
  if (state >= 0) return state;
  throw fault(`${what} is ${describe(label)}, expected ${states.expected("a state")}`);
}

/** The start state or distribution that `given` stands for. Where states have names, a number is a name too. */
export function startOf(given: unknown, states: Finder, reading: Reading): number | ArrayLike<number> {
  if (typeof given === "number" || typeof given === "string") return stateCalled(given, states, "the start");
  const chances = isRecord(given) ? Array(states.count).fill(0) : Array.from(given as ArrayLike<number> ?? []);
  for (const [label, chance] of isRecord(given) ? Object.entries(given) : []) {
    chances[stateCalled(label, states, "a start")] += numberOf(chance);
  }
  const sum = chances.reduce((total, x) => total + x, 0);
  if (chances.length !== states.count) {
    throw fault(
      `the start distribution has ${chances.length} entries, expected one for each of the ${states.count} states`,
    );
  }
  if (typeof sum !== "number" || !(Math.abs(sum - 1) > UNREMARKABLE) || !isRounded(chances, sum)) return chances;
  reading.notice(`the start distribution sums to ${roundedSum(sum)} and was rescaled to 1`);
  return chances.map((chance) => chance / sum);
}

/** The start under a file's key, where a number may also be a place in the order, and a list a state's coordinates. */
export function startInFile(given: unknown, states: Finder, reading: Reading): number | ArrayLike<number> {
  if (typeof given === "number") return indicesOf([given], states, "the start", "a state")[0];
  const isOneState = Array.isArray(given) && given.length > 0 &&
    (given.length !== states.count || typeof given[0] === "string");
  if (isOneState && states.find(given) >= 0) return states.find(given);
  return isOneState && given.length === 1 ? startInFile(given[0], states, reading) : startOf(given, states, reading);
}

/** The states that the option `terminal` names. Commas part them, unless they belong to a name. */
export function terminalByOption(given: readonly (string | number)[], states: Finder): number[] {
  // 3,0 may spell the number 3, so only an exact name holds it together.
  const isName = (label: string): boolean => states.names?.at(states.find(label)) === label;
  return given.map(String).flatMap((label) => isName(label) ? label : label.split(/,(?![^(]*\))/))
    .map((label) => stateCalled(label, states, "a terminal state"));
}

/** The states that a file's key marks: by name, by number, or with a flag for each. */
export function terminalByKey({ key, value }: Keyed, states: Finder, reading: Reading): number[] {
  const flagged = isRecord(value) && Object.values(value).every(isFlag);
  const list = flagged ? Object.keys(value).filter((label) => value[label]) : [value].flat();
  const flags = list.flat();
  if (!flagged && flags.length === states.count && flags.every(isFlag)) return flags.flatMap((is, s) => is ? [s] : []);
  if (typeof value === "boolean") {
    reading.notice(`the key ${key} is not used, as it names no state`);
    return [];
  }
  if (list.some((label) => isRecord(label) || typeof label === "boolean")) {
    throw fault(`${key} is ${describe(value)}, expected a list of states, or a flag for each of the ${states.count}`);
  }
  const indices = indicesOf(list, states, `a state under ${key}`, "a state");
  const numbers = list.filter((label) => typeof label === "number").map(String);
  if (states.first === 1 && !states.names && numbers.length > 0) {
    reading.notice(`the states under ${key} (${some(numbers)}) were counted from 1, as in MATLAB`);
  } else if (list.some((label, i) => ![-1, indices[i]].includes(states.atPlace(label)))) {
    reading.notice(`the states under ${key} (${some(numbers)}) were taken to be names, not places in the order`);
  }
  return indices;
}

/** By pair, 1 if a file's key allows it: with a flag for each pair, or with a list of actions for each state. */
export function allowedPairs({ key, value }: Keyed, states: Finder, actions: Finder): Uint8Array {
  const allowed = new Uint8Array(states.count * actions.count);
  const rows: unknown[] = isRecord(value) ? Object.values(value) : [value].flat();
  const flags = rows.flat();
  // [0, 1] may be two flags or two actions. A list names no action twice.
  const mayBeList = (row: unknown): boolean => Array.isArray(row) && new Set(row).size === row.length;
  const isLists = /actions$/i.test(key) && rows.every(mayBeList) && !flags.some((flag) => typeof flag === "boolean");
  const isFlags = !isLists && flags.length === allowed.length && flags.every(isFlag);
  if (isFlags && !isRecord(value)) {
    const isByAction = rows.length !== states.count && rows.length === actions.count;
    const place = (pair: number): number => pair % actions.count * states.count + Math.floor(pair / actions.count);
    return allowed.map((_, pair) => Number(flags[isByAction ? place(pair) : pair]));
  }
  if (
    (!isRecord(value) && rows.length !== states.count) || flags.some((flag) => typeof flag === "boolean" && !isFlags)
  ) {
    const wanted = `${states.count} rows of ${actions.count} flags, or a list of actions for each state`;
    throw fault(`${key} is ${describe(value)}, expected ${wanted}`);
  }
  const listed = isRecord(value) && Object.keys(value).map((label) => stateCalled(label, states, `a state in ${key}`));
  // A state that the table leaves out keeps its actions.
  allowed.fill(1);
  rows.forEach((row, index) => {
    const first = (listed ? listed[index] : index) * actions.count;
    const entries = [row ?? []].flat();
    const offered = isFlags
      ? entries.flatMap((is, a) => is ? [a] : [])
      : indicesOf(entries, actions, `an action in ${key}`, "an action");
    allowed.fill(0, first, first + actions.count);
    for (const a of offered) allowed[first + a] = 1;
  });
  return allowed;
}
