/** The fast PASA: O(X) memory, O(X log X) a regeneration and no allocation. `readable-pasa.ts` explains the rule. */
import { type Adapter, type Batch, restoreArrays, saveArrays, type SavedAdapter } from "../adapter.ts";
import { baseLayout, Splitter } from "../cells/halving.ts";
import { blankLayout, type CellLayout } from "../cells/layout.ts";
import { Tournament } from "../cells/tournament.ts";
import { applySplits, comparable, comparisonScale, shouldMoveSplit } from "./rules.ts";
import type { PasaSettings } from "./settings.ts";
import { SplitCheck } from "./split-check.ts";
import { type VisitTally, visitTally } from "./visit-tally.ts";

export class Pasa implements Adapter {
  readonly sees: "counts" | "steps";
  readonly period: number;
  /** ρ. */
  readonly splits: Int32Array;
  /** ū, as of the last regeneration. */
  readonly estimates: Float64Array;
  /** u: each cell's own share of visits, as the last regeneration worked it out. */
  readonly shares: Float64Array;
  layout: CellLayout;
  #spareLayout: CellLayout;
  readonly #scratch: Float64Array;
  readonly #cells: Splitter;
  readonly #tally: VisitTally;
  readonly #mostVisited: Tournament;
  readonly #check: SplitCheck;

  constructor(size: number, readonly settings: PasaSettings) {
    const { cells } = settings;
    this.sees = settings.batched ? "counts" : "steps";
    this.period = settings.period;
    this.#cells = new Splitter(baseLayout(size, settings.baseCells, settings.base), cells);
    this.splits = applySplits(this.#cells, settings.splits);
    this.layout = this.#cells.layout();
    this.#spareLayout = blankLayout(cells);
    this.estimates = new Float64Array(cells);
    this.shares = new Float64Array(cells);
    this.#scratch = new Float64Array(cells);
    this.#tally = visitTally(settings, this.splits);
    this.#mostVisited = new Tournament(cells);
    this.#check = new SplitCheck(this.#cells, this.splits, settings);
  }

  observe(batch: Batch): void {
    this.#tally.observe(batch);
  }

  regenerate(): boolean {
    this.#tally.applyTo(this.estimates);
    if (this.#check.confirms(this.estimates, this.shares) || !this.#chooseSplits()) return false;
    this.#check.refresh();
    const former = this.layout;
    this.layout = this.#cells.layout(this.#spareLayout);
    this.#spareLayout = former;
    if (this.settings.reuseEstimates) this.#reuseEstimates(former);
    return true;
  }

  #chooseSplits(): boolean {
    const { settings, splits, shares } = this;
    const cells = this.#cells;
    const keys = this.#scratch;
    const race = this.#mostVisited;
    shares.set(this.estimates);
    const scale = comparisonScale(shares, settings.baseCells);
    const claimToSplit = (cell: number): number => cells.canSplit(cell) ? comparable(shares[cell], scale) : -Infinity;
    cells.restart();
    for (let cell = 0; cell < cells.count; cell++) keys[cell] = claimToSplit(cell);
    race.reset(keys, cells.count);
    let changed = false;
    for (let k = 0; k < splits.length; k++) {
      let cell = splits[k];
      // A singleton's key is −∞, so its split always moves.
      if (shouldMoveSplit(keys[cell], race.largest, scale, settings)) {
        cell = race.winner();
        changed ||= cell !== splits[k];
        splits[k] = cell;
      }
      const created = cells.split(cell);
      shares[cell] -= shares[created];
      keys[created] = claimToSplit(created);
      race.set(created, keys[created]);
      keys[cell] = claimToSplit(cell);
      race.set(cell, keys[cell]);
    }
    return changed;
  }

  /** A set X̄ is known by its first position, which is also its cell's, so one pass over both layouts pairs them. */
  #reuseEstimates(former: CellLayout): void {
    const { layout, estimates } = this;
    const formerEstimates = this.#scratch;
    formerEstimates.set(estimates);
    for (let i = 0, j = 0; j < layout.cells; j++) {
      while (former.starts[i] < layout.starts[j]) i++;
      if (former.starts[i] === layout.starts[j]) estimates[layout.cellOf[j]] = formerEstimates[former.cellOf[i]];
    }
  }

  save(): SavedAdapter {
    return saveArrays({ splits: this.splits, estimates: this.estimates, ...this.#tally.state });
  }

  restore(saved: SavedAdapter): void {
    restoreArrays({ splits: this.splits, estimates: this.estimates, ...this.#tally.state }, saved);
    applySplits(this.#cells, this.splits);
    this.#cells.layout(this.layout);
    this.#check.refresh();
  }
}
