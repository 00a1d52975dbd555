/** JSON as Python and people write it, with the line of any value at hand. */
import { parse, type ParseError, printParseErrorCode, visit } from "npm:jsonc-parser@3.3.1";
import { parseNumber } from "./numbers.ts";
import { fault, MAX_BYTES, requireSize } from "./reading.ts";
import { lineAt } from "./text.ts";

/** Keys and indices that lead to a value. */
export type JsonPath = readonly (string | number)[];

/** A parsed file. */
export interface JsonDocument {
  readonly value: unknown;
  /** The line where the value at `path` begins. It scans the file, so it is for messages. */
  lineOf(path: JsonPath): number | undefined;
}

/** Python's words for what JSON lacks. */
const WORDS: Record<string, string> = { Infinity: "1e999", NaN: "null", True: "true", False: "false", None: "null" };

function parseLeniently(text: string): unknown {
  const errors: ParseError[] = [];
  let value;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw fault("it is not valid JSON: it is nested too deeply");
  }
  if (errors.length === 0) return value;
  const [{ error, offset }] = errors, cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&").toLowerCase();
  const column = offset - text.lastIndexOf("\n", offset - 1);
  throw fault(`it is not valid JSON: ${cause} at column ${column}`, lineAt(text, offset));
}

function findLine(text: string, path: JsonPath): number | undefined {
  let found: number | undefined;
  /** Returns whether the wanted value may lie further inside. */
  const enter = (
    _offset: number,
    _length: number,
    line: number,
    _column: number,
    pathHere: () => JsonPath,
  ): boolean => {
    const here = found ? [] : pathHere();
    if (found || here.some((key, depth) => String(key) !== String(path[depth]))) return false;
    if (here.length === path.length) found = line + 1;
    return !found;
  };
  try {
    visit(text, { onObjectBegin: enter, onArrayBegin: enter, onLiteralValue: (_, ...place) => void enter(...place) });
  } catch {
    // Deep nesting overflows the scanner's stack; the message then goes without a line.
  }
  return found;
}

/** Parses JSON, with comments, trailing commas and Python's Infinity allowed. */
export function parseJson(given: string): JsonDocument {
  requireSize("the JSON", given.length, MAX_BYTES.json);
  let text = given, value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    text = given.replace(/(?<=[[,:]\s{0,200}-?)(?:Infinity|NaN|True|False|None)(?=\s*[,\]}])/g, (word) => WORDS[word]);
    value = parseLeniently(text);
  }
  return { value, lineOf: (path) => findLine(text, path) };
}

/** Whether `value` is a JSON object. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A number, which may be written as a string such as "1/3" or "-inf"; NaN for anything else. */
export function numberOf(value: unknown): number {
  return typeof value === "number" ? value : typeof value === "string" ? parseNumber(value, ".") : NaN;
}
