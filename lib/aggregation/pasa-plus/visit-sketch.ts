/** An estimate of the visit distribution in bounded memory: positions in order, each with a share. */
import type { StateArrays } from "../adapter.ts";

/** Its multiples, taken modulo 1, spread evenly and never repeat. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export class VisitSketch {
  readonly positions: Float64Array;
  readonly shares: Float64Array;
  /** The number of entries, and how far the thinning has got towards its next pick. */
  readonly #marks = new Float64Array(2);
  readonly #mergedPositions: Float64Array;
  readonly #mergedShares: Float64Array;

  constructor(readonly capacity: number, sampleCapacity: number) {
    this.positions = new Float64Array(capacity + 1);
    this.shares = new Float64Array(capacity + 1);
    this.#mergedPositions = new Float64Array(capacity + 1 + sampleCapacity);
    this.#mergedShares = new Float64Array(capacity + 1 + sampleCapacity);
  }

  get length(): number {
    return this.#marks[0];
  }

  get state(): StateArrays {
    return { positions: this.positions, shares: this.shares, marks: this.#marks };
  }

  /** Blends in a sorted sample of visits, which gets `weight` of the whole. */
  blend(sample: Float64Array, weight: number): void {
    const { positions, shares, length } = this;
    const merged = this.#mergedPositions;
    const mergedShares = this.#mergedShares;
    const each = weight / sample.length;
    let count = 0;
    for (let i = 0, j = 0; i < length || j < sample.length; count++) {
      const known = i < length && (j === sample.length || positions[i] <= sample[j]);
      const position = known ? positions[i] : sample[j];
      merged[count] = position;
      let share = known ? shares[i++] * (1 - weight) : 0;
      for (; j < sample.length && sample[j] === position; j++) share += each;
      mergedShares[count] = share;
    }
    this.#thin(count, this.#leastShare(count));
  }

  /** A share such that, if the lighter entries are pooled into entries of this share, all fit. */
  #leastShare(count: number): number {
    if (count <= this.capacity) return 0;
    let least = Infinity;
    for (let round = 0; round < 3; round++) {
      let room = this.capacity;
      let light = 0;
      for (let i = 0; i < count; i++) {
        if (this.#mergedShares[i] >= least) room--;
        else light += this.#mergedShares[i];
      }
      if (room <= 0) break;
      least = light / room;
    }
    return least;
  }

  /** Systematic sampling in order of position, so that each interval keeps its share to within one entry. */
  #thin(count: number, least: number): void {
    let kept = 0;
    this.#marks[1] = (this.#marks[1] + GOLDEN) % 1;
    let pooled = this.#marks[1] * least;
    for (let i = 0; i < count && kept <= this.capacity; i++) {
      let share = this.#mergedShares[i];
      if (share < least) {
        pooled += share;
        if (pooled < least) continue;
        pooled -= least;
        share = least;
      }
      this.positions[kept] = this.#mergedPositions[i];
      this.shares[kept++] = share;
    }
    this.#marks[0] = kept;
  }
}
