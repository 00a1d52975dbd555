/**
 * The theorem for a family (Section 3.3): the main theorem's bounds with h′ = 1 − φ − 2κ(φ + ε₃) for h, and each δ at
 * its largest over the family. Only the states of I with ψ > 2(φ + ε₃) are sure to be isolated, so the corrected MSE
 * bound takes the chance of leaving those, where the printed one takes that of leaving I. One T serves all members only
 * if π has a common floor wherever w̃ > 0.
 */
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Check, makeCheck } from "../check.ts";
import * as conditions from "../conditions.ts";
import { familyEntries, type FamilySetOptions, familySets } from "../family.ts";
import { modelTerms, setTerms } from "../terms.ts";
import { independentRewards, requireActionWeights, scoresAtLimit, weightsOnTakenActions } from "../weights.ts";
import { boundDrafts, errorBoundsEntries } from "./error-bounds.ts";
import { correctedBounds, familyOutside, statedBounds, trivialBounds } from "./formulas.ts";

/** What {@link checkFamilyBounds} takes. */
export interface FamilyBoundsOptions extends conditions.CellOptions, FamilySetOptions {
  /** ε₃. Default 1e-9. */
  margin?: number;
  /** w̃ at index s·A + a, the same for all members. By default each member's π. */
  actionWeights?: ArrayLike<number>;
  /**
   * The least chance that any member may give to an action that `actionWeights` weighs. Give it when the list is a
   * sample of an infinite family. By default the list is the whole family, so any chance above 0 will do.
   */
  policyFloor?: number;
}

/** What {@link checkFamilyBounds} returns. */
export interface FamilyBoundsCheck extends Check {
  /** φ, the most time that any member spends outside its I. */
  readonly outside: number;
  /** h′. */
  readonly h: number;
  /** The bounds as printed. */
  readonly bounds: Scores;
  /** The bounds as corrected. */
  readonly correctedBounds: Scores;
  /** The largest of each score over the family, at SARSA-P's exact limits. */
  readonly measured: Scores;
  /** Each member's scores. */
  readonly members: readonly Scores[];
}

/** Each property at its largest. */
function largest<T extends object>(records: readonly T[]): T {
  const keys = Object.keys(records[0]) as (keyof T)[];
  const most = (key: keyof T): number => records.reduce((top, each) => Math.max(top, each[key] as number), 0);
  return Object.fromEntries(keys.map((key) => [key, most(key)])) as T;
}

/**
 * Checks one set of bounds against every member of a family, with the same X and X₀ for all.
 *
 * @example
 * ```ts
 * import { checkFamilyBounds, evaluate, garnet, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const family = [1, 2, 3].map((seed) => garnet({ states: 256, seed }))
 *   .map((mdp) => evaluate(mdp, randomPolicy(mdp, { epsilon: 1e-6 }), { gamma: 0.9 }));
 * const { claims } = checkFamilyBounds(family, { size: 25, cells: 200, baseCells: 32 });
 * assertEquals(new Set(claims.map((claim) => claim.verdict)), new Set(["holds"]));
 * ```
 */
export function checkFamilyBounds(family: readonly Evaluation[], options: FamilyBoundsOptions): FamilyBoundsCheck {
  const failure = "Cannot check the family's bounds";
  conditions.requireFamily(family, failure);
  const { states: _, ...shared } = errorBoundsEntries;
  const entries = {
    ...shared,
    ...familyEntries,
    margin: v.optional(check.positiveNumber, 1e-9),
    policyFloor: v.optional(check.numberWhere((chance) => chance > 0 && chance <= 1, "a number above 0 and at most 1")),
  };
  const given = check.parseOptions(entries, options, failure);
  const { margin, actionWeights, policyFloor } = given;
  const sets = familySets(family, given, failure);
  const size = sets[0].length;
  for (const { mdp } of family) if (actionWeights) requireActionWeights(mdp, actionWeights, failure);
  const budgets = family.map(({ stationary }) => conditions.budgetOf(stationary, given));
  const members = family.map((exact, i) => scoresAtLimit(exact, budgets[i].partition, actionWeights));

  const worst = largest(family.map((exact, i) => ({ ...modelTerms(exact), ...setTerms(exact, sets[i]) })));
  const printed = { ...worst, outside: familyOutside(worst.outside, size, margin) };
  const sure = sets.map((set, i) => set.filter((s) => family[i].stationary[s] > 2 * (worst.outside + margin)));
  const corrected = { ...printed, deltaSet: largest(family.map((exact, i) => setTerms(exact, sure[i]))).deltaSet };

  const cells = conditions.cellConditions(budgets[0], size);
  const longRun = conditions.oneLongRun(family);
  const measured = largest(members);
  const weights = weightsOnTakenActions(family, sure, actionWeights, policyFloor);
  const drafts = boundDrafts({
    theorem: "Family theorem",
    measured,
    trivial: trivialBounds(worst, actionWeights),
    printed: { terms: printed, needs: [longRun, cells.printed] },
    corrected: { terms: corrected, needs: [longRun, cells.corrected], weights },
    independent: independentRewards(family),
  });
  // The theorem may choose ϑ, and one above 0 can keep apart light states that share a cell at PASA's limit.
  drafts[0].refutable = sure.every(({ length }) => length === size);
  return makeCheck("family-bounds-check", drafts, {
    outside: worst.outside,
    h: 1 - printed.outside,
    bounds: statedBounds(printed),
    correctedBounds: correctedBounds(corrected),
    measured,
    members,
  });
}
