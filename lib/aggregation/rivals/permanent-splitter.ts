/** PASA's rivals that split cells once and for all, until the budget of cells is spent. */
import { type Adapter, type Batch, restoreArrays, saveArrays, type SavedAdapter } from "../adapter.ts";
import type { CellLayout } from "../cells/layout.ts";
import { baseLayout, type BaseRule, Splitter } from "../cells/halving.ts";

/** What both rivals need. */
export interface OnceSettings {
  readonly cells: number;
  readonly baseCells: number;
  readonly base: BaseRule;
  readonly period: number;
}

abstract class OnceSplitter implements Adapter {
  abstract readonly sees: "counts" | "steps";
  readonly period: number;
  layout: CellLayout;
  protected readonly cells: Splitter;
  /** What has been seen of each cell since it was made, `width` numbers a cell. */
  protected readonly evidence: Float64Array;
  /** The cells that were split, in order; −1 for splits still to come. */
  readonly #history: Int32Array;

  constructor(size: number, settings: OnceSettings, protected readonly width: number) {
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

/** Splits a cell when it has had `splitAfter` visits: the idea of Nouri and Littman, and of Bernstein and Shimkin. */
export class CountSplitter extends OnceSplitter {
  readonly sees = "counts";
  readonly #splitAfter: number;

  constructor(size: number, settings: OnceSettings & { splitAfter: number }) {
    super(size, settings, 1);
    this.#splitAfter = settings.splitAfter;
  }

  observe(batch: Batch): void {
    batch.addCountsTo(this.evidence);
  }

  protected due(splittable: number[]): number[] {
    const visits = this.evidence;
    return splittable.filter((cell) => visits[cell] >= this.#splitAfter).sort((a, b) => visits[b] - visits[a]);
  }
}

/**
 * Each period, splits the cell where that would remove the most Bellman error: the idea of Whiteson's adaptive tile
 * coding. If the halves have n₁ and n₂ steps of an action, with mean temporal-difference errors e₁ and e₂, separate
 * weights lower the sum of squared errors by (e₁ − e₂)² n₁n₂ / (n₁ + n₂). Older periods count for less and less.
 */
export class ErrorSplitter extends OnceSplitter {
  static readonly #KEPT = 0.5;
  readonly sees = "steps";

  constructor(size: number, settings: OnceSettings, actions: number) {
    super(size, settings, 4 * actions);
  }

  observe(batch: Batch): void {
    if (this.spent) return;
    const { evidence, width, cells: { from, to } } = this;
    for (let step = 0; step < batch.length; step++) {
      const cell = batch.cell(step);
      const upper = 2 * batch.position(step) + 1 >= from[cell] + to[cell];
      const at = cell * width + 4 * batch.action(step) + 2 * +upper;
      evidence[at]++;
      evidence[at + 1] += batch.error(step);
    }
  }

  protected due(splittable: number[]): number[] {
    const { evidence, width } = this;
    let best: number[] = [];
    let most = 0;
    for (const cell of splittable) {
      let gain = 0;
      for (let at = cell * width; at < (cell + 1) * width; at += 4) {
        const lower = evidence[at];
        const upper = evidence[at + 2];
        if (lower === 0 || upper === 0) continue;
        gain += (evidence[at + 1] / lower - evidence[at + 3] / upper) ** 2 * lower * upper / (lower + upper);
      }
      if (gain > most) [best, most] = [[cell], gain];
    }
    for (let at = 0; at < evidence.length; at++) evidence[at] *= ErrorSplitter.#KEPT;
    return best;
  }
}
