/**
 * Exact evaluation of a fixed policy π: its action values Q = r + γPΠQ, the long-run share of time ψ in each state,
 * the scores of any estimate of Q, and the estimate that SARSA settles on with given cells.
 */
import { type Partition, requirePartition } from "../aggregation/cells/partition.ts";
import { type Mdp, requireMdp } from "../mdp/mdp.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { type Policy, requirePolicy } from "../mdp/policy.ts";
import { showable } from "../support/showable.ts";
import { findClasses } from "./chains/classes.ts";
import { sarsaLimit } from "./limit.ts";
import { absorption, classDistribution } from "./chains/long-run.ts";
import { lazy } from "../support/lazy.ts";
import {
  type Accuracy,
  accuracyOf,
  actionValues,
  type DiscountedModel,
  fillHubs,
  policyAverage,
  policyChain,
  policyValues,
} from "./chains/policy-chain.ts";
import { requireByPair, scoreEstimate, type Scores } from "./score.ts";
import { dot } from "../support/vectors.ts";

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
  /** MSE, L and L̃ of an estimate laid out like `q`. The `weights`, laid out alike, are ψπ unless given. */
  score(estimate: ArrayLike<number>, options?: { weights?: ArrayLike<number> }): Scores;
  /**
   * Where SARSA settles with these cells as its step size shrinks, laid out like `q`. With `weighted`, each update is
   * divided by π(a | s). A cell and action that is not visited in the long run gets 0, where learning starts.
   */
  limit(partition: Partition, options?: { weighted?: boolean }): Float64Array;
}

function recurrentClassesOf(mdp: Mdp, policy: Policy): RecurrentClass[] {
  const chain = policyChain({ mdp, gamma: 1, restarts: true }, policy.probability);
  const classes = findClasses(chain);
  const chances = absorption(chain, classes, mdp.states);
  return classes.members.map((members, index) => {
    const distribution = lazy(() => classDistribution(chain, classes, index, mdp.states));
    return {
      states: members.subarray(0, members.findLastIndex((node) => node < mdp.states) + 1),
      probability: chances[index],
      get stationary(): Float64Array {
        return distribution();
      },
    };
  });
}

function mixture(classes: RecurrentClass[], size: number): Float64Array {
  const result = new Float64Array(size);
  for (const each of classes) {
    if (each.probability === 0) continue;
    const { states, probability, stationary } = each;
    for (let k = 0; k < states.length; k++) result[states[k]] = probability * stationary[k];
  }
  return result;
}

/** Checks the arguments of an evaluation. */
export function evaluationProblem(mdp: Mdp, policy: Policy, options: { gamma: number }): DiscountedModel {
  const failure = "Cannot evaluate the policy";
  requireMdp(mdp, failure);
  requirePolicy(mdp, policy, failure);
  return { mdp, restarts: false, ...check.parseOptions({ gamma: check.discount }, options, failure) };
}

/** The evaluation whose values by node come from `findValues`. */
export function evaluationFrom(problem: DiscountedModel, policy: Policy, findValues: () => Float64Array): Evaluation {
  const { mdp, gamma } = problem;
  const pi = policy.probability;
  const q = lazy(() => actionValues(problem, findValues()));
  const values = lazy(() => fillHubs(problem, policyAverage(mdp, pi, q())));
  const accuracy = lazy(() => accuracyOf(q(), actionValues(problem, values()), gamma));
  const classes = lazy(() => recurrentClassesOf(mdp, policy));
  const stationary = lazy(() => mixture(classes(), mdp.states));
  const visits = lazy(() => pi.map((chance, pair) => chance * stationary()[Math.floor(pair / mdp.actions)]));
  return showable({
    mdp,
    policy,
    gamma,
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
    score(estimate: ArrayLike<number>, options?: { weights?: ArrayLike<number> }): Scores {
      const failure = "Cannot score the estimate";
      const { weights } = check.parseOptions({ weights: v.optional(v.any()) }, options, failure);
      requireByPair(mdp, estimate, "the estimate", -Infinity, failure);
      if (weights !== undefined) requireByPair(mdp, weights, "weights", 0, failure);
      return showable(scoreEstimate(problem, pi, q(), estimate, weights ?? visits()), "scores");
    },
    limit(partition: Partition, options?: { weighted?: boolean }): Float64Array {
      const failure = "Cannot find SARSA's limit";
      requirePartition(partition, mdp.states, failure);
      const { weighted } = check.parseOptions({ weighted: v.optional(check.flag, false) }, options, failure);
      return sarsaLimit(problem, pi, stationary(), partition, weighted);
    },
  }, "evaluation");
}

/**
 * Evaluates a policy exactly, with discount `gamma` (γ). Results are computed when first read.
 *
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
export function evaluate(mdp: Mdp, policy: Policy, options: { gamma: number }): Evaluation {
  const problem = evaluationProblem(mdp, policy, options);
  return evaluationFrom(problem, policy, () => policyValues(problem, policy.probability));
}
