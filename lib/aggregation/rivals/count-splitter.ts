import type { Batch } from "../adapter.ts";
import { PermanentSplitter, type SplitterSettings } from "./permanent-splitter.ts";

/** Splits a cell when it has had `splitAfter` visits: the idea of Nouri and Littman, and of Bernstein and Shimkin. */
export class CountSplitter extends PermanentSplitter {
  readonly sees = "counts";
  readonly #splitAfter: number;

  constructor(size: number, settings: SplitterSettings & { splitAfter: number }) {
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
