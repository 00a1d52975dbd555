/** A user's inequality, and the problems that it speaks of. */
import type { Partition } from "../../aggregation/cells/partition.ts";
import type { solve } from "../../exact/control/solve.ts";
import type { evaluate, Evaluation } from "../../exact/evaluate.ts";
import type { BasisLike } from "../../features/resolve.ts";
import type { Random } from "../../support/random.ts";

/** What a user's generator returns. Any other field is passed on to `assume` and `measure`. */
export interface GeneratedProblem {
  /** A model and a policy, evaluated with γ below 1. */
  readonly exact: Evaluation;
  /** The cells. Default: one cell. */
  readonly partition?: Partition;
  /** Φ, as `features[s][k]`. */
  readonly features?: readonly (readonly number[])[];
}

/** What `assume` and `measure` are given. To confirm a violation, its results are worked out in exact fractions. */
export interface BoundProblem extends GeneratedProblem {
  /** The cells. */
  readonly partition: Partition;
  /** For `exact.limit` and `exact.project`: the features if there are any, or else the cells. */
  readonly basis: BasisLike;
  /** The module's `evaluate`, for other policies and models. Unlike the imported one, it is exact in a confirmation. */
  readonly evaluate: typeof evaluate;
  /** The module's `solve`, likewise. */
  readonly solve: typeof solve;
}

/** The built-in problems. Each entry is a number or `[least, most]`. */
export interface ProblemRanges {
  /** S, at most 64. Default `[2, 5]`. A violation may be shrunk below a single number, but not below a `least`. */
  states?: number | readonly number[];
  /** A, at most 8. Default `[1, 2]`. */
  actions?: number | readonly number[];
  /** The number of cells, none of them empty. Default `[1, 3]`, or 1 with `features`. */
  cells?: number | readonly number[];
  /** The number of features, whose values are from −1 to 1. Default: none. */
  features?: number | readonly number[];
  /** γ, below 1. Default 0.9. */
  gamma?: number | readonly number[];
  /** The expected rewards. Default `[-1, 1]`. */
  rewards?: number | readonly number[];
}

/** The two sides of the claim `measured` ≤ `bound`, on one problem. */
export interface Sides {
  /** The side that should be smaller. */
  readonly measured: number;
  /** The side that should be larger. */
  readonly bound: number;
  /** A bound that can be had without the result. If `bound` is no better on the worst problem, the check says so. */
  readonly trivialBound?: number;
}

/** An inequality, claimed for every problem that meets its assumptions. */
export interface Bound<Extra = unknown> {
  /** Its name in tables and reports. */
  readonly name: string;
  /** The problems to try: ranges, or a generator that draws from `random` alone. */
  readonly problems?: ProblemRanges | ((random: Random) => GeneratedProblem & Extra);
  /** Whether a problem meets the assumptions. By default all do. */
  readonly assume?: (problem: BoundProblem & Extra) => boolean;
  /** The two sides on one problem. */
  readonly measure: (problem: BoundProblem & Extra) => Sides;
}
