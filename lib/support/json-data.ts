import { describe, wrongShape } from "./errors.ts";

function isLostInJson(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  return ["function", "bigint", "symbol"].includes(typeof value) || value instanceof Map || value instanceof Set;
}

/** A copy of `data` as JSON holds it, with typed arrays as plain ones. It throws for what JSON would lose. */
export function asJsonData<T>(data: T, name: string, failure: string): T {
  const text = JSON.stringify(data, (key, value) => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    if (!isLostInJson(value)) return value;
    throw wrongShape(`${failure}: ${name} has ${describe(value)}${key && ` at "${key}"`}, expected only JSON data`);
  });
  if (text === undefined) throw wrongShape(`${failure}: ${name} is undefined, expected JSON data`);
  return JSON.parse(text);
}
