/** Runs code that a user wrote, so that its faults are named and its results can be repeated. */
import { wrongValue } from "./errors.ts";

/** The URL of `lib/`. */
export const LIBRARY = import.meta.url.replace(/support\/[^/]*$/, "");

/** Whether a line of a stack trace lies in this library or its kernel. */
export function isLibraryFrame(frame: string): boolean {
  return frame.includes(LIBRARY) || frame.includes("wasm://");
}

/** What user code did wrong, in words that follow its name: "adds the index 12, expected 0 to 9". */
export class Misconduct extends Error {}

/** The error to throw for one that came out of the user's code, which `who` names. */
export function blame(failure: string, who: string, error: unknown): Error {
  if (error instanceof Misconduct) return wrongValue(`${failure}: ${who} ${error.message}`);
  const frames = (error as Error | null)?.stack?.split("\n").filter((line) => /^ +at /.test(line)) ?? [];
  const place = frames.find((line) => !isLibraryFrame(line))?.match(/([^/\s(#]+)(?:#\d+)?(:\d+):\d+\)?$/);
  const at = place ? ` (${place[1]}${place[2]})` : "";
  return Object.assign(wrongValue(`${failure}: ${who} throws ${error}${at}`), { cause: error });
}

/** Calls the user's code, and blames `who` for what it throws. */
export function callUser<T>(failure: string, who: string, call: () => T): T {
  try {
    return requireSynchronous(call());
  } catch (error) {
    throw blame(failure, who, error);
  }
}

export function requireSynchronous<T>(result: T): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new Misconduct("returns a promise, expected it not to be async");
}

export function refuseMathRandom(): never {
  throw new Misconduct("calls Math.random, so no seed could repeat the run; draw from a seeded stream, `random`");
}

/** Does `work` while `Math.random` throws. */
export function withoutMathRandom<T>(work: () => T): T {
  const { random } = Math;
  Math.random = refuseMathRandom;
  try {
    return work();
  } finally {
    Math.random = random;
  }
}
