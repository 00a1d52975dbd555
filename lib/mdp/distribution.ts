/** Probability vectors: checking them and drawing from them. */
import { describe, type Faults, wrongShape } from "../support/errors.ts";
import { isList } from "../support/options.ts";

/** How far from 1 a sum of probabilities may be and still count as rounding; single precision fits. */
export const ROUNDING = 1e-6;

/** A sum as it reads best in a message. */
export function roundedSum(sum: number): number {
  return Number(sum.toPrecision(10));
}

/** Throws unless `value` is an array of `length` items. */
export function requireLength(value: unknown, length: number, name: string, failure: string): void {
  if (!isList(value)) throw wrongShape(`${failure}: ${name} is ${describe(value)}, expected an array of ${length}`);
  if (value.length !== length) {
    throw wrongShape(`${failure}: ${name} has ${value.length} entries, expected ${length}`);
  }
}

/** Writes `weights` into `target`, rescaled to sum to 1, or records why they are no distribution. */
export function copyDistribution(weights: ArrayLike<number>, target: Float64Array, name: string, faults: Faults): void {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) {
    if (!Number.isFinite(weights[i]) || weights[i] < 0) {
      return faults.add(`entry ${i} of ${name} is ${describe(weights[i])}, expected a probability`);
    }
    sum += weights[i];
  }
  if (Math.abs(sum - 1) > ROUNDING) return faults.add(`probabilities of ${name} sum to ${roundedSum(sum)}, expected 1`);
  const scale = isRoundoff(sum, weights.length) ? 1 : sum;
  for (let i = 0; i < weights.length; i++) target[i] = weights[i] / scale;
}

/** Whether a sum of `terms` numbers is 1 to machine precision. Such rows stay as given, so rebuilding changes no bit. */
export function isRoundoff(sum: number, terms: number): boolean {
  return Math.abs(sum - 1) <= terms * Number.EPSILON;
}
