/** Tells the kinds of JSON file and archive apart by what they hold. */
import type { Mdp } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import { readArrays } from "../arrays/arrays.ts";
import { readPairs } from "../arrays/state-action-pairs.ts";
import { Unread } from "../arrays/unread.ts";
import { assemble } from "../assemble.ts";
import type { Extras } from "../found.ts";
import { findListHeader, readTransitionList, USUAL_HEADER } from "../lists/transition-list.ts";
import { type KeyRole, roleOfKey } from "../names.ts";
import { fault, type Reading, some } from "../reading.ts";
import { rewardsAt } from "../rewards.ts";
import { findInGymnasium, isGymnasiumTable } from "./gymnasium.ts";
import type { JsonDocument, JsonPath } from "./json.ts";
import { Keys } from "./keys.ts";
import { mentions, readNamed } from "./named.ts";
import { findInNative, NATIVE } from "./native.ts";
import { readAsText, type Records, recordsIn } from "./records.ts";
import { adoptByShape } from "./shapes.ts";
import { isCellOfMatrices, isKeyed, isLone, isNumbers, numbersAt } from "./values.ts";

/** Where a value lies, and how it is to be read. */
interface Place {
  readonly path: JsonPath;
  readonly document: JsonDocument;
  readonly reading: Reading;
}

function transitionRecords(value: unknown, reading: Reading): Records | undefined {
  // A chain's states may be called s0, s1 and p.
  if (isKeyed(value) && !("0" in value) && mentions(value)) return undefined;
  return recordsIn(
    value,
    (has) => has.has("state") && has.has("next") && (has.has("probability") || has.has("action")),
    reading,
  );
}

function readRecords(records: Records, extras: Extras, { path, document, reading }: Place): Mdp {
  const read = (text: Parameters<typeof findListHeader>[0], how: Reading): Mdp =>
    readTransitionList(text, findListHeader(text, how), how, extras);
  return readAsText(records, path, document, reading, read);
}

/** Whether an object has a matrix under each key, which is an action or a state. */
function holdsMatrices(value: Record<string, unknown>): boolean {
  const isRow = (row: unknown): boolean => Array.isArray(row) && row.every((entry) => typeof entry === "number");
  const isMatrix = (part: unknown): boolean =>
    isNumbers(part) ||
    (Array.isArray(part) && part.every(isRow) && [part.length, Object.keys(value).length].includes(part[0]?.length));
  return Object.values(value).every(isMatrix);
}

/** Whether rows have the look of (state, action, next state, …), with no header to say so. */
function isBareList(value: unknown): boolean {
  const [first] = Array.isArray(value) ? value : [];
  return Array.isArray(first) && first.length > 2 && first.length < 7 && first.every((cell) => !Array.isArray(cell)) &&
    (value as unknown[]).length % first.length !== 0;
}

function readTransitions(value: unknown, extras: Extras, place: Place, keys?: Keys, role?: KeyRole): Mdp {
  const { path, document, reading } = place;
  const finish = <T>(result: T): T => {
    keys?.reportUnused();
    return result;
  };
  if (isGymnasiumTable(value)) {
    return finish(assemble({ ...extras, ...findInGymnasium(value, path, document) }, reading));
  }
  const records = transitionRecords(value, reading);
  if (records) return finish(readRecords(records, extras, place));
  if (isKeyed(value) && !holdsMatrices(value)) return finish(readNamed(value, path, document, extras, reading));
  if (Array.isArray(value) && value.some(isKeyed)) {
    const names = Object.keys(value.find(isKeyed)!);
    throw fault(
      `its records have the keys ${some(names)}, expected ${USUAL_HEADER}; rename (--rename OLD=NEW) gives other names`,
    );
  }
  if (isBareList(value)) {
    throw fault(
      `its rows make no square matrix; if each is a transition, begin with a row of headings: ${USUAL_HEADER}`,
    );
  }
  const firstAxisNames = isKeyed(value) ? Object.keys(value) : undefined;
  const P = numbersAt(isKeyed(value) ? Object.values(value) : value, path, document);
  const variance = keys?.take("variance");
  const listsStates = Array.isArray(extras.stateList?.value) && extras.stateList.value;
  const isByAction = isCellOfMatrices(value) ||
    (firstAxisNames && listsStates && !listsStates.includes(firstAxisNames[0]));
  const arrays = {
    P,
    firstAxisNames: firstAxisNames?.some((name, index) => name !== String(index)) ? firstAxisNames : undefined,
    variance: variance && numbersAt(variance.value, variance.path, document),
    layout: keys?.layout() ?? (isByAction ? "mdptoolbox" as const : undefined),
    likelyLayout: role === "q" ? "quantecon" as const : document.isMatlab ? "matlab" as const : undefined,
    otherLayout: isCellOfMatrices(value) ? "matlab" as const : undefined,
    lineOfRow: (...indices: (number | undefined)[]) =>
      document.lineOf([...path, ...indices.filter((index) => index !== undefined)]),
  };
  return finish(readArrays(arrays, extras, reading));
}

