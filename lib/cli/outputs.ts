/** The files that a command writes: checked before its work, and written after it, each whatever becomes of the others. */
import { basename, join } from "node:path";
import { wrongValue } from "../support/errors.ts";
import { warn } from "../support/terminal.ts";
import { identityOf, requireWritable, statOf } from "../support/write-file.ts";

export interface OutputFile {
  /** The option that names it, such as `--out`. */
  readonly flag: string;
  readonly path: string;
}

/** Refuses an output that is one of the `inputs` or another output, or that is known to be unwritable. */
export function checkOutputs(outputs: readonly OutputFile[], inputs: readonly string[]): void {
  const taken = new Map(inputs.map((path) => [identityOf(path), `the input "${path}"`]));
  for (const { flag, path } of outputs) {
    const name = `${flag} "${path}"`;
    const identity = identityOf(path);
    if (taken.has(identity)) {
      throw wrongValue(`Cannot write ${name}: it would overwrite ${taken.get(identity)}; choose another name`);
    }
    taken.set(identity, name);
    try {
      requireWritable(path);
    } catch (error) {
      throw wrongValue(`Cannot write ${name}: ${(error as Error).message}`);
    }
  }
}

export interface PendingFile {
  readonly path: string;
  /** Writes the content to the path that it is given. */
  write(path: string): void | Promise<void>;
}

/** Writes to a new temporary folder, and gives the words that say so. */
async function writeElsewhere({ path, write }: PendingFile): Promise<string> {
  try {
    const spare = join(Deno.makeTempDirSync({ prefix: "pasa-results-" }), basename(path));
    await write(spare);
    return `; what it should hold is in "${spare}"`;
  } catch {
    return "";
  }
}

/**
 * Writes every file that it can, and gives whether all were written. Each failure is named on standard error; the
 * command should still print its results, and exit 1. `partial` results, of work that was stopped, replace no file.
 */
export async function writeOutputs(files: readonly PendingFile[], { partial = false } = {}): Promise<boolean> {
  let allWritten = true;
  for (const file of files) {
    try {
      if (partial && statOf(file.path)?.size) throw new Error("partial results do not replace a file");
      await file.write(file.path);
    } catch (error) {
      const { message } = ((error as Error).cause ?? error) as Error;
      warn(`Cannot write "${file.path}": ${message}${await writeElsewhere(file)}`);
      allWritten = false;
    }
  }
  return allWritten;
}
