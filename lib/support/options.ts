/** Option checking with Valibot. Each schema's message says what was wanted; `parseOptions` adds what was seen. */
import * as v from "npm:valibot@1.6.0";
import { describe, wrongShape, wrongValue } from "./errors.ts";

export { v };

/** A finite number that passes `test`; `wanted` describes it. */
export function numberWhere(test: (value: number) => boolean, wanted: string): v.GenericSchema<number> {
  return v.pipe(
    v.custom<number>((value) => typeof value === "number", wanted),
    v.check((value) => Number.isFinite(value) && test(value), wanted),
  );
}

/** A whole number from `least` to `most`. */
export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  const bounded = `a whole number from ${least} to ${most}`;
  const wanted = most === Number.MAX_SAFE_INTEGER ? `a whole number of at least ${least}` : bounded;
  return v.pipe(
    numberWhere((value) => Number.isInteger(value) && value >= least, wanted),
    v.check((value) => !(value > most), bounded),
  );
}

/** One of the given words. */
export function oneOf<const T extends readonly string[]>(words: T): v.GenericSchema<T[number]> {
  const wanted = `one of ${words.map((word) => `"${word}"`).join(", ")}`;
  return v.pipe(v.string(wanted), v.check((word) => words.includes(word), wanted));
}

export const finiteNumber: v.GenericSchema<number> = numberWhere(() => true, "a finite number");
export const positiveNumber: v.GenericSchema<number> = numberWhere((x) => x > 0, "a number above 0");
export const probability: v.GenericSchema<number> = numberWhere((x) => x >= 0 && x <= 1, "a number from 0 to 1");
export const discount: v.GenericSchema<number> = numberWhere((x) => x >= 0 && x < 1, "at least 0 and below 1");
export const flag: v.GenericSchema<boolean> = v.boolean("true or false");
export const abortSignal: v.GenericSchema<AbortSignal> = v.instance(AbortSignal, "an AbortSignal");
/** The option `progress`: false for silence, true for the default display, or a function to hear of it. */
export function progress<Reporter>(): v.GenericSchema<boolean | Reporter> {
  return v.custom((value) => ["boolean", "function"].includes(typeof value), "true, false or a function");
}
export const seed: v.GenericSchema<number | string> = v.custom<number | string>(
  (value) => typeof value === "string" || Number.isSafeInteger(value),
  ({ input }) => `a whole number${Number.isInteger(input) ? ` within ±${Number.MAX_SAFE_INTEGER}` : ""} or a string`,
);

/** Whether `value` is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** Whether `value` is an object and not a list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

function isAllFinite(list: ArrayLike<unknown>): boolean {
  for (let k = 0; k < list.length; k++) if (!Number.isFinite(list[k])) return false;
  return true;
}

/** An array or typed array of finite numbers, passed through uncopied. */
export const numberList: v.GenericSchema<ArrayLike<number>> = v.custom<ArrayLike<number>>(
  (value) => isList(value) && isAllFinite(value),
  "an array of finite numbers",
);

/** Swapping two neighbours counts as one edit, since it is the commonest slip. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1];
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}

/** A hint for an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  const distances = known.map((word) => editDistance(word.toLowerCase(), name.toLowerCase().slice(0, 40)));
  const least = Math.min(...distances);
  return least <= 2 ? `did you mean "${known[distances.indexOf(least)]}"?` : `expected one of ${known.join(", ")}`;
}

function errorFor(issue: v.BaseIssue<unknown>, failure: string, known: readonly string[]): Error {
  const name = issue.path?.map((item) => String(item.key)).join(".") ?? "the options";
  if (issue.type === "strict_object" && issue.expected === "never") {
    const hint = issue.path?.length === 1 ? `; ${suggest(name, known)}` : "";
    return wrongShape(`${failure}: unknown option "${name}"${hint}`);
  }
  if (issue.input === undefined && issue.path) return wrongShape(`${failure}: option "${name}" is required`);
  const wanted = issue.message.startsWith("Invalid ") ? issue.expected : issue.message;
  const message = `${failure}: ${name} is ${describe(issue.input)}, expected ${wanted}`;
  return issue.kind === "schema" ? wrongShape(message) : wrongValue(message);
}

/** Checks an options object against `entries` and fills in defaults. `failure` opens any message: "Cannot …". */
export function parseOptions<const Entries extends v.ObjectEntries>(
  entries: Entries,
  options: unknown,
  failure: string,
): v.InferOutput<v.StrictObjectSchema<Entries, undefined>> {
  if (options !== undefined && !isRecord(options)) {
    throw wrongShape(`${failure}: the options are ${describe(options)}, expected an object`);
  }
  const result = v.safeParse(v.strictObject(entries), options ?? {});
  if (result.success) return result.output;
  // A misspelt name also makes the right one missing; the misspelling is the cause.
  const issue = result.issues.find((each) => each.expected === "never") ?? result.issues[0];
  throw errorFor(issue, failure, Object.keys(entries));
}

/** Checks one positional argument called `name`. */
export function parseValue<T>(schema: v.GenericSchema<T>, name: string, value: unknown, failure: string): T {
  return parseOptions({ [name]: schema }, { [name]: value }, failure)[name];
}
