/** Any basis for the readable loop. Q̂(s, a) = Σₖ φₖ(s)·θ(k, a), so an update moves θ(k, a) by step·δ·φₖ(s). */
import { ActiveFeatures } from "../../features/active-features.ts";
import type { Basis } from "../../features/basis.ts";
import type { Observation } from "../../mdp/simulator.ts";
import { describe } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { blame, callUser, Misconduct, requireSynchronous } from "../../support/user-code.ts";
import { largest } from "../../support/vectors.ts";
import { type Knowledge, LEARNING_FAILURE, type LoopSetup, type Start } from "../loop.ts";
import { OwnState } from "../own-state.ts";
import type { Approximator } from "../readable-loop.ts";
import { firstCounts, VisitSteps } from "../visit-steps.ts";
import { DivergenceWatch } from "./divergence.ts";
import { FeatureTraces } from "./feature-traces.ts";

export interface LinearSettings {
  readonly cells: number;
  readonly basis: Basis;
  readonly traces: "accumulating" | "replacing";
}

interface Visit {
  readonly observation: Observation;
  readonly action: number;
  readonly step: number;
}

/** So many steps without any feature are no coincidence. */
const TELLING_STEPS = 1000;

const numbers = v.array(check.finiteNumber);
const ownSchema = v.object({
  basis: v.unknown(),
  traces: v.optional(v.object({ slots: numbers, eligibility: numbers, freshness: numbers })),
  visits: v.array(v.object({ observation: v.union([v.number(), numbers]), action: v.number(), step: v.number() })),
  largestReward: check.finiteNumber,
});

export class LinearApproximator implements Approximator {
  /** Few, since a user's code may be slow and a run can only be stopped between batches. */
  readonly stride = 256;
  readonly period: number;
  readonly values: Float64Array;
  readonly basis: Basis;
  #observation: Observation = 0;
  #nextObservation: Observation = 0;
  /** The steps so far if no feature has been active in any, and else −∞. */
  #emptySteps = 0;
  #features: ActiveFeatures;
  #nextFeatures: ActiveFeatures;
  /** The steps behind the traces, kept only if the basis adapts: traces are then rebuilt in the new features. */
  #visits: Visit[] = [];
  readonly #theta: Float64Array;
  readonly #traces?: FeatureTraces;
  readonly #visitSteps?: VisitSteps;
  readonly #divergence: DivergenceWatch;
  readonly #own: OwnState;

  constructor(private readonly setup: LoopSetup<LinearSettings>, saved?: Start["saved"]) {
    const { actions } = setup.world;
    const { basis, gamma, lambda, traces, initialWeight, seed } = setup.settings;
    this.period = basis.period ?? Infinity;
    this.values = new Float64Array(actions);
    this.basis = basis;
    this.#theta = saved?.knowledge.weights ?? new Float64Array(basis.size * actions).fill(initialWeight);
    const counts = firstCounts(setup.settings, this.#theta.length, saved?.knowledge);
    if (counts) this.#visitSteps = new VisitSteps(counts, actions, setup.settings);
    this.#features = new ActiveFeatures(basis, LEARNING_FAILURE);
    this.#nextFeatures = new ActiveFeatures(basis, LEARNING_FAILURE);
    this.#divergence = new DivergenceWatch(setup.settings);
    this.#own = new OwnState(basis, "basis", seed);
    if (lambda > 0) this.#traces = new FeatureTraces(basis.size, actions, gamma * lambda, traces === "replacing");
    if (saved) this.#restore(saved.knowledge.own, setup.world.observationOf(saved.loop.state));
  }

  lookAt(state: number): void {
    this.#nextObservation = this.setup.world.observationOf(state);
    this.#evaluate(this.#nextObservation);
  }

  #evaluate(observation: Observation): void {
    const { values } = this;
    this.#nextFeatures.read(observation);
    for (let action = 0; action < values.length; action++) {
      values[action] = this.#nextFeatures.estimate(this.#theta, values.length, action);
    }
  }

