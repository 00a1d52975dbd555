/** Numbers as text, the same in every table, plot and locale. */
import type { Estimate } from "../support/statistics.ts";

/** `value` to `digits` significant digits. Digits before the point are never rounded away below 10⁹. */
export function formatNumber(value: number, digits: number = 4): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value === 0) return "0";
  if (value < 1e-4 || value >= 1e9) {
    return value.toExponential(digits - 1).replace(/(\.\d*?)0*e\+?/, "$1e").replace(/\.?e\+?/, "e");
  }
  const text = String(value >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
  return text.replace(/^\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A large count in short: 500M, 2.5k. */
export function formatCount(count: number): string {
  const unit = ([[1e12, "T"], [1e9, "G"], [1e6, "M"], [1e3, "k"]] as const).find(([size]) => count >= size);
  return unit ? formatNumber(count / unit[0], 3) + unit[1] : formatNumber(count, 3);
}

/** A share from 0 to 1 as a percentage. */
export function formatPercent(share: number, digits: number = 3): string {
  return `${formatNumber(100 * share, digits)}%`;
}

/** "mean ± half-width", or "mean [low, high]" when the interval is not centred on the mean. */
export function formatEstimate({ mean, ci95 }: Estimate, digits: number = 4): string {
  const centre = formatNumber(mean, digits);
  if (!ci95) return centre;
  const [low, high] = ci95;
  const centred = Math.abs(low + high - 2 * mean) <= 0.01 * (high - low);
  return centred
    ? `${centre} ± ${formatNumber((high - low) / 2, 2)}`
    : `${centre} [${formatNumber(low, digits)}, ${formatNumber(high, digits)}]`;
}
