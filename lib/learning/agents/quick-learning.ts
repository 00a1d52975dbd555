/** The learner that the caches bring: explore widely, take large steps at first, and then settle. */
import { DEFAULT_EPSILON } from "../../mdp/defaults.ts";
import type { OwnDefaults } from "./definition.ts";

/** The share of the planned steps after which ε has fallen to its usual value. */
const EXPLORING = 0.7;

export function quickLearning(firstEpsilon: number): OwnDefaults {
  return ({ plannedSteps, policy }) => ({
    // Q-learning values the greedy policy however much the learner explores.
    rule: policy ? "expected-sarsa" : "q-learning",
    epsilon: { from: firstEpsilon, to: DEFAULT_EPSILON, steps: Math.ceil(EXPLORING * plannedSteps) },
    stepSize: { from: 0.3, to: 0.002, steps: plannedSteps, shape: "geometric" },
    stepByVisits: true,
    weighted: false,
  });
}
