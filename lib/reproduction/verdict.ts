/**
 * The rule that judges a published figure. It was fixed before the experiments ran.
 *
 * A published mean has a sampling error of its own: the printed one where there is one, and else what our spread
 * implies for the paper's number of trials. A figure is reproduced if it lies within 1.96 standard errors of the
 * difference, plus its rounding. One true figure in twenty is thus expected to miss by chance.
 */
import type { Estimate } from "../support/statistics.ts";

export const NORMAL_QUANTILE = 1.959964;

/** The most that PASA added to the time of a step in any of the paper's rows. */
const LARGEST_PUBLISHED_OVERHEAD = 8.3;

export type FigureVerdict = "reproduced" | "same direction" | "not reproduced";

export interface Figure {
  readonly value: number;
  readonly standardError: number;
}

function excludesZeroWithSign({ ci95 }: Estimate, sign: number): boolean {
  return ci95 !== null && ci95.every((end) => Math.sign(end) === sign);
}

/**
 * A figure that misses has the "same direction" if our paired `lead` of SARSA-P over SARSA-F in that row is
 * significant and has the sign of the published one.
 */
export function judgeFigure(
  ours: Figure,
  published: Figure & { readonly rounding: number; readonly lead: number },
  lead: Estimate,
): FigureVerdict {
  const allowed = NORMAL_QUANTILE * Math.hypot(ours.standardError, published.standardError) + published.rounding;
  if (Math.abs(ours.value - published.value) <= allowed) return "reproduced";
  return excludesZeroWithSign(lead, Math.sign(published.lead)) ? "same direction" : "not reproduced";
}

/** For a claim without a figure, that one agent earns more than another: `lead` is the paired difference. */
export function judgeClaim(lead: Estimate): FigureVerdict {
  if (excludesZeroWithSign(lead, 1)) return "reproduced";
  return lead.mean > 0 ? "same direction" : "not reproduced";
}

/** Times depend on the machine, so only the claim that PASA costs little is judged, on its cost in percent. */
export function judgeOverhead(percent: number): FigureVerdict {
  return percent <= LARGEST_PUBLISHED_OVERHEAD ? "reproduced" : "not reproduced";
}
