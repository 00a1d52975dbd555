/** The options of every command that reads a model from a file. */
import { readJsonFile, readMdp, type ReadMdpOptions } from "../formats/read.ts";
import type { Mdp } from "../mdp/mdp.ts";
import type { Flags, Values } from "./command.ts";

export const fileFlags = {
  initial: {
    type: "text",
    value: "STATE",
    help: "The start: a state, or a .json file with a distribution over states",
  },
  layout: { type: "text", help: "Axes of a transition array if S = A: mdptoolbox (A, S, S) or quantecon (S, A, S)" },
  encoding: { type: "text", help: "Encoding of a text file, such as windows-1251 (default: detected)" },
  decimal: { type: "text", help: "Decimal mark of a transition list: point or comma (default: detected)" },
  matchCase: { type: "switch", help: "Keep apart names that differ only in letter case" },
} as const satisfies Flags;

export const FILE_DETAILS = "FILE is Gymnasium's P as JSON, MDPtoolbox or QuantEcon arrays as JSON or .npz, or a\n" +
  "transition list in CSV or TSV.";

/** Reads the model that a command was given. Notices go to standard error. */
export async function readMdpOperand(path: string, values: Values<typeof fileFlags>): Promise<Mdp> {
  const { layout, encoding, decimal, matchCase } = values;
  const initial = values.initial?.toLowerCase().endsWith(".json") ? await readJsonFile(values.initial) : values.initial;
  return await readMdp(path, { initial, layout, encoding, decimal, matchCase } as ReadMdpOptions);
}
