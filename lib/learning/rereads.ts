/**
 * Makes a getter cheap in a loop such as `learner.q[i]`. Each read gets arrays of its own, which the reader may change,
 * until that has cost a million numbers. Later reads share the last ones, until the learner moves on.
 */
const FREE_NUMBERS = 2 ** 20;
const FREE_READS = 4;

export class Rereads {
  #step = 0;
  readonly #latest = new Map<string, { reads: number; value?: unknown }>();

  /** `size` is about how many numbers `make` writes. */
  read<T>(name: string, step: number, size: number, make: () => T): T {
    if (step !== this.#step) this.#latest.clear();
    this.#step = step;
    const { reads = 0, value: shared } = this.#latest.get(name) ?? {};
    if (shared) return shared as T;
    const value = make();
    const isLoop = reads >= FREE_READS && reads * size >= FREE_NUMBERS;
    this.#latest.set(name, { reads: reads + 1, value: isLoop ? value : undefined });
    return value;
  }
}
