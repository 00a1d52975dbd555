/** Turns whatever was given as a basis into a checked one. */
import { type Partition, requirePartition } from "../aggregation/cells/partition.ts";
import type { Space } from "../mdp/simulator.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import type { Basis } from "./basis.ts";
import { MAX_FEATURES, originOf } from "./built-in.ts";
import { fourierBasis, type FourierOptions } from "./fourier.ts";
import { basisFromMatrix } from "./matrix.ts";
import { tileCoding, type TileCodingOptions } from "./tile-coding.ts";
import type { BasisSpace } from "./unit-cube.ts";

/** A built-in basis as plain data. Its `space` is the problem's unless given. */
export type BasisSpec =
  | { kind: "tile-coding" } & Partial<TileCodingOptions>
  | { kind: "fourier" } & Partial<FourierOptions>
  | { kind: "matrix"; rows: ArrayLike<ArrayLike<number>> };

/** Features in any of their forms. A partition has one feature for each cell. */
export type BasisLike = Basis | BasisSpec | Partition;

const KINDS: Record<BasisSpec["kind"], (options: object, space: Space) => Basis> = {
  "tile-coding": (options, space) => tileCoding({ space, ...options }),
  "fourier": (options, space) => fourierBasis({ space, ...options }),
  "matrix": (options) => basisFromMatrix(check.parseOptions({ rows: v.any() }, options, "Cannot build the basis").rows),
};

export function isPartition(given: unknown): given is Partition {
  return check.isRecord(given) && "cellOf" in given && !("features" in given);
}

export function isBasisSpec(given: unknown): given is BasisSpec {
  return check.isRecord(given) && "kind" in given && !("features" in given);
}

function requireSound(basis: Basis, failure: string): void {
  if (!check.isRecord(basis) || typeof basis.features !== "function") {
    throw wrongShape(
      `${failure}: the basis is ${describe(basis)}, expected { size, features }, a partition, ` +
        'or a built-in one such as { kind: "tile-coding" }',
    );
  }
  check.parseValue(check.wholeNumber(1, MAX_FEATURES), "basis.size", basis.size, failure);
  for (const name of ["observe", "adapt", "save", "restore"] as const) {
    check.parseValue(v.optional(v.function("a function")), `basis.${name}`, basis[name], failure);
  }
  if (basis.adapt) check.parseValue(check.wholeNumber(1), "basis.period", basis.period, failure);
  else if (basis.period !== undefined) throw wrongShape(`${failure}: the basis has a period but no method adapt`);
}

/** A box may be chosen smaller than a problem's own. But one that leaves out numbered states is a slip. */
function requireCovering(covered: BasisSpace, space: Space, failure: string): void {
  const fits = "states" in covered
    ? "states" in space && covered.states === space.states
    : "states" in space
    ? covered.low.length === 1 && covered.low[0] <= 0 && covered.high[0] >= space.states - 1
    : covered.low.length === space.low.length;
  if (fits) return;
  const text = (each: BasisSpace): string =>
    "states" in each ? `${each.states} states` : `the box ${describe(each.low)} to ${describe(each.high)}`;
  throw wrongValue(`${failure}: the basis covers ${text(covered)}, but the problem has ${text(space)}`);
}

export function resolveBasis(given: BasisLike, space: Space, failure: string): Basis {
  const states = "states" in space ? space.states : undefined;
  if (isBasisSpec(given)) {
    const { kind, ...options } = given;
    check.parseValue(check.oneOf(Object.keys(KINDS)), "basis.kind", kind, failure);
    return resolveBasis(KINDS[kind](options, space), space, failure);
  }
  if (isPartition(given)) {
    if (states === undefined) throw wrongShape(`${failure}: a partition needs numbered states, and this is a box`);
    requirePartition(given, states, failure);
    return { size: given.cells, features: (state, add) => add(given.cellOf[state as number]) };
  }
  requireSound(given, failure);
  const covered = originOf(given)?.covers;
  if (covered) requireCovering(covered, space, failure);
  return given;
}
