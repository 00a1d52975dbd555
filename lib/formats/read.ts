/** Reads a finite MDP from a file. */
import { basename } from "node:path";
import { copyDistribution } from "../mdp/distribution.ts";
import type { Mdp } from "../mdp/mdp.ts";
import { Faults } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { startOf } from "./assemble.ts";
import { nameOf, readBytes } from "./files.ts";
import { type Layout, LAYOUTS, naming, noticeSchema, noticesTo, type Reading } from "./reading.ts";
import { decodeText } from "./text.ts";

/** Options of {@link readMdp}. */
export interface ReadMdpOptions {
  /** The axes of a transition array: `"mdptoolbox"` for (A, S, S), `"quantecon"` for (S, A, S). Needed only if S = A. */
  layout?: Layout;
  /** The start: a state as the file calls it, or a distribution over states. Default the file's, or its first state. */
  initial?: number | string | ArrayLike<number>;
  /** The encoding of text without a byte-order mark, such as `"windows-1251"`. Default UTF-8, else Windows-1252. */
  encoding?: string;
  /** The decimal mark of a transition list. Needed only if its numbers do not show it. */
  decimal?: "point" | "comma";
  /** Whether names in a transition list that differ only in case are different. By default, only if they must be. */
  matchCase?: boolean;
  /** Hears of anything that was repaired or assumed. Default `console.warn`. */
  onNotice?: (message: string) => void;
}

const entries = {
  layout: v.optional(check.oneOf(LAYOUTS)),
  initial: v.optional(v.union([v.number(), v.string(), check.numberList], "a state or an array of probabilities")),
  encoding: v.optional(v.string("a string")),
  decimal: v.optional(check.oneOf(["point", "comma"])),
  matchCase: v.optional(check.flag),
  onNotice: noticeSchema,
};

/** The value in a JSON file, read as leniently as a model is. */
export function readJsonFile(path: string): Promise<unknown> {
  return naming(`Cannot read ${path}`, async () => {
    const { parseJson } = await import("./json/json.ts");
    return parseJson(decodeText(await readBytes(path), { notice(): void {} })).value;
  });
}

/** Gymnasium's P has no start distribution, so one that lies beside it is used. */
async function startBeside(path: string, reading: Reading): Promise<unknown> {
  const beside = path.replace(/(?:\.P)?\.json$/i, ".initial.json");
  if (beside === path || !await Deno.stat(beside).catch(() => false)) return undefined;
  reading.notice(`the start distribution is from ${basename(beside)}`);
  return await readJsonFile(beside);
}

function restartAt(mdp: Mdp, given: unknown, reading: Reading): void {
  const start = startOf(given, mdp, reading);
  const faults = new Faults();
  mdp.initial.fill(0);
  if (typeof start === "number") mdp.initial[start] = 1;
  else copyDistribution(start, mdp.initial, "the start distribution", faults);
  faults.throwIfAny("Cannot build the MDP");
}

/**
 * Reads Gymnasium's `env.unwrapped.P` as JSON, MDPtoolbox or QuantEcon arrays as JSON or `.npz`, a transition list in
 * CSV or TSV, or what {@link writeMdp} wrote. The content decides, not the extension.
 *
 * @example
 * ```ts
 * import { readMdp } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile({ suffix: ".csv" });
 * await Deno.writeTextFile(path, "state,action,next state,probability,reward\noff,flip,on,1,5\non,flip,off,1,0");
 * assertEquals((await readMdp(path)).stateNames, ["off", "on"]);
 * await Deno.remove(path);
 * ```
 */
export async function readMdp(path: string | URL, options?: ReadMdpOptions): Promise<Mdp> {
  const name = nameOf(path, "Cannot read the MDP");
  const failure = `Cannot read ${name}`;
  const { initial, onNotice, ...settings } = check.parseOptions(entries, options, failure);
  const reading = { ...settings, notice: noticesTo(onNotice, name) };
  const mdp = await naming(failure, async () => (await import("./parse.ts")).parseMdp(await readBytes(name), reading));
  const start = initial ?? await startBeside(name, reading);
  if (start !== undefined) await naming(failure, () => restartAt(mdp, start, reading));
  return mdp;
}
