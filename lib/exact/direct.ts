/** Evaluation by mathjs's dense LU factorisation: the direct solver for small models, and a check on the sparse one. */
import type { Criterion, Mdp } from "../mdp/mdp.ts";
import type { Policy } from "../mdp/policy.ts";
import { wrongValue } from "../support/errors.ts";
import { outflows } from "./chains/chain.ts";
import { policyAverage } from "./chains/policy-chain.ts";
import { valueChain } from "./chains/values.ts";
import { evaluate, type Evaluation, evaluationFrom, evaluationProblem } from "./evaluate.ts";
import { refineByNode } from "./solvers/refine.ts";
import { done, finish, type Work } from "./work.ts";

/** The work grows as S³, and this size takes seconds. */
export const MAX_DIRECT_STATES = 600;

/**
 * Like {@link evaluate}, but the values come from mathjs's direct solver. For models of up to 600 states.
 *
 * @example
 * ```ts
 * import { evaluate, evaluateDirectly, mdpFromArrays, policyFromArray } from "@pasa/pasa";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[0, 1], [1, 0]]], R: [[1], [0]] });
 * const policy = policyFromArray([[1], [1]]);
 * const direct = await evaluateDirectly(mdp, policy, { gamma: 0.5 });
 * assertAlmostEquals(direct.q[0], evaluate(mdp, policy, { gamma: 0.5 }).q[0], 1e-14);
 * ```
 */
export async function evaluateDirectly(
  mdp: Mdp,
  policy: Policy,
  options?: Omit<Criterion, "average">,
): Promise<Evaluation> {
  const problem = evaluationProblem(mdp, policy, options);
  // Backward induction has no system to solve.
  if (problem.horizon) return evaluate(mdp, policy, options);
  if (mdp.states > MAX_DIRECT_STATES) {
    throw wrongValue(
      `Cannot evaluate the policy directly: the model has ${mdp.states} states, expected at most ${MAX_DIRECT_STATES}`,
    );
  }
  const { lup, lusolve } = await import("npm:mathjs@15.3.0");
  const chain = valueChain(problem, policy.probability);
  const matrix = Array.from(outflows(chain), (outflow, i) => {
    const row = new Array<number>(chain.size).fill(0);
    row[i] = outflow;
    for (let e = chain.offsets[i]; e < chain.offsets[i + 1]; e++) row[chain.target[e]] = -chain.weight[e];
    return row;
  });
  const reward = policyAverage(mdp, policy.probability, mdp.reward);
  const factors = lup(matrix);
  const solveFor = (b: Float64Array): Work<Float64Array> =>
    done(Float64Array.from(lusolve(factors, [...b]).toArray().flat() as number[]));
  const values = finish(refineByNode(chain, reward, finish(solveFor(reward)), solveFor));
  if (!values) {
    throw wrongValue("Cannot evaluate the policy directly: its matrix is too close to singular; use evaluate");
  }
  return evaluationFrom(problem, policy, () => done(values)).evaluation;
}
