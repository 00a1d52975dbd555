/** The sizes and ranges of the built-in problems, checked. */
import { describe, wrongValue } from "../../../support/errors.ts";
import * as check from "../../../support/options.ts";
import { v } from "../../../support/options.ts";

/** The least and the most. */
export type Range = readonly number[];

export interface Ranges extends Record<"states" | "actions" | "cells" | "features" | "gamma" | "rewards", Range> {
  /** How far a violation may be shrunk. */
  readonly fewestStates: number;
}

function rangeOf(schema: v.GenericSchema<number>): v.GenericSchema<number | number[] | undefined> {
  const ordered = v.check((ends: number[]) => ends.length === 2 && ends[0] <= ends[1], "a number or [least, most]");
  return v.optional(v.lazy((given) => Array.isArray(given) ? v.pipe(v.array(schema), ordered) : schema));
}

const entries = {
  states: rangeOf(check.wholeNumber(1, 64)),
  actions: rangeOf(check.wholeNumber(1, 8)),
  cells: rangeOf(check.wholeNumber(1, 64)),
  features: rangeOf(check.wholeNumber(1, 64)),
  gamma: rangeOf(check.discount),
  rewards: rangeOf(check.finiteNumber),
};

const ends = (given: number | Range): Range => typeof given === "number" ? [given, given] : given;

export function parseRanges(problems: unknown, failure: string): Ranges {
  const given = check.parseOptions(entries, problems, failure);
  const [least, most] = ends(given.states ?? [2, 5]);
  const cells = ends(given.cells ?? (given.features ? 1 : [1, 3]));
  if (cells[0] > most) {
    throw wrongValue(`${failure}: cells is ${describe(given.cells)}, expected no more than the ${most} states`);
  }
  return {
    states: [Math.max(least, cells[0]), most],
    actions: ends(given.actions ?? [1, 2]),
    cells,
    features: ends(given.features ?? 0),
    gamma: ends(given.gamma ?? 0.9),
    rewards: ends(given.rewards ?? [-1, 1]),
    fewestStates: Math.max(Array.isArray(given.states) ? least : 1, cells[0]),
  };
}
