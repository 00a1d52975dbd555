/** What every reader shares: its settings, its limits, and errors that name the file and line. */
import { isInputError, wrongValue } from "../support/errors.ts";
import { v } from "../support/options.ts";
import { printable } from "../support/terminal.ts";

const MIB = 2 ** 20;

/** The most bytes that a file may have, and that an archive, or a list of names in it, may expand to. */
export const MAX_BYTES = { file: 256 * MIB, json: 128 * MIB, expanded: 512 * MIB, list: 16 * MIB } as const;

/** How the axes of a transition array are ordered: (A, S, S), (S, A, S) or (S, S, A). */
export const LAYOUTS = ["mdptoolbox", "quantecon", "matlab"] as const;
/** One of {@link LAYOUTS}. */
export type Layout = "mdptoolbox" | "quantecon" | "matlab";

/** Names by index. An array will do; a long list makes each one only when asked. */
export type Names = Pick<readonly string[], "length" | "at">;

/** A model's states and actions, as its file calls them. */
export interface Labels {
  readonly states: number;
  readonly actions: number;
  readonly stateNames?: Names;
  readonly actionNames?: Names;
  /** The layout of its transition array, which an array of rewards shares. */
  readonly layout?: Layout;
}

/** The reward of a transition, or with a `next` of −1 that of a pair which leads nowhere. */
export interface RewardLookup {
  at(state: number, action: number, next: number): number;
  /** Called once the model is built, to report what was missing or left over. */
  finish?(): void;
}

/** Rewards or costs that are given apart from the transitions. */
export interface Rewards {
  readonly isCost: boolean;
  lookupFor(model: Labels, reading: Reading): RewardLookup;
}

/** The caller's settings, and where to report anything that was repaired or assumed. */
export interface Reading {
  readonly layout?: Layout;
  readonly transpose?: boolean;
  readonly encoding?: string;
  readonly decimal?: "point" | "comma";
  readonly matchCase?: boolean;
  readonly matchZeros?: boolean;
  readonly sheet?: string;
  readonly rename?: ReadonlyMap<string, string>;
  readonly select?: ReadonlyMap<string, string>;
  readonly terminal?: readonly (string | number)[];
  /** Those of the reward file. */
  readonly rewards?: Rewards;
  /** Whether the start can come only from the file, so that its lack is worth a notice. */
  readonly needsStart?: boolean;
  /** Whether to refuse a model in which an action is unavailable only by inference. */
  readonly isStrict?: boolean;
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

/** Counts the cases of one kind, so that a single notice covers them. */
export class Tally {
  count = 0;
  readonly #first: string[] = [];

  add(example: () => string): void {
    if (this.count++ < 5) this.#first.push(example());
  }

  /** Gives the notice, if there was any case. */
  report(reading: Reading, lead: string, end = ""): void {
    const more = this.count > 5 ? ` and ${this.count - 5} more` : "";
    if (this.count > 0) reading.notice(`${lead}${this.#first.join(", ")}${more}${end}`);
  }
}

/** The result of one way to read a file, with its notices held back; or why it failed. */
export function attempt<T>(
  read: (reading: Reading) => T,
  reading: Reading,
): { result: T; notices: string[]; error?: undefined } | { error: Error } {
  const notices: string[] = [];
  try {
    return { result: read({ ...reading, notice: (message) => notices.push(message) }), notices };
  } catch (error) {
    if (isInputError(error)) return { error };
    throw error;
  }
}

/** The formats, for a message about a file that is in none of them. */
export const FORMATS_READ = "a transition list or matrix in CSV, TSV or .xlsx, JSON, NumPy's .npz or MATLAB's .mat";
