/** Excel's .xlsx: a zip file of XML. Each sheet becomes comma-separated text, with a line for each row. */
import { Parser } from "npm:htmlparser2@10.1.0";
import { fault, MAX_BYTES, requireSize } from "../reading.ts";
import type { Text } from "../text.ts";
import type { Entry } from "../zip.ts";
import { lineOfCells, textOfLines } from "./delimited.ts";

const MOST_ROWS = 2 ** 20;
const DEEPEST = 100;

type Attributes = Record<string, string | undefined>;
/** Hears of each element as it closes. `path` ends with its name, and `text` is what follows its last child. */
type Visitor = (path: readonly string[], attributes: Attributes, text: string) => void;

async function walk(entry: Entry | undefined, visit: Visitor): Promise<void> {
  const path: string[] = [];
  const open: Attributes[] = [];
  let text = "";
  const parser = new Parser({
    onopentag(name, attributes): void {
      if (path.push(name.slice(name.indexOf(":") + 1)) > DEEPEST) throw fault("the workbook is nested too deeply");
      open.push(attributes);
      text = "";
    },
    ontext(more): void {
      text += more;
    },
    onclosetag(): void {
      visit(path, open.pop()!, text);
      path.pop();
    },
  }, { xmlMode: true });
  const bytes = await entry?.expand() ?? new Uint8Array();
  const decoder = new TextDecoder();
  for (let at = 0; at < bytes.length; at += 2 ** 16) {
    parser.write(decoder.decode(bytes.subarray(at, at + 2 ** 16), { stream: true }));
  }
  parser.end();
}

/** Whether this element is text that a cell shows, and not a guide to its pronunciation. */
const isShown = (path: readonly string[]): boolean => path.at(-1) === "t" && path.at(-2) !== "rPh";

async function sharedStrings(entry?: Entry): Promise<string[]> {
  const strings = [""];
  await walk(entry, (path, _, text) => {
    if (isShown(path)) strings[strings.length - 1] += text;
    else if (path.at(-1) === "si") strings.push("");
  });
  return strings;
}

/** By style: whether it shows a number as a date, which is what a spreadsheet makes of a typed 1/2. */
async function dateStyles(entry?: Entry): Promise<boolean[]> {
  const dates = new Set(["14", "15", "16", "17", "22"]);
  const styles: boolean[] = [];
  await walk(entry, (path, { numFmtId = "", formatCode = "" }) => {
    if (path.at(-1) === "numFmt" && /[dy]/i.test(formatCode.replace(/"[^"]*"|\[[^\][]*\]|\\./g, ""))) {
      dates.add(numFmtId);
    }
    if (path.at(-2) === "cellXfs") styles.push(dates.has(numFmtId));
  });
  return styles;
}

/** The column and row of a reference such as B7, from 0. */
function placeOf(reference: string): [column: number, row: number] {
  const [, letters, digits] = reference.match(/^([A-Z]{1,3})([1-9]\d*)$/) ?? [];
  if (!letters || Number(digits) > MOST_ROWS) throw fault("the workbook is damaged (a cell lies outside its sheet)");
  return [[...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1, Number(digits) - 1];
}

interface Workbook {
  readonly strings: string[];
  readonly isDate: boolean[];
  /** Counts characters against the limit, since one shared string can fill any number of cells. */
  spend(characters: number): void;
}

function shownValue(value: string, { t: type = "n", s: style = "0" }: Attributes, book: Workbook): string {
  if (type === "s") return book.strings[Number(value)] ?? "";
  if (type === "b") return value === "1" ? "true" : "false";
  if (type !== "n" || !Number.isFinite(Number(value || NaN))) return value;
  const date = book.isDate[Number(style)] && new Date(Date.UTC(1899, 11, 30 + Number(value))).toJSON();
  return date ? date.slice(0, 10) : String(Number(value));
}

async function readSheet(entry: Entry | undefined, book: Workbook): Promise<string[]> {
  const rows: string[][] = [];
  let cells: string[] = [];
  let column = -1;
  let value = "";
  let formula = "";
  const put = (row: string[], at: number, text: string): void => {
    // An entry of an array takes 8 bytes, even an empty one.
    book.spend(text.length + 8 * Math.max(1, at + 1 - row.length));
    row[at] = text;
  };
  await walk(entry, (path, attributes, text) => {
    const name = path.at(-1);
    if (name === "v" || isShown(path)) value += text;
    else if (name === "f") formula = `=${text}`;
    else if (name === "c") {
      column = attributes.r ? placeOf(attributes.r)[0] : column + 1;
      // A formula that was never computed has no value.
      const shown = value ? shownValue(value, attributes, book) : attributes.t === "str" ? "" : formula;
      if (shown) put(cells, column, shown);
      value = "";
      formula = "";
    } else if (name === "row") {
      rows[placeOf(`A${attributes.r ?? rows.length + 1}`)[1]] = cells;
      cells = [];
      column = -1;
    } else if (name === "mergeCell") {
      // A label that is merged downwards belongs to each of its rows.
      const corners = (attributes.ref ?? "").split(":").map(placeOf);
      const [left, top] = corners[0];
      const [, bottom] = corners.at(-1)!;
      for (const row of rows.slice(top + 1, bottom + 1)) put(row ?? [], left, rows[top]?.[left] ?? "");
    }
  });
  book.spend(8 * rows.length);
  return Array.from(rows, (row = []) => lineOfCells(row));
}

/** The sheets that are not empty, by name. */
export async function readWorkbook(entries: Map<string, Entry>): Promise<Map<string, Text>> {
  let expanded = 0;
  let characters = 0;
  const part = (path = ""): Entry | undefined => {
    const entry = entries.get(path.startsWith("/") ? path.slice(1) : `xl/${path}`);
    expanded += entry?.size ?? 0;
    requireSize("the workbook, once expanded,", expanded, MAX_BYTES.file);
    return entry;
  };
  const targets = new Map<string | undefined, string | undefined>();
  await walk(part("_rels/workbook.xml.rels"), (_, { Id, Target }) => targets.set(Id, Target));
  const parts = new Map<string, Entry | undefined>();
  await walk(part("workbook.xml"), (path, attributes) => {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
    if (path.at(-1) === "sheet") parts.set(attributes.name ?? "", part(targets.get(id)));
  });
  const book: Workbook = {
    strings: await sharedStrings(part("sharedStrings.xml")),
    isDate: await dateStyles(part("styles.xml")),
    spend(count): void {
      characters += count;
      requireSize("the text of the workbook", characters, MAX_BYTES.file);
    },
  };
  const sheets = new Map<string, Text>();
  for (const [name, entry] of parts) {
    const lines = await readSheet(entry, book);
    if (lines.some((line) => /[^,\n]/.test(line))) sheets.set(name, textOfLines(lines));
  }
  if (sheets.size === 0) throw fault("the workbook has no sheet with anything in it");
  return sheets;
}
