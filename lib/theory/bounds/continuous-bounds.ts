/**
 * The continuous theorem (Section 3.4). The state space is cut into D atomic cells, and SARSA on all D of them has the
 * baseline scores MSE₀, L₀ and L̃₀. The theorem bounds how far SARSA-P, with X cells, exceeds them.
 */
import { partitionFromCells } from "../../aggregation/cells/partition.ts";
import type { SplitPartition } from "../../aggregation/pasa/limit.ts";
import type { ContinuousProcess } from "../../environments/examples/thermostat.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Assumption, type Check, type Draft, makeCheck } from "../check.ts";
import * as conditions from "../conditions.ts";
import { byAtom, type ModelTerms, modelTerms, setTerms, type Terms } from "../terms.ts";
import { requireActionWeights, scoresAtLimit } from "../weights.ts";
import { discretize, requireProcess } from "./discretize.ts";
import { continuousBounds, SCORE_NAMES, scoreTolerance, trivialBounds } from "./formulas.ts";

/** What {@link checkContinuousBounds} takes. */
export interface ContinuousBoundsOptions extends conditions.CellOptions {
  /** γ. */
  gamma: number;
  /** D, the number of equal atomic cells. */
  atoms: number;
  /** I, as atomic cells. By default the set with the lowest MSE bound among all that meet the assumptions. */
  states?: ArrayLike<number>;
  /** w̃ at index atom·A + a, which weights L and L̃ together with ψ. Default π. */
  actionWeights?: ArrayLike<number>;
  /** Grid points in each atomic cell; an even number. Default 64. */
  resolution?: number;
}

/** What {@link checkContinuousBounds} returns. */
export interface ContinuousBoundsCheck extends Check, ModelTerms {
  /** I. */
  readonly states: readonly number[];
  /** The share of time spent in I. */
  readonly h: number;
  /** δ_I. Like δ_P, it is averaged within each atomic cell, as in the proof. */
  readonly deltaSet: number;
  /** MSE₀, L₀ and L̃₀. */
  readonly baseline: Scores;
  /** How much the baseline moves when the grid is half as fine: an estimate of its error. */
  readonly baselineError: Scores;
  /** MSE − MSE₀, L − L₀ and L̃ − L̃₀ at SARSA-P's limit. */
  readonly excess: Scores;
  /** The same estimate of error for the excess. */
  readonly excessError: Scores;
  /** The bounds on the excess. */
  readonly bounds: Scores;
  /** PASA's limit, over atomic cells. */
  readonly partition: SplitPartition;
  /** ψ by atomic cell. */
  readonly stationary: Float64Array;
}

const entries = {
  ...conditions.cellEntries,
  gamma: check.discount,
  atoms: check.wholeNumber(2, 2 ** 16),
  states: v.optional(check.numberList),
  actionWeights: v.optional(check.numberList),
  resolution: v.optional(check.numberWhere((x) => x % 2 === 0 && x >= 2 && x <= 1024, "an even number to 1024"), 64),
};

function combine(a: Scores, b: Scores, operation: (a: number, b: number) => number): Scores {
  return { mse: operation(a.mse, b.mse), bellman: operation(a.bellman, b.bellman), td: operation(a.td, b.td) };
}

/** w̃ for each grid point of `exact`, from w̃ for each atomic cell. */
function onGrid({ mdp: { actions, reward } }: Evaluation, weights: ArrayLike<number>): Float64Array {
  const width = reward.length / weights.length;
  return reward.map((_, pair) => weights[Math.floor(pair / actions / width) * actions + pair % actions]);
}

function baselineAndExcess(
  exact: Evaluation,
  { cellOf }: SplitPartition,
  actionWeights?: ArrayLike<number>,
): { baseline: Scores; excess: Scores } {
  const weights = actionWeights && onGrid(exact, actionWeights);
  const width = exact.mdp.states / cellOf.length;
  const atomOf = Int32Array.from(exact.stationary, (_, s) => Math.floor(s / width));
  const baseline = scoresAtLimit(exact, partitionFromCells(atomOf), weights);
  const adapted = scoresAtLimit(exact, partitionFromCells(atomOf.map((atom) => cellOf[atom])), weights);
  return { baseline, excess: combine(adapted, baseline, (a, b) => a - b) };
}

