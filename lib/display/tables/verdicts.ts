/** Verdicts that a cell's output carries, for the table that opens a report. */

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
