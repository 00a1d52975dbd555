/** Rewards that are given apart from the transitions: by state, by pair or by transition, under a key or in a file. */
import { describe, isInputError } from "../support/errors.ts";
import { rewardsInArray } from "./arrays/layouts.ts";
import { rowMajor } from "./arrays/tensor.ts";
import { Column } from "./column.ts";
import { openContent } from "./content.ts";
import { type Finder, labelsIn } from "./finder.ts";
import { type JsonDocument, type JsonPath, numberOf } from "./json/json.ts";
import { readAsText, recordsIn } from "./json/records.ts";
import { isCellOfMatrices, isKeyed, isLone, numbersAt, plain } from "./json/values.ts";
import { NumberReader } from "./lists/decimal-marks.ts";
import { findGrid } from "./lists/grid.ts";
import { findHeader, forEachRecord, type Header } from "./lists/header.ts";
import { isBlank } from "./lists/numbers.ts";
import { fault, type Reading, type Rewards, some } from "./reading.ts";
import { type RewardEntry, rewardsByLabel } from "./reward-table.ts";
import type { Text } from "./text.ts";

function findRewardHeader(text: Text, reading: Reading): Header | undefined {
  const header = findHeader(text, ["state", "action", "next", "reward"], reading);
  return header.missing.includes("reward") || header.missing.length === 3 ? undefined : header;
}

function rewardsInList(text: Text, header: Header, reading: Reading): Rewards {
  const { columns, delimiter, names } = header;
  const payoff = columns.reward === undefined ? "cost" : "reward";
  const numbers = new NumberReader(reading);
  const values = new Column(Float64Array);
  const labels: Omit<RewardEntry, "value">[] = [];
  if ("probability" in columns) reading.notice(`the column ${names[columns.probability!]} is not used`);
  forEachRecord(text, header, reading, (cells, line) => {
    const [state, action, next] = [columns.state, columns.action, columns.next].map((column) => {
      const cell = cells[column!];
      return cell && cell !== "*" ? cell : undefined;
    });
    labels.push({ state, action, next });
    numbers.push(values, cells[columns[payoff]!] ?? "", payoff, line);
  });
  numbers.settle(delimiter);
  return rewardsByLabel(() => labels.map((entry, row) => ({ ...entry, value: values.data[row] })), payoff === "cost");
}

/** Nested keys, or a grid's labels, stand for states or actions as the model's names show. A number is a place. */
function rewardsByKeys(given: { keys: (string | number)[]; value: number }[], isCost: boolean): Rewards {
  return rewardsByLabel((states, actions) => {
    const isLabel = (key: string): boolean => states.find(key) >= 0 || actions.find(key) >= 0;
    const parted = (key: string | number): (string | number)[] =>
      typeof key === "number" || isLabel(key) ? [key] : labelsIn(key);
    const cells = given.map(({ keys, value }) => ({ keys: keys.flatMap(parted), value }));
    const long = cells.find(({ keys }) => keys.length > 3);
    if (long) {
      throw fault(`a reward is given for ${describe(long.keys)}, expected at most a state, an action and a next state`);
    }
    const fits = (depth: number, finder: Finder): boolean =>
      cells.every(({ keys }) => {
        const key = keys[depth];
        return key === undefined || (typeof key === "number" ? finder.atPlace(key) : finder.find(key)) >= 0;
      });
    const isActionFirst = !fits(0, states) && fits(0, actions);
    const skipsAction = !isActionFirst && cells.every(({ keys }) => keys.length < 3) && !fits(1, actions) &&
      fits(1, states);
    return cells.map(({ keys: [first, second, next], value }) =>
      skipsAction
        ? { state: first, next: second, value }
        : { state: isActionFirst ? second : first, action: isActionFirst ? first : second, next, value }
    );
  }, isCost);
}

