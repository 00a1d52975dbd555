/** Six classic bounds on value approximation, for `checkBound` and `breakBound`. docs/bounds.md has their sources. */
import type { Bound, BoundProblem } from "../../mod.ts";
import { abstractModel, aggregatedValues, backup, cellSpread, distance, greedy } from "./terms.ts";
import { isCommunicating, lossOf, settledPolicy, touchesEveryCell } from "./terms.ts";

const control = { states: 4, actions: 2, gamma: 0.9 };

const optimum = ({ exact, solve }: BoundProblem) => solve(exact.mdp, { gamma: exact.gamma });

/** Δ: the least distance in the max norm from V* to a function that is constant on cells. */
const delta = (problem: BoundProblem): number => cellSpread(problem.partition, optimum(problem).values) / 2;

/** An arbitrary Ṽ, which the search can steer: V* plus the first feature. */
const guess = (problem: BoundProblem): Float64Array =>
  optimum(problem).values.map((value, s) => value + problem.features![s][0]);

/** The start distribution serves as the weights within cells, so each cell needs some of it. */
const weighsEveryCell = ({ exact, partition }: BoundProblem): boolean => touchesEveryCell(partition, exact.mdp.initial);

/** Acting greedily on Ṽ loses at most 2γe/(1 − γ), where e is Ṽ's distance from `target`. */
const greedyLossBound = (name: string, target: (problem: BoundProblem, values: Float64Array) => Float64Array): Bound => ({
  name,
  problems: { ...control, features: 1 },
  measure(problem) {
    const { gamma } = problem.exact;
    const values = guess(problem);
    const error = distance(values, target(problem, values));
    return { measured: Math.max(...lossOf(problem, greedy(problem, values))), bound: 2 * gamma * error / (1 - gamma) };
  },
});

/** Singh and Yee (1994): e is the distance from V*. */
export const singhYee: Bound = greedyLossBound("Singh and Yee 1994", (problem) => optimum(problem).values);

/** Williams and Baird (1993): e is the Bellman residual. Not checked against the source. */
export const williamsBaird: Bound = greedyLossBound("Williams and Baird 1993", backup);

/** Tsitsiklis and Van Roy (1996): value iteration over cells, with any weights, ends within 2Δ/(1 − γ) of V*. */
export const aggregationError: Bound = {
  name: "Tsitsiklis and Van Roy 1996: values",
  problems: { ...control, cells: 2 },
  assume: weighsEveryCell,
  measure: (problem) => ({
    measured: distance(aggregatedValues(problem, problem.exact.mdp.initial), optimum(problem).values),
    bound: 2 * delta(problem) / (1 - problem.exact.gamma),
  }),
};

/** And acting greedily on its result loses at most 4γΔ/(1 − γ)². */
export const aggregationLoss: Bound = {
  ...aggregationError,
  name: "Tsitsiklis and Van Roy 1996: greedy loss",
  measure(problem) {
    const { gamma, mdp } = problem.exact;
    const actions = greedy(problem, aggregatedValues(problem, mdp.initial));
    return { measured: Math.max(...lossOf(problem, actions)), bound: 4 * gamma * delta(problem) / (1 - gamma) ** 2 };
  },
};

/**
 * Tsitsiklis and Van Roy (1997): TD(λ)'s error is at most the best fit's over 1 − κ, or in the later, sharp form over
 * √(1 − κ²). The constants are not checked against the sources.
 */
export function temporalDifference({ lambda = 0, sharp = true } = {}): Bound {
  return {
    name: `Tsitsiklis and Van Roy 1997${sharp ? ", sharp" : ""}: TD(${lambda})`,
    problems: { states: 4, actions: 1, features: 2, gamma: 0.9 },
    measure({ exact, basis }) {
      const kappa = exact.gamma * (1 - lambda) / (1 - exact.gamma * lambda);
      const error = (estimate: Float64Array): number => Math.sqrt(exact.score(estimate).mse);
      return {
        measured: error(exact.limit(basis, { lambda })),
        bound: error(exact.project(basis)) / (sharp ? Math.sqrt(1 - kappa ** 2) : 1 - kappa),
      };
    },
  };
}

/** Van Roy (2006): with the greedy policy's own ψ as the weights, its mean loss per step is at most 2γΔ. */
export const vanRoy: Bound = {
  name: "Van Roy 2006",
  problems: { ...control, cells: 2 },
  assume: (problem) => isCommunicating(problem) && settledPolicy(problem) !== undefined,
  measure(problem) {
    const { gamma } = problem.exact;
    const { actions, stationary } = settledPolicy(problem)!;
    const meanLoss = lossOf(problem, actions).reduce((sum, loss, s) => sum + stationary[s] * loss, 0);
    return { measured: (1 - gamma) * meanLoss, bound: 2 * gamma * delta(problem) };
  },
};

/** Abel, Hershkowitz and Littman (2016): if Q* varies by e in a cell, the cells' optimum loses at most 2e/(1 − γ)². */
export const abel: Bound = {
  name: "Abel, Hershkowitz and Littman 2016",
  problems: { ...control, cells: 2, rewards: [0, 1] },
  assume: weighsEveryCell,
  measure(problem) {
    const { exact: { gamma, mdp }, partition, solve } = problem;
    const { actions } = solve(abstractModel(problem, mdp.initial), { gamma });
    return {
      measured: Math.max(...lossOf(problem, partition.cellOf.map((cell) => actions[cell]))),
      bound: 2 * cellSpread(partition, optimum(problem).q) / (1 - gamma) ** 2,
    };
  },
};
