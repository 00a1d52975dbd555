/** Moves a learner's weights from one layout to the next: change 3 of the paper's last appendix. */
import { type CellLayout, overlay } from "./layout.ts";

/** Holds the working space, so that carrying allocates nothing. */
export class WeightCarrier {
  readonly #sums: Float64Array;
  readonly #masses: Float64Array;

  constructor(cells: number, readonly width: number) {
    this.#sums = new Float64Array(cells * width);
    this.#masses = new Float64Array(cells);
  }

  /**
   * Gives each new cell the mean of the old cells that it overlaps, in place; `weights` has `width` numbers a cell.
   * With `density` the mean goes by the visits to each overlap.
   */
  carry(weights: Float64Array, before: CellLayout, after: CellLayout, density?: Float64Array): void {
    const { width } = this;
    const sums = this.#sums.fill(0);
    const masses = this.#masses.fill(0);
    overlay(before, after, (from, to, oldCell, newCell) => {
      const mass = density ? density[oldCell] * (to - from) : 1;
      masses[newCell] += mass;
      for (let i = 0; i < width; i++) sums[newCell * width + i] += mass * weights[oldCell * width + i];
    });
    for (let cell = 0; cell < masses.length; cell++) {
      if (masses[cell] === 0) continue;
      for (let i = cell * width; i < (cell + 1) * width; i++) weights[i] = sums[i] / masses[cell];
    }
  }
}
