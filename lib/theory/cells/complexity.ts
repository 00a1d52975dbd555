/** Section 3.1: PASA adds little to the time of a step, and O(X) numbers to SARSA's X·A, whatever S is. */
import { createLearner, type Learner } from "../../learning/learner.ts";
import type { Mdp } from "../../mdp/mdp.ts";
import type { Simulator } from "../../mdp/simulator.ts";
import { describe, wrongShape } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import type { Seed } from "../../support/random.ts";
import { type Check, makeCheck } from "../check.ts";

/** What {@link checkComplexity} takes. */
export interface ComplexityOptions {
  /** The values of X to try on each problem. Default 64, 256 and 1,024. */
  cells?: readonly number[];
  /** ν. Each timing spans one period, and so one regeneration. Default 50,000. */
  period?: number;
  /** How many timings to take the median of. Default 101. */
  timings?: number;
  /** Default 1. */
  seed?: Seed;
}

/** What {@link checkComplexity} returns. */
export interface ComplexityCheck extends Check {
  /** For each problem, X and agent: the median time of a step, and the count of numbers that the learner has to keep. */
  readonly rows: readonly { states: number; cells: number; agent: string; nanoseconds: number; numbers: number }[];
}

/** The paper says "negligible" without a figure, and timings are noisy. */
const NEGLIGIBLE = 1.25;

function timeOfStep(learner: Learner, steps: number): number {
  const start = performance.now();
  learner.run(steps);
  return (performance.now() - start) * 1e6 / steps;
}

function numbersKept(learner: Learner): number {
  const { weights, adapter } = learner.save() as unknown as { weights: number[]; adapter: Record<string, number[]> };
  return Object.values(adapter).reduce((count, { length }) => count + length, weights.length);
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Times SARSA-P against SARSA-F and counts what each stores. A problem is an MDP, or a function that makes a simulator
 * with `save` and `restore`.
 *
 * @example
 * ```ts
 * import { checkComplexity, garnet } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { rows } = checkComplexity([garnet({ states: 100 }), garnet({ states: 10_000 })], { cells: [16], timings: 1 });
 * assertEquals(rows[0].numbers, rows[2].numbers);
 * ```
 */
export function checkComplexity(
  problems: readonly (Mdp | (() => Simulator))[],
  options?: ComplexityOptions,
): ComplexityCheck {
  const failure = "Cannot check the complexity";
  if (!Array.isArray(problems) || problems.length === 0) {
    throw wrongShape(`${failure}: the problems are ${describe(problems)}, expected an array of one or more`);
  }
  const counts = v.pipe(v.array(check.wholeNumber(2), "an array of cell counts"), v.minLength(1, "at least one count"));
  const entries = {
    cells: v.optional(counts, [64, 256, 1024]),
    period: v.optional(check.wholeNumber(1000), 5e4),
    timings: v.optional(check.wholeNumber(1), 101),
    seed: v.optional(check.seed, 1),
  };
  const { cells: cellCounts, period, timings, seed } = check.parseOptions(entries, options, failure);
  const pairs = problems.flatMap((problem) =>
    cellCounts.map((cells) => {
      const learners = (["pasa", "fixed"] as const).map((agent) =>
        createLearner(typeof problem === "function" ? problem() : problem, { agent, cells, period, seed })
      );
      // Short turns and a median keep other work on the machine out of the comparison.
      const times = Array.from({ length: timings }, () => learners.map((learner) => timeOfStep(learner, period)));
      return learners.map((learner, i) => {
        const { states, agent } = learner;
        const nanoseconds = median(times.map((round) => round[i]));
        return { states, cells, agent, nanoseconds, numbers: numbersKept(learner) };
      });
    })
  );
  const extra = pairs.map(([pasa, fixed]) => (pasa.numbers - fixed.numbers) / pasa.cells);
  return makeCheck("complexity-check", [{
    result: "Complexity: time",
    quantity: "SARSA-P's time over SARSA-F's, median over S and X",
    measured: median(pairs.map(([pasa, fixed]) => pasa.nanoseconds / fixed.nanoseconds)),
    bound: NEGLIGIBLE,
    refutable: false,
    passOrFail: true,
  }, {
    result: "Complexity: memory",
    quantity: "PASA's numbers for each cell: most over least, across S and X",
    measured: Math.max(...extra) / Math.min(...extra),
    bound: 2,
    passOrFail: true,
    needs: [{ statement: "S or X varies", holds: pairs.length > 1, detail: `settings: ${pairs.length}` }],
  }], { rows: pairs.flat() });
}