/** The proof gives each atomic cell one likeliest action, and by default w̃ = π, which must be constant on it. */
function steadyPolicy({ policy: { actions, probability } }: Evaluation, width: number): Assumption {
  const holds = probability.every((chance, pair) =>
    Math.floor(pair / actions) % width === 0 || chance === probability[pair - actions]
  );
  return { statement: "π is constant on each atomic cell", holds, detail: "needed for L and L̃ only" };
}

/**
 * Checks the continuous theorem on a process on an interval, started anywhere with equal chance. The scores come from
 * a grid much finer than the atomic cells.
 *
 * @example
 * ```ts
 * import { checkContinuousBounds, thermostat } from "@pasa/pasa";
 * import { assertGreater, assertLess } from "@std/assert";
 *
 * const { baseline, excess, bounds } = checkContinuousBounds(thermostat(), { gamma: 0.8, atoms: 16, cells: 8 });
 * assertGreater(baseline.mse, 0);
 * assertLess(excess.mse, bounds.mse);
 * ```
 */
export function checkContinuousBounds(
  process: ContinuousProcess,
  options: ContinuousBoundsOptions,
): ContinuousBoundsCheck {
  const failure = "Cannot check the continuous bounds";
  requireProcess(process, failure);
  const given = check.parseOptions(entries, options, failure);
  const { gamma, atoms, resolution, actionWeights } = given;
  if (actionWeights) requireActionWeights(discretize(process, atoms, gamma, failure).mdp, actionWeights, failure);
  const exact = discretize(process, atoms * resolution, gamma, failure);
  const psi = byAtom(exact.stationary, resolution);
  const budget = conditions.budgetOf(psi, given);
  const { partition } = budget;
  const model = modelTerms(exact, resolution);
  const termsOf = (set: number[]): Terms => ({ ...model, ...setTerms(exact, set, resolution) });
  const states = given.states
    ? conditions.readSet(given.states, atoms, "states", failure)
    : conditions.bestSet(psi, budget, (set) => continuousBounds(termsOf(set)).mse);
  const terms = termsOf(states);
  const bounds = continuousBounds(terms);

  const { baseline, excess } = baselineAndExcess(exact, partition, actionWeights);
  const halfAsFine = discretize(process, atoms * resolution / 2, gamma, failure);
  const coarse = baselineAndExcess(halfAsFine, partition, actionWeights);
  const distance = (a: number, b: number): number => Math.abs(a - b);
  const baselineError = combine(baseline, coarse.baseline, distance);
  const excessError = combine(excess, coarse.excess, distance);

  const cells = conditions.cellConditions(budget, states.length);
  const steady = steadyPolicy(exact, resolution);
  const shared = [conditions.oneLongRun([exact]), conditions.dominance(psi, states, terms.outside)];
  const drafts = SCORE_NAMES.flatMap(([score, name]): Draft[] => {
    const needs = score === "mse" ? shared : [...shared, steady];
    const common = {
      result: `Continuous theorem: ${name}`,
      quantity: `${name} − ${name}₀`,
      measured: excess[score],
      bound: bounds[score],
      trivialBound: trivialBounds(terms, actionWeights)[score],
      tolerance: excessError[score] + 1e-12 * baseline[score] + scoreTolerance(terms),
    };
    return [
      { ...common, needs: [...needs, cells.printed] },
      { ...common, needs: [...needs, cells.corrected], form: "as corrected" },
    ];
  });
  return makeCheck("continuous-bounds-check", drafts, {
    states,
    h: 1 - terms.outside,
    ...model,
    deltaSet: terms.deltaSet,
    baseline,
    baselineError,
    excess,
    excessError,
    bounds,
    partition,
    stationary: psi,
  });
}
