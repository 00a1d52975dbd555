/**
 * The lemma on the uniform prior (Section 3.5). Its set I is the union of the cycles, so |I| = C. It says that
 * |I| > K√(πS/8) ln S has chance at most 1/((K − ε₂ − 1) ln S); its proof arrives at 1/((K − ε₂ − 1)² ln S).
 */
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { randomStream } from "../../support/random.ts";
import { type Check, type Draft, makeCheck } from "../check.ts";
import { forEachPathLength, pathMoments, sampleCyclicCounts, sizeEntries, type SizeOptions } from "./random-maps.ts";

/** What {@link checkSmallSet} takes. */
export interface SmallSetOptions extends SizeOptions {
  /** K, above 1. Default 1.5. */
  factor?: number;
  /** ε₂, between 0 and K − 1. Default 0.01. */
  margin?: number;
}

/** What {@link checkSmallSet} returns. */
export interface SmallSetCheck extends Check {
  /** For each size: |I| against the size allowed, and the chance that it is larger. */
  readonly rows: readonly {
    states: number;
    meanSize: number;
    allowedSize: number;
    samples: number;
    largestSampled: number;
    sampledFailures: number;
    failureChance: number;
    printedBound: number;
    proofBound: number;
  }[];
}

export const factorEntry: v.GenericSchema<number | undefined, number> = v.optional(
  check.numberWhere((factor) => factor > 1, "a number above 1"),
  1.5,
);

/** K√(πS/8) ln S. */
export function allowedSetSize(states: number, factor: number): number {
  return factor * Math.sqrt(Math.PI * states / 8) * Math.log(states);
}

/**
 * Checks how often the cycles of a random map hold more states than the lemma allows, by the exact law and by sampling.
 *
 * @example
 * ```ts
 * import { checkSmallSet } from "@pasa/pasa";
 * import { assertLess } from "@std/assert";
 *
 * const [row] = checkSmallSet({ sizes: [1000], factor: 2 }).rows;
 * assertLess(row.failureChance, row.printedBound);
 * ```
 */
export function checkSmallSet(options?: SmallSetOptions): SmallSetCheck {
  const failure = "Cannot check the size of I";
  const entries = { ...sizeEntries, factor: factorEntry, margin: v.optional(check.positiveNumber, 0.01) };
  const { sizes, seed, factor, margin } = check.parseOptions(entries, options, failure);
  const room = factor - margin - 1;
  if (room <= 0) throw wrongValue(`${failure}: margin is ${margin}, expected less than factor − 1`);
  const rows = sizes.map((states) => {
    const allowedSize = allowedSetSize(states, factor);
    const counts = sampleCyclicCounts(states, randomStream(seed, "small set", states));
    let failureChance = 0;
    forEachPathLength(states, (size, chance) => {
      if (size > allowedSize) failureChance += chance;
    });
    return {
      states,
      meanSize: pathMoments(states).mean,
      allowedSize,
      samples: counts.length,
      largestSampled: Math.max(...counts),
      sampledFailures: counts.filter((size) => size > allowedSize).length,
      failureChance,
      printedBound: 1 / (room * Math.log(states)),
      proofBound: 1 / (room ** 2 * Math.log(states)),
    };
  });
  const drafts = rows.flatMap(({ states, failureChance: measured, printedBound, proofBound }): Draft[] => {
    // The lemma speaks only of sufficiently large S.
    const common = { result: "Uniform prior: I is small", measured, trivialBound: 1, refutable: false };
    const quantity = `Pr(|I| is too large), S = ${states}`;
    return [
      { ...common, quantity, bound: printedBound },
      { ...common, quantity, bound: proofBound, form: "in the proof" },
    ];
  });
  return makeCheck("small-set-check", drafts, { rows });
}
