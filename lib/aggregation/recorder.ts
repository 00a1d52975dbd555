/** A batch that is filled one step at a time. */
import type { Batch } from "./adapter.ts";

/** The most steps that a recorder holds. */
export const RECORDER_CAPACITY = 4096;

/** What a recorder keeps of each step. */
export interface RecorderArrays {
  readonly loggedPositions: Float64Array;
  readonly loggedCells: Int32Array;
  readonly loggedActions: Int32Array;
  readonly loggedErrors: Float64Array;
}

export function recorderArrays(): RecorderArrays {
  return {
    loggedPositions: new Float64Array(RECORDER_CAPACITY),
    loggedCells: new Int32Array(RECORDER_CAPACITY),
    loggedActions: new Int32Array(RECORDER_CAPACITY),
    loggedErrors: new Float64Array(RECORDER_CAPACITY),
  };
}

export class Recorder implements Batch {
  length = 0;
  readonly #positions: Float64Array;
  readonly #cells: Int32Array;
  readonly #actions: Int32Array;
  readonly #errors: Float64Array;

  /** The kernel gives arrays that it fills itself. */
  constructor(arrays: RecorderArrays = recorderArrays()) {
    this.#positions = arrays.loggedPositions;
    this.#cells = arrays.loggedCells;
    this.#actions = arrays.loggedActions;
    this.#errors = arrays.loggedErrors;
  }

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
