/**
 * The main theorem (Section 3.3): if PASA has cells enough to isolate a set I whose every state outweighs all the states
 * outside it, then MSE, L and L̃ at SARSA-P's limit are bounded. `formulas.ts` has the bounds.
 */
import type { SplitPartition } from "../../aggregation/pasa/limit.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Assumption, type Check, type Draft, makeCheck } from "../check.ts";
import * as conditions from "../conditions.ts";
import { type ModelTerms, modelTerms, setTerms, type Terms } from "../terms.ts";
import { independentRewards, requireActionWeights, scoresAtLimit, weightsOnTakenActions } from "../weights.ts";
import {
  correctedBounds,
  naiveBound,
  proofMseBound,
  SCORE_NAMES,
  scoreTolerance,
  statedBounds,
  trivialBounds,
} from "./formulas.ts";

/** What {@link checkErrorBounds} takes. */
export interface ErrorBoundsOptions extends conditions.CellOptions {
  /** I. By default the set with the lowest corrected MSE bound among all that meet the assumptions; it may be empty. */
  states?: ArrayLike<number>;
  /** w̃ at index s·A + a, which weights L and L̃ together with ψ. Default π. */
  actionWeights?: ArrayLike<number>;
}

/** What {@link checkErrorBounds} returns. */
export interface ErrorBoundsCheck extends Check, ModelTerms {
  /** I. */
  readonly states: readonly number[];
  /** The share of time spent in I. */
  readonly h: number;
  /** δ_I, the largest chance of leaving I in one step. */
  readonly deltaSet: number;
  /** R_m²/(1 − γ)², the scale of every bound. */
  readonly naiveBound: number;
  /** The bounds as printed. */
  readonly bounds: Scores;
  /** The tighter MSE bound in the printed proof. */
  readonly proofBound: number;
  /** The bounds as corrected; only that on MSE differs. */
  readonly correctedBounds: Scores;
  /** The scores at SARSA-P's exact limit. */
  readonly measured: Scores;
  /** PASA's limit. */
  readonly partition: SplitPartition;
}

export const errorBoundsEntries = {
  ...conditions.cellEntries,
  states: v.optional(check.numberList),
  actionWeights: v.optional(check.numberList),
};

/** What the claims of the main theorem, or of its version for a family, are made from. */
export interface BoundsCase {
  theorem: string;
  measured: Scores;
  trivial: Scores;
  printed: { terms: Terms; needs: Assumption[] };
  corrected: { terms: Terms; needs: Assumption[]; weights: Assumption[] };
  independent: Assumption;
}

/** One claim for each score, as printed and as corrected. */
export function boundDrafts({ theorem, measured, trivial, printed, corrected, independent }: BoundsCase): Draft[] {
  return SCORE_NAMES.flatMap(([score, quantity]): Draft[] => {
    const tolerance = scoreTolerance(printed.terms);
    const also = score === "td" ? [independent] : [];
    const result = `${theorem}: ${quantity}`;
    const common = { result, quantity, measured: measured[score], trivialBound: trivial[score], tolerance };
    const needs = [...corrected.needs, ...also, ...score === "mse" ? [] : corrected.weights];
    return [
      { ...common, bound: statedBounds(printed.terms)[score], needs: [...printed.needs, ...also] },
      { ...common, bound: correctedBounds(corrected.terms)[score], needs, form: "as corrected" },
    ];
  });
}

/**
 * Checks the main theorem on one problem, at SARSA-P's exact limit.
 *
 * @example A cycle of two states among sixteen
 * ```ts
 * import { buildMdp, checkErrorBounds, evaluate, randomPolicy } from "@pasa/pasa";
 * import { assert, assertAlmostEquals } from "@std/assert";
 *
 * const mdp = buildMdp({ states: 16, actions: 1, outcomes: (s, _, add) => add(s === 3 ? 7 : 3, 1, s) });
 * const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 });
 * const { assumptionsHold, h, measured } = checkErrorBounds(exact, { states: [3, 7], cells: 8, baseCells: 2 });
 * assert(assumptionsHold);
 * assertAlmostEquals(h, 1);
 * assertAlmostEquals(measured.mse, 0, 1e-20);
 * ```
 */
export function checkErrorBounds(exact: Evaluation, options?: ErrorBoundsOptions): ErrorBoundsCheck {
  const failure = "Cannot check the error bounds";
  conditions.requireEvaluation(exact, failure);
  const given = check.parseOptions(errorBoundsEntries, options, failure);
  const { actionWeights } = given;
  if (actionWeights) requireActionWeights(exact.mdp, actionWeights, failure);
  const psi = exact.stationary;
  const budget = conditions.budgetOf(psi, given);
  const model = modelTerms(exact);
  const termsOf = (set: number[]): Terms => ({ ...model, ...setTerms(exact, set) });
  const states = given.states
    ? conditions.readSet(given.states, psi.length, "states", failure)
    : conditions.bestSet(psi, budget, (set) => correctedBounds(termsOf(set)).mse);
  const terms = termsOf(states);
  const measured = scoresAtLimit(exact, budget.partition, actionWeights);

  const cells = conditions.cellConditions(budget, states.length);
  const shared = [conditions.oneLongRun([exact]), conditions.dominance(psi, states, terms.outside)];
  const drafts = boundDrafts({
    theorem: "Main theorem",
    measured,
    trivial: trivialBounds(terms, actionWeights),
    printed: { terms, needs: [...shared, cells.printed] },
    corrected: {
      terms,
      needs: [...shared, cells.corrected],
      weights: weightsOnTakenActions([exact], [states], actionWeights),
    },
    independent: independentRewards([exact]),
  });
  const proofBound = proofMseBound(terms);
  drafts.splice(1, 0, { ...drafts[0], form: "in the proof", bound: proofBound });
  return makeCheck("error-bounds-check", drafts, {
    states,
    h: Math.min(1, states.reduce((sum, s) => sum + psi[s], 0)),
    ...model,
    deltaSet: terms.deltaSet,
    naiveBound: naiveBound(terms),
    bounds: statedBounds(terms),
    proofBound,
    correctedBounds: correctedBounds(terms),
    measured,
    partition: budget.partition,
  });
}
