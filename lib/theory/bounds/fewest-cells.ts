/** The main theorem read backwards: the fewest cells for which it guarantees a given error. */
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { wrongShape, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { showable } from "../../support/showable.ts";
import { dominantSets, oneLongRun, requireEvaluation } from "../conditions.ts";
import { modelTerms, setTerms } from "../terms.ts";
import { independentRewards } from "../weights.ts";
import { correctedBounds, SCORE_NAMES } from "./formulas.ts";

/** What {@link fewestCells} returns. */
export interface CellGuarantee {
  /** X. */
  readonly cells: number;
  /** The X₀ that needs the fewest cells. */
  readonly baseCells: number;
  /** |I|⌈log₂S⌉, what the printed condition asks for the same set. It may exceed S. */
  readonly printedCells: number;
  /** I. */
  readonly states: readonly number[];
  /** The corrected bounds for this set. */
  readonly bounds: Scores;
}

/** Doubling X₀ saves each state of I one split, so the best X₀ is a power of two. */
function cheapestSplit(states: number, size: number): { cells: number; baseCells: number } {
  const depth = Math.ceil(Math.log2(states));
  let best = { cells: states, baseCells: 1 };
  for (let level = 0; level < depth; level++) {
    const cells = 2 ** level + Math.max(1, size * (depth - level));
    if (cells < best.cells) best = { cells, baseCells: 2 ** level };
  }
  return best;
}

/**
 * The fewest cells with which the corrected main theorem keeps each given score at or below its target, whatever the
 * order of the states. Null if no set does: noise puts a floor under the bound on L̃.
 *
 * @example
 * ```ts
 * import { buildMdp, evaluate, fewestCells, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = buildMdp({ states: 1024, actions: 1, outcomes: (_s, _a, add) => add(5, 1, 1) });
 * assertEquals(fewestCells(evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 }), { mse: 0 })?.cells, 11);
 * ```
 */
export function fewestCells(exact: Evaluation, targets: Partial<Scores>): CellGuarantee | null {
  const failure = "Cannot find the fewest cells";
  requireEvaluation(exact, failure);
  const target = v.optional(check.numberWhere((x) => x >= 0, "a number of at least 0"));
  const wanted = check.parseOptions({ mse: target, bellman: target, td: target }, targets, failure);
  if (SCORE_NAMES.every(([score]) => wanted[score] === undefined)) {
    throw wrongShape(`${failure}: there is no target, expected one or more of mse, bellman and td`);
  }
  const needs = [oneLongRun([exact]), ...wanted.td === undefined ? [] : [independentRewards([exact])]];
  const unmet = needs.find(({ holds }) => !holds);
  const size = exact.mdp.states;
  if (unmet) throw wrongValue(`${failure}: the theorem assumes that ${unmet.statement} (${unmet.detail})`);
  if (size < 2) throw wrongValue(`${failure}: the model has 1 state, expected at least 2`);
  const model = modelTerms(exact);
  for (const states of [[], ...dominantSets(exact.stationary)]) {
    const bounds = correctedBounds({ ...model, ...setTerms(exact, states) });
    if (SCORE_NAMES.some(([score]) => bounds[score] > (wanted[score] ?? Infinity))) continue;
    const printedCells = states.length * Math.ceil(Math.log2(size));
    return showable({ ...cheapestSplit(size, states.length), printedCells, states, bounds }, "cell-guarantee");
  }
  return null;
}
