/** Means of samples, for comparison with exact values. */

/** A sample mean with its normal 95% interval. */
export interface SampleMean {
  /** The mean. */
  readonly mean: number;
  /** The interval's two ends. */
  readonly ci95: readonly [number, number];
}

/** A claim about a sampled quantity is violated only beyond this many half-widths: about four standard errors. */
const HALF_WIDTHS_ALLOWED = 2;

export function sampleMean(values: readonly number[]): SampleMean {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const half = 1.96 * Math.sqrt(squares / (values.length - 1) / values.length);
  return { mean, ci95: [mean - half, mean + half] };
}

/** The unbiased sample variance. */
export function sampleVariance(values: readonly number[]): SampleMean {
  const { mean } = sampleMean(values);
  const correction = values.length / (values.length - 1);
  return sampleMean(values.map((value) => (value - mean) ** 2 * correction));
}

/** How far a sampled value may cross a bound by chance. */
export function samplingTolerance({ ci95 }: SampleMean): number {
  return HALF_WIDTHS_ALLOWED * (ci95[1] - ci95[0]) / 2;
}