  update(action: number, usualStep: number, reward: number, ahead: number): void {
    const { actions } = this.setup.world;
    const theta = this.#theta;
    const features = this.#features;
    const step = this.#visitSteps ? this.#visitSteps.forFeatures(features, action, usualStep) : usualStep;
    const error = reward + this.setup.settings.gamma * ahead - features.estimate(theta, actions, action);
    this.#emptySteps += features.count === 0 ? 1 : -Infinity;
    this.#divergence.check(error, reward, step * features.squaredLength());
    if (this.#traces) {
      this.#traces.update(theta, features, action, step, error);
      if (this.basis.adapt) this.#remember({ observation: this.#observation, action, step });
    } else {
      const { count, indices, values } = features;
      for (let i = 0; i < count; i++) theta[indices[i] * actions + action] += step * error * values[i];
    }
    try {
      requireSynchronous(this.basis.observe?.(this.#observation, action, error));
    } catch (fault) {
      throw blame(LEARNING_FAILURE, "the basis's observe", fault);
    }
  }

  #remember(visit: Visit): void {
    this.#visits.push(visit);
    if (this.#visits.length > this.#traces!.lifetime) this.#visits.shift();
  }

  clearTraces(): void {
    this.#traces?.clear();
    this.#visits = [];
  }

  moveOn(): void {
    const spare = this.#features;
    this.#features = this.#nextFeatures;
    this.#nextFeatures = spare;
    this.#observation = this.#nextObservation;
  }

  adapt(): void {
    callUser(LEARNING_FAILURE, "the basis's adapt", () => {
      this.#requireAdaptedInPlace(requireSynchronous(this.basis.adapt!(this.#theta, this.#own.random)));
    });
    this.#traces?.clear();
    for (const { observation, action, step } of this.#visits) {
      this.#features.read(observation);
      this.#traces!.update(this.#theta, this.#features, action, step, 0);
    }
    this.#features.read(this.#observation);
  }

  #requireAdaptedInPlace(result: unknown): void {
    const { cells: size } = this.setup.settings;
    const theta = this.#theta;
    if (this.basis.size !== size) {
      throw new Misconduct(`changes the size from ${size} to ${this.basis.size}; start with room for all features`);
    }
    if (result instanceof Float64Array && result.buffer !== theta.buffer && result.length === theta.length) {
      throw new Misconduct("returns new weights, expected it to rewrite the given ones in place");
    }
    if (Number.isFinite(largest(theta))) return;
    const index = theta.findIndex((weight) => !Number.isFinite(weight));
    throw new Misconduct(`leaves weights[${index}] as ${describe(theta[index])}, expected a finite number`);
  }

  valuesAt(_state: number, observation: Observation): number[] {
    this.#evaluate(observation);
    return Array.from(this.values);
  }

  weights(): Float64Array {
    return this.#theta.slice();
  }

  fault(): string | undefined {
    if (this.#emptySteps >= TELLING_STEPS && !this.basis.adapt) {
      return `the basis's features has added nothing in ${this.#emptySteps} steps, expected it to call add(index, value)`;
    }
    return Number.isFinite(largest(this.#theta)) ? undefined : this.#divergence.explanation();
  }

  save(): Knowledge {
    const basis = this.basis;
    const own = {
      basis: this.#own.save(Boolean(basis.save || basis.observe || basis.adapt), this.valuesAt(0, this.#observation)),
      ...this.#traces && { traces: this.#traces.save() },
      visits: structuredClone(this.#visits),
      largestReward: this.#divergence.largestReward,
    };
    return { weights: this.weights(), traces: [], adapter: {}, own, counts: this.#visitSteps?.save() };
  }

  #restore(saved: unknown, observation: Observation): void {
    const own = check.parseValue(ownSchema, "own", saved, "Cannot read its state");
    this.#own.restore(own.basis, () => this.valuesAt(0, observation));
    if (own.traces) this.#traces?.restore(own.traces);
    this.#visits = own.visits;
    this.#divergence.largestReward = own.largestReward;
  }
}
