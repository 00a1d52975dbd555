/** The `pasa` command line. A user's mistake exits 2 with one message; any other error keeps its stack. */
import { describe, isInputError, wrongShape } from "../mdp/errors.ts";
import { suggest } from "../mdp/options.ts";
import { type Command, definitions, helpFor, type Output, readArguments } from "./command.ts";

/** Each command loads when it is called, so that none pays for another's dependencies. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<{ command: Command }>]> = {};

function overview(): string {
  const commands = definitions(Object.entries(COMMANDS).map(([name, [summary]]) => [name, summary]));
  return `Usage: pasa COMMAND [options]\n\nCommands:\n${commands}\n\n"pasa COMMAND --help" lists a command's options.`;
}

function asJson({ json }: Output): string {
  return JSON.stringify(json, (_, value) => ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value);
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined || ["help", "--help", "-h"].includes(name)) {
    if (name === "help" && args.length > 0) return dispatch([args[0], "--help"]);
    console.log(overview());
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw wrongShape(`Cannot run pasa: unknown command ${describe(name)}; ${suggest(name, Object.keys(COMMANDS))}`);
  }
  const [summary, load] = COMMANDS[name];
  const { command } = await load();
  if (args.includes("--help") || args.includes("-h")) {
    console.log(helpFor(name, summary, command));
    return 0;
  }
  const { values, operands, json } = readArguments(name, command, args);
  const output = await command.run(values, operands);
  const printed = json ? asJson(output) : output.text;
  if (printed) console.log(printed);
  return output.exitCode ?? 0;
}

/** Runs the command line on `args` and gives its exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    const interrupted = error instanceof DOMException && error.name === "AbortError";
    if (!interrupted && !isInputError(error)) throw error;
    console.error(error.message);
    return interrupted ? 130 : 2;
  }
}

if (import.meta.main) Deno.exit(await main(Deno.args));
