import { describe, wrongShape } from "./errors.ts";

/** Well below the depth at which copying or hashing data overflows the stack. */
export const DEEPEST = 500;

export function isDeeper(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return false;
  return depth === 0 || (Array.isArray(value) ? value : Object.values(value)).some((part) => isDeeper(part, depth - 1));
}

/** Throws for data that is nested too deeply to be handled, as data that holds itself is. */
export function requireShallow(data: unknown, name: string, failure: string): void {
  if (!isDeeper(data, DEEPEST)) return;
  throw wrongShape(`${failure}: ${name} holds itself or is nested too deeply, expected at most ${DEEPEST} levels`);
}

function isLostInJson(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  if (typeof value !== "object" || value === null) return ["function", "bigint", "symbol"].includes(typeof value);
  // Sets, maps, patterns, buffers and their like would all become {}.
  return !Array.isArray(value) && Object.prototype.toString.call(value) !== "[object Object]";
}

/** A copy of `data` as JSON holds it, with typed arrays as plain ones. It throws for what JSON would lose. */
export function asJsonData<T>(data: T, name: string, failure: string): T {
  requireShallow(data, name, failure);
  const text = JSON.stringify(data, function (this: Record<string, unknown>, key, converted) {
    const value = this[key] instanceof Date ? this[key] : converted;
    if (ArrayBuffer.isView(value) && "length" in value) return Array.from(value as Float64Array);
    if (!isLostInJson(value)) return value;
    throw wrongShape(`${failure}: ${name} has ${describe(value)}${key && ` at "${key}"`}, expected only JSON data`);
  });
  if (text === undefined) throw wrongShape(`${failure}: ${name} is undefined, expected JSON data`);
  return JSON.parse(text);
}
