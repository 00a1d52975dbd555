/**
 * Eligibility traces over features: e ← γλ·e + step·φ(s, a), and then θ ← θ + δ·e. With replacing traces an active
 * feature starts again from step·φ. A trace is dropped once it has faded, so a step costs only what is still alive.
 */
import type { ActiveFeatures } from "../../features/active-features.ts";
import { WEAKEST } from "../cells/traces.ts";

/** The live traces, as JSON data. */
export interface SavedTraces {
  readonly slots: number[];
  readonly eligibility: number[];
  readonly freshness: number[];
}

export class FeatureTraces {
  /** The indices into θ whose traces are alive. */
  readonly #live: number[] = [];
  /** e, by index into θ. */
  readonly #eligibility: Float64Array;
  /** By index into θ: (γλ)^steps since the feature was last active, or 0 if its trace is not alive. */
  readonly #freshness: Float64Array;

  constructor(
    size: number,
    private readonly actions: number,
    private readonly decay: number,
    private readonly replaces: boolean,
  ) {
    this.#eligibility = new Float64Array(size * actions);
    this.#freshness = new Float64Array(size * actions);
  }

  /** For how many steps a trace stays alive. */
  get lifetime(): number {
    return this.decay < 1 ? Math.floor(Math.log(WEAKEST) / Math.log(this.decay)) : Infinity;
  }

  /** Takes one step, in which `action` was taken where these features are active. */
  add({ count, indices, values }: ActiveFeatures, action: number, step: number): void {
    this.#fade();
    for (let i = 0; i < count; i++) {
      const slot = indices[i] * this.actions + action;
      if (this.#freshness[slot] === 0) this.#live.push(slot);
      this.#freshness[slot] = 1;
      this.#eligibility[slot] = (this.replaces ? 0 : this.#eligibility[slot]) + step * values[i];
    }
  }

  #fade(): void {
    const live = this.#live;
    let kept = 0;
    for (const slot of live) {
      this.#freshness[slot] *= this.decay;
      this.#eligibility[slot] *= this.decay;
      if (this.#freshness[slot] >= WEAKEST) live[kept++] = slot;
      else this.#drop(slot);
    }
    while (live.length > kept) live.pop();
  }

  #drop(slot: number): void {
    this.#freshness[slot] = 0;
    this.#eligibility[slot] = 0;
  }

  applyTo(theta: Float64Array, error: number): void {
    for (const slot of this.#live) theta[slot] += error * this.#eligibility[slot];
  }

  clear(): void {
    for (const slot of this.#live) this.#drop(slot);
    this.#live.length = 0;
  }

  save(): SavedTraces {
    const slots = [...this.#live];
    return {
      slots,
      eligibility: slots.map((slot) => this.#eligibility[slot]),
      freshness: slots.map((slot) => this.#freshness[slot]),
    };
  }

  restore({ slots, eligibility, freshness }: SavedTraces): void {
    for (const [i, slot] of slots.entries()) {
      this.#live.push(slot);
      this.#eligibility[slot] = eligibility[i];
      this.#freshness[slot] = freshness[i];
    }
  }
}
