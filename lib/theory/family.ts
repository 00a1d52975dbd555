/** A family Z of problems, each with a set I of κ states outside which ψ is at most φ. */
import type { Evaluation } from "../exact/evaluate.ts";
import { requireLength } from "../mdp/distribution.ts";
import { wrongShape } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { byVisits, readSet } from "./conditions.ts";

/** How to choose each member's set I. Give one of the two. */
export interface FamilySetOptions {
  /** κ: each member's I is its κ most visited states. */
  size?: number;
  /** Each member's I, all of one size. */
  sets?: readonly ArrayLike<number>[];
}

export const familyEntries = {
  size: v.optional(check.wholeNumber(1)),
  sets: v.optional(v.array(check.numberList, "an array of sets")),
};

/** Each member's I. */
export function familySets(
  family: readonly Evaluation[],
  { size, sets }: FamilySetOptions,
  failure: string,
): number[][] {
  const { states } = family[0].mdp;
  if ((size === undefined) === (sets === undefined)) {
    throw wrongShape(`${failure}: expected either the option "size" or the option "sets"`);
  }
  if (!sets) {
    check.parseValue(check.wholeNumber(1, states), "size", size, failure);
    return family.map(({ stationary }) => byVisits(stationary).slice(0, size));
  }
  requireLength(sets, family.length, "sets", failure);
  return sets.map((set, member) => {
    requireLength(set, sets[0].length, `set ${member}`, failure);
    return readSet(set, states, `set ${member}`, failure);
  });
}
