/**
 * The functions that a set of features can represent, in coordinates that are orthogonal under a weighting D of the
 * states. The features themselves may be dependent, never visited, or of very different sizes.
 *
 * A coordinate is scaled so that it is of the size of the values that it stands for, however rarely their states are
 * visited. A solver that gets every coordinate right then gets those values right too.
 */
import { wrongValue } from "../../support/errors.ts";
import { addMultiple, dot, norm, scale } from "../../support/vectors.ts";
import { pivotedCholesky } from "../solvers/cholesky.ts";
import type { FeatureMatrix } from "./feature-matrix.ts";

/** Time grows with the cube of this number, and memory with its square. */
const MAX_OVERLAPPING = 4096;
/** Inner products hold squares, so they cannot judge a combination whose squared norm is a smaller share than this. */
const CLEARLY_INDEPENDENT = 1e-8;
/** A combination of features whose norm is a smaller share of its terms' norms than this counts as 0. */
const DEPENDENT = 1e-8;

export interface Span {
  readonly dimension: number;
  /** The shortest θ whose Φθ has these coordinates: where learning that starts from 0 ends. */
  weightsOf(coordinates: Float64Array): Float64Array;
  /** The coordinates of the function nearest to `byState`. */
  coordinatesOf(byState: Float64Array): Float64Array;
}

/** The features that are not 0 under D, each with its norm and its unit: that norm over its largest magnitude. */
function visitedFeatures(matrix: FeatureMatrix, weights: Float64Array): {
  features: number[];
  norms: Float64Array;
  unitOf: (feature: number) => number;
} {
  const { norms, peaks } = matrix.magnitudes(weights);
  // The square of a smaller norm has lost digits to underflow.
  const features = Array.from(norms.keys()).filter((feature) => norms[feature] > 1e-150);
  return { features, norms, unitOf: (feature) => norms[feature] / peaks[feature] };
}

/** Features that share no state are orthogonal as they are. */
function disjointSpan(matrix: FeatureMatrix, weights: Float64Array): Span {
  const { features, norms, unitOf } = visitedFeatures(matrix, weights);
  const units = Float64Array.from(features, unitOf);
  return {
    dimension: features.length,
    weightsOf(coordinates): Float64Array {
      const theta = new Float64Array(matrix.size);
      for (const [i, feature] of features.entries()) theta[feature] = coordinates[i] * units[i] / norms[feature];
      return theta;
    },
    coordinatesOf(byState): Float64Array {
      const products = matrix.correlate(weights, byState);
      return units.map((unit, i) => products[features[i]] / norms[features[i]] / unit);
    },
  };
}

/** Here a combination is a vector over `#features`, each divided by its norm. One that is shorter ends in zeros. */
class OverlappingSpan implements Span {
  readonly dimension: number;
  /** By coordinate: the norm under D of the function that one unit of it stands for. */
  readonly #units: Float64Array;
  /** The clearly independent ones come first. */
  readonly #features: number[];
  readonly #norms: Float64Array;
  /** Combinations that are orthonormal under D. */
  readonly #directions: Float64Array[] = [];
  /** An orthonormal basis of the θ whose Φθ is 0 wherever D is not. */
  readonly #idle: Float64Array[] = [];

  constructor(private readonly matrix: FeatureMatrix, private readonly weights: Float64Array, failure: string) {
    const { features, norms, unitOf } = visitedFeatures(matrix, weights);
    if (features.length > MAX_OVERLAPPING) {
      throw wrongValue(`${failure}: ${features.length} features overlap, expected at most ${MAX_OVERLAPPING}`);
    }
    const { order, rank, rows } = pivotedCholesky(matrix.correlations(weights, features, norms), CLEARLY_INDEPENDENT);
    this.#features = order.map((place) => features[place]);
    this.#norms = norms;
    const units = [];
    for (const [k, place] of order.entries()) {
      // The feature, less its best fit by the pivots before it.
      const remainder = new Float64Array(k < rank ? k + 1 : order.length);
      remainder[k] = 1;
      for (let j = 0; j < Math.min(k, rank); j++) addMultiple(remainder, -rows[place][j], this.#directions[j]);
      const length = k < rank ? rows[place][k] : this.#refine(remainder);
      if (length === 0) this.#addIdle(this.#thetaOf(remainder));
      else {
        this.#directions.push(scale(remainder, 1 / length));
        units.push(unitOf(features[place]));
      }
    }
    this.dimension = units.length;
    this.#units = Float64Array.from(units);
  }

  /** Makes a combination orthogonal to the directions by working on the states themselves. Returns its norm, or 0. */
  #refine(combination: Float64Array): number {
    let byState = this.matrix.times(this.#thetaOf(combination));
    let length = 0;
    for (let round = 0; round < 3; round++) {
      const overlaps = this.#overlapsOf(byState);
      for (const [j, direction] of this.#directions.entries()) addMultiple(combination, -overlaps[j], direction);
      byState = this.matrix.times(this.#thetaOf(combination));
      let square = 0;
      for (let s = 0; s < byState.length; s++) square += this.weights[s] * byState[s] * byState[s];
      length = Math.sqrt(square);
      if (length <= DEPENDENT * norm(combination)) return 0;
    }
    return length;
  }

  #addIdle(theta: Float64Array): void {
    // The second pass removes what rounding left of the first.
    this.#shorten(this.#shorten(theta));
    this.#idle.push(scale(theta, 1 / norm(theta)));
  }

  #shorten(theta: Float64Array): Float64Array {
    for (const idle of this.#idle) addMultiple(theta, -dot(idle, theta), idle);
    return theta;
  }

  #thetaOf(combination: Float64Array): Float64Array {
    const theta = new Float64Array(this.matrix.size);
    for (const [i, feature] of this.#features.entries()) theta[feature] = combination[i] / this.#norms[feature];
    return theta;
  }

  /** By direction: its inner product with `byState` under D. */
  #overlapsOf(byState: Float64Array): Float64Array {
    const products = this.matrix.correlate(this.weights, byState);
    const scaled = Float64Array.from(this.#features, (feature) => products[feature] / this.#norms[feature]);
    return Float64Array.from(this.#directions, (direction) => dot(direction, scaled));
  }

  weightsOf(coordinates: Float64Array): Float64Array {
    const combination = new Float64Array(this.#features.length);
    for (const [j, direction] of this.#directions.entries()) {
      addMultiple(combination, coordinates[j] * this.#units[j], direction);
    }
    return this.#shorten(this.#thetaOf(combination));
  }

  coordinatesOf(byState: Float64Array): Float64Array {
    return this.#overlapsOf(byState).map((overlap, j) => overlap / this.#units[j]);
  }
}

/** The span of the features under these weights by state. */
export function spanOf(matrix: FeatureMatrix, weights: Float64Array, failure: string): Span {
  return matrix.isDisjoint ? disjointSpan(matrix, weights) : new OverlappingSpan(matrix, weights, failure);
}
