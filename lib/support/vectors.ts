/** The few vector operations that the solvers share. */

/** Σ xᵢyᵢ over the length of `x`. */
export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** The largest magnitude; NaN if any entry is. */
export function largest(x: Float64Array): number {
  let most = 0;
  let poison = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]);
    if (size > most) most = size;
    poison += size * 0;
  }
  return most + poison;
}

/** Multiplies `x` by `factor` in place. */
export function scale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** Rescales `x` in place to sum to 1. */
export function normalise(x: Float64Array): Float64Array {
  const sum = total(x);
  for (let i = 0; i < x.length; i++) x[i] /= sum;
  return x;
}

/** The Euclidean length. */
export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** Adds `factor` times `y` to `x` in place, over the length of `y`. */
export function addMultiple(x: Float64Array, factor: number, y: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) x[i] += factor * y[i];
  return x;
}

/** The smallest magnitude other than 0; infinity if there is none. */
export function smallest(x: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < x.length; i++) if (x[i] !== 0 && Math.abs(x[i]) < least) least = Math.abs(x[i]);
  return least;
}

/** The nearest number to `value` from `least` to `most`. */
export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function total(x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i];
  return sum;
}
