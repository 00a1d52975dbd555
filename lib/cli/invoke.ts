/** Runs one command and prints what it found. */
import { failedWork, isFailedWork, isInputError } from "../support/errors.ts";
import { warn, withoutControls } from "../support/terminal.ts";
import { type Command, helpFor, jsonText, readArguments } from "./command.ts";

/** Prints on standard output. */
export async function print(text: string): Promise<void> {
  const bytes = new TextEncoder().encode(`${withoutControls(text)}\n`);
  try {
    for (let sent = 0; sent < bytes.length;) sent += await Deno.stdout.write(bytes.subarray(sent));
  } catch (error) {
    // A reader such as `head` has all that it wants.
    if (error instanceof Deno.errors.BrokenPipe) return;
    throw failedWork(`Cannot write to standard output: ${(error as Error).message}`);
  }
}

/** Gives the exit code. `name` is the command as a user types it. */
export async function runCommand(name: string, summary: string, command: Command, args: string[]): Promise<number> {
  if (args.includes("--help") || args.includes("-h")) {
    await print(helpFor(name, summary, command));
    return 0;
  }
  const { values, operands, json } = readArguments(name, command, args);
  const output = await command.run(values, operands);
  const printed = json ? jsonText(output.json) : output.text;
  if (printed) await print(printed);
  if (output.error) throw output.error;
  return output.exitCode ?? 0;
}

/** Failed work exits 1, a user's mistake 2 and Ctrl-C 130, each with one message. Any other error keeps its stack. */
export async function exitCodeOf(run: () => Promise<number>): Promise<number> {
  try {
    return await run();
  } catch (error) {
    const interrupted = error instanceof DOMException && error.name === "AbortError";
    if (!interrupted && !isInputError(error) && !isFailedWork(error)) throw error;
    warn(error.message);
    return interrupted ? 130 : isInputError(error) ? 2 : 1;
  }
}
