/** JSON as Python and people write it, with the line of any value at hand. */
import { parse, type ParseErrorCode, printParseErrorCode, visit } from "npm:jsonc-parser@3.3.1";
import { isInputError } from "../../support/errors.ts";
import { DEEPEST, isDeeper } from "../../support/json-data.ts";
import { parseNumber } from "../lists/numbers.ts";
import { fault, MAX_BYTES, requireSize } from "../reading.ts";

/** Keys and indices that lead to a value. */
export type JsonPath = readonly (string | number)[];

/** A parsed file. That of an archive holds tensors and sparse arrays among its values. */
export interface JsonDocument {
  readonly value: unknown;
  readonly isMatlab?: boolean;
  /** The line where the value at `path` begins. It scans the file, so it is for messages. */
  lineOf(path: JsonPath): number | undefined;
}

/** Python's words for what JSON lacks. */
const WORDS: Record<string, string> = { Infinity: "1e999", NaN: '"NaN"', True: "true", False: "false", None: "null" };

const LENIENT = { allowTrailingComma: true };

function parseStrictly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Slower than `JSON.parse`, but it allows comments and trailing commas, and always says where an error is. */
function parseLeniently(text: string): unknown {
  const onError = (error: ParseErrorCode, offset: number, _length: number, line: number, column: number): never => {
    const cause = offset >= text.length ? "it ends too soon" : printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
    throw fault(`it is not valid JSON: ${cause.toLowerCase()} at column ${column + 1}`, line + 1);
  };
  try {
    visit(text, { onError }, LENIENT);
    return parse(text, [], LENIENT);
  } catch (error) {
    throw isInputError(error) ? error : fault("it is not valid JSON: it is nested too deeply");
  }
}

function findLine(text: string, path: JsonPath): number | undefined {
  let found: number | undefined;
  const enter = (_offset: number, _length: number, line: number, _column: number, pathHere: () => JsonPath): void => {
    const here = pathHere();
    if (here.length !== path.length || here.some((key, depth) => String(key) !== String(path[depth]))) return;
    found = line + 1;
    throw new Error("found");
  };
  try {
    visit(text, { onObjectBegin: enter, onArrayBegin: enter, onLiteralValue: (_, ...place) => enter(...place) });
  } catch {
    // Throwing is the only way to end the scan early.
  }
  return found;
}

/** Parses JSON, with comments, trailing commas and Python's Infinity allowed. */
export function parseJson(given: string): JsonDocument {
  requireSize("the JSON", given.length, MAX_BYTES.json);
  let text = given;
  let value = parseStrictly(text);
  if (value === undefined) {
    text = given.replace(/(?:Infinity|NaN|True|False|None)(?<=[[,:]\s*-?\w+)(?=\s*[,\]}])/g, (word) => WORDS[word]);
    value = parseStrictly(text) ?? parseLeniently(text);
  }
  if (isDeeper(value, DEEPEST)) throw fault(`it is nested more than ${DEEPEST} levels deep, which is the limit`);
  return { value, lineOf: (path) => findLine(text, path) };
}

/** A number, which may be written as a string such as "1/3" or "-inf"; NaN for anything else. */
export function numberOf(value: unknown): number {
  return typeof value === "number" ? value : typeof value === "string" ? parseNumber(value, ".") : NaN;
}
