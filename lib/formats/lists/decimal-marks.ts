/** Reads the numbers of one list. Most show their decimal mark, and those settle it for the few like 1,234. */
import { describe } from "../../support/errors.ts";
import { fault, type Reading } from "../reading.ts";
import { type DecimalMark, parseNumber } from "./numbers.ts";

const OTHER = { ".": ",", ",": "." } as const;

/** A number that reads differently with each mark, and where its value belongs. */
interface Doubt {
  readonly text: string;
  readonly line: number;
  readonly column: number[];
  readonly row: number;
}

/** Appends numbers to columns; {@link NumberReader.settle} completes them. */
export class NumberReader {
  readonly #stated?: DecimalMark;
  readonly #seen = { ".": false, ",": false };
  readonly #doubts: Doubt[] = [];

  constructor({ decimal }: Reading) {
    this.#stated = decimal && (decimal === "comma" ? "," : ".");
  }

  /** Appends the value of a cell of the named kind. */
  push(column: number[], text: string, kind: "probability" | "reward" | "cost", line: number): void {
    const readings = [this.#stated ?? "."].map((mark) => parseNumber(text, mark as DecimalMark));
    if (!this.#stated && (text.includes(".") || text.includes(","))) {
      // Only a comma, or a point before three digits, gives the other reading a chance.
      readings.push(/,|\.\d{3}(?!\d)/.test(text) ? parseNumber(text, ",") : NaN);
      for (const [i, value] of readings.entries()) if (kind === "probability" && value > 100) readings[i] = NaN;
      const [isPoint, isComma] = readings.map((value) => !Number.isNaN(value));
      if (isPoint && isComma) this.#doubts.push({ text, line, column, row: column.length });
      else if (isPoint || isComma) this.#seen[isPoint ? "." : ","] = true;
    }
    const value = Number.isNaN(readings[0]) ? readings[1] ?? NaN : readings[0];
    const fits = kind === "probability" ? value >= 0 && value <= 1.000001 : Number.isFinite(value);
    if (!fits) {
      const wanted = kind === "probability" ? "a number from 0 to 1" : "a finite number";
      const isDate = /^\d+[-. ]+\p{L}{3}|^\p{L}{3}[-. ]+\d|^\d+[-/.]\d+[-/.]\d/u.test(text);
      const hint = isDate ? "; a spreadsheet may have turned a fraction into a date" : "";
      throw fault(`the ${kind} is ${text ? describe(text) : "empty"}, expected ${wanted}${hint}`, line);
    }
    column.push(value);
  }

  /** Decides the doubtful numbers, now that the whole list has been seen. */
  settle(delimiter: string): void {
    const shown = ([".", ","] as const).filter((mark) => this.#seen[mark] && !this.#seen[OTHER[mark]]);
    const isPlain = !this.#seen[","] && delimiter !== ";";
    for (const { text, line, column, row } of this.#doubts) {
      const mark = shown[0] ?? (isPlain && !text.includes(",") ? "." : undefined);
      if (!mark) {
        throw fault(
          `${text} may be ${parseNumber(text, ".")} or ${parseNumber(text, ",")}; ` +
            `set the option decimal (--decimal) to "point" or "comma"`,
          line,
        );
      }
      column[row] = parseNumber(text, mark);
    }
  }
}
