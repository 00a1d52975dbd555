/**
 * Exact evaluation of a fixed policy π: its action values Q = r + γPΠQ, the long-run share of time ψ in each state,
 * the scores of any estimate of Q, and the estimate that SARSA settles on with given cells or features.
 */
import { type Partition, requirePartition } from "../aggregation/cells/partition.ts";
import { type BasisLike, isPartition, resolveBasis } from "../features/resolve.ts";
import { discountAndHorizon } from "../mdp/criterion.ts";
import { type Criterion, type Mdp, requireMdp } from "../mdp/mdp.ts";
import { type Policy, requirePolicy } from "../mdp/policy.ts";
import { spaceOf } from "../mdp/problem.ts";
import { isInputError, wrongShape } from "../support/errors.ts";
import { lazy } from "../support/lazy.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { showable } from "../support/showable.ts";
import { dot } from "../support/vectors.ts";
import { sarsaLimit } from "./cell-limit.ts";
import { findClasses } from "./chains/classes.ts";
import { absorption, classDistribution } from "./chains/long-run.ts";
import { actionValues, type DiscountedModel, fillHubs, policyAverage, policyChain } from "./chains/policy-chain.ts";
import { type Accuracy, accuracyOf, policyValues, valueChain } from "./chains/values.ts";
import { backwardInduction, horizonSchema } from "./control/horizon.ts";
import { latticeOf } from "./fronts/lattice.ts";
import { lumpedLimit } from "./lumped-limit.ts";
import { Projection } from "./projection/projection.ts";
import { tdLimit } from "./projection/td-limit.ts";
import { bellmanErrors, type ProjectedScores, requireByPair, scoreEstimate, type Scores } from "./score.ts";
import { type SolveWatchOptions, watched, watchEntries } from "./watch.ts";
import { andThen, finish, once, type Work } from "./work.ts";

/** A set of states that the policy never leaves once it is there, and all of which it keeps visiting. */
export interface RecurrentClass {
  /** Its states, in rising order. */
  readonly states: Int32Array;
  /** The chance of ending up in it from the start distribution; 0 if it cannot be reached. */
  readonly probability: number;
  /** The long-run share of time in each of `states`, once inside. */
  readonly stationary: Float64Array;
}

/** The exact properties of a policy. Each is computed when first read and then kept; treat the arrays as read-only. */
export interface Evaluation extends Accuracy {
  /** The model. */
  readonly mdp: Mdp;
  /** π. */
  readonly policy: Policy;
  /** γ. */
  readonly gamma: number;
  /** The number of steps that count, if there is a limit. `score` and `limit` then throw. */
  readonly horizon?: number;
  /** Q at index s·A + a; 0 for an action that is not available. Nothing after an episode's end has value. */
  readonly q: Float64Array;
  /** V by state. */
  readonly values: Float64Array;
  /** ψ by state: the long-run share of time from the start distribution. Episodes that end start again. */
  readonly stationary: Float64Array;
  /** Every recurrent class, reachable or not, ordered by first state. */
  readonly recurrentClasses: readonly RecurrentClass[];
  /** The long-run reward per step. */
  readonly averageReward: number;
  /** The scores below, and the Bellman error projected on a basis under the same weights. */
  score(estimate: ArrayLike<number>, options: { basis: BasisLike; weights?: ArrayLike<number> }): ProjectedScores;
  /** MSE, L and L̃ of an estimate laid out like `q`. The `weights`, laid out alike, are ψπ unless given. */
  score(estimate: ArrayLike<number>, options?: { weights?: ArrayLike<number> }): Scores;
  /**
   * Where SARSA(`lambda`) settles with these features or cells as its step size shrinks, laid out like `q`. Traces
   * accumulate, and λ is 0 unless given. With `weighted`, each update is divided by π(a | s). What the visited pairs
   * leave open is settled as by learning that starts from 0: the weights are the shortest that fit.
   */
  limit(basis: BasisLike, options?: { lambda?: number; weighted?: boolean }): Float64Array;
  /** The estimate with the least MSE that these features or cells allow, under ψπ or the given `weights`. */
  project(basis: BasisLike, options?: { weights?: ArrayLike<number> }): Float64Array;
}

const FAILURE = "Cannot evaluate the policy";

const criterionEntries = { gamma: v.optional(check.probability), horizon: v.optional(horizonSchema) };
const anything = v.optional(v.any());
const limitEntries = { lambda: v.optional(check.probability, 0), weighted: v.optional(check.flag, false) };

/** A recurrent class whose distribution is yet to be found. */
interface PendingClass extends Omit<RecurrentClass, "stationary"> {
  stationary(): Work<Float64Array>;
}

function* recurrentClassesOf(mdp: Mdp, policy: Policy): Work<PendingClass[]> {
  const chain = policyChain({ mdp, gamma: 1, restarts: true }, policy.probability);
  const classes = findClasses(chain);
  const chances = yield* absorption(mdp, chain, classes);
  return classes.members.map((members, index) => ({
    states: members.subarray(0, members.findLastIndex((node) => node < mdp.states) + 1),
    probability: chances[index],
    stationary: once(() => classDistribution(mdp, chain, classes, index)),
  }));
}

