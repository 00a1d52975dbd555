/** A batch that is filled one step at a time. */
import type { Batch } from "./adapter.ts";

/** The most steps that a recorder holds. */
export const RECORDER_CAPACITY = 4096;

export class Recorder implements Batch {
  length = 0;
  readonly #positions = new Float64Array(RECORDER_CAPACITY);
  readonly #cells = new Int32Array(RECORDER_CAPACITY);
  readonly #actions = new Int32Array(RECORDER_CAPACITY);
  readonly #errors = new Float64Array(RECORDER_CAPACITY);

  record(position: number, cell: number, action: number, error: number): void {
    const step = this.length++;
    this.#positions[step] = position;
    this.#cells[step] = cell;
    this.#actions[step] = action;
    this.#errors[step] = error;
  }

  addCountsTo(counts: Float64Array): void {
    for (let step = 0; step < this.length; step++) counts[this.#cells[step]]++;
  }

  position(step: number): number {
    return this.#positions[step];
  }

  cell(step: number): number {
    return this.#cells[step];
  }

  action(step: number): number {
    return this.#actions[step];
  }

  error(step: number): number {
    return this.#errors[step];
  }
}
