/** The options of every command that reads a model from a file. */
import { readJsonFile, readMdp, type ReadMdpOptions, startPathBeside } from "../formats/read.ts";
import type { Mdp } from "../mdp/mdp.ts";
import { type Flags, picked, type Values } from "./command.ts";

export const fileFlags = {
  initial: {
    type: "text",
    value: "STATE",
    help: "The start: a state, or a .json file with a distribution over states",
  },
  terminal: { type: "text", value: "STATE", repeats: true, help: "States that end the episode, with commas between" },
  rewardFile: { type: "text", value: "FILE", help: "A file of rewards by state, by pair or by transition" },
  layout: { type: "text", help: "Axes if S = A: mdptoolbox (A, S, S), quantecon (S, A, S) or matlab (S, S, A)" },
  transpose: { type: "switch", help: "Read a matrix whose columns, not rows, sum to 1" },
  rename: { type: "text", value: "OLD=NEW", repeats: true, help: "Read a key or a column under another name" },
  select: { type: "text", value: "COLUMN=VALUE", repeats: true, help: "Keep only these rows of a transition list" },
  sheet: { type: "text", value: "NAME", help: "The sheet of a workbook (default: the one that holds a model)" },
  encoding: { type: "text", help: "Encoding of a text file, such as windows-1251 (default: detected)" },
  decimal: { type: "text", help: "Decimal mark of a transition list: point or comma (default: detected)" },
  matchCase: { type: "switch", help: "Keep apart names that differ only in letter case" },
  matchZeros: { type: "switch", help: "Keep apart labels that differ only in zeros, as 01 and 1 do" },
} as const satisfies Flags;

export const FILE_DETAILS =
  "FILE is a transition list or a chain's matrix in CSV, TSV or .xlsx; Gymnasium's P, records or named\n" +
  "tables in JSON; or arrays in JSON, .npz or .mat. It may be compressed with gzip.";

export function startFile({ initial }: Values<typeof fileFlags>): string | undefined {
  return initial?.toLowerCase().endsWith(".json") ? initial : undefined;
}

/** Every file that reading this model may touch, whether or not it exists. */
export function filesRead(path: string, values: Values<typeof fileFlags>): string[] {
  return [path, values.rewardFile, startFile(values), startPathBeside(path)].filter((file) => file !== undefined);
}

/** Reads the model that a command was given. Notices go to standard error. */
export async function readMdpOperand(path: string, values: Values<typeof fileFlags>): Promise<Mdp> {
  const options = picked(values, fileFlags);
  const file = startFile(values);
  return await readMdp(
    path,
    { ...options, initial: file ? await readJsonFile(file) : values.initial } as ReadMdpOptions,
  );
}