function foundOnReading({ states, probability, stationary }: PendingClass): RecurrentClass {
  return {
    states,
    probability,
    get stationary(): Float64Array {
      return finish(stationary());
    },
  };
}

function* mixture(classes: Work<PendingClass[]>, size: number): Work<Float64Array> {
  const result = new Float64Array(size);
  for (const { states, probability, stationary } of yield* classes) {
    if (probability === 0) continue;
    (yield* stationary()).forEach((share, k) => {
      result[states[k]] = probability * share;
    });
  }
  return result;
}

type Problem = DiscountedModel & { readonly horizon?: number };

/** Checks the arguments of an evaluation. */
export function evaluationProblem(mdp: Mdp, policy: Policy, options?: Omit<Criterion, "average">): Problem {
  requireMdp(mdp, FAILURE);
  requirePolicy(mdp, policy, FAILURE);
  const given = check.parseOptions(criterionEntries, options, FAILURE);
  // A γ alone means an endless task, which is what the scores and the limits need.
  const { gamma, horizon } = discountAndHorizon(given, given.gamma === undefined ? mdp.criterion : undefined);
  if (gamma === undefined) throw wrongShape(`${FAILURE}: option "gamma" is required`);
  const model = { mdp, gamma, restarts: false };
  if (horizon) return { ...model, horizon };
  if (gamma === 1) valueChain(model, policy.probability, FAILURE); // Throws if the policy has no total.
  return model;
}

/** An evaluation, and the work that finds its results ahead of their reading. */
export interface PendingEvaluation {
  readonly evaluation: Evaluation;
  findQ(): Work<Float64Array>;
  findAccuracy(): Work<Accuracy>;
  findStationary(): Work<Float64Array>;
  findLimit(partition: Partition, weighted: boolean): Work<Float64Array>;
  /** ψπ, by pair. */
  visits(): Float64Array;
}

/** The values by node come from `findValues`, unless there is a horizon. */
export function evaluationFrom(
  problem: Problem,
  policy: Policy,
  findValues: () => Work<Float64Array> = () => policyValues(problem, policy.probability),
): PendingEvaluation {
  const { mdp, gamma, horizon } = problem;
  const pi = policy.probability;
  const stageOf = (q: Float64Array) => ({ values: policyAverage(mdp, pi, q) });
  const induction = once(() => backwardInduction(mdp, gamma, horizon!, stageOf, FAILURE));
  const findQ = once(() =>
    horizon ? andThen(induction(), ({ q }) => q) : andThen(findValues(), (values) => actionValues(problem, values))
  );
  const q = lazy(() => finish(findQ()));
  const values = lazy(() => fillHubs(problem, policyAverage(mdp, pi, q())));
  const findAccuracy = once(() =>
    horizon
      ? andThen(induction(), ({ errorBound }) => ({ residual: 0, errorBound }))
      : accuracyOf(q(), actionValues(problem, values()), problem, pi)
  );
  const accuracy = lazy(() => finish(findAccuracy()));
  const findRecurrent = once(() => recurrentClassesOf(mdp, policy));
  const classes = lazy(() => finish(findRecurrent()).map(foundOnReading));
  const findStationary = once(() => mixture(findRecurrent(), mdp.states));
  const stationary = lazy(() => finish(findStationary()));
  const byVisits = (byPair: Float64Array): Float64Array =>
    byPair.map((x, pair) => x * stationary()[Math.floor(pair / mdp.actions)]);
  const visits = lazy(() => byVisits(pi));

  function requireEndless(failure: string): void {
    if (horizon) throw wrongShape(`${failure}: the evaluation has a horizon, expected one with gamma alone`);
  }

  function weightsFrom(given: ArrayLike<number> | undefined, failure: string): ArrayLike<number> {
    if (given === undefined) return visits();
    requireByPair(mdp, given, "weights", 0, failure);
    return given;
  }

  function projectionOn(basis: BasisLike, weights: ArrayLike<number>, failure: string): Projection {
    return new Projection(mdp, resolveBasis(basis, spaceOf(mdp), failure), weights, failure);
  }

  function score(estimate: ArrayLike<number>, options?: object): ProjectedScores {
    const failure = "Cannot score the estimate";
    requireEndless(failure);
    const given = check.parseOptions({ weights: anything, basis: anything }, options, failure);
    requireByPair(mdp, estimate, "the estimate", -Infinity, failure);
    const weights = weightsFrom(given.weights, failure);
    const scores = scoreEstimate(problem, pi, q(), estimate, weights);
    if (given.basis === undefined) return showable(scores as ProjectedScores, "scores");
    const projected = projectionOn(given.basis, weights, failure).squaredNormOf(bellmanErrors(problem, pi, estimate));
    return showable({ ...scores, projected }, "scores");
  }

  function* findLimit(partition: Partition, weighted: boolean): Work<Float64Array> {
    const inputs = [problem, pi, yield* findStationary(), partition, weighted] as const;
    return (latticeOf(mdp) && (yield* lumpedLimit(...inputs))) ?? (yield* sarsaLimit(...inputs));
  }

  const evaluation = showable({
    mdp,
    policy,
    gamma,
    ...horizon && { horizon },
    get q(): Float64Array {
      return q();
    },
    get values(): Float64Array {
      return values().subarray(0, mdp.states);
    },
    get residual(): number {
      return accuracy().residual;
    },
    get errorBound(): number {
      return accuracy().errorBound;
    },
    get stationary(): Float64Array {
      return stationary();
    },
    get recurrentClasses(): RecurrentClass[] {
      return classes();
    },
    get averageReward(): number {
      return dot(visits(), mdp.reward);
    },
    score,
    limit(basis: BasisLike, options?: { lambda?: number; weighted?: boolean }): Float64Array {
      const failure = "Cannot find SARSA's limit";
      requireEndless(failure);
      const { lambda, weighted } = check.parseOptions(limitEntries, options, failure);
      if (isPartition(basis) && lambda === 0) {
        requirePartition(basis, mdp.states, failure);
        return finish(findLimit(basis, weighted));
      }
      // Dividing by π(a | s) makes each action that is taken at all count alike.
      const updates = weighted ? byVisits(pi.map(Math.sign)) : visits();
      const projection = projectionOn(basis, updates, failure);
      return lambda === 1 ? projection.of(q()) : tdLimit(problem, pi, lambda, projection);
    },
    project(basis: BasisLike, options?: { weights?: ArrayLike<number> }): Float64Array {
      const failure = "Cannot project the values";
      const { weights } = check.parseOptions({ weights: anything }, options, failure);
      return projectionOn(basis, weightsFrom(weights, failure), failure).of(q());
    },
  }, "evaluation");
  return { evaluation, findQ, findAccuracy, findStationary, findLimit, visits };
}

