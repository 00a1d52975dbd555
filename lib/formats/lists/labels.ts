/** The states or actions of a transition list, which may be numbers from anywhere or names. */
import { type Reading, some } from "../reading.ts";
import { parseNumber } from "./numbers.ts";

/** Gives each spelling in a column a number, in order of appearance. */
export class Spellings {
  readonly texts: string[] = [];
  readonly #ids = new Map<string, number>();

  idOf(text: string): number {
    const known = this.#ids.get(text);
    if (known !== undefined) return known;
    const id = this.texts.push(text) - 1;
    this.#ids.set(text, id);
    return id;
  }
}

/** The final numbering. */
export interface Numbering {
  readonly count: number;
  /** By spelling: its state or action. */
  readonly indexOf: Int32Array;
  /** Absent if the file counts 0, 1, 2, … as the module does. */
  readonly names?: string[];
}

/** Spreadsheets and NumPy write the label 3 as 3.0, 3,00 or 3.000e+00. 3,000 could be either, so it stays a name. */
function wholeValue(text: string): number {
  const value = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text) ? NaN : parseNumber(text.replace(",", "."), ".");
  return Number.isSafeInteger(value) && /^[-+−\d]/.test(text) && !/[/%]/.test(text) ? value : NaN;
}

function byValue(values: Float64Array): Numbering {
  const sorted = values.toSorted().filter((value, i, all) => i === 0 || value !== all[i - 1]);
  const count = sorted.length;
  const isRun = sorted[count - 1] - sorted[0] === count - 1;
  const places = isRun ? undefined : new Map(Array.from(sorted, (value, index) => [value, index]));
  const indexOf = new Int32Array(values.length).map((_, id) => places?.get(values[id]) ?? values[id] - sorted[0]);
  return { count, indexOf, ...(!(isRun && sorted[0] === 0) && { names: Array.from(sorted, String) }) };
}

/** The name without the apostrophe that stops a spreadsheet from running it as a formula. */
function tidied(text: string): string {
  return text.normalize().replace(/\s+/g, " ").replace(/^' ?(?=[-+=@])/, "");
}

/**
 * Numbers the labels: whole numbers by value, and names as they first appear in `leading`, a column of spellings.
 * Names that are not in it come last.
 */
export function numberLabels(texts: readonly string[], leading: readonly number[], reading: Reading): Numbering {
  const labels = texts.map(tidied);
  const values = Float64Array.from(labels, wholeValue);
  if (!values.some(Number.isNaN)) return byValue(values);
  const indexOf = new Int32Array(texts.length).fill(-1);
  const names: string[] = [];
  const merged: string[] = [];
  const indices = new Map<string, number>();
  const place = (id: number): void => {
    if (indexOf[id] >= 0) return;
    const label = labels[id];
    const key = reading.matchCase ? label : label.normalize("NFKC").toLowerCase();
    if (!indices.has(key)) indices.set(key, names.push(label) - 1);
    indexOf[id] = indices.get(key)!;
    if (names[indexOf[id]] !== label) merged.push(`${label} as ${names[indexOf[id]]}`);
  };
  leading.forEach(place);
  texts.forEach((_, id) => place(id));
  if (merged.length > 0) reading.notice(`letter case was ignored to read ${some(merged)}; matchCase keeps them apart`);
  return { count: names.length, indexOf, names };
}
