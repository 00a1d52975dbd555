/** A problem whose results are worked out in exact fractions, and rounded only as they are handed over. */
import type { Fraction } from "npm:mathjs@15.3.0";
import { type Solution, solve } from "../../exact/control/solve.ts";
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import type { BasisLike } from "../../features/resolve.ts";
import { type Criterion, isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { policyFromActions } from "../../mdp/policy.ts";
import { lazy } from "../../support/lazy.ts";
import type { BoundProblem } from "../search/bound.ts";
import { FractionChain } from "./fraction-chain.ts";
import { visibleFeatures } from "./fraction-features.ts";
import { decimal, dot, toNumber } from "./fraction-model.ts";

const rounded = (values: readonly Fraction[]): Float64Array => Float64Array.from(values, toNumber);

const isDiscounted = ({ gamma = 1, horizon }: Criterion): boolean => gamma < 1 && horizon === undefined;

/** Each method calls its floating-point twin, which checks the arguments. */
function evaluationInFractions(float: Evaluation): Evaluation {
  if (!isDiscounted(float)) return float;
  const chain = new FractionChain(float);
  const q = lazy(() => rounded(chain.q()));
  const values = lazy(() => rounded(chain.values()));
  const stationary = lazy(() => rounded(chain.stationary()));
  const weightsFrom = (given?: ArrayLike<number>): Fraction[] => given ? Array.from(given, decimal) : chain.visits();
  return {
    mdp: float.mdp,
    policy: float.policy,
    gamma: float.gamma,
    residual: float.residual,
    errorBound: float.errorBound,
    get q() {
      return q();
    },
    get values() {
      return values();
    },
    get stationary() {
      return stationary();
    },
    get recurrentClasses() {
      return chain.classes().map(({ states, probability, shares }) => ({
        states,
        probability: toNumber(probability),
        stationary: Float64Array.from(states, (s) => toNumber(shares[s])),
      }));
    },
    get averageReward() {
      return toNumber(dot(chain.visits(), chain.rewards));
    },
    score(estimate: ArrayLike<number>, options?: { basis?: BasisLike; weights?: ArrayLike<number> }) {
      const weights = options?.weights ?? rounded(chain.visits());
      const scores = float.score(estimate, { ...options, weights });
      const term = (pair: number): number =>
        isAvailable(float.mdp, pair) ? weights[pair] * (q()[pair] - estimate[pair]) ** 2 : 0;
      return { ...scores, mse: q().reduce((sum, _, pair) => sum + term(pair), 0) } as never;
    },
    limit(basis, options) {
      float.limit(basis, options);
      const weights = options?.weighted ? chain.weightedUpdates() : chain.visits();
      return rounded(chain.limit(visibleFeatures(float.mdp, basis, weights), weights, decimal(options?.lambda ?? 0)));
    },
    project(basis, options) {
      float.project(basis, options);
      const weights = weightsFrom(options?.weights);
      return rounded(chain.limit(visibleFeatures(float.mdp, basis, weights), weights, decimal(1)));
    },
  };
}

/** Policy iteration from the floating-point optimum. Of tied actions it takes the first, as `solve` does. */
function solutionInFractions(float: Solution): Solution {
  const { mdp, gamma } = float;
  const chain = new FractionChain(evaluate(mdp, float.policy, { gamma }));
  const q = chain.q();
  const actions = float.actions.map((_, s) => {
    const offered = [...Array(mdp.actions).keys()].filter((a) => isAvailable(mdp, s * mdp.actions + a));
    return offered.reduce((best, a) => q[s * mdp.actions + a].gt(q[s * mdp.actions + best]) ? a : best);
  });
  if (actions.some((action, s) => action !== float.actions[s])) {
    return solutionInFractions({ ...float, actions, policy: policyFromActions(mdp, actions) });
  }
  const byPair = rounded(q).map((value, pair) => isAvailable(mdp, pair) ? value : -Infinity);
  return { ...float, values: rounded(chain.values()), q: byPair };
}

function solveInFractions(mdp: Mdp, options?: Criterion): ReturnType<typeof solve> {
  const float = solve(mdp, options);
  return "gamma" in float && isDiscounted(float) ? solutionInFractions(float) : float;
}

export function inFractions(problem: BoundProblem): BoundProblem {
  return {
    ...problem,
    exact: evaluationInFractions(problem.exact),
    evaluate: (mdp, policy, options) => evaluationInFractions(evaluate(mdp, policy, options)),
    solve: solveInFractions as typeof solve,
  };
}
