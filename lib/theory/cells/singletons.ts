/**
 * The proposition on singletons (Section 3.2): the i-th most visited state gets a cell of its own in PASA's limit if it
 * outweighs all less visited states together and X ≥ i⌈log₂S⌉. That overlooks that only X − X₀ splits are made.
 */
import { cellSizes } from "../../aggregation/cells/partition.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import { parseOptions } from "../../support/options.ts";
import { type Check, type ClaimForm, type Draft, makeCheck } from "../check.ts";
import * as conditions from "../conditions.ts";

/** What {@link checkSingletons} returns. */
export interface SingletonsCheck extends Check {
  /** The X most visited states in order, with whether each wording promises it a cell and whether it has one. */
  readonly rows: readonly { state: number; share: number; printed: boolean; corrected: boolean; isolated: boolean }[];
}

/**
 * Checks which states get a cell of their own. A state that is promised one passes the promise on to all that are
 * visited more, as the main theorem assumes.
 *
 * @example Five splits cannot isolate a state in a base cell of 128
 * ```ts
 * import { buildMdp, checkSingletons, evaluate, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = buildMdp({ states: 1024, actions: 1, outcomes: (_s, _a, add) => add(0, 1) });
 * const { claims } = checkSingletons(evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 }), { cells: 10, baseCells: 5 });
 * assertEquals(claims.map((claim) => claim.verdict), ["violated", "assumptions not met"]);
 * ```
 */
export function checkSingletons(exact: Evaluation, options?: conditions.CellOptions): SingletonsCheck {
  const failure = "Cannot check the singletons";
  conditions.requireEvaluation(exact, failure);
  const psi = exact.stationary;
  const sets = conditions.dominantSets(psi);
  const budget = conditions.budgetOf(psi, parseOptions(conditions.cellEntries, options, failure));
  const { partition } = budget;
  const sizes = cellSizes(partition);
  const longRun = conditions.oneLongRun([exact]);
  const promise = (wording: "printed" | "corrected", form: ClaimForm): { size: number; draft: Draft } => {
    const affordable = sets.findLast(({ length }) => conditions.cellConditions(budget, length)[wording].holds);
    const set = affordable ?? sets[0];
    const draft: Draft = {
      result: "Often visited states get their own cells",
      quantity: `singletons among the most visited states, i = ${set.length}`,
      form,
      measured: conditions.countIsolated(partition, set),
      relation: "≥",
      bound: set.length,
      passOrFail: true,
      needs: [longRun, conditions.cellConditions(budget, set.length)[wording]],
    };
    return { size: affordable?.length ?? 0, draft };
  };
  const printed = promise("printed", "as printed");
  const corrected = promise("corrected", "as corrected");
  const rows = conditions.byVisits(psi).slice(0, partition.cells).map((state, rank) => ({
    state,
    share: psi[state],
    printed: rank < printed.size,
    corrected: rank < corrected.size,
    isolated: sizes[partition.cellOf[state]] === 1,
  }));
  return makeCheck("singletons-check", [printed.draft, corrected.draft], { rows });
}
