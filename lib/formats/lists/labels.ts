/** The states or actions of a table, which may be numbers from anywhere or names. */
import { release } from "../column.ts";
import { type Names, type Reading, Tally } from "../reading.ts";
import { parseNumber } from "./numbers.ts";
import { Spellings } from "./spellings.ts";

/** The final numbering. */
export interface Numbering {
  readonly count: number;
  /** By spelling: its state or action. */
  readonly indexOf: Int32Array;
  /** Absent if the file counts 0, 1, 2, … as the module does. */
  readonly names?: Names;
  /** Whether the options `matchCase` and `matchZeros` could give another numbering. */
  readonly isInDoubt: boolean;
}

const PADDED = /^[-+]?0\d/;
const DECIMAL = /^[-+]?\d{0,15}\.\d{1,20}(?:e[-+]?\d{1,2})?$/i;

/** Spreadsheets and NumPy write the label 3 as 3.0, 3,00 or 3.000e+00. 3,000 could be either, so it stays a name. */
export function wholeValue(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  if (!/^[-+−\d]/.test(text) || /[/%]|^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) return NaN;
  const value = parseNumber(text.replace(",", "."), ".");
  return Number.isSafeInteger(value) ? value : NaN;
}

/** The name without the apostrophe that stops a spreadsheet from running it as a formula. */
export function tidied(text: string): string {
  return /^[\w.-]*$/.test(text) ? text : text.normalize().replace(/\s+/g, " ").replace(/^' ?(?=[-+=@])/, "");
}

function nameKey(label: string, matchCase?: boolean): string {
  return matchCase ? label : label.normalize("NFKC").toLowerCase();
}

/** What the spellings of one label share. 1 and 1.0 do; `matchZeros` parts 01 from 1, and 1.10 from 1.1. */
export function keyOf(label: string, matchCase?: boolean, matchZeros?: boolean): string {
  if (/^(?:0|[1-9]\d*)$/.test(label)) return label;
  const whole = wholeValue(label);
  if (!Number.isNaN(whole)) return matchZeros && PADDED.test(label) ? label : String(whole);
  if (!matchZeros && DECIMAL.test(label)) return String(Number(label));
  return nameKey(label, matchCase);
}

/** The spellings that stand for one label each, in order of appearance. */
interface Groups {
  readonly indexOf: Int32Array;
  /** By group: its first spelling. */
  readonly firstOf: Int32Array;
  readonly byCase: Tally;
  readonly byValue: Tally;
  /** Numbers that differ only in their zeros, and both have rows of their own or belong to an outline. */
  readonly rivals: Tally;
}

function group(
  labelOf: (id: number) => string,
  count: number,
  leading: readonly Iterable<number>[],
  key: (label: string) => string,
  isWhole: boolean,
): Groups {
  const indexOf = new Int32Array(count).fill(-1);
  const firstOf = new Int32Array(count);
  const tallies = { byCase: new Tally(), byValue: new Tally(), rivals: new Tally() };
  const keys = new Spellings();
  // After 1.9, the label 1.10 is the next of an outline.
  const continuesOutline = (label: string): boolean =>
    /\.[1-9]\d*0$/.test(label) && keys.find(key(label.replace(/\d+$/, (last) => String(Number(last) - 1)))) >= 0;
  const place = (id: number, isLeading: boolean): void => {
    if (id < 0 || indexOf[id] >= 0) return;
    const label = labelOf(id);
    const known = keys.count;
    indexOf[id] = keys.idOf(key(label));
    if (keys.count > known) firstOf[known] = id;
    const first = keys.count > known ? label : labelOf(firstOf[indexOf[id]]);
    if (first === label) return;
    const isNumber = keyOf(label, true) === keyOf(first, true);
    const differsInZeros = isNumber && keyOf(label, true, true) !== keyOf(first, true, true);
    if (differsInZeros && (isLeading || continuesOutline(label) || continuesOutline(first))) {
      tallies.rivals.add(() => `${label} and ${first}`);
    }
    if (differsInZeros || !isWhole) tallies[isNumber ? "byValue" : "byCase"].add(() => `${label} as ${first}`);
  };
  for (const ids of leading) for (const id of ids) place(id, true);
  for (let id = 0; id < count; id++) place(id, false);
  const groups = { indexOf, firstOf: firstOf.subarray(0, keys.count), ...tallies };
  keys.release();
  return groups;
}

/** By spelling: its value, if all are whole numbers. */
function wholeValues(labelOf: (id: number) => string, count: number): Float64Array | undefined {
  const values = new Float64Array(count);
  for (let id = 0; id < count; id++) {
    values[id] = wholeValue(labelOf(id));
    if (Number.isNaN(values[id])) return undefined;
  }
  return values;
}

/** How many of the sorted numbers are below `value`. */
function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sorting with a comparison function would copy everything to the JavaScript heap, so this looks up ranks. */
function orderByValue({ indexOf, firstOf }: Groups, values: Float64Array): void {
  if (firstOf.every((id, index) => index === 0 || values[firstOf[index - 1]] <= values[id])) return;
  const sorted = new Float64Array(firstOf.length);
  for (let index = 0; index < sorted.length; index++) sorted[index] = values[firstOf[index]];
  sorted.sort();
  const moved = firstOf.map((id) => countBelow(sorted, values[id]));
  release(sorted);
  const ordered = new Int32Array(firstOf.length).fill(-1);
  for (let index = 0; index < moved.length; index++) {
    // Equal values, such as 01 and 1, stay in their order.
    while (ordered[moved[index]] >= 0) moved[index]++;
    ordered[moved[index]] = firstOf[index];
  }
  firstOf.set(ordered);
  for (let id = 0; id < indexOf.length; id++) indexOf[id] = moved[indexOf[id]];
  release(moved, ordered);
}

/**
 * Numbers the labels: whole numbers by value, and names as they first appear in `leading`, lists of spellings.
 * Names that are not in them come last.
 */
export function numberLabels(spellings: Spellings, leading: readonly Iterable<number>[], reading: Reading): Numbering {
  const { matchCase, matchZeros } = reading;
  const labelOf = (id: number): string => tidied(spellings.textOf(id));
  const values = wholeValues(labelOf, spellings.count);
  const isWhole = values !== undefined;
  // Among names, matchZeros parts even 1 from 1.0.
  const key = (label: string, zeros?: boolean): string =>
    matchZeros && !isWhole ? nameKey(label, matchCase) : keyOf(label, matchCase, zeros);
  const grouped = (zeros?: boolean): Groups =>
    group(labelOf, spellings.count, leading, (label) => key(label, zeros), isWhole);
  const usual = grouped(matchZeros);
  const groups = matchZeros === undefined && usual.rivals.count > 0 ? grouped(true) : usual;
  if (groups !== usual) usual.rivals.report(reading, "these were kept apart: ", "; --no-match-zeros joins them");
  groups.byCase.report(reading, "letter case was ignored to read ", "; matchCase (--match-case) keeps them apart");
  groups.byValue.report(reading, "zeros were ignored to read ", "; matchZeros (--match-zeros) keeps them apart");
  const { indexOf, firstOf } = groups;
  if (values) orderByValue(groups, values);
  if (values) release(values);
  const at = (index: number): string => {
    const label = labelOf(firstOf[index]);
    return isWhole ? keyOf(label, true, true) : label;
  };
  const isPlain = isWhole && firstOf.every((_, index) => at(index) === String(index));
  const count = firstOf.length;
  if (isPlain) release(firstOf);
  const isInDoubt = usual.byCase.count + usual.byValue.count > 0;
  return { count, indexOf, isInDoubt, names: isPlain ? undefined : { length: count, at } };
}
