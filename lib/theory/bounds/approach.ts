/** A simulated run of SARSA-P, scored on its way to the exact limit at which the bounds are measured. */
import { pasaEntries } from "../../aggregation/pasa/settings.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { createLearner } from "../../learning/learner.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { showable } from "../../support/showable.ts";
import { cellEntries, type CellOptions, requireEvaluation } from "../conditions.ts";
import { checkErrorBounds, type ErrorBoundsCheck } from "./error-bounds.ts";

/** What {@link approachLimit} takes. */
export interface ApproachOptions extends CellOptions {
  /** Default 20,000,000. */
  steps?: number;
  /** η. Default 0.003. */
  stepSize?: number;
  /** ς. Default 1e-6. */
  rate?: number | ArrayLike<number>;
  /** ϑ, which is additive. Default 1e-4. */
  threshold?: number;
  /** ν. Default 10,000. */
  period?: number;
}

/** What {@link approachLimit} returns. */
export interface Approach {
  /** The main theorem for these cells, with the scores at the limit. */
  readonly check: ErrorBoundsCheck;
  /** The run's scores, at steps that are evenly spaced on a logarithmic axis. */
  readonly curve: readonly (Scores & { steps: number })[];
}

const POINTS = 60;
const DECADES = 4;

const entries = {
  ...cellEntries,
  steps: v.optional(check.wholeNumber(1), 2e7),
  stepSize: v.optional(check.positiveNumber, 0.003),
  rate: v.optional(pasaEntries.rate, 1e-6),
  threshold: v.optional(check.probability, 1e-4),
  period: v.optional(check.wholeNumber(1), 1e4),
};

/**
 * Runs SARSA-P as the paper analyses it, without the changes made for its experiments, and scores it exactly.
 *
 * @example
 * ```ts
 * import { approachLimit, buildMdp, evaluate, randomPolicy } from "@pasa/pasa";
 * import { assertLess } from "@std/assert";
 *
 * const mdp = buildMdp({ states: 16, actions: 1, outcomes: (s, _, add) => add(s === 6 ? 7 : 6, 1, s) });
 * const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0.5 });
 * const { curve } = await approachLimit(exact, { cells: 8, baseCells: 2, steps: 1e6 });
 * assertLess(curve.at(-1)!.mse, 1e-12);
 * ```
 */
export async function approachLimit(exact: Evaluation, options?: ApproachOptions): Promise<Approach> {
  const failure = "Cannot run towards the limit";
  requireEvaluation(exact, failure);
  const { steps, stepSize, rate, threshold, period, ...cells } = check.parseOptions(entries, options, failure);
  const checked = checkErrorBounds(exact, cells);
  const { mdp, policy, gamma } = exact;
  const curve = [];
  const learner = createLearner(mdp, {
    ...{ ...cells, order: cells.order ?? "natural" },
    ...{ form: "analysed", policy, gamma, stepSize, rate, threshold, period },
  });
  for (let point = POINTS; point >= 0; point--) {
    const more = Math.ceil(steps * 10 ** (-DECADES * point / POINTS)) - learner.steps;
    if (more === 0) continue;
    await learner.train(more);
    curve.push({ steps: learner.steps, ...exact.score(learner.q) });
  }
  return showable({ check: checked, curve }, "approach");
}
