/**
 * What a leaking chain collects before it leaks: outflowᵢ·xᵢ − Σⱼ wᵢⱼxⱼ = bᵢ.
 * BiCGSTAB, preconditioned by the likeliest edges, with elimination for small systems and for those that defeat it.
 */
import { dot, largest, scale } from "../../support/vectors.ts";
import type { Chain } from "../chains/chain.ts";
import { valuesByElimination } from "./elimination.ts";
import { LikeliestEdges } from "./likeliest-edges.ts";
import { refineByNode } from "./refine.ts";

const ELIMINATE_UP_TO = 48;
const ELIMINATE_STIFF_UP_TO = 1200;
/** The residual to aim for, relative to the largest value: a few roundings. */
const FULL_PRECISION = 16 * Number.EPSILON;
/** A chain that takes more steps than this to leak multiplies the residual into an error that shows. */
const STIFF_STEPS = 1e6;
/** Beyond this, iteration is not sure of even two digits. */
const HOPELESS_STEPS = 1e11;
const STEPS_PER_RESTART = 150;
/** Edges that one attempt may handle before it gives up; some tens of seconds. */
const BUDGET = 4e9;

/** Writes the residual of the equations, each divided by its outflow, and returns the largest. */
function findResidual(chain: Chain, b: Float64Array, outflow: Float64Array, x: Float64Array, r: Float64Array): number {
  const { size, offsets, target, weight, leak } = chain;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let e = offsets[i]; e < offsets[i + 1]; e++) sum += weight[e] * (x[target[e]] - x[i]);
    r[i] = (sum + (b[i] - leak[i] * x[i])) / outflow[i];
  }
  return largest(r);
}

/** Approaches y with (I − E(I − F)⁻¹)y = r until r, which it overwrites, has shrunk to `goal`. */
function bicgstab(likeliest: LikeliestEdges, r: Float64Array, goal: number): Float64Array {
  const size = r.length;
  const [y, p, v, t, scratch, shadow] = Array.from({ length: 6 }, () => new Float64Array(size));
  const apply = (input: Float64Array, output: Float64Array): void => {
    scratch.set(input);
    output.set(input);
    likeliest.collect(scratch);
    likeliest.subtractRest(scratch, output);
  };
  // The usual shadow vector, r itself, breaks down at once when rewards are sparse.
  for (let i = 0; i < size; i++) shadow[i] = r[i] + (Math.imul(i + 1, 0x9e3779b1) >>> 8) / 2 ** 24;
  p.set(r);
  let rho = dot(shadow, r);
  for (let step = 0; step < STEPS_PER_RESTART; step++) {
    apply(p, v);
    const alpha = rho / dot(shadow, v);
    if (!Number.isFinite(alpha)) break;
    for (let i = 0; i < size; i++) r[i] -= alpha * v[i];
    apply(r, t);
    const omega = dot(t, r) / dot(t, t) || 1;
    let most = 0;
    let nextRho = 0;
    for (let i = 0; i < size; i++) {
      y[i] += alpha * p[i] + omega * r[i];
      r[i] -= omega * t[i];
      nextRho += shadow[i] * r[i];
      if (Math.abs(r[i]) > most) most = Math.abs(r[i]);
    }
    if (most <= goal) break;
    const beta = nextRho / rho * alpha / omega;
    for (let i = 0; i < size; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    rho = nextRho;
  }
  return y;
}

/** The plain iteration y ← r + E(I − F)⁻¹y. It is slower than BiCGSTAB but cannot diverge. */
function relax(likeliest: LikeliestEdges, r: Float64Array): Float64Array {
  const y = r.slice();
  const scratch = new Float64Array(r.length);
  for (let step = 0; step < 2 * STEPS_PER_RESTART; step++) {
    scratch.set(y);
    likeliest.collect(scale(scratch, -1));
    y.set(r);
    likeliest.subtractRest(scratch, y);
  }
  return y;
}

/** How to solve; by default from zero. */
export interface LinearOptions {
  guess?: Float64Array;
  /** Whether leaks may be so rare that a small residual hides a large error. Elimination is then preferred. */
  mayBeStiff?: boolean;
  /** Whether every entry is needed to its last digits, and not only to about 11. */
  isStrict?: boolean;
}

/** A solution whose residual is a few roundings of its largest entry. */
function solveNormwise(
  chain: Chain,
  likeliest: LikeliestEdges,
  b: Float64Array,
  guess?: Float64Array,
): Float64Array | undefined {
  const r = new Float64Array(chain.size);
  let x: Float64Array = guess?.slice() ?? new Float64Array(chain.size);
  let residual = findResidual(chain, b, likeliest.outflow, x, r);
  const isWithin = (share: number): boolean => residual <= share * largest(x);

  /** Corrects x again and again; returns whether that ended in success. */
  const refine = (restarts: number, correct: (goal: number) => Float64Array, mustShrink: boolean): boolean => {
    for (; restarts > 0 && !isWithin(FULL_PRECISION); restarts--) {
      const unit = residual;
      const goal = FULL_PRECISION * Math.max(largest(x) / unit, 1) / 2;
      for (let i = 0; i < r.length; i++) r[i] /= unit;
      const next = correct(goal);
      likeliest.collect(next);
      for (let i = 0; i < next.length; i++) next[i] = x[i] + unit * next[i];
      const nextResidual = findResidual(chain, b, likeliest.outflow, next, r);
      if (nextResidual < (mustShrink ? residual : Infinity)) [x, residual] = [next, nextResidual];
      else {
        findResidual(chain, b, likeliest.outflow, x, r);
        break;
      }
    }
    return isWithin(16 * FULL_PRECISION);
  };
  const krylov = (goal: number): Float64Array => bicgstab(likeliest, r, goal);
  if (refine(5, krylov, true)) return x;
  const direct = valuesByElimination(chain, b, BUDGET);
  if (direct) return direct;
  const restarts = Math.min(BUDGET / (2 * STEPS_PER_RESTART * (chain.size + chain.target.length)), 1000);
  return refine(restarts, krylov, true) || refine(restarts, () => relax(likeliest, r), false) ? x : undefined;
}

/** Solves the system, each entry as accurately as what it depends on allows. Undefined if no method gets there. */
export function solveLinear(chain: Chain, b: Float64Array, options: LinearOptions = {}): Float64Array | undefined {
  const { guess, mayBeStiff, isStrict } = options;
  if (chain.size <= (mayBeStiff ? ELIMINATE_STIFF_UP_TO : ELIMINATE_UP_TO)) {
    return valuesByElimination(chain, b, Infinity);
  }
  const likeliest = new LikeliestEdges(chain);
  if (mayBeStiff) {
    const steps = solveNormwise(chain, likeliest, likeliest.outflow);
    const longest = steps ? largest(steps) : Infinity;
    const direct = longest > STIFF_STEPS ? valuesByElimination(chain, b, BUDGET) : undefined;
    if (direct || !(longest < HOPELESS_STEPS)) return direct;
  }
  const x = solveNormwise(chain, likeliest, b, guess);
  return x && refineByNode(chain, b, x, (left) => solveNormwise(chain, likeliest, left), isStrict);
}
