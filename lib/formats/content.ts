/** Opens a file by its content, since extensions are often wrong. Each reader loads when it is first needed. */
import { describe } from "../support/errors.ts";
import { isNpy, parseNpy } from "./arrays/npy.ts";
import { release } from "./column.ts";
import { type JsonDocument, parseJson } from "./json/json.ts";
import { fault, MAX_BYTES, type Reading, requireSize, some } from "./reading.ts";
import { openText, type Text } from "./text.ts";

/** An opening brace or bracket, maybe after comments. A title such as "[draft] Robot" is not JSON. */
const JSON_START = /^(?:\s*\/\/.*\n|\s*\/\*[^]*?\*\/(?=\s*[{[]))*\s*(?:\{|\[\s*(?:[-[\]{"\d]|null\b))/;
/** JSON Lines: a whole object on each line. */
const JSON_LINES = /^\s*\{.*\}\s*\n\s*\{/;

/** Formats that are known and not read, by their first bytes. */
const REFUSED: [start: RegExp, cause: string][] = [
  [/^MATLAB 7\.3/, "it is in MATLAB's v7.3 format (HDF5), expected level 5; save it again with save(file, '-v7')"],
  [/^.HDF\r\n/, "it is an HDF5 file; save its arrays with np.savez, or from MATLAB with save(file, '-v7')"],
  [/^# Created by Octave/, "it is in Octave's text format; save it again with save('-v7', file)"],
  [/^\xd0\xcf.\xe0/, "it is an old or encrypted workbook; save it as .xlsx or CSV"],
  [/^(?:BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/, "it is compressed, but not with gzip; unpack it first"],
];

/** What a file holds: a table, or values under keys. */
export type Content = { text: Text; document?: undefined } | { document: JsonDocument; text?: undefined };

const withoutLines = (value: unknown, isMatlab = false): Content => ({
  document: { value, isMatlab, lineOf: () => undefined },
});

function chooseSheet(sheets: Map<string, Text>, isWanted: (text: Text) => boolean, reading: Reading): Text {
  const names = [...sheets.keys()];
  if (reading.sheet !== undefined) {
    if (sheets.has(reading.sheet)) return sheets.get(reading.sheet)!;
    throw fault(`it has no sheet ${describe(reading.sheet)} with anything in it; it has ${some(names)}`);
  }
  const [name = names[0], ...rivals] = names.length > 1 ? names.filter((each) => isWanted(sheets.get(each)!)) : names;
  if (rivals.length > 0) {
    throw fault(
      `the sheets ${
        some([name, ...rivals])
      } could each be meant; keep one, or for a model set the option sheet (--sheet)`,
    );
  }
  const others = names.filter((each) => each !== name);
  if (others.length > 0) reading.notice(`the sheet ${name} was read, and not ${some(others)}`);
  return sheets.get(name)!;
}

async function openZip(bytes: Uint8Array, isWanted: (text: Text) => boolean, reading: Reading): Promise<Content> {
  const entries = await (await import("./zip.ts")).listZip(bytes);
  if (entries.has("content.xml") || entries.has("xl/workbook.bin")) {
    throw fault("it is a spreadsheet in a format that is not read; save it as .xlsx or CSV");
  }
  if (!entries.has("xl/workbook.xml")) {
    return withoutLines(await (await import("./arrays/npz.ts")).parseNpz(entries, reading));
  }
  return { text: chooseSheet(await (await import("./lists/workbook.ts")).readWorkbook(entries), isWanted, reading) };
}

function openJsonOrTable(text: Text): Content {
  const pieces = text.pieces()[Symbol.iterator]();
  let start = "";
  for (let piece = pieces.next(); !piece.done; piece = pieces.next()) {
    start += piece.value.slice(0, 4096);
    if (start.length >= 4096) break;
  }
  if (!JSON_START.test(start.slice(0, 4096))) return { text };
  const whole = [...text.pieces()].join("");
  text.release?.();
  return { document: parseJson(JSON_LINES.test(start) ? `[${whole.replace(/\}(?=\s*\n\s*\{)/g, "},")}]` : whole) };
}

/** The bytes of a file, expanded if it is compressed with gzip. */
export async function unpacked(bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { expand } = await import("./expand.ts");
  const expanded = await expand(bytes, (size) => requireSize("the file, once expanded,", size, MAX_BYTES.file));
  release(bytes);
  return expanded;
}

/** Opens a file, and uses up its bytes. Of a workbook's sheets it takes the one that `isWanted`. */
export async function openContent(
  given: Uint8Array,
  isWanted: (text: Text) => boolean,
  reading: Reading,
): Promise<Content> {
  const bytes = await unpacked(given);
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const [, cause] = REFUSED.find(([mark]) => mark.test(start)) ?? [];
  if (cause) throw fault(cause);
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return await openZip(bytes, isWanted, reading);
  if (start.startsWith("MATLAB 5.0 MAT")) {
    return withoutLines(await (await import("./arrays/mat.ts")).parseMat(bytes), true);
  }
  return isNpy(bytes) ? withoutLines(parseNpy(bytes, "the array")) : openJsonOrTable(openText(bytes, reading));
}
