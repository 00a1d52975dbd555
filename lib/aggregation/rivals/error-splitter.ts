import type { Batch } from "../adapter.ts";
import { PermanentSplitter, type SplitterSettings } from "./permanent-splitter.ts";

/**
 * Each period, splits the cell where that would remove the most Bellman error: the idea of Whiteson's adaptive tile
 * coding. If the halves have n₁ and n₂ steps of an action, with mean temporal-difference errors e₁ and e₂, separate
 * weights lower the sum of squared errors by (e₁ − e₂)² n₁n₂ / (n₁ + n₂). Older periods count for less and less.
 */
export class ErrorSplitter extends PermanentSplitter {
  static readonly #KEPT = 0.5;
  readonly sees = "steps";

  constructor(size: number, settings: SplitterSettings, actions: number) {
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
