/** Will PASA help on this problem, with how many cells, and which learner should be used? */
import { orderSchema, type StateOrder } from "../../aggregation/cells/order.ts";
import { DEFAULT_EPSILON, DEFAULT_GAMMA } from "../../mdp/defaults.ts";
import { type Mdp, requireMdp } from "../../mdp/mdp.ts";
import { type Policy, policyFromActions } from "../../mdp/policy.ts";
import { isInputError } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { noteSeed, type Seed } from "../../support/random.ts";
import { showable } from "../../support/showable.ts";
import { warn } from "../../support/terminal.ts";
import { dot } from "../../support/vectors.ts";
import { solveStationary } from "../../exact/control/solve.ts";
import { type Evaluation, findAll, pendingEvaluation } from "../../exact/evaluate.ts";
import { statesHolding } from "../../exact/summaries.ts";
import { trapsOf, trapWarning } from "../../exact/traps.ts";
import { type SolveWatchOptions, watched, watchEntries } from "../../exact/watch.ts";
import { done, finish, partOf, type Work } from "../../exact/work.ts";
import { compareCells, type ErrorAtSize } from "./compare-cells.ts";
import { controlGoal, evaluationGoal, type Goal, recommend, type Recommendation } from "./recommend.ts";

const FAILURE = "Cannot give advice";
export const DEFAULT_TOLERANCE = 0.1;
export const DEFAULT_MAX_STEPS = 1e7;

/** Options of {@link advise}. The defaults are those of a learner. */
export interface AdviseOptions {
  /** γ. Default: that of the model's file, or 0.98. */
  gamma?: number;
  /** The policy whose values are to be learned. Default the optimal one, softened by `epsilon`. */
  policy?: Policy;
  /** ε, if no policy is given. Default 0.01. */
  epsilon?: number;
  /** The error that is good enough, as a share of the standard deviation of Q over the visited pairs. Default 0.1. */
  tolerance?: number;
  /** Numbers of cells to try, besides the ladder 2, 3, 4, 6, 8, … that ends where fixed cells are good enough. */
  cells?: ArrayLike<number>;
  /** The order of the states. Default `"random"`, for which errors are averaged over five orders. */
  order?: StateOrder;
  /** Whether updates are divided by π(a | s). Default true. */
  weighted?: boolean;
  /** The longest run to try for the recommendation; 0 for no recommendation. Default 10 million. */
  maxSteps?: number;
  /** Seeds the random orders and those runs. Default 1. */
  seed?: Seed;
}

/** What {@link advise} found. */
export interface Advice {
  /** `"yes"` if PASA needs at most half the cells that a fixed aggregation does, `"a little"` if it needs fewer. */
  readonly verdict: "yes" | "a little" | "no";
  /** The verdict and its reasons, in words. */
  readonly summary: string;
  /** The fewest cells tried from which PASA's error stays within the target; S if there are none. */
  readonly cells: number;
  /** The same for fixed cells. */
  readonly fixedCells: number;
  /** S. */
  readonly states: number;
  /** The fewest states that hold 50%, 90% and 99% of ψ. */
  readonly concentration: readonly { readonly share: number; readonly states: number }[];
  /** The root of the MSE with a single cell. */
  readonly singleCellError: number;
  /** The root of the MSE that counts as good enough: `tolerance` times the standard deviation of Q under ψπ. */
  readonly target: number;
  /** The errors by number of cells. */
  readonly errors: readonly ErrorAtSize[];
  /** An agent and a budget that find a good policy, or learn the given one's values. A model with a trap has none. */
  readonly recommendation?: Recommendation;
}

const entries = {
  gamma: v.optional(check.probability),
  policy: v.optional(v.custom<Policy>(() => true)),
  epsilon: v.optional(check.probability, DEFAULT_EPSILON),
  tolerance: v.optional(check.numberWhere((x) => x > 0 && x < 1, "a number above 0 and below 1"), DEFAULT_TOLERANCE),
  cells: v.optional(check.numberList, []),
  order: v.optional(orderSchema, "random"),
  weighted: v.optional(check.flag, true),
  maxSteps: v.optional(check.wholeNumber(0), DEFAULT_MAX_STEPS),
  seed: v.optional(check.seed, 1),
};

/** The standard deviation of Q under ψπ, which is the error of the best constant. */
function spreadOfValues(exact: Evaluation): number {
  const constant = new Float64Array(exact.q.length).fill(dot(exact.stationary, exact.values));
  return Math.sqrt(exact.score(constant).mse);
}

/** There may be nothing to learn, or a solver may refuse some policy. The rest of the advice stands without it. */
function* recommendUnlessRefused(
  exact: Evaluation,
  goal: Work<Goal>,
  given: Settings,
): Work<Recommendation | undefined> {
  try {
    return yield* recommend(exact, yield* goal, given);
  } catch (error) {
    if (!isInputError(error)) throw error;
    warn(`No agent can be recommended. ${error.message}`);
  }
}

