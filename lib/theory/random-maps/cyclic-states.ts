/**
 * The lemma on all cycles (Appendix A.2): E(C) < E(C₁)(ln S + 1), and Var(C) ≤ O(S ln S), which its proof makes
 * explicit as E(C₁²)(ln S + 1). The exact law gives E(C) ≈ √(πS/2) and Var(C) ≈ (2 − π/2)S, with no logarithm.
 */
import { parseOptions } from "../../support/options.ts";
import { randomStream } from "../../support/random.ts";
import { type SampleMean, sampleMean } from "../../support/statistics.ts";
import { type Check, makeCheck } from "../check.ts";
import { sampleVariance } from "../samples.ts";
import { cycleMoments } from "./cycle-moments.ts";
import { type Moments, pathMoments, sampleCyclicCounts, sizeEntries, type SizeOptions } from "./random-maps.ts";

/** What {@link checkCyclicStates} returns. */
export interface CyclicStatesCheck extends Check {
  /** For each size: exact sums, the asymptotic formulas, the lemma's bounds and sampling. */
  readonly rows: readonly {
    states: number;
    exact: Moments;
    asymptotic: Moments;
    bound: Moments;
    samples: number;
    sampled: { mean: SampleMean; variance: SampleMean };
  }[];
}

/**
 * Checks the lemma on C, the number of states on the cycles of a random map.
 *
 * @example
 * ```ts
 * import { checkCyclicStates } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(checkCyclicStates({ sizes: [2] }).rows[0].exact, { mean: 1.5, variance: 0.25 });
 * ```
 */
export function checkCyclicStates(options?: SizeOptions): CyclicStatesCheck {
  const { sizes, seed } = parseOptions(sizeEntries, options, "Cannot check the cyclic states");
  const rows = sizes.map((states) => {
    const first = cycleMoments(states);
    const factor = Math.log(states) + 1;
    const counts = sampleCyclicCounts(states, randomStream(seed, "all cycles", states));
    return {
      states,
      exact: pathMoments(states),
      asymptotic: { mean: Math.sqrt(Math.PI * states / 2), variance: (2 - Math.PI / 2) * states },
      bound: { mean: first.mean * factor, variance: (first.variance + first.mean ** 2) * factor },
      samples: counts.length,
      sampled: { mean: sampleMean(counts), variance: sampleVariance(counts) },
    };
  });
  const result = "All cycles: mean and variance";
  const drafts = rows.flatMap(({ states, exact, bound }) => [
    { result, quantity: `E(C), S = ${states}`, measured: exact.mean, bound: bound.mean, trivialBound: states },
    {
      result,
      quantity: `Var(C), S = ${states}`,
      measured: exact.variance,
      bound: bound.variance,
      trivialBound: (states - 1) ** 2 / 4,
    },
  ]);
  return makeCheck("cyclic-states-check", drafts, { rows });
}
