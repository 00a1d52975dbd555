/** Gymnasium's `env.unwrapped.P`: `P[state][action]` lists `[probability, next state, reward, done]`. */
import { describe } from "../../support/errors.ts";
import { isRecord } from "../../support/options.ts";
import type { Found } from "../found.ts";
import { flagOf } from "../names.ts";
import { fault } from "../reading.ts";
import { type JsonDocument, type JsonPath, numberOf } from "./json.ts";

type Table = Record<string | number, unknown>;

const isIndex = (key: string): boolean => /^(?:0|[1-9]\d*)$/.test(key);
const isName = (value: unknown): boolean => typeof value === "string" && Number.isNaN(numberOf(value));
const partsOf = (value: unknown): unknown[] => typeof value === "object" && value ? Object.values(value) : [];

/** Whether `value` is such a table, as opposed to a dense array, a table with names or an object of arrays. */
export function isGymnasiumTable(value: unknown): boolean {
  const isNumbered = (part: unknown): boolean => !isRecord(part) || Object.keys(part).every(isIndex);
  if (!Array.isArray(value) && !(isRecord(value) && "0" in value && isNumbered(value))) return false;
  for (const state of partsOf(value)) {
    const outcomes = partsOf(state).find((each) => each !== null && !(Array.isArray(each) && each.length === 0));
    if (outcomes === undefined) continue;
    const [first] = Array.isArray(outcomes) ? outcomes : [];
    return isNumbered(state) && Array.isArray(first) && first.length > 2 && !isName(first[0]) && !isName(first[1]);
  }
  return false;
}

/** Reads the table, which lies at `root` in the document. */
export function findInGymnasium(table: unknown, root: JsonPath, document: JsonDocument): Found {
  const reject = (path: JsonPath, what: string, value: unknown, wanted: string): never => {
    const name = `P${path.map((key) => `[${key}]`).join("")}`;
    throw fault(`${what}${name} is ${describe(value)}, expected ${wanted}`, document.lineOf([...root, ...path]));
  };
  const P = table as Record<number, Table | null>;
  const states = Object.keys(P).length;
  let actions = 0;
  for (let s = 0; s < states; s++) {
    if (P[s] === undefined) throw fault(`state ${s} is missing, expected the states 0 to ${states - 1}`);
    if (typeof P[s] !== "object") reject([s], "", P[s], "the state's actions");
    for (const key of Object.keys(P[s] ?? {})) {
      if (!isIndex(key)) reject([s], "an action of ", key, "a whole number from 0");
      actions = Math.max(actions, Number(key) + 1);
    }
  }
  return {
    states,
    actions,
    hasRewards: true,
    lacksStart: true,
    lineOf: (s, a) => document.lineOf([...root, s, a]),
    outcomes(s, a, add): void {
      const outcomes = P[s]?.[a] ?? [];
      if (!Array.isArray(outcomes)) return reject([s, a], "", outcomes, "a list of outcomes");
      outcomes.forEach((outcome, k) => {
        if (!Array.isArray(outcome) || outcome.length < 3 || outcome.length > 4) {
          reject([s, a, k], "", outcome, "[probability, next state, reward, done]");
        }
        const [probability, next, reward] = outcome.map(numberOf);
        const done = flagOf(outcome[3] ?? false);
        if (Number.isNaN(probability)) reject([s, a, k], "the probability in ", outcome[0], "a number");
        if (!(Number.isInteger(next) && next >= 0 && next < states)) {
          reject([s, a, k], "the next state in ", outcome[1], `a whole number from 0 to ${states - 1}`);
        }
        if (Number.isNaN(reward)) reject([s, a, k], "the reward in ", outcome[2], "a number");
        if (done === undefined) reject([s, a, k], "done in ", outcome[3], "true or false");
        add(next, probability, reward, done);
      });
    },
  };
}
