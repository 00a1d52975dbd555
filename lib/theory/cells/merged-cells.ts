/**
 * The note that ends Section 3.3: merging the cells that are not singletons removes the factor ⌈log₂S⌉ from the number
 * of cells. The paper gives no algorithm; `pasaLimit` with `merge` and the agent "pasa-merged" are ours.
 */
import { pasaLimit } from "../../aggregation/pasa/limit.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Check, makeCheck } from "../check.ts";
import * as conditions from "../conditions.ts";
import { setTerms } from "../terms.ts";

/** What {@link checkMergedCells} takes. */
export interface MergedCellsOptions extends Omit<conditions.CellOptions, "cells" | "baseCells"> {
  /** X₀. Default 1. */
  baseCells?: number;
  /** I. By default the smallest set with min ψ > 1 − h. */
  states?: ArrayLike<number>;
}

/** What {@link checkMergedCells} returns. */
export interface MergedCellsCheck extends Check {
  /** I. */
  readonly states: readonly number[];
  /** The fewest cells whose limit isolates I, with and without merging, and the printed |I|⌈log₂S⌉. */
  readonly cells: { readonly merged: number; readonly pasa: number; readonly printed: number };
}

/**
 * Finds how many cells PASA needs to isolate a set, with and without merging.
 *
 * @example
 * ```ts
 * import { buildMdp, checkMergedCells, evaluate, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = buildMdp({ states: 1024, actions: 1, outcomes: (s, _, add) => add(s === 5 ? 900 : 5, 1) });
 * const { cells } = checkMergedCells(evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 }));
 * assertEquals(cells, { merged: 3, pasa: 20, printed: 20 });
 * ```
 */
export function checkMergedCells(exact: Evaluation, options?: MergedCellsOptions): MergedCellsCheck {
  const failure = "Cannot check merged cells";
  conditions.requireEvaluation(exact, failure);
  const { cells: _, ...shared } = conditions.cellEntries;
  const psi = exact.stationary;
  const { states: wanted, baseCells = 1, ...rest } = check.parseOptions(
    { ...shared, states: v.optional(check.numberList) },
    options,
    failure,
  );
  if (baseCells >= psi.length) {
    throw wrongValue(`${failure}: baseCells is ${baseCells}, expected fewer than the ${psi.length} states`);
  }
  const states = wanted ? conditions.readSet(wanted, psi.length, "states", failure) : conditions.dominantSets(psi)[0];
  const fewest = (merge: boolean): number => {
    const isolates = (cells: number): boolean =>
      conditions.countIsolated(pasaLimit(psi, { ...rest, baseCells, cells, merge }), states) === states.length;
    // More cells only add splits, so doubling and then bisection find the least number.
    let low = baseCells;
    let high = baseCells + 1;
    while (high < psi.length && !isolates(high)) [low, high] = [high, Math.min(psi.length, 2 * high)];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      [low, high] = isolates(middle) ? [low, middle] : [middle, high];
    }
    return high;
  };
  const cells = {
    merged: fewest(true),
    pasa: fewest(false),
    printed: states.length * Math.ceil(Math.log2(psi.length)),
  };
  const needs = [conditions.oneLongRun([exact]), conditions.dominance(psi, states, setTerms(exact, states).outside)];
  return makeCheck("merged-cells-check", [{
    result: "Merging removes the factor ⌈log₂S⌉",
    quantity: "cells needed beyond the base cells, against |I|",
    measured: cells.merged - baseCells,
    bound: Math.max(1, states.length),
    needs,
  }], { states, cells });
}
