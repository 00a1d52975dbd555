/** The interface of a set of features. */
import type { Observation } from "../mdp/simulator.ts";
import type { Random } from "../support/random.ts";

/**
 * Features φ for the linear estimate Q̂(s, a) = Σₖ φₖ(s)·θ(k, a). A fixed basis needs only `size` and `features`.
 *
 * @example Even and odd states
 * ```ts
 * import { type Basis, createLearner, garnet } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const parity: Basis = { size: 2, features: (state, add) => add(Number(state) % 2) };
 * const learner = createLearner(garnet({ states: 10 }), { basis: parity });
 * learner.run(1000);
 * assertEquals(learner.values(1), learner.values(3));
 * ```
 */
export interface Basis {
  /** The number of features. It never changes. The weight θ(k, a) has the index k·A + a. */
  readonly size: number;
  /** Calls `add` for each feature that is not 0. A value that is left out is 1, and repeats add up. */
  features(observation: Observation, add: (index: number, value?: number) => void): void;
  /** Hears of each step after its update: the pair that was updated, and its temporal-difference error. */
  observe?(observation: Observation, action: number, error: number): void;
  /** The number of steps between calls of `adapt`. */
  readonly period?: number;
  /** Called every `period` steps. It may change the features, and rewrite the weights in place. `random` is for any draws. */
  adapt?(weights: Float64Array, random: Random): void;
  /** The inner state as JSON data. Needed only to save a learner whose basis observes or adapts. */
  save?(): unknown;
  /** Returns to a state that `save` gave. */
  restore?(saved: unknown): void;
}
