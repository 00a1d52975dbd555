/** Weights over any basis: what the readable loop and the kernel share of that estimate, which is all but the steps. */
import { ActiveFeatures } from "../../features/active-features.ts";
import type { Basis } from "../../features/basis.ts";
import type { Observation } from "../../mdp/simulator.ts";
import { describe } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { blame, callUser, Misconduct, requireSynchronous } from "../../support/user-code.ts";
import { largest } from "../../support/vectors.ts";
import { requireTraceSlots, WEAKEST } from "../cells/traces.ts";
import { type Knowledge, LEARNING_FAILURE, type LoopSetup, type Start, type ValueFunction } from "../loop.ts";
import { OwnState } from "../own-state.ts";
import { VisitSteps } from "../visit-steps.ts";
import { DivergenceWatch } from "./divergence.ts";
import type { SavedTraces } from "./feature-traces.ts";

export interface LinearSettings {
  readonly cells: number;
  readonly basis: Basis;
  readonly traces: "accumulating" | "replacing";
}

export type LinearSetup = LoopSetup<LinearSettings>;

export interface Visit {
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

export function firstLinearWeights({ world, settings }: LinearSetup, saved?: Start["saved"]): Float64Array {
  return saved?.knowledge.weights ?? new Float64Array(settings.basis.size * world.actions).fill(settings.initialWeight);
}

export abstract class LinearWeights implements ValueFunction {
  /** Few steps to a batch, since a user's code may be slow and a run can only be stopped between batches. */
  static readonly STRIDE = 256;
  readonly period: number;
  readonly basis: Basis;
  protected readonly divergence: DivergenceWatch;
  protected readonly visitSteps?: VisitSteps;
  /** The steps behind the traces, kept only if the basis adapts: traces are then rebuilt in the new features. */
  #visits: Visit[] = [];
  /** For how many steps a trace stays alive. */
  readonly #lifetime: number;
  readonly #asked: ActiveFeatures;
  readonly #own: OwnState;

  constructor(protected readonly setup: LinearSetup, protected readonly theta: Float64Array, counts?: Float64Array) {
    const { settings } = setup;
    const { basis, gamma, lambda, seed } = settings;
    this.period = basis.period ?? Infinity;
    this.basis = basis;
    this.divergence = new DivergenceWatch(settings);
    if (counts) this.visitSteps = new VisitSteps(counts, setup.world.actions, settings);
    this.#lifetime = gamma * lambda < 1 ? Math.floor(Math.log(WEAKEST) / Math.log(gamma * lambda)) : Infinity;
    this.#asked = new ActiveFeatures(basis, LEARNING_FAILURE);
    this.#own = new OwnState(basis, "basis", seed);
  }

  /** The one that is about to be updated. */
  protected abstract readonly observation: Observation;
  /** The steps so far if no feature has been active in any, and else −∞. */
  protected abstract readonly emptySteps: number;
  /** Takes up features that have changed, and gives the traces that these visits would have left in them. */
  protected abstract retrace(visits: readonly Visit[]): void;
  protected abstract saveTraces(): SavedTraces | undefined;
  protected abstract restoreTraces(saved: SavedTraces): void;

  protected remember(visit: Visit): void {
    this.#visits.push(visit);
    if (this.#visits.length > this.#lifetime) this.#visits.shift();
  }

  protected forgetVisits(): void {
    this.#visits = [];
  }

  protected tellBasis(observation: Observation, action: number, error: number): void {
    try {
      requireSynchronous(this.basis.observe?.(observation, action, error));
    } catch (fault) {
      throw blame(LEARNING_FAILURE, "the basis's observe", fault);
    }
  }

  /** The basis gets an array of its own, as θ may be a part of the kernel's memory. */
  adapt(): void {
    const weights = this.weights();
    callUser(LEARNING_FAILURE, "the basis's adapt", () => {
      this.#requireAdaptedInPlace(weights, requireSynchronous(this.basis.adapt!(weights, this.#own.random)));
    });
    this.theta.set(weights);
    this.retrace(this.#visits);
  }

  #requireAdaptedInPlace(weights: Float64Array, result: unknown): void {
    const { cells: size } = this.setup.settings;
    if (this.basis.size !== size) {
      throw new Misconduct(`changes the size from ${size} to ${this.basis.size}; start with room for all features`);
    }
    if (result instanceof Float64Array && result.buffer !== weights.buffer && result.length === weights.length) {
      throw new Misconduct("returns new weights, expected it to rewrite the given ones in place");
    }
    if (Number.isFinite(largest(weights))) return;
    const index = weights.findIndex((weight) => !Number.isFinite(weight));
    throw new Misconduct(`leaves weights[${index}] as ${describe(weights[index])}, expected a finite number`);
  }

  valuesAt(_state: number, observation: Observation): number[] {
    const { actions } = this.setup.world;
    this.#asked.read(observation);
    return Array.from({ length: actions }, (_, action) => this.#asked.estimate(this.theta, actions, action));
  }

  weights(): Float64Array {
    return this.theta.slice();
  }

  fault(): string | undefined {
    if (this.emptySteps >= TELLING_STEPS && !this.basis.adapt) {
      return `the basis's features has added nothing in ${this.emptySteps} steps, expected it to call add(index, value)`;
    }
    return Number.isFinite(largest(this.theta)) ? undefined : this.divergence.explanation();
  }

  save(): Knowledge {
    const { basis } = this;
    const traces = this.saveTraces();
    const own = {
      basis: this.#own.save(Boolean(basis.save || basis.observe || basis.adapt), this.valuesAt(0, this.observation)),
      ...traces && { traces },
      visits: structuredClone(this.#visits),
      largestReward: this.divergence.largestReward,
    };
    return { weights: this.weights(), traces: [], adapter: {}, own, counts: this.visitSteps?.save() };
  }

  protected restore({ knowledge, loop }: NonNullable<Start["saved"]>): void {
    const own = check.parseValue(ownSchema, "own", knowledge.own, "Cannot read its state");
    this.#own.restore(own.basis, () => this.valuesAt(0, this.setup.world.observationOf(loop.state)));
    if (own.traces) {
      requireTraceSlots(own.traces.slots, this.theta.length);
      this.restoreTraces(own.traces);
    }
    this.#visits = own.visits;
    this.divergence.largestReward = own.largestReward;
  }
}
