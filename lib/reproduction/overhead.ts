/** What PASA adds to the time of a step. Times depend on the machine, so only the claim that it adds little is judged. */
import { type Estimate, mean, meanEstimate } from "../support/statistics.ts";

/** The most that PASA added in any of the paper's rows, in percent. */
export const LARGEST_PUBLISHED_OVERHEAD = 8.3;

/** The file that `deno task bench overhead` writes. */
export interface StoredTimes {
  readonly version: number;
  readonly machine: string;
  readonly steps: number;
  /** For each trial, the time of a step of SARSA-P and of SARSA-F on the same trajectory. */
  readonly problems: readonly { id: string; nanoseconds: number[][] }[];
}

export interface Overhead {
  readonly percent: Estimate;
  readonly trials: number;
  /** The mean time of a step of SARSA-P and of SARSA-F. */
  readonly nanoseconds: number[];
  /** "undecided" if the interval holds the paper's largest figure. */
  readonly verdict: "reproduced" | "undecided" | "not reproduced";
}

export function overheadOf(trials: readonly number[][]): Overhead {
  const percent = meanEstimate(trials.map(([pasa, fixed]) => 100 * (pasa / fixed - 1)));
  const [low, high] = percent.ci95 ?? [-Infinity, Infinity];
  const otherwise = low > LARGEST_PUBLISHED_OVERHEAD ? "not reproduced" : "undecided";
  return {
    percent,
    trials: trials.length,
    nanoseconds: [0, 1].map((i) => mean(trials.map((times) => times[i]))),
    verdict: high <= LARGEST_PUBLISHED_OVERHEAD ? "reproduced" : otherwise,
  };
}
