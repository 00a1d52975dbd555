/** Probabilities that were rounded when they were saved. */
import { ROUNDING } from "../mdp/distribution.ts";

/** No sum further from 1 than this is put down to rounding. */
const MOST_SLACK = 0.045;
/** A sum this near 1 is as good as single precision allows, and not worth a notice. */
export const UNREMARKABLE = 2e-7;

/** Half a unit of the last decimal. 0.3 counts as 0.30: one digit is a choice, not a rounding. */
function slackOf(probability: number): number {
  for (let unit = 100; unit <= 1e7; unit *= 10) {
    const units = probability * unit;
    if (Math.abs(units - Math.round(units)) <= 1e-7 * units) return 0.5 / unit;
  }
  return 0;
}

/** Whether these probabilities may have summed to 1 before rounding. `precision` is that of their binary format. */
export function isRounded(probabilities: readonly number[], sum: number, precision = 0): boolean {
  const gap = Math.abs(sum - 1);
  if (gap <= Math.max(ROUNDING, precision)) return true;
  const slack = probabilities.reduce(
    (total, probability) => total + (probability > 0 ? slackOf(probability) : 0),
    1e-7,
  );
  return gap <= Math.min(slack, MOST_SLACK);
}
