/** What a command is, and how its arguments are read and described. */
import { parseArgs } from "node:util";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { suggest } from "../support/options.ts";
import { alignColumns } from "../support/text-table.ts";

/** An option of a command. The name `baseCells` is typed as `--base-cells`; a switch also has a `--no-` form. */
export interface Flag {
  readonly type: "text" | "number" | "switch";
  readonly help: string;
  /** Stands for the value in the help, such as `FILE`. */
  readonly value?: string;
  /** Whether it may be given more than once; its value is then a list. */
  readonly repeats?: boolean;
}

export type Flags = Readonly<Record<string, Flag>>;

type Single<F extends Flag> = { text: string; number: number; switch: boolean }[F["type"]];

/** The options that were given. Those that were not are absent, so the library's own defaults apply. */
export type Values<F extends Flags> = {
  -readonly [Name in keyof F]?: F[Name] extends { repeats: true } ? Single<F[Name]>[] : Single<F[Name]>;
};

/** What a command found: `json` is printed under `--json`, else `text`. Anything else goes to standard error. */
export interface Output {
  readonly json: unknown;
  readonly text: string;
  /** Default 0. */
  readonly exitCode?: number;
  /** What cut the work short. It ends the command once the results so far are printed. */
  readonly error?: unknown;
}

export function jsonText(data: unknown): string {
  const text = JSON.stringify(
    data,
    (_, value) => ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
  );
  // JSON leaves these control characters as they are.
  return text.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

export interface Command<F extends Flags = Flags> {
  /** Names of the arguments that are not options: `FILE` is required, `[FILE]` optional, `FILE...` repeats. */
  readonly operands?: readonly string[];
  /** Paragraphs and examples for the help. */
  readonly details?: string;
  readonly flags: F;
  run(values: Values<F>, operands: string[]): Output | Promise<Output>;
}

/** Types a command's `run` by its flags. A command's file exports the result as `command`. */
export function defineCommand<const F extends Flags>(command: Command<F>): Command {
  return command as unknown as Command;
}

const COMMON: Flags = {
  json: { type: "switch", help: "Print the result as JSON, and nothing else, on standard output" },
  help: { type: "switch", help: "Show this help" },
};

/** The values that belong to these flags. */
export function picked(values: object, flags: Flags): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(flags, name)));
}

export function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function valueOf(flag: Flag, typed: string, text: string | undefined, inline: boolean, failure: string): unknown {
  if (flag.type === "switch") {
    if (text === undefined || text === "true" || text === "false") return text !== "false";
    throw wrongShape(`${failure}: ${typed} is ${describe(text)}, expected no value`);
  }
  if (text === undefined || (!inline && text.startsWith("--"))) throw wrongShape(`${failure}: ${typed} needs a value`);
  if (flag.type === "text") return text;
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw wrongValue(`${failure}: ${typed} is ${describe(text)}, expected a number such as 250, 0.01 or 5e8`);
}

function requireOperands(expected: readonly string[], given: string[], failure: string): void {
  const missing = expected.filter((name) => !name.startsWith("["))[given.length];
  if (missing) throw wrongShape(`${failure}: ${missing.replace("...", "")} is required`);
  if (given.length > expected.length && !expected.at(-1)?.includes("...")) {
    throw wrongShape(`${failure}: unexpected argument ${describe(given[expected.length])}`);
  }
}

/** Splits a command's arguments into its options and operands. */
export function readArguments(
  name: string,
  command: Command,
  args: string[],
): { values: Values<Flags>; operands: string[]; json: boolean } {
  const failure = `Cannot run "${name}"`;
  const flags = new Map(Object.entries({ ...command.flags, ...COMMON }).map(([key, f]) => [kebab(key), { key, ...f }]));
  const options = Object.fromEntries(
    [...flags].map(([typed, { type }]) => [typed, { type: type === "switch" ? "boolean" : "string" } as const]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const negated = !flags.has(token.name) && flags.get(token.name.replace(/^no-/, ""))?.type === "switch";
    const flag = flags.get(negated ? token.name.slice("no-".length) : token.name);
    if (!flag) {
      const hint = suggest(token.rawName, [...flags.keys()].map((typed) => `--${typed}`));
      throw wrongShape(`${failure}: unknown option ${describe(token.rawName)}; ${hint}`);
    }
    const value = valueOf(flag, token.rawName, token.value, token.inlineValue ?? false, failure);
    if (flag.repeats) values[flag.key] = [...(values[flag.key] as unknown[] ?? []), value];
    else if (flag.key in values) throw wrongShape(`${failure}: ${token.rawName} is given twice, expected once`);
    else values[flag.key] = negated ? !value : value;
  }
  requireOperands(command.operands ?? [], positionals, failure);
  const { json = false, help: _, ...own } = values;
  return { values: own as Values<Flags>, operands: positionals, json: json as boolean };
}

/** Names and their descriptions, in two columns. */
export function definitions(entries: [string, string][]): string {
  return alignColumns(entries, [false, false]).map((row) => `  ${row.join("  ").trimEnd()}`).join("\n");
}

export function helpFor(name: string, summary: string, command: Command): string {
  const options = Object.entries({ ...command.flags, ...COMMON }).map(([key, flag]): [string, string] => {
    const value = flag.type === "switch" ? "" : ` ${flag.value ?? (flag.type === "number" ? "N" : "WORD")}`;
    return [`--${kebab(key)}${value}`, flag.help];
  });
  const usage = ["Usage:", name, ...command.operands ?? [], "[options]"].join(" ");
  return [`${summary}.`, usage, command.details, `Options:\n${definitions(options)}`].filter(Boolean).join("\n\n");
}
