/**
 * PASA as the paper's pseudocode has it: O(X) work a step and O(X²) a regeneration. It is the yardstick for the fast
 * version in `pasa.ts`.
 *
 * The estimate ū[j] belongs to the set X̄[j]: cell j as it was when it was made, before any split of its own. Taking
 * from it the estimates of the halves that are split off gives u[j], the estimate for what remains of cell j.
 */
import { type Adapter, type Batch, restoreArrays, saveArrays, type SavedAdapter } from "../adapter.ts";
import { baseLayout, Splitter } from "../cells/halving.ts";
import type { CellLayout } from "../cells/layout.ts";
import { applySplits, comparable, comparisonScale, ratesOf, shouldMoveSplit } from "./rules.ts";
import type { PasaSettings } from "./settings.ts";

type StateSet = { from: number; to: number };

export class ReadablePasa implements Adapter {
  readonly sees = "steps";
  readonly period: number;
  /** ρ. */
  readonly splits: Int32Array;
  /** ū. */
  readonly estimates: Float64Array;
  layout!: CellLayout;
  /** X̄. */
  #sets!: StateSet[];
  readonly #counts: Float64Array;
  readonly #rates: Float64Array;
  readonly #cells: Splitter;

  constructor(size: number, readonly settings: PasaSettings) {
    this.period = settings.period;
    this.#cells = new Splitter(baseLayout(size, settings.baseCells, settings.base), settings.cells);
    this.splits = applySplits(this.#cells, settings.splits);
    this.estimates = new Float64Array(settings.cells);
    this.#counts = new Float64Array(settings.cells);
    this.#rates = ratesOf(settings);
    this.#followSplits();
  }

  observe(batch: Batch): void {
    for (let step = 0; step < batch.length; step++) {
      const position = batch.position(step);
      this.#sets.forEach(({ from, to }, j) => {
        const inside = from <= position && position < to ? 1 : 0;
        if (this.settings.batched) this.#counts[j] += inside;
        else this.estimates[j] += this.#rates[j] * (inside - this.estimates[j]);
      });
    }
  }

  regenerate(): boolean {
    const { estimates, period } = this;
    if (this.settings.batched) {
      for (const [j, count] of this.#counts.entries()) {
        estimates[j] += this.#rates[j] * period * (count / period - estimates[j]);
      }
      this.#counts.fill(0);
    }
    const formerSplits = this.splits.slice();
    const formerSets = this.#sets;
    const formerEstimates = estimates.slice();
    this.#chooseSplits();
    this.#followSplits();
    if (this.settings.reuseEstimates) {
      this.#sets.forEach(({ from, to }, j) => {
        const former = formerSets.findIndex((set) => set.from === from && set.to === to);
        if (former >= 0) estimates[j] = formerEstimates[former];
      });
    }
    return this.splits.some((cell, k) => cell !== formerSplits[k]);
  }

  #chooseSplits(): void {
    const cells = this.#cells;
    const rho = this.splits;
    const u = this.estimates.slice();
    const scale = comparisonScale(u, this.settings.baseCells);
    const visits = (cell: number): number => comparable(u[cell], scale);
    cells.restart();
    for (let k = 0; k < rho.length; k++) {
      let best = -1;
      for (let cell = 0; cell < cells.count; cell++) {
        if (cells.canSplit(cell) && (best < 0 || visits(cell) > visits(best))) best = cell;
      }
      if (!cells.canSplit(rho[k]) || shouldMoveSplit(visits(rho[k]), visits(best), scale, this.settings)) rho[k] = best;
      u[rho[k]] -= u[cells.split(rho[k])];
    }
  }

  /** Derives the partition Ξ and the sets X̄ from ρ. */
  #followSplits(): void {
    const cells = this.#cells;
    const setOf = (cell: number): StateSet => ({ from: cells.from[cell], to: cells.to[cell] });
    cells.restart();
    this.#sets = Array.from({ length: cells.count }, (_, cell) => setOf(cell));
    for (const cell of this.splits) this.#sets.push(setOf(cells.split(cell)));
    this.layout = cells.layout();
  }

  save(): SavedAdapter {
    return saveArrays({ splits: this.splits, estimates: this.estimates, counts: this.#counts });
  }

  restore(saved: SavedAdapter): void {
    restoreArrays({ splits: this.splits, estimates: this.estimates, counts: this.#counts }, saved);
    this.#followSplits();
  }
}
