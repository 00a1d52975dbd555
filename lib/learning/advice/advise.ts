/**
 * Will PASA help on this problem, and with how many cells? The answer compares the exact errors that SARSA settles at
 * with PASA's cells and with as many fixed ones, over a ladder of sizes. It also names a learner that was tried.
 */
import { arbitraryPartition, orderSchema, type StateOrder } from "../../aggregation/cells/order.ts";
import { type Partition, partitionFromCells } from "../../aggregation/cells/partition.ts";
import { pasaLimit } from "../../aggregation/pasa/limit.ts";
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
import { solve } from "../../exact/control/solve.ts";
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import { meanSquaredError } from "../../exact/score.ts";
import { statesHolding } from "../../exact/summaries.ts";
import { trapsOf, trapWarning } from "../../exact/traps.ts";
import { controlGoal, evaluationGoal, type Goal, recommend, type Recommendation } from "./recommend.ts";

const FAILURE = "Cannot give advice";
/** Above this many states, the ladder is coarser and one random order is tried, not several. */
const LARGE = 20_000;
const ORDERS = 5;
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

/** The root of the MSE at SARSA's limit with this many cells. */
export interface ErrorAtSize {
  /** X. */
  readonly cells: number;
  /** With the cells that PASA converges to. */
  readonly pasa: number;
  /** With equal, fixed cells. */
  readonly fixed: number;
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

/** 2, 3, 4, 6, 8, 12, … below `states`; only the powers of two for a large model. */
function ladder(states: number): number[] {
  const sizes = [];
  for (let size = 2; size < states; size *= 2) sizes.push(size, ...states > LARGE ? [] : [1.5 * size]);
  return sizes.filter((size) => size < states);
}

/** The standard deviation of Q under ψπ, which is the error of the best constant. */
function spreadOfValues(exact: Evaluation): number {
  const constant = new Float64Array(exact.q.length).fill(dot(exact.stationary, exact.values));
  return Math.sqrt(exact.score(constant).mse);
}

function fewestCells(errors: ErrorAtSize[], agent: "pasa" | "fixed", target: number, states: number): number {
  return errors[errors.findLastIndex((row) => row[agent] > target) + 1]?.cells ?? states;
}

/** There may be nothing to learn, or a solver may refuse some policy. The rest of the advice stands without it. */
function unlessRefused(attempt: () => Recommendation): Recommendation | undefined {
  try {
    return attempt();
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
  const given = check.parseOptions(entries, options, FAILURE);
  const { gamma = mdp.criterion?.gamma ?? DEFAULT_GAMMA, policy, epsilon, tolerance, order, weighted } = given;
  const { states } = mdp;
  const size = check.wholeNumber(2, states);
  const asked = Array.from(given.cells, (cells) => check.parseValue(size, "cells", cells, FAILURE));
  const sizes = [...new Set([...ladder(states), ...asked])].sort((a, b) => a - b);
  const best = policy ? undefined : solve(mdp, { gamma, horizon: Infinity }).actions;
  const exact = evaluate(mdp, policy ?? policyFromActions(mdp, best!, { epsilon }), { gamma });
  const orders = order === "random" && states <= LARGE ? ORDERS : 1;
  const seeds = Array.from({ length: orders }, (_, k) => `${given.seed}/${k}`);
  noteSeed(given.seed);
  const { q, stationary, policy: { probability } } = exact;
  const visits = probability.map((chance, pair) => chance * stationary[Math.floor(pair / mdp.actions)]);
  const mseWith = (partition: Partition): number =>
    meanSquaredError(mdp, q, exact.limit(partition, { weighted }), visits);
  const meanError = (partitionFor: (seed: Seed) => Partition): number =>
    Math.sqrt(seeds.reduce((sum, seed) => sum + mseWith(partitionFor(seed)), 0) / seeds.length);

  const singleCellError = Math.sqrt(mseWith(partitionFromCells(new Int32Array(states))));
  const spread = spreadOfValues(exact);
  const target = tolerance * spread;
  const isOneEnough = singleCellError <= target + 10 * exact.errorBound;
  const errors: ErrorAtSize[] = [];
  for (const cells of isOneEnough ? [] : sizes) {
    const pasa = meanError((seed) => pasaLimit(exact.stationary, { cells, order, seed }));
    errors.push({ cells, pasa, fixed: meanError((seed) => arbitraryPartition({ states, cells, order, seed })) });
    // One size may be good enough by luck.
    const isEnough = errors.length > 2 && errors.slice(-3).every((row) => Math.max(row.pasa, row.fixed) <= target);
    if (isEnough && asked.every((each) => each <= cells)) break;
  }
  const [cells, fixedCells] = (["pasa", "fixed"] as const).map((agent) =>
    isOneEnough ? 1 : fewestCells(errors, agent, target, states)
  );
  const isTrapped = trapsOf(mdp).some((state) => exact.stationary[state] > 0);
  const goal = (): Goal => best && mdp.actions > 1 ? controlGoal(exact, best, epsilon) : evaluationGoal(exact, spread);
  const recommendation = given.maxSteps > 0 && !isTrapped &&
    unlessRefused(() => recommend(exact, goal(), given));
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
