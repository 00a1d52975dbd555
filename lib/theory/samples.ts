/** Sampled quantities, for comparison with exact values. */
import { mean, type SampleMean, sampleMean } from "../support/statistics.ts";

/** A claim about a sampled quantity is violated only beyond this many half-widths: about four standard errors. */
const HALF_WIDTHS_ALLOWED = 2;

/** The unbiased sample variance. */
export function sampleVariance(values: readonly number[]): SampleMean {
  const centre = mean(values);
  const correction = values.length / (values.length - 1);
  return sampleMean(values.map((value) => (value - centre) ** 2 * correction));
}

/** How far a sampled value may cross a bound by chance. */
export function samplingTolerance({ ci95 }: SampleMean): number {
  return HALF_WIDTHS_ALLOWED * (ci95[1] - ci95[0]) / 2;
}
