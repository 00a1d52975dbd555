/** Φ: the features of every state of a model, as a sparse matrix. */
import { ActiveFeatures } from "../../features/active-features.ts";
import type { Basis } from "../../features/basis.ts";
import { wrongValue } from "../../support/errors.ts";
import { withoutMathRandom } from "../../support/user-code.ts";

const MAX_ENTRIES = 2 ** 27;

export class FeatureMatrix {
  /** The number of features. */
  readonly size: number;
  /** The entries of state s are those from `offsets[s]` up to `offsets[s + 1]`. */
  readonly offsets: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  /** Whether no state has more than one feature, as with cells. */
  readonly isDisjoint: boolean;

  constructor(basis: Basis, readonly states: number, failure: string) {
    this.size = basis.size;
    this.offsets = new Int32Array(states + 1);
    this.indices = new Int32Array(states);
    this.values = new Float64Array(states);
    const active = new ActiveFeatures(basis, failure);
    let most = 0;
    withoutMathRandom(() => {
      for (let s = 0; s < states; s++) {
        active.read(s);
        this.#append(s, active, failure);
        most = Math.max(most, active.count);
      }
    });
    this.isDisjoint = most <= 1;
  }

  #append(state: number, { count, indices, values }: ActiveFeatures, failure: string): void {
    const first = this.offsets[state];
    const end = first + count;
    if (end > MAX_ENTRIES) throw wrongValue(`${failure}: over all states, more than ${MAX_ENTRIES} features are not 0`);
    if (end > this.indices.length) this.#grow(Math.min(2 * end, MAX_ENTRIES));
    for (let i = 0; i < count; i++) {
      this.indices[first + i] = indices[i];
      this.values[first + i] = values[i];
    }
    this.offsets[state + 1] = end;
  }

  #grow(capacity: number): void {
    const { indices, values } = this;
    this.indices = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.indices.set(indices);
    this.values.set(values);
  }

  /** Φθ, by state. */
  times(theta: Float64Array): Float64Array {
    const { states, offsets, indices, values } = this;
    const result = new Float64Array(states);
    for (let s = 0; s < states; s++) {
      let sum = 0;
      for (let e = offsets[s]; e < offsets[s + 1]; e++) sum += values[e] * theta[indices[e]];
      result[s] = sum;
    }
    return result;
  }

  /** ΦᵀDx, by feature, where D is the diagonal matrix of `weights`. */
  correlate(weights: Float64Array, x: Float64Array): Float64Array {
    const { states, offsets, indices, values } = this;
    const result = new Float64Array(this.size);
    for (let s = 0; s < states; s++) {
      const weighted = weights[s] * x[s];
      for (let e = offsets[s]; e < offsets[s + 1]; e++) result[indices[e]] += values[e] * weighted;
    }
    return result;
  }

  /** By feature: its norm under `weights`, and its largest magnitude in any state that has weight. */
  magnitudes(weights: Float64Array): { norms: Float64Array; peaks: Float64Array } {
    const { states, offsets, indices, values } = this;
    const squares = new Float64Array(this.size);
    const peaks = new Float64Array(this.size);
    for (let s = 0; s < states; s++) {
      if (weights[s] === 0) continue;
      for (let e = offsets[s]; e < offsets[s + 1]; e++) {
        squares[indices[e]] += weights[s] * values[e] * values[e];
        peaks[indices[e]] = Math.max(peaks[indices[e]], Math.abs(values[e]));
      }
    }
    return { norms: squares.map(Math.sqrt), peaks };
  }

  /** The inner products under `weights` of these features, each divided by its norm. */
  correlations(weights: Float64Array, features: readonly number[], norms: Float64Array): Float64Array[] {
    const { states, offsets, indices, values } = this;
    const placeOf = new Int32Array(this.size).fill(features.length);
    for (const [place, feature] of features.entries()) placeOf[feature] = place;
    // The last row and column take the features that are left out. Each pair is summed on one side of the diagonal.
    const sums = Array.from({ length: features.length + 1 }, () => new Float64Array(features.length + 1));
    for (let s = 0; s < states; s++) {
      if (weights[s] === 0) continue;
      for (let e = offsets[s]; e < offsets[s + 1]; e++) {
        const row = sums[placeOf[indices[e]]];
        const weighted = weights[s] * values[e];
        for (let f = offsets[s]; f < e; f++) row[placeOf[indices[f]]] += weighted * values[f];
      }
    }
    for (let i = 0; i < features.length; i++) {
      sums[i][i] = 1;
      for (let j = 0; j < i; j++) {
        sums[i][j] = (sums[i][j] + sums[j][i]) / norms[features[i]] / norms[features[j]];
        sums[j][i] = sums[i][j];
      }
    }
    return sums.slice(0, -1);
  }
}
