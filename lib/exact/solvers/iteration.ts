/** BiCGSTAB for the systems of linear.ts, preconditioned by the likeliest edges. Elimination helps out where it fails. */
import { addMultiple, dot, largest, scale } from "../../support/vectors.ts";
import type { Chain } from "../chains/chain.ts";
import type { Work } from "../work.ts";
import { LikeliestEdges } from "./likeliest-edges.ts";
import { refineByNode } from "./refine.ts";

/** The residual to aim for, relative to the largest value: a few roundings. */
const FULL_PRECISION = 16 * Number.EPSILON;
/** A chain that takes more steps than this to leak multiplies the residual into an error that shows. */
const STIFF_STEPS = 1e6;
/** Beyond this, iteration is not sure of even two digits. */
const HOPELESS_STEPS = 1e11;
const STEPS_PER_RESTART = 150;
/** The restarts before elimination is tried. */
const FIRST_RESTARTS = 5;
export const FIRST_STEPS = FIRST_RESTARTS * STEPS_PER_RESTART;
const TRIAL_STEPS = 20;
/** A restart that leaves this share of a residual that is still far from its goal will not get there in time. */
const TOO_SLOW = 0.1;
const FAR_FROM_GOAL = 1e-8;
/** Edges that one attempt may handle before it gives up; some tens of seconds. */
export const BUDGET = 4e9;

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

function divide(x: Float64Array, divisor: number): void {
  for (let i = 0; i < x.length; i++) x[i] /= divisor;
}

/** Approaches y with (I − E(I − F)⁻¹)y = r until r, which it overwrites, has shrunk to `goal`. */
function* bicgstab(likeliest: LikeliestEdges, r: Float64Array, goal: number): Work<Float64Array> {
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

  /** Returns whether another step should follow. */
  function advance(): boolean {
    apply(p, v);
    const alpha = rho / dot(shadow, v);
    if (!Number.isFinite(alpha)) return false;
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
    if (most <= goal) return false;
    const beta = nextRho / rho * alpha / omega;
    for (let i = 0; i < size; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    rho = nextRho;
    return true;
  }

  for (let step = 0; step < STEPS_PER_RESTART && advance(); step++) {
    yield { task: "Iterating", fraction: step / STEPS_PER_RESTART };
  }
  return y;
}

/** The plain iteration y ← r + E(I − F)⁻¹y. It is slower than BiCGSTAB but cannot diverge. */
function* relax(likeliest: LikeliestEdges, r: Float64Array): Work<Float64Array> {
  const y = r.slice();
  const scratch = new Float64Array(r.length);
  for (let step = 0; step < 2 * STEPS_PER_RESTART; step++) {
    yield { task: "Iterating", fraction: step / (2 * STEPS_PER_RESTART) };
    scratch.set(y);
    likeliest.collect(scale(scratch, -1));
    y.set(r);
    likeliest.subtractRest(scratch, y);
  }
  return y;
}

/** How to solve; by default from zero. */
export interface IterationOptions {
  guess?: Float64Array;
  /** Whether leaks may be so rare that a small residual hides a large error. Elimination is then preferred. */
  mayBeStiff?: boolean;
  /** Whether every entry is needed to its last digits, and not only to about 11. */
  isStrict?: boolean;
  /** Whether to turn to elimination as soon as progress is slow. */
  isImpatient?: boolean;
}

/** A solver by elimination, which may give up. */
type Direct = (b: Float64Array) => Work<Float64Array | undefined>;

/** A solution whose residual is a few roundings of its largest entry. */
function* solveNormwise(
  chain: Chain,
  likeliest: LikeliestEdges,
  direct: Direct,
  b: Float64Array,
  { guess, isImpatient }: IterationOptions,
): Work<Float64Array | undefined> {
  const r = new Float64Array(chain.size);
  let x: Float64Array = guess?.slice() ?? new Float64Array(chain.size);
  let residual = findResidual(chain, b, likeliest.outflow, x, r);
  const isWithin = (share: number): boolean => residual <= share * largest(x);

  /** Corrects x again and again; returns whether that ended in success. */
  function* refine(
    restarts: number,
    correct: (goal: number) => Work<Float64Array>,
    mustShrink: boolean,
    mustBeQuick: boolean = false,
  ): Work<boolean> {
    for (; restarts > 0 && !isWithin(FULL_PRECISION); restarts--) {
      const unit = residual;
      const goal = FULL_PRECISION * Math.max(largest(x) / unit, 1) / 2;
      divide(r, unit);
      const next = yield* correct(goal);
      likeliest.collect(next);
      addMultiple(scale(next, unit), 1, x);
      const nextResidual = findResidual(chain, b, likeliest.outflow, next, r);
      if (nextResidual < (mustShrink ? residual : Infinity)) [x, residual] = [next, nextResidual];
      else {
        findResidual(chain, b, likeliest.outflow, x, r);
        break;
      }
      if (mustBeQuick && residual > TOO_SLOW * unit && !isWithin(FAR_FROM_GOAL)) break;
    }
    return isWithin(16 * FULL_PRECISION);
  }

  const krylov = (goal: number): Work<Float64Array> => bicgstab(likeliest, r, goal);
  if (yield* refine(FIRST_RESTARTS, krylov, true, isImpatient)) return x;
  const eliminated = yield* direct(b);
  if (eliminated) return eliminated;
  const restarts = Math.min(BUDGET / (2 * STEPS_PER_RESTART * (chain.size + chain.target.length)), 1000);
  if (yield* refine(restarts, krylov, true)) return x;
  return (yield* refine(restarts, () => relax(likeliest, r), false)) ? x : undefined;
}

/** Undefined if it does not converge and `direct` gives up. */
export function* iterate(
  chain: Chain,
  b: Float64Array,
  direct: Direct,
  options: IterationOptions,
): Work<Float64Array | undefined> {
  const { mayBeStiff, isStrict, isImpatient } = options;
  const likeliest = new LikeliestEdges(chain);
  const fromZero = (b: Float64Array): Work<Float64Array | undefined> =>
    solveNormwise(chain, likeliest, direct, b, { isImpatient });
  if (mayBeStiff) {
    const steps = yield* fromZero(likeliest.outflow);
    const longest = steps ? largest(steps) : Infinity;
    const eliminated = longest > STIFF_STEPS ? yield* direct(b) : undefined;
    if (eliminated || !(longest < HOPELESS_STEPS)) return eliminated;
  }
  const x = yield* solveNormwise(chain, likeliest, direct, b, options);
  return x && (yield* refineByNode(chain, b, x, fromZero, isStrict));
}

/** Whether a few steps bring the residual down a hundredfold. */
export function* passesTrial(chain: Chain, b: Float64Array): Work<boolean> {
  const likeliest = new LikeliestEdges(chain);
  const r = b.map((reward, i) => reward / likeliest.outflow[i]);
  divide(r, largest(r) || 1);
  let steps = 0;
  for (const status of bicgstab(likeliest, r, 0.01)) {
    if (++steps === TRIAL_STEPS) return false;
    yield status;
  }
  return true;
}
