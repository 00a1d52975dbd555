/** Optimal values and policy: V(s) = maxₐ Q(s, a), with Q = r + γPV. */
import { isAvailable, type Mdp, requireMdp } from "../../mdp/mdp.ts";
import type { Policy } from "../../mdp/policy.ts";
import * as check from "../../support/options.ts";
import { showable } from "../../support/showable.ts";
import { type Accuracy, accuracyOf, actionValues } from "../chains/policy-chain.ts";
import { iteratePolicies, softPolicy } from "./policy-iteration.ts";

/** Actions whose values agree to this share of their size are tied. */
const TIE = 1e-13;

/** The optimum of a discounted MDP. */
export interface Solution extends Accuracy {
  /** The model. */
  readonly mdp: Mdp;
  /** γ. */
  readonly gamma: number;
  /** V* by state. Nothing after an episode's end has value. */
  readonly values: Float64Array;
  /** Q* at index s·A + a; −∞ for an action that is not available. */
  readonly q: Float64Array;
  /** By state: a best action, the first one if several are tied. */
  readonly actions: Int32Array;
  /** The policy that always takes `actions`. */
  readonly policy: Policy;
}

/**
 * Finds the optimal values and policy for the discount `gamma` (γ), by policy iteration.
 *
 * @example Taking 1 now is worse than moving on to a state that pays 2 for ever
 * ```ts
 * import { mdpFromArrays, solve } from "@pasa/pasa";
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[1, 0], [0, 1]], [[0, 1], [0, 1]]], R: [[1, 0], [2, 2]] });
 * const { values, actions } = solve(mdp, { gamma: 0.9 });
 * assertAlmostEquals(values[0], 18);
 * assertEquals([...actions], [1, 0]);
 * ```
 */
export function solve(mdp: Mdp, options: { gamma: number }): Solution {
  const failure = "Cannot solve the MDP";
  requireMdp(mdp, failure);
  const { gamma } = check.parseOptions({ gamma: check.discount }, options, failure);
  const problem = { mdp, gamma, restarts: false };
  const { choices, values: byNode } = iteratePolicies(problem, 0);
  const q = actionValues(problem, byNode);
  const values = byNode.slice(0, mdp.states);
  const best = new Float64Array(mdp.states).fill(-Infinity);
  for (let s = 0, first = 0; s < mdp.states; s++, first += mdp.actions) {
    for (let pair = first; pair < first + mdp.actions; pair++) {
      if (!isAvailable(mdp, pair)) q[pair] = -Infinity;
      best[s] = Math.max(best[s], q[pair]);
    }
    for (choices[s] = 0; q[first + choices[s]] < best[s] - TIE * Math.abs(best[s]);) choices[s]++;
  }
  const policy = { states: mdp.states, actions: mdp.actions, probability: softPolicy(mdp, choices, 0) };
  return showable({
    mdp,
    gamma,
    values,
    q,
    actions: choices,
    policy: showable(policy, "policy"),
    ...accuracyOf(values, best, gamma),
  }, "solution");
}
