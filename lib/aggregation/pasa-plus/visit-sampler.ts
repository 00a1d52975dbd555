/** Samples the visits of a round: one from each stretch of `gap` steps. */
import type { Batch, StateArrays } from "../adapter.ts";

const [GAP, TAKEN, NEXT, CLOCK, JITTER] = [0, 1, 2, 3, 4];

export class VisitSampler {
  readonly sample: Float64Array;
  readonly #marks = Float64Array.of(1, 0, 0, 0, 0);

  constructor(size: number) {
    this.sample = new Float64Array(size);
  }

  get state(): StateArrays {
    return { sample: this.sample, samplerMarks: this.#marks };
  }

  /** The steps of this round so far. */
  get steps(): number {
    return this.#marks[CLOCK];
  }

  get isFull(): boolean {
    return this.steps >= this.#marks[GAP] * this.sample.length;
  }

  startRound(gap: number): void {
    this.#marks.set([gap, 0, 0, 0]);
  }

  observe(batch: Batch): void {
    const marks = this.#marks;
    const gap = marks[GAP];
    const clock = marks[CLOCK];
    while (marks[NEXT] < clock + batch.length) {
      this.sample[marks[TAKEN]++] = batch.position(marks[NEXT] - clock);
      // A fixed congruential sequence shifts the place within the stretch, so that no cycle is always met in step.
      marks[JITTER] = (marks[JITTER] * 1664525 + 1013904223) % 2 ** 32;
      marks[NEXT] = marks[TAKEN] * gap + Math.floor(marks[JITTER] / 2 ** 32 * gap);
    }
    marks[CLOCK] += batch.length;
  }
}
