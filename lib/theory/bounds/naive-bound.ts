/**
 * The footnote to the main theorem (Section 3.3): with two states in one cell, no fixed aggregation can promise an MSE
 * below M² = R_m²/(1 − γ)², nor L or L̃ below M²/2. The paper omits the construction for the second part, so the one
 * here is our own. It uses the theorem's freedom in w̃.
 */
import { partitionFromCells } from "../../aggregation/cells/partition.ts";
import { evaluate } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { buildMdp } from "../../mdp/build.ts";
import { policyFromArray } from "../../mdp/policy.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Check, type Draft, makeCheck } from "../check.ts";
import { scoresAtLimit } from "../weights.ts";
import { naiveBound, SCORE_NAMES } from "./formulas.ts";

/** What {@link checkNaiveBound} returns. */
export interface NaiveBoundCheck extends Check {
  /** M². */
  readonly naiveBound: number;
  /** For each p: the footnote's two states under ψπ, and the same with a rare second action under w̃ = 1/2. */
  readonly rows: readonly { switchChance: number; twoStates: Scores; rareAction: Scores }[];
}

/** A score counts as reaching a limit when it is this near. */
const NEAR = 0.99;

/** States 0 and 1 pay ±1 and share a cell. The rare action leads to a twin of each that has its own cell. */
function scoresWith(gamma: number, switchChance: number, rareAction: boolean): Scores {
  const states = rareAction ? 4 : 2;
  const rare = switchChance ** 2;
  const mdp = buildMdp({
    states,
    actions: rareAction ? 2 : 1,
    outcomes(s, action, add): void {
      const reward = s % 2 ? -1 : 1;
      if (action === 1 && s < 2) return add(s + 2, 1, reward);
      add(s, 1 - switchChance, reward);
      add(1 - s % 2, switchChance, reward);
    },
  });
  const exact = evaluate(mdp, policyFromArray(Array(states).fill(rareAction ? [1 - rare, rare] : [1])), { gamma });
  const partition = partitionFromCells([0, 0, 1, 2].slice(0, states));
  return scoresAtLimit(exact, partition, rareAction ? Array(8).fill(0.5) : undefined);
}

/**
 * Checks that fixed cells come within 1% of the footnote's figures as the chance p of switching states falls.
 * `gamma` defaults to 0.9, and `switchChances` to 0.1, 0.01, …, 1e-6.
 *
 * @example
 * ```ts
 * import { checkNaiveBound } from "@pasa/pasa";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const { rows, naiveBound } = checkNaiveBound({ gamma: 0.5, switchChances: [1e-9] });
 * assertAlmostEquals(rows[0].twoStates.mse, naiveBound, 1e-6);
 * ```
 */
export function checkNaiveBound(options?: { gamma?: number; switchChances?: readonly number[] }): NaiveBoundCheck {
  const chance = check.numberWhere((p) => p >= 1e-12 && p < 1, "a number from 1e-12 to below 1");
  const chances = v.pipe(v.array(chance, "an array of chances"), v.minLength(1, "at least one chance"));
  const entries = {
    gamma: v.optional(check.discount, 0.9),
    switchChances: v.optional(chances, [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6]),
  };
  const { gamma, switchChances } = check.parseOptions(entries, options, "Cannot check the naive bound");
  const scale = naiveBound({ gamma, rewardMax: 1 });
  const rows = switchChances.toSorted((a, b) => b - a).map((switchChance) => ({
    switchChance,
    twoStates: scoresWith(gamma, switchChance, false),
    rareAction: scoresWith(gamma, switchChance, true),
  }));
  const drafts = SCORE_NAMES.map(([score, name]): Draft => ({
    result: "Fixed cells can reach the naive bound",
    quantity: score === "mse" ? "MSE, against 99% of M²" : `${name} with w̃ = 1/2, against 99% of M²/2`,
    measured: rows.at(-1)![score === "mse" ? "twoStates" : "rareAction"][score],
    relation: "≥",
    bound: NEAR * scale / (score === "mse" ? 1 : 2),
    refutable: false,
  }));
  return makeCheck("naive-bound-check", drafts, { naiveBound: scale, rows });
}
