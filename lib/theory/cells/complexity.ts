/**
 * Section 3.1: PASA adds little to the time of a step, and O(X) numbers to SARSA's X·A, whatever S is. Time is judged
 * by a count of operations, since the clock of a busy machine varies by more than PASA costs.
 */
import { createLearner, type Learner } from "../../learning/learner.ts";
import type { Mdp } from "../../mdp/mdp.ts";
import type { Simulator } from "../../mdp/simulator.ts";
import { describe, wrongShape } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import type { Seed } from "../../support/random.ts";
import { mean } from "../../support/statistics.ts";
import { type Check, makeCheck } from "../check.ts";

/** What {@link checkComplexity} takes. */
export interface ComplexityOptions {
  /** The values of X to try on each problem. Default 64, 256 and 1,024. */
  cells?: readonly number[];
  /** ν. Default 50,000. */
  period?: number;
  /** How many periods to run. Default 101. */
  timings?: number;
  /** Default 1. */
  seed?: Seed;
}

/** What {@link checkComplexity} returns. */
export interface ComplexityCheck extends Check {
  /** For each problem, X and agent: a step's mean operations and median time, and the numbers that it has to keep. */
  readonly rows: readonly {
    states: number;
    cells: number;
    agent: string;
    operations: number;
    nanoseconds: number;
    numbers: number;
  }[];
}

/** The paper says "negligible" without a figure. */
const NEGLIGIBLE = 1.25;

/**
 * Runs one period, and gives the time and the operations of a step in it. SARSA bisects to find its cell, reads A
 * weights and updates one. PASA counts the visit, and at the period's end updates and compares its X estimates. If the
 * cells then change, it has also ranked two cells for each split and moved X·A weights.
 */
function costOfStep(learner: Learner, period: number): { nanoseconds: number; operations: number } {
  const { cells, actions, splits } = learner;
  const start = performance.now();
  learner.run(period);
  const nanoseconds = (performance.now() - start) * 1e6 / period;
  const depth = Math.ceil(Math.log2(cells));
  const sarsa = depth + actions + 1;
  if (!splits) return { nanoseconds, operations: sarsa };
  const changed = learner.splits!.some((cell, k) => cell !== splits[k]);
  const regeneration = 2 * cells + (changed ? 2 * splits.length * depth + cells * actions : 0);
  return { nanoseconds, operations: sarsa + 1 + regeneration / period };
}

function numbersKept(learner: Learner): number {
  const { weights, adapter } = learner.save() as unknown as { weights: number[]; adapter: Record<string, number[]> };
  return Object.values(adapter).reduce((count, { length }) => count + length, weights.length);
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Counts what SARSA-P and SARSA-F do in a step and what they store. A problem is an MDP, or a function that makes a
 * simulator with `save` and `restore`.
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
      const costs = Array.from({ length: timings }, () => learners.map((learner) => costOfStep(learner, period)));
      return learners.map((learner, i) => {
        const { states, agent } = learner;
        const nanoseconds = median(costs.map((round) => round[i].nanoseconds));
        const operations = mean(costs.map((round) => round[i].operations));
        return { states, cells, agent, operations, nanoseconds, numbers: numbersKept(learner) };
      });
    })
  );
  const extra = pairs.map(([pasa, fixed]) => (pasa.numbers - fixed.numbers) / pasa.cells);
  return makeCheck("complexity-check", [{
    result: "Complexity: time",
    quantity: "SARSA-P's operations over SARSA-F's, at the worst S and X",
    measured: Math.max(...pairs.map(([pasa, fixed]) => pasa.operations / fixed.operations)),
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
