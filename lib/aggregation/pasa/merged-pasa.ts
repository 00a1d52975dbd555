/**
 * PASA without the ⌈log₂ S⌉ factor in its number of cells. An inner PASA makes enough splits to isolate X − X₀ states.
 * The most visited of its singletons get cells, and all its other cells are merged back into their base cells. So the
 * learner needs X·A weights, while the estimates still take O(X log S) memory.
 */
import { type Adapter, type Batch, restoreArrays, saveArrays, type SavedAdapter } from "../adapter.ts";
import { CellFinder } from "../cells/cell-finder.ts";
import { baseLayout, splitDepth } from "../cells/halving.ts";
import { type CellLayout, sizeOf } from "../cells/layout.ts";
import { Recorder, RECORDER_CAPACITY } from "../recorder.ts";
import { Pasa } from "./pasa.ts";
import { MAX_CELLS, type PasaSettings } from "./settings.ts";
import { type Candidate, layoutWithSingletons, reseat, VACANT } from "./singleton-cells.ts";

/** How many cells the inner PASA needs to isolate `seats` states. */
export function trackedCells(base: CellLayout, seats: number): number {
  return Math.min(base.cells + seats * splitDepth(base), sizeOf(base), MAX_CELLS);
}

/** The states that are alone in a cell. */
export function singletonsOf(
  { starts, cellOf }: CellLayout,
  shareOf: (cell: number, at: number) => number,
): Candidate[] {
  return Array.from(cellOf.keys())
    .filter((i) => starts[i + 1] - starts[i] === 1)
    .map((i) => ({ position: starts[i], share: shareOf(cellOf[i], starts[i]) }));
}

export class MergedPasa implements Adapter {
  readonly sees = "positions";
  readonly period: number;
  /** Merged cells have several intervals, so means go by the number of states. */
  readonly formerDensity: Float64Array;
  layout: CellLayout;
  readonly #base: CellLayout;
  readonly #inner: Pasa;
  readonly #seats: Float64Array;
  readonly #finder: CellFinder;
  readonly #relay = new Recorder();

  constructor(size: number, settings: PasaSettings) {
    this.period = settings.period;
    this.formerDensity = new Float64Array(settings.cells).fill(1);
    this.#base = baseLayout(size, settings.baseCells, settings.base);
    this.#seats = new Float64Array(settings.cells - settings.baseCells).fill(VACANT);
    this.#inner = new Pasa(size, { ...settings, cells: trackedCells(this.#base, this.#seats.length) });
    this.#finder = new CellFinder(this.#inner.layout.cells);
    this.layout = layoutWithSingletons(this.#base, this.#seats);
  }

  observe(batch: Batch): void {
    const relay = this.#relay;
    for (let step = 0; step < batch.length; step++) {
      const position = batch.position(step);
      relay.record(position, this.#finder.cellAt(this.#inner.layout, position), 0, 0);
      if (relay.length < RECORDER_CAPACITY && step + 1 < batch.length) continue;
      this.#inner.observe(relay);
      relay.length = 0;
    }
  }

  regenerate(): boolean {
    const inner = this.#inner;
    const { threshold, relativeThreshold } = inner.settings;
    inner.regenerate();
    const favour = (share: number): number => relativeThreshold ? share / (threshold || 1e-300) : share + threshold;
    const changed = reseat(this.#seats, singletonsOf(inner.layout, (cell) => inner.shares[cell]), favour);
    if (changed) this.layout = layoutWithSingletons(this.#base, this.#seats);
    return changed;
  }

  save(): SavedAdapter {
    return { ...this.#inner.save(), ...saveArrays({ seats: this.#seats }) };
  }

  restore(saved: SavedAdapter): void {
    this.#inner.restore(saved);
    restoreArrays({ seats: this.#seats }, saved);
    this.layout = layoutWithSingletons(this.#base, this.#seats);
  }
}
