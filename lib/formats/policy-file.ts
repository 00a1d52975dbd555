/** Policies in files: a choice for each state, in the states' order or by their names. */
import { roundedSum, ROUNDING } from "../mdp/distribution.ts";
import { END, isAvailable, type Mdp } from "../mdp/mdp.ts";
import { type Policy, policyFromActions, policyFromArray } from "../mdp/policy.ts";
import { describe } from "../support/errors.ts";
import { Column } from "./column.ts";
import { openContent } from "./content.ts";
import { Finder } from "./finder.ts";
import { type JsonDocument, numberOf } from "./json/json.ts";
import { readAsText, recordsIn } from "./json/records.ts";
import { isKeyed, plain } from "./json/values.ts";
import { NumberReader } from "./lists/decimal-marks.ts";
import { findHeader, forEachRecord } from "./lists/header.ts";
import { isBlank } from "./lists/numbers.ts";
import { fault, type Reading, some, Tally } from "./reading.ts";
import { isRounded } from "./rounding.ts";
import type { Text } from "./text.ts";

/** Other headings for a policy's column of actions. */
const HEADINGS = new Map(["best action", "Best action", "best_action", "policy"].map((name) => [name, "action"]));

/** By state: an action, a row of probabilities, or probabilities by action. */
interface Choices {
  readonly entries: readonly unknown[];
  /** What a number that is both an action's name and another's index stands for. */
  readonly numbersAre: "names" | "indices" | "surely indices";
}

function inOrder(labelled: Iterable<[string, unknown]>, states: Finder): unknown[] {
  const entries = Array(states.count).fill(undefined);
  for (const [label, entry] of labelled) {
    const state = states.find(label);
    if (state < 0) throw fault(`it names ${describe(label)}, expected ${states.expected("a state")}`);
    if (entries[state] !== undefined) throw fault(`it names the state ${describe(label)} twice`);
    entries[state] = entry;
  }
  return entries;
}

function choicesInTable(text: Text, states: Finder, given: Reading): Choices {
  const reading = { ...given, rename: HEADINGS };
  const header = findHeader(text, ["state", "action"], reading);
  if (header.missing.length > 0) throw fault("it has no header, expected state,action or state,action,probability");
  if (header.names.includes("step")) throw fault("it has actions for each step of a horizon, expected one set of them");
  const { state, action, probability } = header.columns;
  const numbers = new NumberReader(reading);
  const chances = new Column(Float64Array);
  const rows: [string, string][] = [];
  forEachRecord(text, header, reading, (cells, line) => {
    rows.push([cells[state!] ?? "", cells[action!] ?? ""]);
    if (probability !== undefined) numbers.push(chances, cells[probability] ?? "", "probability", line);
  });
  numbers.settle(header.delimiter);
  if (probability === undefined) return { entries: inOrder(rows, states), numbersAre: "names" };
  const byState = Map.groupBy(rows.keys(), (row) => rows[row][0]).entries().map(([label, own]): [string, unknown] => {
    const mixture = Object.fromEntries(own.map((row) => [rows[row][1], chances.data[row]]));
    if (Object.keys(mixture).length < own.length) throw fault(`it names an action of state ${describe(label)} twice`);
    return [label, mixture];
  });
  return { entries: inOrder(byState, states), numbersAre: "names" };
}

function choicesInDocument(document: JsonDocument, states: Finder, reading: Reading): Choices {
  const root = document.value;
  const isWrapped = isKeyed(root) && typeof root.policy === "object" && root.policy !== null &&
    (Array.isArray(root.policy) || states.find("policy") < 0);
  const value = plain(isWrapped ? root.policy : root, "policy");
  if (isWrapped && "stages" in root) reading.notice("the actions of its first step are taken at every step");
  const isByState = isKeyed(value) && Object.keys(value).every((label) => states.find(label) >= 0);
  const records = isByState
    ? undefined
    : recordsIn(value, (roles) => roles.has("state") && roles.has("action"), reading);
  if (records) {
    return readAsText(
      records,
      isWrapped ? ["policy"] : [],
      document,
      reading,
      (text, how) => choicesInTable(text, states, how),
    );
  }
  if (isKeyed(value)) return { entries: inOrder(Object.entries(value), states), numbersAre: "names" };
  if (!Array.isArray(value)) throw fault(`it is ${describe(value)}, expected a list with an entry for each state`);
  if (value.length !== states.count) {
    const what = Array.isArray(value[0]) ? "rows" : "actions";
    throw fault(`the list of ${what} has ${value.length} entries, expected ${states.count}`);
  }
  return {
    entries: value,
    numbersAre: isWrapped && ("values" in root || "actionNames" in root) ? "surely indices" : "indices",
  };
}

