/** A basis in exact fractions, as independent functions of the pair. */
import type { Fraction } from "npm:mathjs@15.3.0";
import { type BasisLike, resolveBasis } from "../../features/resolve.ts";
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { decimal, dot, ZERO } from "./fraction-model.ts";

type Vector = Fraction[];

/** An orthogonal basis of the span of `vectors`, by Gram and Schmidt. */
function orthogonalised(vectors: readonly Vector[]): Vector[] {
  const found: Vector[] = [];
  for (const vector of vectors) {
    const rest = found.reduce((left, other) => {
      const share = dot(left, other).div(dot(other, other));
      return left.map((entry, k) => entry.sub(share.mul(other[k])));
    }, vector);
    if (rest.some((entry) => !entry.equals(0))) found.push(rest);
  }
  return found;
}

/**
 * Functions by pair that span what learning can reach from 0, when it updates the pairs that have weight. They are
 * independent on those pairs, even if the features are not.
 */
export function visibleFeatures(mdp: Mdp, given: BasisLike, weights: readonly Fraction[]): Vector[] {
  const { states, actions } = mdp;
  const basis = resolveBasis(given, { states }, "Cannot read the features");
  const rows = Array.from({ length: states }, (_, s) => {
    const row = Array<Fraction>(basis.size).fill(ZERO);
    basis.features(s, (k, value = 1) => {
      row[k] = row[k].add(decimal(value));
    });
    return row;
  });
  return [...Array(actions).keys()].flatMap((action) => {
    const offers = (pair: number): boolean => pair % actions === action && isAvailable(mdp, pair);
    const updated = rows.filter((_, s) => offers(s * actions + action) && weights[s * actions + action].gt(0));
    const directions = orthogonalised(updated);
    // Independent features serve as they are, and have shorter fractions.
    const valueOf = (row: Vector, k: number): Fraction =>
      directions.length === basis.size ? row[k] : dot(row, directions[k]);
    return directions.map((_, k) =>
      weights.map((_, pair) => offers(pair) ? valueOf(rows[Math.floor(pair / actions)], k) : ZERO)
    );
  });
}