function summarise(advice: Omit<Advice, "summary">, tolerance: number, exact: Evaluation, isTrapped: boolean): string {
  const { verdict, cells, fixedCells, states, concentration } = advice;
  const time = `The policy spends 90% of its time in ${concentration[1].states} of the ${states} states.`;
  if (isTrapped) return `No advice can be given. ${trapWarning(exact.mdp)}`;
  if (fixedCells === 1) {
    const absorbed = exact.stationary.includes(0) ? " States that it leaves for good do not count." : "";
    return `No: a single cell is already good enough where the policy spends its time. ${time}${absorbed}`;
  }
  const need = (count: number): string => count < states ? `${count} cells` : "a cell for every state";
  const opening = { "yes": `Yes: use ${cells} cells.`, "a little": `A little: use ${cells} cells.`, "no": "No." };
  return `${opening[verdict]} ${time} Of the sizes tried, PASA needs ${need(cells)} to bring the error down to ` +
    `${Number((100 * tolerance).toPrecision(3))}% of the spread of the values, and a fixed aggregation needs ${
      need(fixedCells)
    }.`;
}

type Settings = Required<Omit<AdviseOptions, "gamma" | "policy">> & AdviseOptions;

function* advising(mdp: Mdp, given: Settings): Work<Advice> {
  const { gamma = mdp.criterion?.gamma ?? DEFAULT_GAMMA, policy, epsilon, tolerance } = given;
  const { states } = mdp;
  const size = check.wholeNumber(2, states);
  const asked = Array.from(given.cells, (cells) => check.parseValue(size, "cells", cells, FAILURE));
  const best = policy ? undefined : (yield* partOf("Finding the best policy", 0, solveStationary(mdp, gamma))).actions;
  const pending = pendingEvaluation(mdp, policy ?? policyFromActions(mdp, best!, { epsilon }), { gamma });
  const exact = yield* findAll(pending);
  noteSeed(given.seed);

  const spread = spreadOfValues(exact);
  const target = tolerance * spread;
  const { singleCellError, errors, cells, fixedCells } = yield* compareCells(pending, target, asked, given);
  const isTrapped = trapsOf(mdp).some((state) => exact.stationary[state] > 0);
  const goal = best && mdp.actions > 1 ? controlGoal(exact, best, epsilon) : done(evaluationGoal(exact, spread));
  const recommendation = given.maxSteps > 0 && !isTrapped && (yield* recommendUnlessRefused(exact, goal, given));
  const advice: Omit<Advice, "summary"> = {
    verdict: 2 * cells <= fixedCells ? "yes" : cells < fixedCells ? "a little" : "no",
    cells,
    fixedCells,
    states,
    concentration: statesHolding(exact.stationary, [0.5, 0.9, 0.99]),
    singleCellError,
    target,
    errors,
    ...recommendation && { recommendation },
  };
  return showable({ summary: summarise(advice, tolerance, exact, isTrapped), ...advice }, "advice");
}

/**
 * Says whether PASA will help on a model and with how many cells, from ψ and the exact errors against X. It also tries
 * learners, which can take seconds, and recommends an agent and a budget.
 *
 * @example A policy that keeps to a short cycle suits PASA; one that goes everywhere does not
 * ```ts
 * import { advise, garnet } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = garnet({ states: 500 });
 * assertEquals(advise(mdp, { epsilon: 0.0001, maxSteps: 0 }).verdict, "yes");
 * assertEquals(advise(mdp, { epsilon: 1, maxSteps: 0 }).verdict, "no");
 * ```
 */
export function advise(mdp: Mdp, options?: AdviseOptions): Advice {
  requireMdp(mdp, FAILURE);
  return finish(advising(mdp, check.parseOptions(entries, options, FAILURE)));
}

/**
 * Like {@link advise}, with the same result to the last bit, but it shows its progress and can be stopped.
 *
 * @param mdp The model.
 * @param options Those of `advise`, with `progress` and `signal`.
 * @returns The verdict on PASA, the errors by number of cells, and a recommendation.
 * @throws {DOMException} An `AbortError` on Ctrl-C or a notebook's Stop button. A `signal` rejects with its reason.
 * @example
 * ```ts
 * import { advise, adviseAsync, garnet } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = garnet({ states: 100 });
 * const { errors } = await adviseAsync(mdp, { maxSteps: 0, signal: AbortSignal.timeout(60_000) });
 * assertEquals(errors, advise(mdp, { maxSteps: 0 }).errors);
 * ```
 */
export async function adviseAsync(mdp: Mdp, options?: AdviseOptions & SolveWatchOptions): Promise<Advice> {
  requireMdp(mdp, FAILURE);
  const { progress, signal, ...given } = check.parseOptions({ ...entries, ...watchEntries }, options, FAILURE);
  return await watched(advising(mdp, given), { progress, signal });
}