function rewardsInGrid(text: Text, reading: Reading): Rewards {
  const grid = findGrid(text, false);
  if (!grid) throw fault("it has no rewards, expected a table with a header such as state,action,reward");
  const { height, width, rowLabels, unused } = grid;
  if (unused.length > 0) reading.notice(`these columns are not used: ${some(unused)}`);
  const isCost = width === 1 && /^costs?\b/i.test(grid.columnLabels?.[0] ?? "");
  const columnLabels = width > 1 ? grid.columnLabels : undefined;
  const numbers = new NumberReader(reading);
  const values = new Column(Float64Array);
  grid.forEach((cells, _, line) => {
    for (let column = 0; column < width; column++) {
      if (isBlank(cells[column] ?? "")) values.push(NaN);
      else numbers.push(values, cells[column], isCost ? "cost" : "reward", line);
    }
  });
  numbers.settle(grid.delimiter);
  const shape = [height, width];
  if (!rowLabels && !columnLabels) {
    return rewardsInArray({ shape, strides: rowMajor(shape), data: values.values() }, isCost);
  }
  const cells = Array.from(values.values(), (value, at) => {
    const row = Math.floor(at / width);
    const keys = [rowLabels?.[row] ?? row, columnLabels?.[at % width] ?? at % width];
    return { keys: width === 1 ? keys.slice(0, 1) : height === 1 && !rowLabels ? keys.slice(1) : keys, value };
  });
  return rewardsByKeys(cells, isCost);
}

function rewardsInText(text: Text, reading: Reading): Rewards {
  const header = findRewardHeader(text, reading);
  return header ? rewardsInList(text, header, reading) : rewardsInGrid(text, reading);
}

/** The rewards that lie at `path` of a document: an array, records, or nested keys. */
export function rewardsAt(
  value: unknown,
  path: JsonPath,
  document: JsonDocument,
  isCost: boolean,
  reading: Reading,
): Rewards {
  const isTable = (roles: ReadonlySet<unknown>): boolean =>
    (roles.has("reward") || roles.has("cost")) && ["state", "action", "next"].some((role) => roles.has(role));
  const records = recordsIn(value, isTable, reading);
  if (records) return readAsText(records, path, document, reading, rewardsInText);
  const layout = isCellOfMatrices(value) ? "mdptoolbox" : undefined;
  if (!isKeyed(value)) return rewardsInArray(numbersAt(value, path, document), isCost, layout);
  const cells: Parameters<typeof rewardsByKeys>[0] = [];
  const collect = (given: unknown, keys: (string | number)[]): void => {
    const part = plain(given, String(keys[0]));
    if (keys.length < 3 && (isKeyed(part) || Array.isArray(part))) {
      for (const [key, inner] of Object.entries(part)) collect(inner, [...keys, isKeyed(part) ? key : Number(key)]);
    } else if (part === null || isBlank(String(part)) || !Number.isNaN(numberOf(part))) {
      cells.push({ keys, value: numberOf(part) });
    } else {
      throw fault(
        `the reward of ${keys.join(", ")} is ${describe(part)}, expected a number`,
        document.lineOf([...path, ...keys]),
      );
    }
  };
  collect(value, []);
  return rewardsByKeys(cells, isCost);
}

function rewardsInDocument(document: JsonDocument, reading: Reading): Rewards {
  const { value } = document;
  const isTable = recordsIn(
    value,
    (roles) => roles.has("state") && (roles.has("reward") || roles.has("cost")),
    reading,
  );
  // Where all values are single numbers, the keys are states, even one called r or c.
  if (!isKeyed(value) || isTable || Object.values(value).every(isLone)) {
    return rewardsAt(value, [], document, false, reading);
  }
  const names = Object.keys(value);
  const named = names.filter((name) => /^(?:R|rewards?|costs?)$/i.test(name) || name === "C");
  const isArchive = names.length === 1 && !isKeyed(value[names[0]]) && !Array.isArray(value[names[0]]);
  const [key] = isArchive ? names : named;
  if (key === undefined) return rewardsAt(value, [], document, false, reading);
  if (names.length > 1) reading.notice(`these keys are not used: ${some(names.filter((name) => name !== key))}`);
  return rewardsAt(value[key], [key], document, /^c(?:osts?)?$/i.test(key), reading);
}

/** Reads the bytes of the reward file called `name`. */
export async function parseRewards(bytes: Uint8Array, name: string, reading: Reading): Promise<Rewards> {
  const isWanted = (sheet: Text): boolean => {
    const header = findRewardHeader(sheet, reading);
    return header !== undefined && !("probability" in header.columns);
  };
  const { text, document } = await openContent(bytes, isWanted, reading);
  const rewards = document ? rewardsInDocument(document, reading) : rewardsInText(text, reading);
  return {
    isCost: rewards.isCost,
    lookupFor(model, how) {
      try {
        return rewards.lookupFor(model, how);
      } catch (error) {
        throw isInputError(error) ? fault(`in ${name}, ${error.message}`) : error;
      }
    },
  };
}
