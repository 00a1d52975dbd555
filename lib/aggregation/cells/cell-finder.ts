/** Finds cells in constant time for positions that come up again and again, in O(X) memory. */
import { type CellLayout, intervalAt } from "./layout.ts";

export class CellFinder {
  /** By a position's low bits: the interval in which such a position last lay. Each is checked before use. */
  readonly #hints: Int32Array;

  constructor(cells: number) {
    this.#hints = new Int32Array(2 ** Math.min(24, Math.ceil(Math.log2(Math.max(4096, 4 * cells)))));
  }

  cellAt(layout: CellLayout, position: number): number {
    const { starts, cellOf } = layout;
    const key = (position ^ position >>> 13) & (this.#hints.length - 1);
    let interval = this.#hints[key];
    if (!(interval < cellOf.length && starts[interval] <= position && position < starts[interval + 1])) {
      interval = intervalAt(layout, position);
      this.#hints[key] = interval;
    }
    return cellOf[interval];
  }
}
