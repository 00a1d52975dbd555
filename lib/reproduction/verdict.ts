/**
 * The rule that judges an experiment by its two published means and its published rankings. It replaced a looser rule,
 * which counted figures, after the results were known.
 */
import type { Estimate } from "../support/statistics.ts";

export const NORMAL_QUANTILE = 1.959964;

export type ExperimentVerdict = "matches" | "matches in part" | "same direction" | "fails";
export type FigureVerdict = "reproduced" | "same direction" | "not reproduced";

type Judged = { readonly verdict: FigureVerdict };

/** From best to worst. */
const VERDICTS = ["matches", "matches in part", "reproduced", "same direction", "undecided", "not reproduced", "fails"];

/** How far apart two studies of one truth stay 19 times in 20, given their standard errors. */
export function toleranceOf(ourError: number, publishedError: number, rounding: number): number {
  return NORMAL_QUANTILE * Math.hypot(ourError, publishedError) + rounding;
}

function agreesInSignAndSize(ours: number, published: number): boolean {
  return ours / published > 0.1 && ours / published < 10;
}

function excludesZero({ ci95 }: Estimate): boolean {
  return ci95 !== null && ci95[0] * ci95[1] > 0;
}

/** One agent's mean is a level, which has no direction. */
export function judgeLevel({ mean }: Estimate, published: number, tolerance: number): FigureVerdict {
  const isClose = Math.abs(mean - published) <= tolerance && agreesInSignAndSize(mean, published);
  return isClose ? "reproduced" : "not reproduced";
}

/** SARSA-P's gain over SARSA-F may miss and still have the same direction. */
export function judgeGain(gain: Estimate, published: number, tolerance: number): FigureVerdict {
  if (judgeLevel(gain, published, tolerance) === "reproduced") return "reproduced";
  return excludesZero(gain) && agreesInSignAndSize(gain.mean, published) ? "same direction" : "not reproduced";
}

/** For a claim that one agent does better than another: `lead` is the paired difference in its favour. */
export function judgeClaim(lead: Estimate): FigureVerdict {
  if (!(lead.mean > 0)) return "not reproduced";
  return excludesZero(lead) ? "reproduced" : "same direction";
}

export function judgeExperiment(
  means: readonly Judged[],
  rankings: readonly Judged[],
  gain: Judged,
): ExperimentVerdict {
  const isReproduced = ({ verdict }: Judged): boolean => verdict === "reproduced";
  const isRefuted = ({ verdict }: Judged): boolean => verdict === "not reproduced";
  if (means.every(isReproduced) && !rankings.some(isRefuted)) return "matches";
  if (means.some(isReproduced)) return "matches in part";
  return rankings.every(isReproduced) && !isRefuted(gain) ? "same direction" : "fails";
}

/** How many rows have each of the verdicts that occur, in words. */
export function tally(rows: readonly { verdict: string }[]): string {
  const counts = VERDICTS.map((name) => ({ name, count: rows.filter(({ verdict }) => verdict === name).length }));
  return counts.filter(({ count }) => count > 0).map(({ name, count }) => `${name}: ${count}`).join(", ");
}
