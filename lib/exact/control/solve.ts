/** The optimal values and policy, for discounted reward, total reward, a finite horizon or the average reward. */
import { discountAndHorizon } from "../../mdp/criterion.ts";
import { type Criterion, type Mdp, requireMdp } from "../../mdp/mdp.ts";
import type { Policy } from "../../mdp/policy.ts";
import { wrongShape } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { showable } from "../../support/showable.ts";
import { actionValues } from "../chains/policy-chain.ts";
import { type Accuracy, accuracyOf } from "../chains/values.ts";
import { type SolveWatchOptions, watched, watchEntries } from "../watch.ts";
import { finish, type Work } from "../work.ts";
import { bestGains } from "./average-reward.ts";
import { greedyIn } from "./greedy.ts";
import { backwardInduction, horizonSchema, type Stage } from "./horizon.ts";
import { policyIteration, softPolicy } from "./policy-iteration.ts";
import { totalRewardIteration } from "./total-reward.ts";

const FAILURE = "Cannot solve the MDP";

/** The optimum for discounted or total reward. */
export interface Solution extends Accuracy {
  /** The model. */
  readonly mdp: Mdp;
  /** γ. */
  readonly gamma: number;
  /** V* by state. Nothing after an episode's end has value. */
  readonly values: Float64Array;
  /** Q* at index s·A + a; −∞ for an action that is not available. */
  readonly q: Float64Array;
  /** By state: a best action. Of tied ones it is the first, or at γ = 1 one with which the policy earns its value. */
  readonly actions: Int32Array;
  /** The policy that always takes `actions`. */
  readonly policy: Policy;
}

/** The optimum over a finite horizon. `values`, `q`, `actions` and `policy` are those of the first step. */
export interface HorizonSolution extends Solution {
  /** The number of steps. */
  readonly horizon: number;
  /** One for each step, from the first to the last. */
  readonly stages: readonly Stage[];
}

/** The optimum for the long-run reward per step. Episodes that end start again. */
export interface AverageSolution {
  /** The model. */
  readonly mdp: Mdp;
  /** The best long-run reward per step from the start distribution. */
  readonly gain: number;
  /** The same by state. */
  readonly gains: Float64Array;
  /** By state: an action with which the policy earns `gains`. */
  readonly actions: Int32Array;
  /** The policy that always takes `actions`. */
  readonly policy: Policy;
}

const entries = {
  gamma: v.optional(check.probability),
  horizon: v.optional(horizonSchema),
  average: v.optional(check.flag),
};

/** The options, completed by what the model's file says. */
export function criterionOf({ criterion: stated }: Mdp, options?: Criterion): Criterion {
  const given = check.parseOptions(entries, options, FAILURE);
  const isDiscounted = given.gamma !== undefined || given.horizon !== undefined;
  if (given.average && isDiscounted) throw wrongShape(`${FAILURE}: the average reward takes no gamma and no horizon`);
  if (given.average ?? (stated?.average && !isDiscounted)) return { average: true };
  return discountAndHorizon(given, stated);
}

function policyOf(mdp: Mdp, choices: Int32Array): Policy {
  return showable({ states: mdp.states, actions: mdp.actions, probability: softPolicy(mdp, choices, 0) }, "policy");
}

export function* solveStationary(mdp: Mdp, gamma: number): Work<Solution> {
  const model = { mdp, gamma, restarts: false };
  const found = yield* (gamma < 1 ? policyIteration(model, 0) : totalRewardIteration(mdp, FAILURE));
  const q = actionValues(model, found.values);
  const values = found.values.slice(0, mdp.states);
  const greedy = greedyIn(mdp, q);
  // Without a discount, an action that only waits is tied with the one that it waits for.
  const actions = gamma < 1 ? greedy.actions : found.choices;
  const policy = policyOf(mdp, actions);
  const accuracy = yield* accuracyOf(values, greedy.values, model, policy.probability);
  return { mdp, gamma, values, q, actions, policy, ...accuracy };
}

function* solveHorizon(mdp: Mdp, gamma: number, horizon: number): Work<HorizonSolution> {
  const { stages, q, errorBound } = yield* backwardInduction(mdp, gamma, horizon, (q) => greedyIn(mdp, q), FAILURE);
  const [{ values, actions }] = stages;
  return { mdp, gamma, values, q, actions, policy: policyOf(mdp, actions), residual: 0, errorBound, horizon, stages };
}

