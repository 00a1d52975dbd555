/** The interface of a learner that a user wrote. */
import type { Observation } from "../mdp/simulator.ts";
import type { Random } from "../support/random.ts";

/** One step, as a {@link Controller} hears of it. */
export interface Transition {
  /** Where the step began. */
  readonly observation: Observation;
  /** What was done there. */
  readonly action: number;
  /** What that paid. */
  readonly reward: number;
  /** Where it led. After a model's last step, which leads to no state, it repeats `observation`. */
  readonly next: Observation;
  /** The action chosen for `next`. After `terminated` none is chosen, and it repeats `action`. */
  readonly nextAction: number;
  /** The task is over: nothing that follows is worth anything. */
  readonly terminated: boolean;
  /** The episode was cut short: `next` keeps its value, but `nextAction` is not taken. */
  readonly truncated: boolean;
  /** The actions that `next` offers; none after `terminated`. */
  readonly nextAvailable: readonly number[];
}

/**
 * A whole learner: it chooses its actions and makes its own updates.
 *
 * @example The mean reward of each action, tried at random
 * ```ts
 * import { type Controller, createLearner, mdpFromArrays } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const means = [0, 0];
 * const counts = [0, 0];
 * const controller: Controller = {
 *   act: (_, random) => random.below(2),
 *   learn({ action, reward }) {
 *     counts[action]++;
 *     means[action] += (reward - means[action]) / counts[action];
 *   },
 *   values: () => means,
 * };
 * const learner = createLearner(mdpFromArrays({ P: [[[1]], [[1]]], R: [[3, 5]] }), { controller });
 * learner.run(100);
 * assertEquals(learner.values(0), [3, 5]);
 * ```
 */
export interface Controller {
  /** Chooses one of the `available` actions, drawing from `random` alone. Not called when a fixed policy is evaluated. */
  act(observation: Observation, random: Random, available: readonly number[]): number;
  /** Hears of each step, once the next action has been chosen. `random` is for any draws. */
  learn(step: Transition, random: Random): void;
  /** Its estimate for each action. It may be called at any time, so it must not affect what the others do. */
  values(observation: Observation): ArrayLike<number>;
  /** The inner state as JSON data. Needed only to save a learner. */
  save?(): unknown;
  /** Returns to a state that `save` gave. */
  restore?(saved: unknown): void;
}
