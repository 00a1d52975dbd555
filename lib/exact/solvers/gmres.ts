/**
 * GMRES, for a square system that is known only by its products with vectors: Saad and Schultz, "GMRES: a generalized
 * minimal residual algorithm for solving nonsymmetric linear systems" (1986).
 */
import { addMultiple, dot, norm, scale } from "../../support/vectors.ts";

type Operator = (x: Float64Array) => Float64Array;

/** The residual to aim for, relative to the right-hand side. */
const GOAL = 4 * Number.EPSILON;
/** One cycle aims no further than this, as its vectors lose their orthogonality and it would then run on in vain. */
const CYCLE_REDUCTION = 1e-8;
/** Rounding may keep the residual above the goal. Above this it is not rounding, and the system has no solution. */
const ACCEPTABLE = 1e-6;
/** The most numbers to keep in the vectors of one cycle. */
const MEMORY = 2 ** 26;
/** An equation whose residual is a larger share of its own terms than this is solved again. */
const LOCAL_GOAL = 1e-11;
const MAX_CYCLES = 100;

/** Turns the pair of entries at `i` and `i + 1` through an angle. */
function rotate(x: number[], i: number, [cosine, sine]: readonly number[]): void {
  const upper = cosine * x[i] + sine * x[i + 1];
  x[i + 1] = cosine * x[i + 1] - sine * x[i];
  x[i] = upper;
}

/** Among the combinations of r, Ar, A²r, …, the x that brings Ax nearest to r. It stops once that is within `goal`. */
function cycle(apply: Operator, r: Float64Array, goal: number): Float64Array {
  const steps = Math.min(r.length, Math.max(20, Math.floor(MEMORY / r.length)));
  const vectors = [scale(r.slice(), 1 / norm(r))];
  // Rotations keep the least-squares problem triangular. The last entry of its right-hand side is the residual.
  const columns: number[][] = [];
  const rotations: number[][] = [];
  const side = [norm(r)];
  for (let k = 0; k < steps && Math.abs(side[k]) > goal; k++) {
    const next = apply(vectors[k]);
    const length = norm(next);
    const column = vectors.map((vector) => {
      const overlap = dot(vector, next);
      addMultiple(next, -overlap, vector);
      return overlap;
    });
    const rest = norm(next);
    column.push(rest);
    for (const [i, rotation] of rotations.entries()) rotate(column, i, rotation);
    const diagonal = Math.hypot(column[k], rest);
    if (!(diagonal > GOAL * length)) break;
    rotations.push([column[k] / diagonal, rest / diagonal]);
    side.push(0);
    rotate(column, k, rotations[k]);
    rotate(side, k, rotations[k]);
    columns.push(column);
    if (rest <= GOAL * length) break;
    vectors.push(scale(next, 1 / rest));
  }
  const x = new Float64Array(r.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    const amount = side[k] / columns[k][k];
    for (let i = 0; i < k; i++) side[i] -= amount * columns[k][i];
    addMultiple(x, amount, vectors[k]);
  }
  return x;
}

/** Solves Ax = b until rounding stops all progress. Undefined if the residual is then not small. */
function solveNormwise(apply: Operator, b: Float64Array): Float64Array | undefined {
  const size = norm(b);
  let x: Float64Array = new Float64Array(b.length);
  let residual = b;
  for (let cycles = 0; cycles < MAX_CYCLES && norm(residual) > 8 * GOAL * size; cycles++) {
    const better = addMultiple(cycle(apply, residual, Math.max(GOAL * size, CYCLE_REDUCTION * norm(residual))), 1, x);
    const left = addMultiple(b.slice(), -1, apply(better));
    if (!(norm(left) < 0.9 * norm(residual))) break;
    x = better;
    residual = left;
  }
  return norm(residual) <= ACCEPTABLE * size ? x : undefined;
}

/**
 * Solves Ax = b, or gives undefined if there is no solution. Entries that are small beside others are then corrected,
 * as in `refine.ts`, until they are accurate for their own size or for `floor`, or rounding stops all progress.
 */
export function gmres(apply: Operator, b: Float64Array, floor: number): Float64Array | undefined {
  const x = solveNormwise(apply, b);
  if (!x) return undefined;
  for (let before = Infinity;;) {
    const left = apply(x).map((product, i) => {
      const terms = Math.abs(b[i]) + Math.abs(x[i]) + floor;
      return Math.abs(b[i] - product) > LOCAL_GOAL * terms ? b[i] - product : 0;
    });
    const size = norm(left);
    const correction = size > 0 && size < 1e-3 * before ? solveNormwise(apply, left) : undefined;
    if (!correction) return x;
    addMultiple(x, 1, correction);
    before = size;
  }
}
