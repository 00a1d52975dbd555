/**
 * The lemma and the corollary on the uniform prior (Section 3.5), on one problem drawn from it. I is the union of the
 * cycles that the likeliest actions and successors make. For large S and small δ it is small, holds nearly all of ψ and
 * meets min ψ > 1 − h; so with X = K√(πS/8) ln S ⌈log₂S⌉ cells, SARSA-P's errors are nearly 0.
 */
import type { Evaluation } from "../../exact/evaluate.ts";
import { END } from "../../mdp/mdp.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { naiveBound, SCORE_NAMES } from "../bounds/formulas.ts";
import { type RivalScores, rivalScores } from "../bounds/rivals.ts";
import { brief, type Check, type Draft, makeCheck } from "../check.ts";
import { budgetOf, oneLongRun, requireEvaluation } from "../conditions.ts";
import { modelTerms, setTerms } from "../terms.ts";
import { corollaryCells } from "./fixed-cells.ts";
import { cyclicStates } from "./random-maps.ts";
import { allowedSetSize, factorEntry } from "./small-set.ts";

/** What {@link checkUniformPrior} returns. */
export interface UniformPriorCheck extends Check {
  /** I. */
  readonly states: readonly number[];
  /** The corollary's X, or S if that is less. */
  readonly cells: number;
  /** The scores at the limit of SARSA-P, and of SARSA-F with as many cells. */
  readonly measured: RivalScores;
}

/** The first index of the largest value from `first` up to `end`. */
function likeliest(chances: Float64Array, first = 0, end = chances.length): number {
  let best = first;
  for (let i = first + 1; i < end; i++) if (chances[i] > chances[best]) best = i;
  return best;
}

function likeliestSuccessors({ mdp, policy }: Evaluation): Int32Array {
  const restart = likeliest(mdp.initial);
  const scattered = mdp.scatter ? likeliest(mdp.scatter) : 0;
  return Int32Array.from(mdp.initial, (_, s) => {
    const pair = likeliest(policy.probability, s * mdp.actions, (s + 1) * mdp.actions);
    const next = mdp.next[likeliest(mdp.probability, mdp.offsets[pair], mdp.offsets[pair + 1])];
    return next >= 0 ? next : next === END ? restart : scattered;
  });
}

/** The lemma's three properties of I. Each is promised only for most draws, large S and small δ. */
export function cycleSetDrafts(exact: Evaluation, result: string, factor: number, tolerance: number) {
  const psi = exact.stationary;
  const states = cyclicStates(likeliestSuccessors(exact));
  const { outside } = setTerms(exact, states);
  const { deltaP, deltaPolicy } = modelTerms(exact);
  const delta = Math.max(deltaP, deltaPolicy);
  const nearlyCertain = {
    statement: "P and π are δ-deterministic, δ < 1/2",
    holds: delta < 0.5,
    detail: `δ = ${brief(delta)}`,
  };
  const common = { result, refutable: false, needs: [oneLongRun([exact]), nearlyCertain] };
  const least = states.reduce((low, s) => Math.min(low, psi[s]), 1);
  const drafts: Draft[] = [
    { ...common, quantity: "|I|", measured: states.length, bound: allowedSetSize(psi.length, factor) },
    { ...common, quantity: "1 − h", measured: outside, bound: tolerance, passOrFail: true },
    { ...common, quantity: "1 − h, against min ψ over I", measured: outside, bound: least, passOrFail: true },
  ];
  return { states, drafts };
}

/**
 * Checks the lemma and the corollary on one problem. `factor` is K, default 1.5. `tolerance`, default 0.001, is the
 * largest 1 − h, and the largest score as a share of R_m²/(1 − γ)², that counts as small. A bound that fixed cells in a
 * random order meet too is marked as trivial.
 *
 * @example
 * ```ts
 * import { checkUniformPrior, evaluate, garnet, randomPolicy } from "@pasa/pasa";
 * import { assert } from "@std/assert";
 *
 * const mdp = garnet({ states: 1000, delta: 1e-8 });
 * const { claims } = checkUniformPrior(evaluate(mdp, randomPolicy(mdp, { epsilon: 1e-8 }), { gamma: 0.9 }));
 * assert(claims.every((claim) => claim.verdict === "holds"));
 * ```
 */
export function checkUniformPrior(
  exact: Evaluation,
  options?: { factor?: number; tolerance?: number },
): UniformPriorCheck {
  const failure = "Cannot check the uniform prior";
  requireEvaluation(exact, failure);
  const entries = { factor: factorEntry, tolerance: v.optional(check.positiveNumber, 1e-3) };
  const { factor, tolerance } = check.parseOptions(entries, options, failure);
  const size = exact.mdp.states;
  const { states, drafts } = cycleSetDrafts(exact, "Uniform prior: I holds the time", factor, tolerance);
  const cells = corollaryCells(size, factor);
  const bound = tolerance * naiveBound(modelTerms(exact));
  const measured = rivalScores(exact, budgetOf(exact.stationary, { cells, baseCells: 1 }).partition, 5);
  const errors = SCORE_NAMES.map(([score, quantity]): Draft => ({
    ...drafts[1],
    result: "Uniform prior: errors near 0",
    quantity,
    measured: measured.pasa[score],
    bound,
    trivialBound: measured.fixedAtRandom[score],
  }));
  return makeCheck("uniform-prior-check", [...drafts, ...errors], { states, cells, measured });
}
