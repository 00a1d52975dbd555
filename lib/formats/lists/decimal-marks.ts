/** Reads the numbers of one list. Most show their decimal mark, and those settle it for the few like 1,234. */
import { describe } from "../../support/errors.ts";
import { Column, release } from "../column.ts";
import { fault, type Reading } from "../reading.ts";
import { type DecimalMark, isBlank, parseNumber } from "./numbers.ts";

const OTHER = { ".": ",", ",": "." } as const;

type Numbers = Column<Float64Array>;

/** The numbers of a column that read differently with each mark: where they are, and their values with a comma. */
class Doubts {
  readonly rows = new Column(Int32Array);
  readonly values = new Column(Float64Array);
}

/** Appends numbers to columns; {@link NumberReader.settle} completes them. */
export class NumberReader {
  readonly #stated?: DecimalMark;
  readonly #seen = { ".": false, ",": false };
  readonly #doubts = new Map<Numbers, Doubts>();
  /** The first doubtful number that is written with each mark. */
  readonly #examples = new Map<DecimalMark, { text: string; line: number }>();

  constructor({ decimal }: Reading) {
    this.#stated = decimal && (decimal === "comma" ? "," : ".");
  }

  /** Appends the value of a cell of the named kind, or NaN if it says that it has none. */
  push(column: Numbers, text: string, kind: "probability" | "reward" | "cost", line: number): void {
    // An empty cell may as well mean 0 or 1, so only a word such as NA is a missing number.
    if (/^\p{L}|^<|^#/u.test(text) && isBlank(text)) return column.push(NaN);
    const readings = [this.#stated ?? "."].map((mark) => parseNumber(text, mark as DecimalMark));
    if (!this.#stated && (text.includes(".") || text.includes(","))) {
      // Only a comma, or a point before three digits, gives the other reading a chance.
      readings.push(/,|\.\d{3}(?!\d)/.test(text) ? parseNumber(text, ",") : NaN);
      for (const [i, value] of readings.entries()) if (kind === "probability" && value > 100) readings[i] = NaN;
      const [isPoint, isComma] = readings.map((value) => !Number.isNaN(value));
      if (isPoint && isComma) this.#doubt(column, text, readings[1], line);
      else if (isPoint || isComma) this.#seen[isPoint ? "." : ","] = true;
    }
    const value = Number.isNaN(readings[0]) ? readings[1] ?? NaN : readings[0];
    const barring = kind === "cost" ? Infinity : -Infinity;
    const fits = kind === "probability" ? value >= 0 && value <= 1.000001 : Number.isFinite(value) || value === barring;
    if (!fits) {
      const wanted = kind === "probability"
        ? "a number from 0 to 1"
        : `a finite number, or ${kind === "cost" ? "inf" : "-inf"} for an action that is not available`;
      const isDate = /^\d+[-. ]+\p{L}{3}|^\p{L}{3}[-. ]+\d|^\d+[-/.]\d+[-/.]\d/u.test(text);
      const hint = isDate ? "; a spreadsheet may have turned a fraction into a date" : "";
      throw fault(`the ${kind} is ${text ? describe(text) : "empty"}, expected ${wanted}${hint}`, line);
    }
    column.push(value);
  }

  #doubt(column: Numbers, text: string, withComma: number, line: number): void {
    const mark = text.includes(",") ? "," : ".";
    if (!this.#examples.has(mark)) this.#examples.set(mark, { text, line });
    if (!this.#doubts.has(column)) this.#doubts.set(column, new Doubts());
    const { rows, values } = this.#doubts.get(column)!;
    rows.push(column.length);
    values.push(withComma);
  }

  /** Decides the doubtful numbers, now that the whole list has been seen. */
  settle(delimiter: string): void {
    const shown = ([".", ","] as const).find((mark) => this.#seen[mark] && !this.#seen[OTHER[mark]]);
    const isPlain = !this.#seen[","] && delimiter !== ";";
    for (const [mark, { text, line }] of this.#examples) {
      if (shown || (isPlain && mark === ".")) continue;
      throw fault(
        `${text} may be ${parseNumber(text, ".")} or ${parseNumber(text, ",")}; ` +
          `set the option decimal (--decimal) to "point" or "comma"`,
        line,
      );
    }
    for (const [column, { rows, values }] of this.#doubts) {
      for (let i = 0; shown === "," && i < rows.length; i++) column.data[rows.data[i]] = values.data[i];
      release(rows.data, values.data);
    }
  }
}
