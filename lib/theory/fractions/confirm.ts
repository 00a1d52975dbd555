/** Settles a suspected violation in exact arithmetic, where rounding cannot be the cause. */
import type { Evaluation } from "../../exact/evaluate.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { showable } from "../../support/showable.ts";
import { checkErrorBounds, errorBoundsEntries } from "../bounds/error-bounds.ts";
import { oneLongRun, requireEvaluation } from "../conditions.ts";
import { independentRewards } from "../weights.ts";
import type { Confirmation, ConfirmationOptions } from "./confirmation.ts";

const MAX_EXACT_PAIRS = 64;

/**
 * Repeats {@link checkErrorBounds} in mathjs's exact fractions, for up to 64 state-action pairs. Each number of the
 * model is read as a decimal of 15 digits; a problem whose fractions would grow too long is refused.
 *
 * @example
 * ```ts
 * import { confirmInFractions, counterexample } from "@pasa/pasa";
 * import { assert } from "@std/assert";
 *
 * const { exact, options } = counterexample("opposed corridors");
 * const { printedAssumptionsHold, rows } = await confirmInFractions(exact, options);
 * assert(printedAssumptionsHold && rows[0].exceeds);
 * ```
 */
export async function confirmInFractions(exact: Evaluation, options?: ConfirmationOptions): Promise<Confirmation> {
  const failure = "Cannot confirm in fractions";
  requireEvaluation(exact, failure);
  const entries = { ...errorBoundsEntries, familyMargin: v.optional(check.positiveNumber) };
  const given = check.parseOptions(entries, options, failure);
  const { familyMargin: _, ...plain } = given;
  const pairs = exact.mdp.reward.length;
  if (pairs > MAX_EXACT_PAIRS) {
    throw wrongValue(`${failure}: the model has ${pairs} state-action pairs, expected at most ${MAX_EXACT_PAIRS}`);
  }
  const unmet = [oneLongRun([exact]), independentRewards([exact])].find(({ holds }) => !holds);
  if (unmet) throw wrongValue(`${failure}: the theorem assumes that ${unmet.statement}`);
  const checked = checkErrorBounds(exact, plain);
  const { confirm } = await import("./fraction-bounds.ts");
  return showable(confirm(exact, checked, given), "confirmation");
}