/** Makes the function that finds an entry's action. All the numbers of one policy are names, or all are indices. */
function actionFinder({ entries, numbersAre }: Choices, actions: Finder, reading: Reading): (entry: unknown) => number {
  const numbers = [...new Set(entries.filter((entry) => typeof entry === "number"))];
  const canBeNames = numbers.every((number) => actions.find(number) >= 0);
  const canBeIndices = numbers.every((number) => actions.atPlace(number) >= 0);
  const areNames = numbersAre !== "surely indices" && canBeNames && (numbersAre === "names" || !canBeIndices);
  const doubtful = numbers.find((number) =>
    actions.find(number) >= 0 && actions.find(number) !== actions.atPlace(number)
  );
  if (doubtful !== undefined && areNames) {
    reading.notice(`the action ${doubtful} was taken to be the model's name for it, not an index from 0`);
  } else if (doubtful !== undefined && canBeIndices && numbersAre !== "surely indices") {
    reading.notice(
      `the action ${doubtful} was taken to be an index from 0, which is the model's action ` +
        `${describe(actions.nameOf(doubtful))}; to mean the one called ${doubtful}, write "${doubtful}" in quotes`,
    );
  } else if (numbersAre === "indices" && !actions.names && numbers.length > 1 && !numbers.includes(0)) {
    reading.notice("its actions were counted from 0, though none is 0; if they count from 1, as in MATLAB, subtract 1");
  }
  return (entry) => typeof entry === "number" && !areNames ? actions.atPlace(entry) : actions.find(entry);
}

/** Whether every action of a state does the same: it ends the episode, or stays, for the same reward. */
function isFinal({ actions, offsets, next, reward }: Mdp, state: number, offered: readonly number[]): boolean {
  const targets = new Set(next.subarray(offsets[state * actions], offsets[(state + 1) * actions]));
  const rewards = new Set(offered.map((action) => reward[state * actions + action]));
  const pays = rewards.size > 1 || (targets.size > 1 && !rewards.has(0));
  return !pays && targets.values().every((target) => target === END || target === state);
}

function policyOf(mdp: Mdp, choices: Choices, states: Finder, epsilon: number, reading: Reading): Policy {
  const actions = new Finder(mdp.actions, mdp.actionNames);
  const actionOf = actionFinder(choices, actions, reading);
  const filled = new Tally();
  const rescaled = new Tally();
  // A list that is not as long as a row may be the coordinates that name an action.
  const isMixture = (entry: unknown): entry is object =>
    isKeyed(entry) || (Array.isArray(entry) && (entry.length === mdp.actions || actions.find(entry) < 0));
  const resolved = choices.entries.map((entry, state): number | number[] => {
    const name = (): string => states.nameOf(state);
    const offered = [...Array(mdp.actions).keys()].filter((action) => isAvailable(mdp, state * mdp.actions + action));
    const reject = (seen: string): number => {
      const isFree = isFinal(mdp, state, offered) || (seen === "no action" && offered.length === 1);
      if (!isFree) {
        throw fault(`state ${name()} takes ${seen}, expected one of ${some(offered.map((a) => actions.nameOf(a)))}`);
      }
      filled.add(name);
      return offered[0];
    };
    if (!isMixture(entry)) {
      const action = entry === undefined || entry === null ? -1 : actionOf(entry);
      if (offered.includes(action)) return action;
      const isNone = action < 0 && (entry === -1 || isBlank(String(entry ?? "")));
      const called = action >= 0 ? actions.nameOf(action) : entry;
      return reject(isNone ? "no action" : `action ${describe(called)}`);
    }
    const row = Array<number>(mdp.actions).fill(0);
    if (Array.isArray(entry) && entry.length > 0 && entry.length !== mdp.actions) {
      throw fault(`the row of state ${name()} has ${entry.length} entries, expected ${mdp.actions}`);
    }
    for (const [key, given] of Object.entries(entry)) {
      const action = Array.isArray(entry) ? Number(key) : actions.find(key);
      const chance = isBlank(String(given)) ? 0 : numberOf(given);
      if (!(chance >= 0)) throw fault(`a probability of state ${name()} is ${describe(given)}, expected 0 to 1`);
      if (chance === 0) continue;
      if (!offered.includes(action)) return reject(`action ${describe(action < 0 ? key : actions.nameOf(action))}`);
      row[action] += chance;
    }
    const sum = row.reduce((total, chance) => total + chance);
    if (sum === 0) return reject("no action");
    if (Math.abs(sum - 1) <= ROUNDING) return row;
    if (!isRounded(row, sum)) throw fault(`probabilities of state ${name()} sum to ${roundedSum(sum)}, expected 1`);
    rescaled.add(name);
    return row.map((chance) => chance / sum);
  });
  filled.report(reading, "these states leave nothing to choose, so each takes its first action: ");
  rescaled.report(reading, "rounded probabilities were rescaled to sum to 1 in these states: ");
  if (resolved.every((choice) => typeof choice === "number")) return policyFromActions(mdp, resolved, { epsilon });
  const certain = (action: number): number[] => Array.from({ length: mdp.actions }, (_, a) => Number(a === action));
  return policyFromArray(resolved.map((choice) => typeof choice === "number" ? certain(choice) : choice));
}

/** Reads the bytes of a policy file, which it uses up. */
export async function parsePolicy(bytes: Uint8Array, mdp: Mdp, epsilon: number, reading: Reading): Promise<Policy> {
  const states = new Finder(mdp.states, mdp.stateNames);
  const isWanted = (sheet: Text): boolean => findHeader(sheet, ["state", "action"], reading).missing.length === 0;
  const { text, document } = await openContent(bytes, isWanted, reading);
  const choices = document ? choicesInDocument(document, states, reading) : choicesInTable(text, states, reading);
  return policyOf(mdp, choices, states, epsilon, reading);
}
