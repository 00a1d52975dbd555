/** One face for what a map can show: a solution, an evaluation or a learner. */
import type { Evaluation } from "../../../exact/evaluate.ts";
import type { AnySolution } from "../../../exact/summaries.ts";
import { greedyAction } from "../../../learning/greedy.ts";
import { type Learner, RunningLearner } from "../../../learning/learner.ts";
import type { Problem } from "../../../mdp/problem.ts";
import type { Observation } from "../../../mdp/simulator.ts";
import { describe, wrongShape } from "../../../support/errors.ts";
import { KIND } from "../../../support/showable.ts";
import type { Tile } from "./sheet.ts";

export interface Subject {
  readonly problem: Problem;
  readonly learner?: Learner;
  /** What the caption calls the values, and the actions. */
  readonly values: string;
  readonly actions: string;
  tileAt(observation: Observation): Tile;
}

function learnerSubject(learner: RunningLearner): Subject {
  const { world, settings: { policy } } = RunningLearner.runOf(learner);
  return {
    problem: world.problem,
    learner,
    values: "The learnt value",
    actions: policy ? "the given policy" : "the greedy action",
    tileAt(observation): Tile {
      const q = learner.values(observation);
      const state = world.stateOf(observation);
      const offered = world.actionsIn(state);
      if (policy) {
        const chances = policy.probability.subarray(state * q.length, (state + 1) * q.length);
        return { value: offered.reduce((sum, action) => sum + chances[action] * q[action], 0), chances };
      }
      const best = greedyAction(q, offered);
      const isUndecided = offered.length > 1 && offered.every((action) => q[action] === q[best]);
      return { value: q[best], chances: isUndecided ? undefined : q.map((_, action) => +(action === best)) };
    },
  };
}

export function subjectOf(result: unknown, failure: string): Subject {
  if (result instanceof RunningLearner) return learnerSubject(result);
  const kind = (result as Record<symbol, unknown> | null)?.[KIND];
  if (kind !== "solution" && kind !== "evaluation") {
    throw wrongShape(`${failure}: the result is ${describe(result)}, expected a solution, an evaluation or a learner`);
  }
  const exact = result as AnySolution | Evaluation;
  const { mdp, policy: { probability } } = exact;
  const values = "gains" in exact ? exact.gains : exact.values;
  return {
    problem: mdp,
    values: kind === "evaluation"
      ? "The exact value"
      : "gains" in exact
      ? "The best reward per step"
      : "The optimal value",
    actions: kind === "evaluation" ? "the policy" : "a best action",
    tileAt: (state) => ({
      value: values[+state],
      chances: probability.subarray(+state * mdp.actions, (+state + 1) * mdp.actions),
    }),
  };
}

/** The plane through the point `at` along two axes. An axis past the last is one that the space lacks. */
export interface Slice {
  readonly axes: readonly [across: number, up: number];
  readonly at: readonly number[];
  /** By axis. */
  readonly names: readonly string[];
  readonly actionNames: readonly string[];
}
