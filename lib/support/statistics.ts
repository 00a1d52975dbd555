/** Estimates from independent trials, each with a 95% interval. */
import jStat from "npm:jstat@1.9.6";
import { type RandomState, resumeStream } from "./random.ts";

const RESAMPLES = 2000;
/** Any fixed start would do. It is no seed of the user's, so a report should not list it. */
const BOOTSTRAP_START: RandomState = [123456789, 362436069, 521288629, 88675123];

/** An estimate with its 95% interval. */
export interface Estimate {
  /** The estimate. */
  readonly mean: number;
  /** The interval's ends; null when there is one trial only. */
  readonly ci95: readonly [number, number] | null;
}

/** An estimate from a sample that is large enough to have an interval. */
export interface SampleMean extends Estimate {
  /** The interval's ends. */
  readonly ci95: readonly [number, number];
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The unbiased sample variance. */
function variance(values: readonly number[]): number {
  const centre = mean(values);
  return values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);
}

export function standardDeviation(values: readonly number[]): number {
  return Math.sqrt(variance(values));
}

const quantiles = new Map<number, number>();

/** The half-width of a 95% interval, in standard errors. */
export function studentQuantile(freedom: number): number {
  if (!quantiles.has(freedom)) quantiles.set(freedom, jStat.studentt.inv(0.975, freedom));
  return quantiles.get(freedom)!;
}

/** The mean, with Student's interval. */
export function meanEstimate(values: readonly number[]): Estimate {
  const centre = mean(values);
  const count = values.length;
  if (count < 2) return { mean: centre, ci95: null };
  const half = studentQuantile(count - 1) * standardDeviation(values) / Math.sqrt(count);
  return { mean: centre, ci95: [centre - half, centre + half] };
}

/** The mean of a large sample, with the normal distribution's interval. */
export function sampleMean(values: readonly number[]): SampleMean {
  const centre = mean(values);
  const half = 1.96 * Math.sqrt(variance(values) / values.length);
  return { mean: centre, ci95: [centre - half, centre + half] };
}

/** The mean of the middle half. A value that straddles a quartile counts in part. */
export function interquartileMean(values: readonly number[]): number {
  const count = values.length;
  const weight = (rank: number): number => Math.max(0, Math.min(rank + 1, 0.75 * count) - Math.max(rank, 0.25 * count));
  return Float64Array.from(values).sort().reduce((sum, value, rank) => sum + weight(rank) * value, 0) / (count / 2);
}

/** `statistic` of the sample, with a percentile bootstrap interval. Its seed is fixed, so a table never changes. */
export function bootstrap<T>(sample: readonly T[], statistic: (sample: readonly T[]) => number): Estimate {
  if (sample.length < 2) return { mean: statistic(sample), ci95: null };
  const random = resumeStream(BOOTSTRAP_START);
  const resample = (): T[] => sample.map(() => sample[random.below(sample.length)]);
  const values = Float64Array.from({ length: RESAMPLES }, () => statistic(resample())).sort();
  const tail = 0.025 * RESAMPLES;
  return { mean: statistic(sample), ci95: [values[tail - 1], values[RESAMPLES - tail]] };
}