function readKeyed(keys: Keys, { document, reading }: Place): Mdp {
  const numbers = ({ value, path }: { value: unknown; path: JsonPath }) => numbersAt(value, path, document);
  const { value, path, role } = keys.take("p", "q")!;
  const payoffs = keys.take("r", "cost");
  const isCost = payoffs?.role === "cost";
  const extras = keys.extras();
  if (keys.has("pairStates") && keys.has("pairActions")) {
    const [pairStates, pairActions] = [keys.take("pairStates")!, keys.take("pairActions")!].map(numbers);
    keys.reportUnused();
    const Q = numbers({ value, path });
    return readPairs({ Q, pairStates, pairActions, R: payoffs && numbers(payoffs), isCost }, extras, reading);
  }
  const rewards = payoffs && rewardsAt(payoffs.value, payoffs.path, document, isCost, reading);
  const candidates = keys.strangers().filter((key) => /rew|cost|pay|util|^r_/i.test(key) && !isLone(keys.object[key]));
  if (!rewards && !reading.rewards && candidates.length > 0 && !isGymnasiumTable(value)) {
    throw fault(
      `it has no reward array; if that is ${candidates[0]}, set the option rename (--rename ${candidates[0]}=R)`,
    );
  }
  return readTransitions(value, { ...extras, rewards }, { path, document, reading }, keys, role);
}

/** Whether the keys of an object are states, which come up again within it, even if one is called P or R. */
function isBareTable(object: Record<string, unknown>): boolean {
  const key = Object.keys(object).find((name) => ["p", "q"].includes(roleOfKey(name)!));
  if (key === undefined) return mentions(object);
  const P = object[key];
  return !isGymnasiumTable(P) && !(isKeyed(P) && mentions(P)) && mentions(object, new Set([key]));
}

function readObject(object: Record<string, unknown>, place: Place): Mdp {
  const { path, document, reading } = place;
  const records = transitionRecords(object, reading);
  if (records) {
    const keys = new Keys(object, path, document, reading, records.keys ?? Object.keys(object));
    const extras = keys.extras();
    keys.reportUnused();
    return readRecords(records, extras, place);
  }
  if (isBareTable(object)) return readNamed(object, path, document, {}, reading);
  const keys = new Keys(object, path, document, reading);
  if (!keys.has("p", "q")) {
    const isTable = (key: string): boolean =>
      isGymnasiumTable(object[key]) || !!transitionRecords(object[key], reading);
    const holdsModel = (key: string): boolean =>
      isKeyed(object[key]) &&
      Object.keys(object[key]).some((inner) => /^[PQT]$|^trans/.test(inner) && roleOfKey(inner));
    const isNamedTable = (key: string): boolean =>
      /trans|prob|dynam/i.test(key) && isKeyed(object[key]) && mentions(object[key]);
    const tables = keys.strangers().filter((key) => isTable(key) || isNamedTable(key));
    const models = keys.strangers().filter(holdsModel);
    if (tables.length === 1) keys.adopt("p", tables[0]);
    else if (models.length === 1) {
      // A struct or an object that holds the model, perhaps with its settings beside it.
      const { [models[0]]: inner, ...outer } = object;
      return readObject({ ...outer, ...inner as object }, { ...place, path: [...path, models[0]] });
    } else adoptByShape(keys, reading);
  }
  if (keys.has("p", "q")) return readKeyed(keys, place);
  const values = Object.values(object);
  const unread = values.find((value) => value instanceof Unread);
  if (unread) throw fault(unread.cause);
  const isNested = (part: unknown): boolean => isKeyed(part) && Object.values(part).every((inner) => !isLone(inner));
  if (keys.strangers().length === values.length && values.length > 0 && values.every(isNested)) {
    return readNamed(object, path, document, {}, reading);
  }
  throw fault(
    `it has the keys ${some(Object.keys(object)) || "of an empty object"}, expected the transitions under P and the ` +
      "rewards under R; the option rename (--rename OLD=P) reads them from other keys",
  );
}

/** Reads a model from a document in any of the known forms. */
export function readDocument(document: JsonDocument, reading: Reading): Mdp {
  const { value } = document;
  const place = { path: [], document, reading };
  if (isKeyed(value) && value.format === NATIVE) return assemble(findInNative(value), reading);
  if (isKeyed(value) && !isGymnasiumTable(value)) return readObject(value, place);
  if (isLone(value) || (Array.isArray(value) && value.every((part) => part === null || isLone(part)))) {
    throw fault(`it is ${describe(value)}, expected transitions: an array, a table, or an object with P and R`);
  }
  return readTransitions(value, {}, place);
}
