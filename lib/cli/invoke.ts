/** Runs one command and prints what it found. */
import { isInputError } from "../support/errors.ts";
import { type Command, helpFor, readArguments } from "./command.ts";

function asJson(data: unknown): string {
  return JSON.stringify(data, (_, value) => ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value);
}

/** Gives the exit code. `name` is the command as a user types it. */
export async function runCommand(name: string, summary: string, command: Command, args: string[]): Promise<number> {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(helpFor(name, summary, command));
    return 0;
  }
  const { values, operands, json } = readArguments(name, command, args);
  const output = await command.run(values, operands);
  const printed = json ? asJson(output.json) : output.text;
  if (printed) console.log(printed);
  return output.exitCode ?? 0;
}

/** A user's mistake exits 2 and Ctrl-C 130, each with one message. Any other error keeps its stack. */
export async function exitCodeOf(run: () => Promise<number>): Promise<number> {
  try {
    return await run();
  } catch (error) {
    const interrupted = error instanceof DOMException && error.name === "AbortError";
    if (!interrupted && !isInputError(error)) throw error;
    console.error(error.message);
    return interrupted ? 130 : 2;
  }
}
