/** Fixed stochastic policies π(a | s). */
import { describe, Faults, wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { randomStream, type Seed } from "../support/random.ts";
import { showable } from "../support/showable.ts";
import { DEFAULT_EPSILON } from "./defaults.ts";
import { copyDistribution, requireLength } from "./distribution.ts";
import { isAvailable, type Mdp, requireMdp } from "./mdp.ts";

const FAILURE = "Cannot build the policy";

/** A validated policy; plain data. */
export interface Policy {
  /** S. */
  readonly states: number;
  /** A. */
  readonly actions: number;
  /** π(a | s) at index s·A + a. */
  readonly probability: Float64Array;
}

/**
 * A policy from `rows[s][a]`.
 *
 * @example
 * ```ts
 * import { policyFromArray } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(policyFromArray([[1, 0], [0.5, 0.5]]).probability[3], 0.5);
 * ```
 */
export function policyFromArray(rows: ArrayLike<ArrayLike<number>>): Policy {
  if (!check.isList(rows) || !check.isList(rows[0])) {
    throw wrongShape(`${FAILURE}: the rows are ${describe(rows)}, expected an array rows[s][a]`);
  }
  const states = rows.length;
  const actions = rows[0].length;
  const probability = new Float64Array(states * actions);
  const faults = new Faults();
  for (let s = 0; s < states; s++) {
    requireLength(rows[s], actions, `row ${s}`, FAILURE);
    copyDistribution(rows[s], probability.subarray(s * actions), `state ${s}`, faults);
  }
  faults.throwIfAny(FAILURE);
  return showable({ states, actions, probability }, "policy");
}

function offeredActions(mdp: Mdp, state: number): number[] {
  const offered = [];
  for (let a = 0; a < mdp.actions; a++) if (isAvailable(mdp, state * mdp.actions + a)) offered.push(a);
  return offered;
}

function softened(mdp: Mdp, epsilon: number, choose: (offered: number[], state: number) => number): Policy {
  const { states, actions } = mdp;
  const probability = new Float64Array(states * actions);
  for (let s = 0; s < states; s++) {
    const offered = offeredActions(mdp, s);
    for (const a of offered) probability[s * actions + a] = epsilon / offered.length;
    probability[s * actions + choose(offered, s)] += 1 - epsilon;
  }
  return showable({ states, actions, probability }, "policy");
}

/**
 * Takes `choices[s]`, an index or a name, in state s, except that with chance `epsilon` (ε, default 0) it takes any
 * available action.
 *
 * @example
 * ```ts
 * import { mdpFromArrays, policyFromActions } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });
 * assertEquals([...policyFromActions(mdp, [1], { epsilon: 0.5 }).probability], [0.25, 0.75]);
 * ```
 */
export function policyFromActions(
  mdp: Mdp,
  choices: ArrayLike<number | string>,
  options?: { epsilon?: number },
): Policy {
  requireMdp(mdp, FAILURE);
  const { epsilon } = check.parseOptions({ epsilon: v.optional(check.probability, 0) }, options, FAILURE);
  requireLength(choices, mdp.states, "the list of actions", FAILURE);
  return softened(mdp, epsilon, (offered, s) => {
    const chosen = offered.find((action) => action === choices[s] || mdp.actionNames?.[action] === choices[s]);
    if (chosen !== undefined && choices[s] !== undefined) return chosen;
    throw wrongValue(`${FAILURE}: state ${s} takes action ${describe(choices[s])}, expected one of ${offered}`);
  });
}

/**
 * The paper's random policy: one action drawn for each state, softened by `epsilon` (ε, default 0.01).
 * With `epsilon: 1` it is the uniform policy.
 *
 * @example
 * ```ts
 * import { mdpFromArrays, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });
 * assertEquals([...randomPolicy(mdp, { epsilon: 0.5, seed: 1 }).probability].sort(), [0.25, 0.75]);
 * ```
 */
export function randomPolicy(mdp: Mdp, options?: { epsilon?: number; seed?: Seed }): Policy {
  requireMdp(mdp, FAILURE);
  const entries = { epsilon: v.optional(check.probability, DEFAULT_EPSILON), seed: v.optional(check.seed, 1) };
  const { epsilon, seed } = check.parseOptions(entries, options, FAILURE);
  const random = randomStream(seed, "policy");
  return softened(mdp, epsilon, (offered) => offered[random.below(offered.length)]);
}

/** Throws unless `policy` is a policy of this model's size that takes available actions only. */
export function requirePolicy(mdp: Mdp, policy: unknown, failure: string): asserts policy is Policy {
  const { states, actions, probability } = (policy ?? {}) as Policy;
  if (!(probability instanceof Float64Array)) {
    throw wrongShape(`${failure}: the policy is ${describe(policy)}, expected one such as policyFromArray returns`);
  }
  if (states !== mdp.states || actions !== mdp.actions) {
    throw wrongShape(
      `${failure}: the policy has ${states} states and ${actions} actions, expected ${mdp.states} and ${mdp.actions}`,
    );
  }
  const faults = new Faults();
  for (let pair = 0; pair < probability.length; pair++) {
    if (probability[pair] > 0 && !isAvailable(mdp, pair)) {
      faults.add(`the policy takes action ${pair % actions} in state ${Math.floor(pair / actions)}, which lacks it`);
    }
  }
  faults.throwIfAny(failure);
}
