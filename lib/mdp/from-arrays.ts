/** Models from dense arrays. */
import { describe, wrongShape } from "../support/errors.ts";
import { isList, parseOptions, v } from "../support/options.ts";
import { buildMdp } from "./build.ts";
import { requireLength } from "./distribution.ts";
import type { Mdp } from "./mdp.ts";

const FAILURE = "Cannot build the MDP";

/** What {@link mdpFromArrays} takes. */
export interface MdpArrays {
  /** `P[a][s][s']`. */
  P: ArrayLike<ArrayLike<ArrayLike<number>>>;
  /** `R[s][a]`, the expected reward. */
  R: ArrayLike<ArrayLike<number>>;
  /** The start state, or a distribution over states. Default 0. */
  initial?: number | ArrayLike<number>;
  /** `rewardVariance[s][a]`. Default 0. */
  rewardVariance?: ArrayLike<ArrayLike<number>>;
}

/** The entries of a matrix of the given shape, row by row. */
export function flattenMatrix(
  matrix: ArrayLike<ArrayLike<number>>,
  rows: number,
  columns: number,
  name: string,
  failure: string,
): number[] {
  requireLength(matrix, rows, name, failure);
  return Array.from(matrix).flatMap((row, index) => {
    requireLength(row, columns, `${name}[${index}]`, failure);
    return Array.from(row);
  });
}

/**
 * Builds an MDP from dense arrays.
 *
 * @example
 * ```ts
 * import { mdpFromArrays } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[0, 1], [1, 0]]], R: [[1], [0]] });
 * assertEquals([mdp.states, mdp.actions], [2, 1]);
 * ```
 */
export function mdpFromArrays(arrays: MdpArrays): Mdp {
  const optional = v.optional(v.unknown());
  parseOptions({ P: v.unknown(), R: v.unknown(), initial: optional, rewardVariance: optional }, arrays, FAILURE);
  const { P, R, initial, rewardVariance } = arrays;
  if (!isList(P) || !isList(P[0]) || P[0].length === 0) {
    throw wrongShape(`${FAILURE}: P is ${describe(P)}, expected an array P[a][s][s']`);
  }
  const actions = P.length;
  const states = P[0].length;
  for (let a = 0; a < actions; a++) requireLength(P[a], states, `P[${a}]`, FAILURE);
  const rewards = flattenMatrix(R, states, actions, "R", FAILURE);
  return buildMdp({
    states,
    actions,
    outcomes(s, a, add): void {
      requireLength(P[a][s], states, `P[${a}][${s}]`, FAILURE);
      for (let next = 0; next < states; next++) add(next, P[a][s][next], rewards[s * actions + a] ?? NaN);
    },
    initial,
    rewardVariance: rewardVariance && flattenMatrix(rewardVariance, states, actions, "rewardVariance", FAILURE),
  });
}
