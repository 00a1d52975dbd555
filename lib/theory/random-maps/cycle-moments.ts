/**
 * The lemma on the first cycle (Appendix A.2): E(C₁) = √(πS/8) + O(1) and Var(C₁) = (32 − 8π)S/24 + O(√S).
 * The variance's constant should be (16 − 3π)/24.
 */
import * as check from "../../support/options.ts";
import { randomStream } from "../../support/random.ts";
import { type SampleMean, sampleMean } from "../../support/statistics.ts";
import { type Check, type ClaimForm, type Draft, makeCheck } from "../check.ts";
import { sampleVariance } from "../samples.ts";
import { followPath, type Moments, pathMoments, sizeEntries, type SizeOptions } from "./random-maps.ts";

/** What {@link checkCycleMoments} returns. */
export interface CycleMomentsCheck extends Check {
  /** For each size: exact sums, the asymptotic formulas and sampling. */
  readonly rows: readonly {
    states: number;
    exact: Moments;
    printed: Moments;
    corrected: Moments;
    samples: number;
    sampled: { mean: SampleMean; variance: SampleMean };
  }[];
}

const SAMPLES = 1000;
/** Below this size a remainder of order √S can hide a wrong leading term. */
const LARGE = 1e4;

/**
 * The exact mean and variance of C₁, the length of the cycle that a random map of `states` states reaches.
 *
 * @example
 * ```ts
 * import { cycleMoments } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(cycleMoments(2), { mean: 1.25, variance: 0.1875 });
 * ```
 */
export function cycleMoments(states: number): Moments {
  check.parseValue(check.wholeNumber(1, 1e12), "states", states, "Cannot find the cycle's moments");
  const { mean, variance } = pathMoments(states);
  // The variance of the conditional mean (L₁ + 1)/2, plus the mean of the conditional variance (L₁² − 1)/12.
  return { mean: (mean + 1) / 2, variance: variance / 4 + (variance + mean * mean - 1) / 12 };
}

function asymptotic(states: number, form: ClaimForm): Moments {
  const constant = form === "as printed" ? 32 - 8 * Math.PI : 16 - 3 * Math.PI;
  return { mean: Math.sqrt(Math.PI * states / 8), variance: constant * states / 24 };
}

/**
 * Checks the lemma on C₁. A remainder counts as O(1), or O(√S), if after division by that order it at most doubles
 * from S/100 to the largest S. A wrong leading term makes it grow about tenfold.
 *
 * @example
 * ```ts
 * import { checkCycleMoments } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { claims } = checkCycleMoments({ sizes: [10_000] });
 * assertEquals(claims.map((claim) => claim.verdict), ["holds", "violated", "holds"]);
 * ```
 */
export function checkCycleMoments(options?: SizeOptions): CycleMomentsCheck {
  const { sizes, seed } = check.parseOptions(sizeEntries, options, "Cannot check the cycle's moments");
  const rows = sizes.map((states) => {
    const random = randomStream(seed, "first cycle", states);
    const cycles = Array.from({ length: SAMPLES }, () => followPath(0, () => random.below(states)).cycle);
    return {
      states,
      exact: cycleMoments(states),
      printed: asymptotic(states, "as printed"),
      corrected: asymptotic(states, "as corrected"),
      samples: SAMPLES,
      sampled: { mean: sampleMean(cycles), variance: sampleVariance(cycles) },
    };
  });
  const largest = Math.max(...sizes);
  const smaller = Math.ceil(largest / 100);
  const needs = [{ statement: "S is large", holds: largest >= LARGE, detail: `S = ${largest}; ${LARGE} are needed` }];
  const growth = (moment: keyof Moments, form: ClaimForm, result: string, remainder: string): Draft => {
    const scaled = (states: number): number =>
      Math.abs(cycleMoments(states)[moment] - asymptotic(states, form)[moment]) /
      (moment === "mean" ? 1 : Math.sqrt(states));
    const quantity = `growth of ${remainder} from S = ${smaller} to ${largest}`;
    return { result, quantity, form, measured: scaled(largest) / scaled(smaller), bound: 2, needs, passOrFail: true };
  };
  return makeCheck("cycle-moments-check", [
    growth("mean", "as printed", "First cycle: mean length", "E(C₁) − √(πS/8)"),
    growth("variance", "as printed", "First cycle: variance", "(Var(C₁) − (32 − 8π)S/24)/√S"),
    growth("variance", "as corrected", "First cycle: variance", "(Var(C₁) − (16 − 3π)S/24)/√S"),
  ], { rows });
}
