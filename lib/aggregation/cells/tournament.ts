/** Finds the largest of a fixed number of changing keys in O(log n) a change. The lowest index wins a tie. */
export class Tournament {
  readonly #leaves: number;
  /** A complete binary tree with its root at 1; each node holds the largest key below it. */
  readonly #best: Float64Array;

  constructor(capacity: number) {
    this.#leaves = 2 ** Math.ceil(Math.log2(Math.max(capacity, 2)));
    this.#best = new Float64Array(2 * this.#leaves).fill(-Infinity);
  }

  /** Replaces all keys in O(n): the first `count` come from `keys`, and the others drop out. */
  reset(keys: Float64Array, count: number): void {
    const best = this.#best;
    const leaves = this.#leaves;
    for (let i = 0; i < count; i++) best[leaves + i] = keys[i];
    best.fill(-Infinity, leaves + count);
    for (let node = leaves - 1; node >= 1; node--) {
      best[node] = best[2 * node] > best[2 * node + 1] ? best[2 * node] : best[2 * node + 1];
    }
  }

  /** Sets a key; −∞ takes the index out. */
  set(index: number, key: number): void {
    const best = this.#best;
    for (let node = this.#leaves + index; best[node] !== key; node >>= 1) {
      best[node] = key;
      if (node === 1) break;
      if (best[node ^ 1] > key) key = best[node ^ 1];
    }
  }

  get largest(): number {
    return this.#best[1];
  }

  winner(): number {
    const best = this.#best;
    let node = 1;
    while (node < this.#leaves) node = 2 * node + +(best[2 * node] < best[node]);
    return node - this.#leaves;
  }
}

/** The indices below `count` by their finite keys, which are read before the first. Cheaper than sorting if few are used. */
export function* largestFirst(count: number, keyOf: (index: number) => number): Generator<number, undefined> {
  const race = new Tournament(count);
  const keys = new Float64Array(count);
  for (let index = 0; index < count; index++) keys[index] = keyOf(index);
  race.reset(keys, count);
  while (race.largest > -Infinity) {
    const winner = race.winner();
    race.set(winner, -Infinity);
    yield winner;
  }
}
