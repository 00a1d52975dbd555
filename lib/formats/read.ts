/** Reads a finite MDP from a file. */
import { basename } from "node:path";
import { copyDistribution } from "../mdp/distribution.ts";
import type { Mdp } from "../mdp/mdp.ts";
import { requireShapeFits, shapeSchema } from "../mdp/problem.ts";
import { describe, Faults } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { nameOf, readBytes } from "./files.ts";
import { fault, type Layout, LAYOUTS, naming, noticeSchema, noticesTo, type Reading, type Rewards } from "./reading.ts";
import { decodeText } from "./text.ts";

/** Options of {@link readMdp}. */
export interface ReadMdpOptions {
  /** The axes of the transitions if S = A: `"mdptoolbox"` (A, S, S), `"quantecon"` (S, A, S) or `"matlab"` (S, S, A). */
  layout?: Layout;
  /** Whether each column of a matrix, and not each row, holds the probabilities of leaving a state. */
  transpose?: boolean;
  /** A second file, with rewards by state, by pair or by transition. They replace any in the first. */
  rewardFile?: string | URL;
  /** States that end the episode, as the file calls them. They replace those under the file's key `terminal`. */
  terminal?: number | string | readonly (number | string)[];
  /** The start: a state as the file calls it, or a distribution over states. Default the file's, or its first state. */
  initial?: number | string | ArrayLike<number> | Readonly<Record<string, number>>;
  /** The encoding of text without a byte-order mark, such as `"windows-1251"`. Default UTF-8, else Windows-1252. */
  encoding?: string;
  /** The decimal mark of a transition list. Needed only if its numbers do not show it. */
  decimal?: "point" | "comma";
  /** Whether names in a transition list that differ only in case are different. By default, only if they must be. */
  matchCase?: boolean;
  /** Whether labels that differ only in zeros, as 01 and 1 do, are different. By default, if both have rows. */
  matchZeros?: boolean;
  /** Reads a key or a column under another name, each as `"OLD=NEW"`, such as `"tx=P"`. */
  rename?: string | readonly string[];
  /** Keeps only the rows of a list that have these values, each as `"COLUMN=VALUE"`. */
  select?: string | readonly string[];
  /** The sheet of a workbook. Needed only if several hold a model. */
  sheet?: string;
  /** The lengths of a grid on which the states lie, such as `[rows, columns]`, for pictures and bases. */
  shape?: readonly number[];
  /** Hears of anything that was repaired or assumed. Default `console.warn`. */
  onNotice?: (message: string) => void;
}

const texts = v.optional(v.union([v.string(), v.array(v.string())], "a string or an array of strings"));
const label = v.union([v.number(), v.string()]);
const entries = {
  transpose: v.optional(check.flag),
  rewardFile: v.optional(v.union([v.string(), v.instance(URL)], "a file's path or file: URL")),
  terminal: v.optional(v.union([label, v.array(label)], "a state or an array of states")),
  matchZeros: v.optional(check.flag),
  rename: texts,
  select: texts,
  sheet: v.optional(v.pipe(v.union([v.string(), v.number()], "a sheet's name"), v.transform(String))),
  layout: v.optional(check.oneOf(LAYOUTS)),
  initial: v.optional(
    v.union([label, check.numberList, v.custom(check.isRecord)], "a state or an array of probabilities"),
  ),
  encoding: v.optional(v.string("a string")),
  decimal: v.optional(check.oneOf(["point", "comma"])),
  matchCase: v.optional(check.flag),
  shape: v.optional(shapeSchema),
  onNotice: noticeSchema,
};

/** The value in a JSON file, read as leniently as a model is. */
export function readJsonFile(path: string, onNotice?: (message: string) => void): Promise<unknown> {
  const listener = noticesTo(onNotice, path);
  // There is no option for this file's encoding.
  const notice = (message: string): void => listener(message.replace("set the option encoding", "save it as UTF-8"));
  return naming(`Cannot read ${path}`, async () => {
    const { parseJson } = await import("./json/json.ts");
    const { unpacked } = await import("./content.ts");
    return parseJson(decodeText(await unpacked(await readBytes(path)), { notice })).value;
  });
}

/** Where a start distribution may lie beside a model, since Gymnasium's P has none. */
export function startPathBeside(path: string): string | undefined {
  const beside = path.replace(/(?:\.P)?\.json(?:\.gz)?$/i, ".initial.json");
  return beside === path ? undefined : beside;
}

async function startBeside(path: string, onNotice?: (message: string) => void): Promise<unknown> {
  const beside = startPathBeside(path);
  if (!beside || !await Deno.stat(beside).catch(() => false)) return undefined;
  noticesTo(onNotice, path)(`the start distribution is from ${basename(beside)}`);
  return await readJsonFile(beside, onNotice);
}

/** The pairs of an option that is written as NAME=VALUE. */
function assignments(option: string, given: string | string[] = []): Map<string, string> {
  return new Map(
    [given].flat().map((text) => {
      const [, name, value] = text.match(/^(.+?)=(.*)$/s) ?? [];
      if (name === undefined) throw fault(`${option} is ${describe(text)}, expected two parts with = between them`);
      return [name.trim(), value.trim()];
    }),
  );
}

/** The options about text hold for the reward file too. */
function readRewards(
  path: string,
  { encoding, decimal, rename }: Reading,
  notice: Reading["notice"],
): Promise<Rewards> {
  return naming(`Cannot read ${path}`, async () => {
    const { parseRewards } = await import("./rewards.ts");
    return parseRewards(await readBytes(path), path, { encoding, decimal, rename, notice });
  });
}

async function restartAt(mdp: Mdp, given: unknown, reading: Reading): Promise<void> {
  const [{ startOf }, { Finder }] = await Promise.all([import("./selections.ts"), import("./finder.ts")]);
  const start = startOf(given, new Finder(mdp.states, mdp.stateNames), reading);
  const faults = new Faults();
  mdp.initial.fill(0);
  if (typeof start === "number") mdp.initial[start] = 1;
  else copyDistribution(start, mdp.initial, "the start distribution", faults);
  faults.throwIfAny("Cannot build the MDP");
}

/**
 * Reads a transition list or a chain's matrix in CSV, TSV or `.xlsx`; Gymnasium's `env.unwrapped.P`, records or named
 * tables in JSON; arrays in JSON, `.npz` or `.mat`; or what {@link writeMdp} wrote. Any of them may be compressed with
 * gzip. The content decides, not the extension.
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
  const { initial, onNotice, rewardFile, terminal, shape, ...settings } = check.parseOptions(entries, options, failure);
  const start = initial ?? await startBeside(name, onNotice);
  const reading: Reading = await naming(failure, () => ({
    ...settings,
    rename: assignments("rename", settings.rename),
    select: assignments("select", settings.select),
    terminal: terminal === undefined ? undefined : [terminal].flat(),
    needsStart: start === undefined,
    notice: noticesTo(onNotice, name),
  }));
  const rewardPath = rewardFile === undefined ? undefined : nameOf(rewardFile, "Cannot read the rewards");
  const rewards = rewardPath ? await readRewards(rewardPath, reading, noticesTo(onNotice, rewardPath)) : undefined;
  const { parseMdp } = await import("./parse.ts");
  const mdp = await naming(failure, async () => parseMdp(await readBytes(name), { ...reading, rewards }));
  if (start !== undefined) await naming(failure, () => restartAt(mdp, start, reading));
  if (shape) requireShapeFits(shape, mdp.states, failure);
  return shape ? Object.assign(mdp, { shape }) : mdp;
}
