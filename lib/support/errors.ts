/** Errors caused by the caller's input. The mark lets the command line tell them from faults of the module. */

export { describe } from "./describe.ts";

const INPUT_CODE = "PASA_INPUT";
const FAILED_CODE = "PASA_FAILED";

/** A `TypeError` for input of the wrong shape. */
export function wrongShape(message: string, options?: ErrorOptions): TypeError {
  return Object.assign(new TypeError(message, options), { code: INPUT_CODE });
}

/** A `RangeError` for input of the right shape but a wrong value. */
export function wrongValue(message: string, options?: ErrorOptions): RangeError {
  return Object.assign(new RangeError(message, options), { code: INPUT_CODE });
}

/** Whether `error` came from {@link wrongShape} or {@link wrongValue}. */
export function isInputError(error: unknown): error is Error {
  return error instanceof Error && (error as { code?: unknown }).code === INPUT_CODE;
}

/** An error for work that failed on sound input, whose message says all that the user needs. */
export function failedWork(message: string): Error {
  return Object.assign(new Error(message), { code: FAILED_CODE });
}

export function isFailedWork(error: unknown): error is Error {
  return error instanceof Error && (error as { code?: unknown }).code === FAILED_CODE;
}

/** Collects the faults of a model, so that one error names them all. */
export class Faults {
  static readonly #SHOWN = 10;
  readonly #first: string[] = [];
  #count = 0;

  add(fault: string): void {
    if (this.#count++ < Faults.#SHOWN) this.#first.push(fault);
  }

  throwIfAny(failure: string): void {
    if (this.#count === 0) return;
    const hidden = this.#count - this.#first.length;
    throw wrongValue(`${failure}: ${this.#first.join("; ")}${hidden ? `; and ${hidden} more` : ""}`);
  }
}
