/** The features of one observation that are not 0, read from a basis and checked. */
import type { Observation } from "../mdp/simulator.ts";
import { describe } from "../support/errors.ts";
import { isList } from "../support/options.ts";
import { blame, Misconduct, requireSynchronous } from "../support/user-code.ts";
import type { Basis } from "./basis.ts";

export class ActiveFeatures {
  /** The first `count` entries of both arrays are in use. No index is there twice. */
  count = 0;
  /** By feature: its place in `indices` when it was last active. */
  readonly #placeOf: Int32Array;

  /** The kernel gives arrays that it reads. */
  constructor(
    private readonly basis: Basis,
    private readonly failure: string,
    readonly indices: Int32Array = new Int32Array(basis.size),
    readonly values: Float64Array = new Float64Array(basis.size),
  ) {
    this.#placeOf = new Int32Array(basis.size);
  }

  readonly #add = (index: number, value: number = 1): void => {
    const { indices, values } = this;
    if (typeof index !== "number" || index !== (index | 0) || index < 0 || index >= this.#placeOf.length) {
      throw new Misconduct(
        `adds the index ${describe(index)}, expected a whole number from 0 to ${this.#placeOf.length - 1}`,
      );
    }
    if (!Number.isFinite(value)) {
      throw new Misconduct(`gives feature ${index} the value ${describe(value)}, expected a finite number`);
    }
    const place = this.#placeOf[index];
    if (place < this.count && indices[place] === index) values[place] += value;
    else if (value !== 0) {
      this.#placeOf[index] = this.count;
      indices[this.count] = index;
      values[this.count] = value;
      this.count++;
    }
  };

  read(observation: Observation): void {
    this.count = 0;
    try {
      const result: unknown = this.basis.features(observation, this.#add);
      if (result !== undefined) this.#requireAdded(result);
    } catch (error) {
      throw blame(this.failure, `the basis's features(${describe(observation)})`, error);
    }
  }

  /** Features that are returned and not added would pass for no features at all. */
  #requireAdded(result: unknown): void {
    requireSynchronous(result);
    const looksLikeFeatures = typeof result === "number" || result instanceof Map ||
      Symbol.iterator in Object(result) && "next" in Object(result) ||
      (isList(result) && Array.from(result).some((item) => item !== undefined));
    if (this.count === 0 && looksLikeFeatures) {
      throw new Misconduct(`returns ${describe(result)}, expected it to call add(index, value) for each feature`);
    }
  }

  /** Σₖ φₖ·θ(k, action). */
  estimate(weights: Float64Array, actions: number, action: number): number {
    const { indices, values, count } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += values[i] * weights[indices[i] * actions + action];
    return sum;
  }

  /** ‖φ‖². */
  squaredLength(): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.values[i] * this.values[i];
    return sum;
  }
}
