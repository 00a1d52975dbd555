/** A learner's options. */
import { orderSchema, type StateOrder } from "../aggregation/cells/order.ts";
import type { Partition } from "../aggregation/cells/partition.ts";
import { pasaEntries, type PasaOptions } from "../aggregation/pasa/settings.ts";
import type { BasisLike } from "../features/resolve.ts";
import { DEFAULT_EPSILON, DEFAULT_GAMMA } from "../mdp/defaults.ts";
import type { Policy } from "../mdp/policy.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import type { Seed } from "../support/random.ts";
import { type Agent, AGENT_NAMES } from "./agents/table.ts";
import type { Controller } from "./controller.ts";
import { type RuleName, RULES } from "./rules/table.ts";
import { type Schedule, scheduled } from "./schedule.ts";

/** The defaults that all agents share: those of the paper's experiments. */
export const LEARNING_DEFAULTS = {
  rule: "sarsa",
  lambda: 0,
  gamma: DEFAULT_GAMMA,
  epsilon: DEFAULT_EPSILON,
  stepSize: 3e-4,
  ties: "random",
  initialWeight: 0,
  seed: 1,
  plannedSteps: 1e6,
} as const;

/**
 * Options of a learner. The defaults are those of the paper's experiments, but `"auto"`, the caches and the forest bring
 * their own. An agent ignores the options of others.
 */
export interface LearnerOptions extends PasaOptions {
  /** Default `"pasa"`, the paper's SARSA-P. `"fixed"` is SARSA-F. A partition, basis or controller chooses its own. */
  agent?: Agent;
  /** For `"auto"`, the caches and the forest: the length of run to fit their schedules to. Default a million. */
  plannedSteps?: number;
  /** For `"pasa-forest"`: how many trees share the `cells`. Default about one for each 64 cells, and at most 15. */
  trees?: number;
  /** For `"fixed"`: the cells to use, in place of equal ones. */
  partition?: Partition;
  /** For `"linear"`: the features to learn with, in place of cells. */
  basis?: BasisLike;
  /** For `"controller"`: a whole learner of your own. It ignores all options but `policy` and `seed`. */
  controller?: Controller;
  /** For `"count-split"`: the visits after which a cell is split. */
  splitAfter?: number;
  /** Default `"random"` for an MDP and `"natural"` for a simulator. */
  order?: StateOrder;
  /** Seeds the random order. Default: `seed`. */
  orderSeed?: Seed;
  /** A policy to follow and evaluate. Without one the learner is ε-greedy. */
  policy?: Policy;
  /** Default `"sarsa"`. */
  rule?: RuleName;
  /** λ, the decay of eligibility traces. Default 0. */
  lambda?: number;
  /** For a basis: default `"accumulating"`. Cells always have `"replacing"` traces. */
  traces?: "accumulating" | "replacing";
  /** γ; 1 for the total reward of an episode. Default: that of the model's file, or 0.98. */
  gamma?: number;
  /** ε, the chance of a uniformly random action. Default 0.01. */
  epsilon?: number | Schedule;
  /** η. Default 3e-4. */
  stepSize?: number | Schedule;
  /** A weight's n-th update has the step 1/n, or n^−p for a number p, while that is above the usual step. */
  stepByVisits?: boolean | number;
  /** Change 1: the step is η / π(a | s). On unless `form` is `"analysed"`. */
  weighted?: boolean;
  /** Change 3: a new cell starts with the mean weights of those it overlaps. On unless `form` is `"analysed"`. */
  carryWeights?: boolean;
  /** Which of several greedy actions is taken. Default `"random"`. */
  ties?: "random" | "first";
  /** What every weight starts at. Default 0. */
  initialWeight?: number;
  /** Seeds the learner's actions and the environment's outcomes. Default 1. */
  seed?: Seed;
  /** `"readable"` runs the plain versions of the loop and of PASA, for study and for checks. Default `"fast"`. */
  loop?: "fast" | "readable";
}

function isVisitPower(value: unknown): boolean {
  return typeof value === "boolean" || (typeof value === "number" && value > 0 && value <= 1);
}

/** Checks each option on its own. None has a default here: `resolveLearnerOptions` knows those. */
export const learnerEntries = {
  agent: v.optional(check.oneOf(AGENT_NAMES)),
  ...pasaEntries,
  plannedSteps: v.optional(check.wholeNumber(1)),
  trees: v.optional(check.wholeNumber(1, 1024)),
  partition: v.optional(v.custom<Partition>(() => true)),
  basis: v.optional(v.custom<BasisLike>(() => true)),
  controller: v.optional(v.custom<Controller>(() => true)),
  splitAfter: v.optional(check.wholeNumber(1)),
  order: v.optional(orderSchema),
  orderSeed: v.optional(check.seed),
  policy: v.optional(v.custom<Policy>(() => true)),
  rule: v.optional(check.oneOf(Object.keys(RULES) as RuleName[])),
  lambda: v.optional(check.probability),
  traces: v.optional(check.oneOf(["accumulating", "replacing"])),
  gamma: v.optional(check.probability),
  epsilon: v.optional(scheduled(check.probability)),
  stepSize: v.optional(scheduled(check.positiveNumber)),
  stepByVisits: v.optional(v.custom<boolean | number>(isVisitPower, "true, false, or a power above 0 and at most 1")),
  weighted: v.optional(check.flag),
  carryWeights: v.optional(check.flag),
  ties: v.optional(check.oneOf(["random", "first"])),
  initialWeight: v.optional(check.finiteNumber),
  seed: v.optional(check.seed),
  loop: v.optional(check.oneOf(["fast", "readable"])),
};
