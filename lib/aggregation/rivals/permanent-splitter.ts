/** PASA's rivals that split cells once and for all, until the budget of cells is spent. */
import { type Adapter, type Batch, restoreArrays, saveArrays, type SavedAdapter } from "../adapter.ts";
import { baseLayout, type BaseRule, Splitter } from "../cells/halving.ts";
import type { CellLayout } from "../cells/layout.ts";
import { baseCellsFor, cellsFor, PASA_DEFAULTS, type PasaOptions } from "../pasa/settings.ts";

/** What both rivals need. */
export interface SplitterSettings {
  readonly cells: number;
  readonly baseCells: number;
  readonly base: BaseRule;
  readonly period: number;
}

export function splitterSettings(
  options: PasaOptions,
  states: number,
  usualPeriod: number,
  failure: string,
): SplitterSettings {
  const { base = PASA_DEFAULTS.base, period = usualPeriod } = options;
  const cells = cellsFor(options, states, failure);
  return { cells, baseCells: baseCellsFor(options, cells, failure), base, period };
}

export abstract class PermanentSplitter implements Adapter {
  abstract readonly sees: "counts" | "steps";
  readonly period: number;
  layout: CellLayout;
  protected readonly cells: Splitter;
  /** What has been seen of each cell since it was made, `width` numbers a cell. */
  protected readonly evidence: Float64Array;
  /** The cells that were split, in order; −1 for splits still to come. */
  readonly #history: Int32Array;

  constructor(size: number, settings: SplitterSettings, protected readonly width: number) {
    this.period = settings.period;
    this.cells = new Splitter(baseLayout(size, settings.baseCells, settings.base), settings.cells);
    this.evidence = new Float64Array(settings.cells * width);
    this.#history = new Int32Array(settings.cells - settings.baseCells).fill(-1);
    this.layout = this.cells.layout();
  }

  protected get spent(): boolean {
    return this.cells.count === this.cells.capacity;
  }

  abstract observe(batch: Batch): void;

  /** The cells to split now, the most pressing first. */
  protected abstract due(splittable: number[]): number[];

  regenerate(): boolean {
    if (this.spent) return false;
    const { cells, width } = this;
    const splittable = [];
    for (let cell = 0; cell < cells.count; cell++) if (cells.canSplit(cell)) splittable.push(cell);
    const due = this.due(splittable).slice(0, cells.capacity - cells.count);
    for (const cell of due) {
      this.#history[cells.split(cell) - (cells.capacity - this.#history.length)] = cell;
      this.evidence.fill(0, cell * width, (cell + 1) * width);
    }
    if (due.length > 0) this.layout = cells.layout();
    return due.length > 0;
  }

  save(): SavedAdapter {
    return saveArrays({ history: this.#history, evidence: this.evidence });
  }

  restore(saved: SavedAdapter): void {
    restoreArrays({ history: this.#history, evidence: this.evidence }, saved);
    for (const cell of this.#history) if (cell >= 0) this.cells.split(cell);
    this.layout = this.cells.layout();
  }
}
