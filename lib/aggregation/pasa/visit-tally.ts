/** Ways to turn a period's visits into PASA's estimates ū with work a step that does not depend on X. */
import type { Batch, StateArrays } from "../adapter.ts";
import { ratesOf } from "./rules.ts";
import type { PasaSettings } from "./settings.ts";

/** Collects visits during a period and applies them at its end. */
export interface VisitTally {
  readonly state: StateArrays;
  observe(batch: Batch): void;
  applyTo(estimates: Float64Array): void;
}

/** Turns totals by cell into totals by set X̄: each half is added to the cell it came from, the latest split first. */
function sumUp(totals: Float64Array, splits: Int32Array): void {
  const baseCells = totals.length - splits.length;
  for (let k = splits.length - 1; k >= 0; k--) totals[splits[k]] += totals[baseCells + k];
}

function batchedTally(settings: PasaSettings, splits: Int32Array): VisitTally {
  const { period } = settings;
  const rates = ratesOf(settings);
  const counts = new Float64Array(settings.cells);
  return {
    state: { counts },
    observe: (batch: Batch): void => batch.addCountsTo(counts),
    applyTo(estimates: Float64Array): void {
      sumUp(counts, splits);
      for (let j = 0; j < counts.length; j++) {
        estimates[j] += rates[j] * period * (counts[j] / period - estimates[j]);
        counts[j] = 0;
      }
    },
  };
}

/**
 * The per-step rule, unrolled over a period: ū ← (1 − ς)^ν ū + ς Σ (1 − ς)^age, summed over the visits. A sum decays
 * only when it is touched. With one ς a visit touches its cell's sum alone; with one for each cell it touches the
 * sum of each set that holds it, and there are at most log₂ S + 1 of those.
 */
function perStepTally(settings: PasaSettings, splits: Int32Array): VisitTally {
  const { cells, baseCells, period, rate } = settings;
  const rates = ratesOf(settings);
  const sums = new Float64Array(cells);
  const touchedAt = new Float64Array(cells);
  const clock = new Float64Array(1);
  const oneRate = typeof rate === "number";
  const logKept = rates.map((each) => Math.log1p(-each));
  const decay = (j: number, steps: number): number => steps === 0 ? 1 : Math.exp(steps * logKept[j]);
  const shortDecay = Float64Array.from({ length: oneRate ? 1024 : 0 }, (_, steps) => decay(0, steps));
  return {
    state: { sums, touchedAt, clock },
    observe(batch: Batch): void {
      for (let step = 0; step < batch.length; step++) {
        const now = clock[0] + step + 1;
        for (let j = batch.cell(step);; j = splits[j - baseCells]) {
          const gap = now - touchedAt[j];
          sums[j] = sums[j] * (gap < shortDecay.length ? shortDecay[gap | 0] : decay(j, gap)) + 1;
          touchedAt[j] = now;
          if (oneRate || j < baseCells) break;
        }
      }
      clock[0] += batch.length;
    },
    applyTo(estimates: Float64Array): void {
      for (let j = 0; j < cells; j++) sums[j] *= decay(j, period - touchedAt[j]);
      if (oneRate) sumUp(sums, splits);
      for (let j = 0; j < cells; j++) estimates[j] = estimates[j] * decay(j, period) + rates[j] * sums[j];
      for (const array of [sums, touchedAt, clock]) array.fill(0);
    },
  };
}

/** The tally for these settings. It reads `splits` as that array changes. */
export function visitTally(settings: PasaSettings, splits: Int32Array): VisitTally {
  return settings.batched ? batchedTally(settings, splits) : perStepTally(settings, splits);
}
