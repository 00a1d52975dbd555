/**
 * Makes each unknown as accurate as its own neighbourhood allows. A solver that works to a share of the largest unknown
 * leaves small ones in its rounding error, as when one state has a penalty of 1e12. Solving again for the residual, less
 * the rows that are already as good as they can be, removes that error.
 */
import { addMultiple, smallest } from "../../support/vectors.ts";
import type { Chain } from "../chains/chain.ts";
import type { Work } from "../work.ts";

/** A solution whose every residual is a smaller share of its row than this is left as it is. */
const GOOD_ENOUGH = 1e-11;
/** Each round gains about 13 digits, and doubles span 600. */
const MAX_ROUNDS = 50;

/** The residuals that are beyond rounding, with 0 for the others, and the largest as a share of its row's terms. */
function residualsOf(
  chain: Chain,
  b: Float64Array,
  x: Float64Array,
  floor: number,
): { left: Float64Array; worst: number } {
  const { size, offsets, target, weight, leak } = chain;
  const left = new Float64Array(size);
  let worst = 0;
  for (let i = 0; i < size; i++) {
    let residual = b[i] - leak[i] * x[i];
    let terms = Math.abs(b[i]) + leak[i] * (Math.abs(x[i]) + floor);
    for (let e = offsets[i]; e < offsets[i + 1]; e++) {
      residual += weight[e] * (x[target[e]] - x[i]);
      terms += weight[e] * (Math.abs(x[target[e]]) + Math.abs(x[i]) + floor);
    }
    if (Math.abs(residual) <= (16 + offsets[i + 1] - offsets[i]) * Number.EPSILON * terms) continue;
    left[i] = residual;
    worst = Math.max(worst, Math.abs(residual) / terms);
  }
  return { left, worst };
}

/**
 * Improves `x` in place, or gives undefined if `solve` fails. Unknowns far below the smallest reward are left as
 * accurate as that reward. With `always`, it refines even a solution that is good enough.
 */
export function* refineByNode(
  chain: Chain,
  b: Float64Array,
  x: Float64Array,
  solve: (b: Float64Array) => Work<Float64Array | undefined>,
  always: boolean = false,
): Work<Float64Array | undefined> {
  const floor = smallest(b);
  if (floor === Infinity) return x.fill(0);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { left, worst } = residualsOf(chain, b, x, floor);
    if (worst <= (always || round > 0 ? 0 : GOOD_ENOUGH)) return x;
    const correction = yield* solve(left);
    if (!correction) return undefined;
    addMultiple(x, 1, correction);
  }
  return residualsOf(chain, b, x, floor).worst <= GOOD_ENOUGH ? x : undefined;
}
