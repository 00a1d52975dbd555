/** What every reader shares: its settings, its limits, and errors that name the file and line. */
import { isInputError, wrongValue } from "../support/errors.ts";
import { v } from "../support/options.ts";

const MIB = 2 ** 20;

/** The most bytes that a file may have, and that an archive, or a list of names in it, may expand to. */
export const MAX_BYTES = { file: 256 * MIB, json: 128 * MIB, expanded: 512 * MIB, list: 16 * MIB } as const;

/** How the axes of a transition array are ordered: MDPtoolbox's (A, S, S) or QuantEcon's (S, A, S). */
export const LAYOUTS = ["mdptoolbox", "quantecon"] as const;
/** One of {@link LAYOUTS}. */
export type Layout = "mdptoolbox" | "quantecon";

/** The caller's settings, and where to report anything that was repaired or assumed. */
export interface Reading {
  readonly layout?: Layout;
  readonly encoding?: string;
  readonly decimal?: "point" | "comma";
  readonly matchCase?: boolean;
  notice(message: string): void;
}

/** An error in the file; {@link naming} adds the file's name. */
export function fault(cause: string, line?: number): RangeError {
  return Object.assign(wrongValue(cause), { line });
}

/** Throws if `what` has more than `most` bytes. */
export function requireSize(what: string, bytes: number, most: number): void {
  if (bytes > most) throw fault(`${what} is larger than the limit of ${most / MIB} MiB`);
}

/** Text from a file must not steer the terminal that shows it. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}

type Listener = (message: string) => void;

/** The option `onNotice`. */
export const noticeSchema = v.optional(v.custom<Listener>((value) => typeof value === "function", "a function"));

/** Sends notices about the named file to `listener`, or else to standard error. */
export function noticesTo(listener: Listener | undefined, name: string): Listener {
  return (message) => (listener ?? console.warn)(printable(`Note on ${name}: ${message}`));
}

/** Runs `work`, and makes any complaint about its input start with `failure` and the line. */
export async function naming<T>(failure: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    const { line } = error as { line?: number };
    const cause = error.message.replace(/^Cannot build the \w+: /, "");
    throw wrongValue(printable(`${failure}${line ? `, line ${line}` : ""}: ${cause}`));
  }
}

/** The first few of `items`, for a message. */
export function some(items: readonly string[]): string {
  return items.slice(0, 5).join(", ") + (items.length > 5 ? ` and ${items.length - 5} more` : "");
}
