/** Fills in a learner's defaults and checks its options against each other and against the problem. */
import type { StateOrder } from "../aggregation/cells/order.ts";
import { type Partition, requirePartition } from "../aggregation/cells/partition.ts";
import { wrongShape, wrongValue } from "../support/errors.ts";
import { isMdp, type Mdp } from "../mdp/mdp.ts";
import { parseOptions } from "../support/options.ts";
import { type Policy, requirePolicy } from "../mdp/policy.ts";
import type { Seed } from "../support/random.ts";
import { type AgentSettings, resolveAgent } from "./agents.ts";
import { learnerEntries, type LearnerOptions } from "./options.ts";
import { nextChange, type Schedule, valueAt } from "./schedule.ts";

export const FAILURE = "Cannot start the learner";

/** The most weights that a learner may have. */
const MAX_WEIGHTS = 2 ** 26;

/** The settings that do not depend on the agent. */
export interface LearningSettings {
  readonly order: StateOrder;
  readonly orderSeed: Seed;
  readonly policy?: Policy;
  readonly partition?: Partition;
  readonly rule: "sarsa" | "q-learning" | "expected-sarsa";
  readonly lambda: number;
  readonly gamma: number;
  readonly epsilon: number | Schedule;
  readonly stepSize: number | Schedule;
  readonly weighted: boolean;
  readonly carryWeights: boolean;
  readonly ties: "random" | "first";
  readonly initialWeight: number;
  readonly seed: Seed;
}

/** Everything that decides a run. It is valid as options, and gives the same run again. */
export type LearnerSettings = LearningSettings & AgentSettings;

/** The least chance that an action which can be taken has. */
function leastChance({ policy, epsilon }: LearningSettings, actions: number, step: number): number {
  if (policy) return policy.probability.reduce((least, chance) => chance > 0 && chance < least ? chance : least, 1);
  return (valueAt(epsilon, step) || 1) / actions;
}

/** With steps of at most 1 each update is a weighted mean, so weights stay bounded. With larger ones they need not. */
function requireStableSteps(settings: LearningSettings, actions: number): void {
  const { stepSize, epsilon, weighted, policy } = settings;
  let chance = 1;
  for (let step = 0; step < Infinity; step = Math.min(nextChange(stepSize, step), nextChange(epsilon, step))) {
    if (weighted && (step === 0 || !policy)) chance = leastChance(settings, actions, step);
    const size = valueAt(stepSize, step);
    const short = (x: number): number => Number(x.toPrecision(3));
    if (size <= chance * (1 + 1e-12)) continue;
    const cause = weighted
      ? `weighted by 1/π it becomes ${short(size / chance)} for an action of chance ${short(chance)}; ` +
        `expected at most ${short(chance)}, or set weighted: false`
      : "expected at most 1";
    throw wrongValue(`${FAILURE}: stepSize ${short(size)} can diverge${step ? ` from step ${step}` : ""}: ${cause}`);
  }
}

/**
 * The settings that these options give on a problem. Options that the agent ignores are left out.
 * `problem` is an MDP, or the sizes of a simulator.
 */
export function resolveLearnerOptions(
  problem: Mdp | { states: number; actions: number },
  options?: LearnerOptions,
): LearnerSettings {
  const given = parseOptions(learnerEntries, options, FAILURE);
  const { agent = "pasa", policy, partition, seed = 1, rule = "sarsa", lambda = 0 } = given;
  if (policy !== undefined) {
    if (!isMdp(problem)) throw wrongShape(`${FAILURE}: a fixed policy needs an MDP, and this is a simulator`);
    requirePolicy(problem, policy, FAILURE);
  }
  if (partition !== undefined) {
    if (agent !== "fixed") throw wrongValue(`${FAILURE}: agent is "${agent}", expected "fixed" with a partition`);
    requirePartition(partition, problem.states, FAILURE);
  }
  if (lambda > 0 && rule !== "sarsa") throw wrongValue(`${FAILURE}: rule is "${rule}", expected "sarsa" with lambda`);
  const changed = given.form !== "analysed";
  const orderMatters = agent !== "tabular" && !partition;
  const settings: LearnerSettings = {
    ...resolveAgent(agent, given, problem.states, FAILURE),
    ...(policy && { policy }),
    ...(partition && { partition }),
    order: orderMatters ? given.order ?? (isMdp(problem) ? "random" : "natural") : "natural",
    orderSeed: given.orderSeed ?? seed,
    rule,
    lambda,
    gamma: given.gamma ?? 0.98,
    epsilon: given.epsilon ?? 0.01,
    stepSize: given.stepSize ?? 3e-4,
    weighted: given.weighted ?? changed,
    carryWeights: given.carryWeights ?? changed,
    ties: given.ties ?? "random",
    initialWeight: given.initialWeight ?? 0,
    seed,
  };
  if (settings.cells * problem.actions > MAX_WEIGHTS) {
    throw wrongValue(
      `${FAILURE}: ${settings.cells} cells and ${problem.actions} actions need more than ${MAX_WEIGHTS} weights`,
    );
  }
  requireStableSteps(settings, problem.actions);
  return settings;
}
