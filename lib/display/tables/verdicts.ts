/** Verdicts that a cell's output carries, for the table that opens a report. */
import { describe, wrongValue } from "../../support/errors.ts";

/** The media type of an output's verdicts: `{ version, rows }`. */
export const VERDICTS_TYPE = "application/vnd.pasa.verdicts+json";
export const VERDICTS_VERSION = 1;

/** One line of a report's opening table. The report adds the link to the cell. */
export interface Verdict {
  /** The claim that was checked. */
  readonly result: string;
  /** The outcome, in a few words. */
  readonly verdict: string;
  /** Measured value over bound, or a few words where no ratio applies. */
  readonly tightness?: number | string | null;
}

const ROUNDING = 1e-6;

/** Throws for a verdict that its own tightness refutes. A check's claim may cross its bound by its `tolerance`. */
export function requireConsistent(line: Verdict & { slack?: number; tolerance?: number }, failure: string): void {
  const { result, verdict, tightness, slack = -Infinity, tolerance = 0 } = line;
  const ratio = typeof tightness === "string" ? Number(tightness.trim() || NaN) : tightness ?? NaN;
  const word = verdict.trim().toLowerCase().replace(/[.!]$/, "");
  const refuse = (wanted: string): never => {
    throw wrongValue(
      `${failure}: the verdict on ${describe(result)} is ${
        describe(verdict)
      } with tightness ${tightness}, expected ${wanted}`,
    );
  };
  if (word === "holds" && ratio > 1 + ROUNDING && slack < -tolerance) refuse("at most 1, as more is a violation");
  if (word === "violated" && ratio >= 0 && ratio < 1 - ROUNDING) refuse("at least 1, as less is within the bound");
}
