/** The right-hand sides of the paper's theorems, without ε₁. Below, M = R_m/(1 − γ) and λ = (1 − δ_P)(1 − δ_π). */
import type { Scores } from "../../exact/score.ts";
import type { ModelTerms, Terms } from "../terms.ts";

/** M², the paper's naive bound. */
export function naiveBound({ rewardMax, gamma }: Pick<ModelTerms, "rewardMax" | "gamma">): number {
  return (rewardMax / (1 - gamma)) ** 2;
}

/**
 * What can be had without the theorems: M² for MSE, which the estimate 0 meets, and for L and L̃ what any cells meet at
 * SARSA's limit. docs/theory.md derives the latter.
 */
export function trivialBounds(terms: ModelTerms, actionWeights?: ArrayLike<number>): Scores {
  const bellman = actionWeights ? 4 * naiveBound(terms) : terms.rewardMax ** 2 / (1 - terms.gamma ** 2);
  return { mse: naiveBound(terms), bellman, td: bellman + terms.deltaR };
}

/** 1 − λ. */
function strayChance({ deltaP, deltaPolicy }: Terms): number {
  return deltaP + deltaPolicy - deltaP * deltaPolicy;
}

/** 1 + 2λ − 3λ², factored so that it keeps its digits when λ is near 1. */
function successorSpread(terms: Terms): number {
  return strayChance(terms) * (4 - 3 * strayChance(terms));
}

/** The main theorem as stated. */
export function statedBounds(terms: Terms): Scores {
  const { gamma, outside, deltaSet: delta, deltaR } = terms;
  const scale = naiveBound(terms);
  const later = delta * gamma ** 2 / (1 - gamma);
  return {
    mse: (2 * outside + delta + delta * later + later ** 2) * 2 * scale,
    bellman: 4 * outside * scale,
    td: (4 * outside + gamma ** 2 * successorSpread(terms)) * scale + deltaR,
  };
}

/** The tighter MSE bound with which the main theorem's proof ends. */
export function proofMseBound(terms: Terms): number {
  const { gamma, outside, deltaSet: delta } = terms;
  const later = delta * (1 - delta) * gamma ** 2 / (1 - gamma + gamma * delta);
  return (2 * outside + delta + delta * later + later ** 2) * 2 * naiveBound(terms);
}

/**
 * The main theorem with the MSE bound that docs/errata.md proves: 4M²(1 − h + γ²(δ_I + (1 − δ_I)G²)), where
 * G = γδ_I/(1 − γ + γδ_I) bounds the discount that is left on leaving I.
 */
export function correctedBounds(terms: Terms): Scores {
  const { gamma, outside, deltaSet: delta } = terms;
  const left = gamma * delta / (1 - gamma + gamma * delta);
  const mse = 4 * (outside + gamma ** 2 * (delta + (1 - delta) * left ** 2)) * naiveBound(terms);
  return { ...statedBounds(terms), mse };
}

/** 1 − h′ = φ + 2κ(φ + ε₃), which takes the place of 1 − h for a family. */
export function familyOutside(outside: number, size: number, margin: number): number {
  return outside + 2 * size * (outside + margin);
}

/** The continuous theorem's bounds on MSE − MSE₀, L − L₀ and L̃ − L̃₀. */
export function continuousBounds(terms: Terms): Scores {
  const { gamma, outside, deltaSet } = terms;
  const scale = naiveBound(terms);
  return {
    mse: (4 * outside + 33 * deltaSet / (1 - gamma)) * scale,
    bellman: (4 * outside + 29 * strayChance(terms)) * scale,
    td: (2 * outside + successorSpread(terms)) * 2 * scale,
  };
}

/** The scores with their symbols. */
export const SCORE_NAMES: readonly (readonly [keyof Scores, string])[] = [["mse", "MSE"], ["bellman", "L"], [
  "td",
  "L̃",
]];

/** A score this small is rounding error in a score that is 0. */
export function scoreTolerance(terms: Pick<ModelTerms, "rewardMax" | "gamma">): number {
  return 1e-18 * naiveBound(terms);
}