export function pendingEvaluation(mdp: Mdp, policy: Policy, options?: Omit<Criterion, "average">): PendingEvaluation {
  return evaluationFrom(evaluationProblem(mdp, policy, options), policy);
}

/** Finds the values and ψ. */
export function* findAll({ evaluation, findQ, findAccuracy, findStationary }: PendingEvaluation): Work<Evaluation> {
  yield* findQ();
  yield* findAccuracy();
  try {
    yield* findStationary();
  } catch (error) {
    // The values stand without ψ. The error is kept for whoever reads that.
    if (!isInputError(error)) throw error;
  }
  return evaluation;
}

/**
 * Evaluates a policy exactly, with discount `gamma` (γ). Results are computed when first read.
 *
 * @param mdp The model.
 * @param policy The policy.
 * @param options `gamma`, at 1 for total rewards, or a `horizon`, or both. Without either, those of the model's file.
 * @returns The policy's values and long-run behaviour, and the means to score an estimate.
 * @throws {RangeError} At γ = 1, if the policy never finishes from some states and is paid there. It names them.
 * @example Two states in turn, of which the first pays 1
 * ```ts
 * import { evaluate, mdpFromArrays, partitionFromCells, policyFromArray } from "@pasa/pasa";
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[0, 1], [1, 0]]], R: [[1], [0]] });
 * const exact = evaluate(mdp, policyFromArray([[1], [1]]), { gamma: 0.5 });
 * assertAlmostEquals(exact.q[0], 4 / 3);
 * assertEquals([...exact.stationary], [0.5, 0.5]);
 * assertAlmostEquals(exact.score(exact.limit(partitionFromCells([0, 0]))).mse, 1 / 9);
 * ```
 */
export function evaluate(mdp: Mdp, policy: Policy, options?: Omit<Criterion, "average">): Evaluation {
  return pendingEvaluation(mdp, policy, options).evaluation;
}

/**
 * Like {@link evaluate}, with the same results to the last bit, but it finds the values and ψ at once, shows its
 * progress and can be stopped. If ψ cannot be found, the error comes when that is read.
 *
 * @param mdp The model.
 * @param policy The policy.
 * @param options The criterion, with `progress` and `signal`.
 * @returns The policy's values and long-run behaviour, and the means to score an estimate.
 * @throws {DOMException} An `AbortError` on Ctrl-C or a notebook's Stop button. A `signal` rejects with its reason.
 * @example
 * ```ts
 * import { evaluate, evaluateAsync, garnet, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = garnet({ states: 500 });
 * const exact = await evaluateAsync(mdp, randomPolicy(mdp), { gamma: 0.9, progress: false });
 * assertEquals(exact.q, evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 }).q);
 * ```
 */
export async function evaluateAsync(
  mdp: Mdp,
  policy: Policy,
  options?: Omit<Criterion, "average"> & SolveWatchOptions,
): Promise<Evaluation> {
  const entries = { ...criterionEntries, ...watchEntries };
  const { progress, signal, ...criterion } = check.parseOptions(entries, options, FAILURE);
  return await watched(findAll(pendingEvaluation(mdp, policy, criterion)), { progress, signal });
}
