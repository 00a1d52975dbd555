/** Tells the kinds of JSON file apart by what they hold. */
import type { Mdp } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import { isRecord } from "../../support/options.ts";
import { type Arrays, extrasOf, readArrays } from "../arrays/arrays.ts";
import { type Tensor, tensorFromJson } from "../arrays/tensor.ts";
import { assemble } from "../assemble.ts";
import { type KeyRole, roleOfKey } from "../names.ts";
import { fault, type Reading, some } from "../reading.ts";
import { findInGymnasium, isGymnasiumTable } from "./gymnasium.ts";
import { type JsonDocument, numberOf, parseJson } from "./json.ts";
import { findInNative, NATIVE } from "./native.ts";

function keysByRole(root: Record<string, unknown>, document: JsonDocument): Partial<Record<KeyRole, string>> {
  const keys: Partial<Record<KeyRole, string>> = {};
  for (const [key, value] of Object.entries(root)) {
    const role = roleOfKey(key);
    // A lone number under T or Q is a horizon or the like.
    if (!role || value === null || ((role === "p" || role === "q") && typeof value !== "object")) continue;
    if (keys[role]) throw fault(`the keys ${keys[role]} and ${key} mean the same; remove one`, document.lineOf([key]));
    keys[role] = key;
  }
  return keys;
}

function arrayAt(role: KeyRole, key: string, value: unknown, document: JsonDocument): Tensor | string[] {
  const isName = role === "initial" && typeof value === "string" && Number.isNaN(numberOf(value));
  const isText = isName || role === "layout" || role.endsWith("Names");
  return isText ? [value].flat().map(String) : tensorFromJson(value, key, document);
}

/** Reads a model from JSON in any of the known forms. */
export function readJson(text: string, reading: Reading): Mdp {
  const document = parseJson(text);
  const root = document.value;
  if (isGymnasiumTable(root)) return assemble(findInGymnasium(root, [], document), reading);
  if (isRecord(root) && root.format === NATIVE) return assemble(findInNative(root), reading);
  const keys = isRecord(root) ? keysByRole(root, document) : {};
  const transitions = keys.p ?? keys.q;
  if (!isRecord(root) || transitions === undefined) {
    const found = isRecord(root)
      ? `has the keys ${some(Object.keys(root)) || "of an empty object"}`
      : `is ${describe(root)}`;
    throw fault(`it ${found}, expected Gymnasium's P, or an object with the arrays P and R (or QuantEcon's Q and R)`);
  }
  const isTable = isGymnasiumTable(root[transitions]);
  const arrays: Arrays = {};
  for (const [role, key] of Object.entries(keys) as [KeyRole, string][]) {
    if (!isTable || key !== transitions) arrays[role] = arrayAt(role, key, root[key], document);
  }
  if (!isTable) return readArrays(arrays, reading, (first, second) => document.lineOf([transitions, first, second]));
  return assemble({ ...extrasOf(arrays), ...findInGymnasium(root[transitions], [transitions], document) }, reading);
}
