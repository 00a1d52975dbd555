/** The `--out` of a command whose result is one table. */
import { describe, wrongValue } from "../support/errors.ts";
import { writeAtomically } from "../support/write-file.ts";
import { jsonText } from "./command.ts";
import { checkOutputs, writeOutputs } from "./outputs.ts";

export const tableFlag = {
  type: "text",
  value: "FILE",
  repeats: true,
  help: "Save the whole table as .csv or .tsv, or what --json prints as .json",
} as const;

const formatOf = (path: string): string | undefined => path.toLowerCase().match(/\.(csv|tsv|json)$/)?.[1];

/** Refuses, before the work, what could not be written after it. */
export function checkTables(paths: readonly string[] = [], inputs: readonly string[]): void {
  checkOutputs(paths.map((path) => ({ flag: "--out", path })), inputs);
  const unknown = paths.find((path) => !formatOf(path));
  if (unknown !== undefined) throw wrongValue(`Cannot write --out ${describe(unknown)}: expected .csv, .tsv or .json`);
}

/** `makeTable` gives a header and the rows. The result is the command's exit code. */
export async function writeTables(
  paths: readonly string[] = [],
  makeTable: () => unknown[][],
  json: unknown,
): Promise<0 | 1> {
  const textFor = async (path: string): Promise<string> => {
    if (formatOf(path) === "json") return `${jsonText(json)}\n`;
    const { csvText, markedForExcel } = await import("../support/csv.ts");
    return markedForExcel(csvText(makeTable(), formatOf(path) === "tsv" ? "\t" : ","));
  };
  const write = async (to: string): Promise<void> => writeAtomically(to, await textFor(to));
  return await writeOutputs(paths.map((path) => ({ path, write }))) ? 0 : 1;
}