function* solveAverage(mdp: Mdp): Work<AverageSolution> {
  const { choices, gain } = yield* bestGains(mdp, 0);
  return {
    mdp,
    gain: gain[mdp.states],
    gains: gain.slice(0, mdp.states),
    actions: choices,
    policy: policyOf(mdp, choices),
  };
}

function* solving(mdp: Mdp, options?: Criterion): Work<Solution | AverageSolution> {
  requireMdp(mdp, FAILURE);
  const { gamma, horizon, average } = criterionOf(mdp, options);
  if (average) return showable(yield* solveAverage(mdp), "solution");
  if (gamma === undefined) throw wrongShape(`${FAILURE}: option "gamma" is required`);
  return showable(yield* (horizon ? solveHorizon(mdp, gamma, horizon) : solveStationary(mdp, gamma)), "solution");
}

/**
 * Finds the optimal values and policy for the discount `gamma` (γ), or for a finite horizon or the average reward.
 * At γ = 1 the values are total rewards, which gives shortest paths and hitting times.
 *
 * @param mdp The model.
 * @param options The criterion. What is left out comes from the model's file, if that states one.
 * @returns The values, and a policy that attains them.
 * @throws {RangeError} At γ = 1, if a loop earns without end or some state cannot finish. The message names the states.
 * @example Taking 1 now is worse than moving on to a state that pays 2 for ever
 * ```ts
 * import { mdpFromArrays, solve } from "@pasa/pasa";
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[1, 0], [0, 1]], [[0, 1], [0, 1]]], R: [[1, 0], [2, 2]] });
 * const { values, actions } = solve(mdp, { gamma: 0.9 });
 * assertAlmostEquals(values[0], 18);
 * assertEquals([...actions], [1, 0]);
 * assertEquals(solve(mdp, { horizon: 1 }).actions[0], 0);
 * assertEquals(solve(mdp, { average: true }).gain, 2);
 * ```
 */
export function solve(mdp: Mdp, options: { gamma: number; horizon?: undefined }): Solution;
/** Finds the policy with the best long-run reward per step. */
export function solve(mdp: Mdp, options: { average: true }): AverageSolution;
/** Finds the best action for each of `horizon` steps, by backward induction. `gamma` is 1 unless given. */
export function solve(mdp: Mdp, options: { horizon: number; gamma?: number }): HorizonSolution;
/** Finds the optimum for any criterion: by default the one that the model's file states. */
export function solve(mdp: Mdp, options?: Criterion): Solution | HorizonSolution | AverageSolution;
export function solve(mdp: Mdp, options?: Criterion): Solution | AverageSolution {
  return finish(solving(mdp, options));
}

/**
 * Like {@link solve}, with the same result to the last bit, but it shows its progress and can be stopped.
 *
 * @param mdp The model.
 * @param options The criterion, with `progress` and `signal`.
 * @returns The values, and a policy that attains them.
 * @throws {DOMException} An `AbortError` on Ctrl-C or a notebook's Stop button. A `signal` rejects with its reason.
 * @example
 * ```ts
 * import { garnet, solve, solveAsync } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = garnet({ states: 500 });
 * const { values } = await solveAsync(mdp, { gamma: 0.9, signal: AbortSignal.timeout(60_000) });
 * assertEquals(values, solve(mdp, { gamma: 0.9 }).values);
 * ```
 */
export function solveAsync(
  mdp: Mdp,
  options: { gamma: number; horizon?: undefined } & SolveWatchOptions,
): Promise<Solution>;
/** Finds the policy with the best long-run reward per step. */
export function solveAsync(mdp: Mdp, options: { average: true } & SolveWatchOptions): Promise<AverageSolution>;
/** Finds the best action for each of `horizon` steps. */
export function solveAsync(
  mdp: Mdp,
  options: { horizon: number; gamma?: number } & SolveWatchOptions,
): Promise<HorizonSolution>;
/** Finds the optimum for any criterion: by default the one that the model's file states. */
export function solveAsync(
  mdp: Mdp,
  options?: Criterion & SolveWatchOptions,
): Promise<Solution | HorizonSolution | AverageSolution>;
export async function solveAsync(
  mdp: Mdp,
  options?: Criterion & SolveWatchOptions,
): Promise<Solution | AverageSolution> {
  const { progress, signal, ...criterion } = check.parseOptions({ ...entries, ...watchEntries }, options, FAILURE);
  return await watched(solving(mdp, criterion), { progress, signal });
}
