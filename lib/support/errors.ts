/** Errors caused by the caller's input. The mark lets the command line tell them from faults of the module. */

export { describe } from "./describe.ts";

const INPUT_CODE = "PASA_INPUT";

/** A `TypeError` for input of the wrong shape. */
export function wrongShape(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: INPUT_CODE });
}

/** A `RangeError` for input of the right shape but a wrong value. */
export function wrongValue(message: string): RangeError {
  return Object.assign(new RangeError(message), { code: INPUT_CODE });
}

/** Whether `error` came from {@link wrongShape} or {@link wrongValue}. */
export function isInputError(error: unknown): error is Error {
  return error instanceof Error && (error as { code?: unknown }).code === INPUT_CODE;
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
