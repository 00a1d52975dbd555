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
  /** The first `#count` entries of the next three arrays are the live traces, side by side so that one pass serves. */
  #count = 0;
  /** The index into θ. */
  readonly #slots: Int32Array;
  /** e, as it will be in the next step unless the feature is active then. */
  readonly #eligibility: Float64Array;
  /** (γλ)^steps since the feature was last active, likewise. */
  readonly #freshness: Float64Array;
  /** By index into θ: its place in those arrays when it was last alive. */
  readonly #placeOf: Int32Array;

  constructor(
    size: number,
    private readonly actions: number,
    private readonly decay: number,
    private readonly replaces: boolean,
  ) {
    this.#slots = new Int32Array(size * actions);
    this.#eligibility = new Float64Array(size * actions);
    this.#freshness = new Float64Array(size * actions);
    this.#placeOf = new Int32Array(size * actions);
  }

  /** Takes one step, in which `action` was taken where these features are active, and moves θ by `error`. */
  update(theta: Float64Array, features: ActiveFeatures, action: number, step: number, error: number): void {
    for (let i = 0; i < features.count; i++) {
      const place = this.#placeFor(features.indices[i] * this.actions + action);
      this.#eligibility[place] = (this.replaces ? 0 : this.#eligibility[place]) + step * features.values[i];
      this.#freshness[place] = 1;
    }
    const { decay } = this;
    const slots = this.#slots;
    const eligibility = this.#eligibility;
    const freshness = this.#freshness;
    for (let place = this.#count - 1; place >= 0; place--) {
      theta[slots[place]] += error * eligibility[place];
      eligibility[place] *= decay;
      freshness[place] *= decay;
      if (freshness[place] < WEAKEST) this.#drop(place);
    }
  }

  /** The place of a weight's trace, which starts at 0 if it is not alive. */
  #placeFor(slot: number): number {
    const known = this.#placeOf[slot];
    if (known < this.#count && this.#slots[known] === slot) return known;
    const place = this.#count++;
    this.#placeOf[slot] = place;
    this.#slots[place] = slot;
    this.#eligibility[place] = 0;
    return place;
  }

  #drop(place: number): void {
    const last = --this.#count;
    this.#slots[place] = this.#slots[last];
    this.#eligibility[place] = this.#eligibility[last];
    this.#freshness[place] = this.#freshness[last];
    this.#placeOf[this.#slots[place]] = place;
  }

  clear(): void {
    this.#count = 0;
  }

  /** By slot, so that both loops save alike. */
  save(): SavedTraces {
    const places = [...Array(this.#count).keys()].sort((a, b) => this.#slots[a] - this.#slots[b]);
    const live = (array: Int32Array | Float64Array): number[] => places.map((place) => array[place]);
    return { slots: live(this.#slots), eligibility: live(this.#eligibility), freshness: live(this.#freshness) };
  }

  restore({ slots, eligibility, freshness }: SavedTraces): void {
    for (const [i, slot] of slots.entries()) {
      const place = this.#placeFor(slot);
      this.#eligibility[place] = eligibility[i];
      this.#freshness[place] = freshness[i];
    }
  }
}
