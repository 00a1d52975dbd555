/** Runs a user's bound on one problem, and ranks what it gives. */
import { describe, isInputError } from "../../support/errors.ts";
import { blame, Misconduct, requireSynchronous, withoutMathRandom } from "../../support/user-code.ts";
import type { Bound, BoundProblem, Sides } from "./bound.ts";

/** Why a problem gave no sides. */
type Blank = { readonly missed: true } | { readonly failure: string } | {
  readonly failure: string;
  readonly isNaN: true;
};

export type Reading = Sides | Blank;

export const hasSides = (reading: Reading): reading is Sides => "measured" in reading;

/** The sides may differ by this share of their size and still count as equal. */
const ROUNDING = 1e-8;

export const gapOf = ({ measured, bound }: Sides): number => measured - bound;

/** Whether the sides cross by more than their own last digits. */
export function crosses(sides: Sides): boolean {
  return gapOf(sides) > ROUNDING * Math.min(Math.abs(sides.measured), Math.abs(sides.bound));
}

/**
 * What the search climbs: 0 at equality, and rising with measured/bound. Unlike that ratio it has a meaning, and a
 * slope, where the sides are 0 or negative. `doubt` counts against the measured side.
 */
export function heightOf({ measured, bound }: Sides, doubt: number = 0): number {
  const sure = measured > 0 ? Math.max(0, measured - doubt) : measured - doubt;
  if (sure < 0 && bound >= 0) return -2 + 1 / (1 - sure);
  const height = (sure - bound) / (Math.abs(sure) + Math.abs(bound));
  return Number.isNaN(height) ? sure > bound ? 1 : -1 : height;
}

function sidesFrom(result: unknown): Reading {
  const { measured, bound, trivialBound } = (requireSynchronous(result) ?? {}) as Sides;
  if (typeof measured !== "number" || typeof bound !== "number") {
    throw new Misconduct(`returns ${describe(result)}, expected { measured, bound } with two numbers`);
  }
  if (trivialBound !== undefined && typeof trivialBound !== "number") {
    throw new Misconduct(`returns the trivialBound ${describe(trivialBound)}, expected a number`);
  }
  return Number.isNaN(measured - bound)
    ? { failure: `measure gives ${measured} ≤ ${bound}`, isNaN: true }
    : { measured, bound, ...trivialBound !== undefined && { trivialBound } };
}

function isMet(result: unknown): boolean {
  if (typeof requireSynchronous(result) === "boolean") return result as boolean;
  throw new Misconduct(`returns ${describe(result)}, expected true or false`);
}

/** The bound on the problem that `make` builds. A solver's refusal is a reading; any other throw is the user's fault. */
export function read(bound: Bound, make: () => BoundProblem): Reading {
  let running = "problems";
  try {
    return withoutMathRandom(() => {
      const problem = make();
      running = "assume";
      if (bound.assume && !isMet(bound.assume(problem))) return { missed: true };
      running = "measure";
      return sidesFrom(bound.measure(problem));
    });
  } catch (error) {
    if (isInputError(error) && error instanceof RangeError) return { failure: error.message };
    throw blame(`Cannot check ${describe(bound.name)}`, running, error);
  }
}

/** The same for a problem that was altered, and so may be one that the user's code was not written for. */
export function readAltered(bound: Bound, make: () => BoundProblem): Reading {
  try {
    return read(bound, make);
  } catch (error) {
    return { failure: (error as Error).message };
  }
}
