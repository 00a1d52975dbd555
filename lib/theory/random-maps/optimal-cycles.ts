/**
 * The remark after the corollary (Section 3.5): for any rewards independent of P and every x, an optimal policy is at
 * least as likely as an arbitrary one to spend its time in fewer than x states. That fails for small x: an arbitrary
 * policy often falls into a state that leads to itself, and an optimal one leaves it if it can earn more elsewhere.
 */
import { solve } from "../../exact/control/solve.ts";
import { buildMdp } from "../../mdp/build.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Random, randomStream, type Seed } from "../../support/random.ts";
import { type SampleMean, sampleMean } from "../../support/statistics.ts";
import { type Check, makeCheck } from "../check.ts";
import { followPath, forEachPathLength } from "./random-maps.ts";

/** What {@link checkOptimalCycles} returns. */
export interface OptimalCyclesCheck extends Check {
  /** The chance that the cycle has at most `length` states: sampled for an optimal policy, exact for an arbitrary one. */
  readonly rows: readonly { length: number; optimal: SampleMean; arbitrary: number }[];
}

/** Without the first action's 0.001, all policies would be optimal wherever state 0 is out of reach. */
function optimalCycle(states: number, random: Random): number {
  const mdp = buildMdp({
    states,
    actions: 2,
    outcomes: (s, action, add) => add(random.below(states), 1, (s === 0 ? 1 : 0) + (action === 0 ? 1e-3 : 0)),
  });
  const { actions } = solve(mdp, { gamma: 0.98 });
  return followPath(0, (s) => mdp.next[2 * s + actions[s]]).cycle;
}

/**
 * Compares the cycles of optimal and arbitrary policies on random deterministic problems with two actions. The start
 * state pays 1, and the first action pays 0.001 more everywhere. The defaults are 100 `states` and 1,000 `samples`.
 *
 * @example
 * ```ts
 * import { checkOptimalCycles } from "@pasa/pasa";
 * import { assertLess } from "@std/assert";
 *
 * const [single] = checkOptimalCycles({ samples: 200 }).rows;
 * assertLess(single.optimal.mean, single.arbitrary);
 * ```
 */
export function checkOptimalCycles(options?: { states?: number; samples?: number; seed?: Seed }): OptimalCyclesCheck {
  const entries = {
    states: v.optional(check.wholeNumber(2, 1e6), 100),
    samples: v.optional(check.wholeNumber(100), 1000),
    seed: v.optional(check.seed, 1),
  };
  const { states, samples, seed } = check.parseOptions(entries, options, "Cannot check optimal cycles");
  const random = randomStream(seed, "optimal cycles");
  const cycles = Array.from({ length: samples }, () => optimalCycle(states, random));
  const rows = Array.from({ length: Math.min(states, 30) }, (_, i) => {
    const length = i + 1;
    let arbitrary = 0;
    forEachPathLength(states, (path, chance) => {
      arbitrary += chance * Math.min(1, length / path);
    });
    return { length, optimal: sampleMean(cycles.map((cycle) => +(cycle <= length))), arbitrary };
  });
  const [{ optimal, arbitrary }] = rows;
  return makeCheck("optimal-cycles-check", [{
    result: "Remark: optimal policies need no more states",
    quantity: "chance of a cycle of one state, against an arbitrary policy's",
    measured: optimal.mean,
    relation: "≥",
    bound: arbitrary,
    // Four standard errors of a sample in which the two chances are equal.
    tolerance: 4 * Math.sqrt(arbitrary * (1 - arbitrary) / samples),
    passOrFail: true,
  }], { rows });
}
