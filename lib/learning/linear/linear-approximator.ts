/** Any basis for the readable loop. Q̂(s, a) = Σₖ φₖ(s)·θ(k, a), so an update moves θ(k, a) by step·δ·φₖ(s). */
import { ActiveFeatures } from "../../features/active-features.ts";
import type { Observation } from "../../mdp/simulator.ts";
import { LEARNING_FAILURE, type Start } from "../loop.ts";
import type { Approximator } from "../readable-loop.ts";
import { firstCounts } from "../visit-steps.ts";
import { FeatureTraces, type SavedTraces } from "./feature-traces.ts";
import { firstLinearWeights, type LinearSetup, LinearWeights, type Visit } from "./linear-weights.ts";

export class LinearApproximator extends LinearWeights implements Approximator {
  readonly stride = LinearWeights.STRIDE;
  readonly values: Float64Array;
  protected observation: Observation = 0;
  protected emptySteps = 0;
  #nextObservation: Observation = 0;
  #features: ActiveFeatures;
  #nextFeatures: ActiveFeatures;
  readonly #traces?: FeatureTraces;

  constructor(setup: LinearSetup, saved?: Start["saved"]) {
    const theta = firstLinearWeights(setup, saved);
    super(setup, theta, firstCounts(setup.settings, theta.length, saved?.knowledge));
    const { actions } = setup.world;
    const { basis, gamma, lambda, traces } = setup.settings;
    this.values = new Float64Array(actions);
    this.#features = new ActiveFeatures(basis, LEARNING_FAILURE);
    this.#nextFeatures = new ActiveFeatures(basis, LEARNING_FAILURE);
    if (lambda > 0) this.#traces = new FeatureTraces(basis.size, actions, gamma * lambda, traces === "replacing");
    if (saved) this.restore(saved);
  }

  lookAt(state: number): void {
    const { values } = this;
    this.#nextObservation = this.setup.world.observationOf(state);
    this.#nextFeatures.read(this.#nextObservation);
    for (let action = 0; action < values.length; action++) {
      values[action] = this.#nextFeatures.estimate(this.theta, values.length, action);
    }
  }

  update(action: number, usualStep: number, reward: number, ahead: number): void {
    const { actions } = this.setup.world;
    const { theta } = this;
    const features = this.#features;
    const step = this.visitSteps ? this.visitSteps.forFeatures(features, action, usualStep) : usualStep;
    const error = reward + this.setup.settings.gamma * ahead - features.estimate(theta, actions, action);
    this.emptySteps += features.count === 0 ? 1 : -Infinity;
    this.divergence.check(error, reward, step * features.squaredLength());
    if (this.#traces) {
      this.#traces.update(theta, features, action, step, error);
      if (this.basis.adapt) this.remember({ observation: this.observation, action, step });
    } else {
      const { count, indices, values } = features;
      for (let i = 0; i < count; i++) theta[indices[i] * actions + action] += step * error * values[i];
    }
    this.tellBasis(this.observation, action, error);
  }

  clearTraces(): void {
    this.#traces?.clear();
    this.forgetVisits();
  }

  moveOn(): void {
    const spare = this.#features;
    this.#features = this.#nextFeatures;
    this.#nextFeatures = spare;
    this.observation = this.#nextObservation;
  }

  protected retrace(visits: readonly Visit[]): void {
    this.#traces?.clear();
    for (const { observation, action, step } of visits) {
      this.#features.read(observation);
      this.#traces!.update(this.theta, this.#features, action, step, 0);
    }
    this.#features.read(this.observation);
  }

  protected saveTraces(): SavedTraces | undefined {
    return this.#traces?.save();
  }

  protected restoreTraces(saved: SavedTraces): void {
    this.#traces?.restore(saved);
  }
}
