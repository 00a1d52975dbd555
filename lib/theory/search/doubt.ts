/**
 * How far the gap between a bound's sides can be trusted. The problem is nudged by far more than rounding and measured
 * again. A real gap hardly moves; one that comes from rounding, 0/0, bad conditioning or a tie moves by its own size.
 */
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import { type Random, resumeStream } from "../../support/random.ts";
import { largest, smallest } from "../../support/vectors.ts";
import type { Bound, BoundProblem, Sides } from "./bound.ts";
import { crosses, gapOf, hasSides, readAltered } from "./reading.ts";

const NUDGE = 1e-10;
const LAST_DIGITS = 1e-13;
const NUDGES_IF_TINY = 12;
/** The doubt is this many times the largest movement seen. */
export const SAFETY = 10;

/** Chances of 0 and 1 stay, so the model keeps its structure. */
function nudged({ mdp, policy, gamma }: Evaluation, size: number, random: Random): Evaluation {
  const nudge = (): number => size * (2 * random.next() - 1);
  const chances = (row: Float64Array): Float64Array => row.map((p) => p === 1 ? p : p * (1 + nudge()));
  const unit = Math.min(1, smallest(mdp.reward));
  const rewards = (row: Float64Array): Float64Array => row.map((reward) => reward + (reward || unit) * nudge());
  const model = {
    ...mdp,
    probability: chances(mdp.probability),
    initial: chances(mdp.initial),
    reward: rewards(mdp.reward),
    ...mdp.outcomeReward && { outcomeReward: rewards(mdp.outcomeReward) },
  };
  const discount = gamma + gamma * (1 - gamma) * nudge();
  return evaluate(model, { ...policy, probability: chances(policy.probability) }, { gamma: discount });
}

/** The largest that a value can be. */
function valueScale({ mdp, gamma }: Evaluation): number {
  return largest(mdp.reward) / (1 - gamma);
}

/** Below this a number may be rounding error, or the root of one. */
const tinyFor = (exact: Evaluation): number => 1e-7 * Math.max(1, valueScale(exact));

/** This many nudges and their opposites, which break each tie the other way. They are the same on every call. */
function* neighbours(exact: Evaluation, size: number, count: number): Generator<Evaluation> {
  for (const signed of [size, -size]) {
    const random = resumeStream([0x243f6a88, 0x13198a2e, 0x299f31d0, 0x082efa98]);
    for (let i = 0; i < count; i++) yield nudged(exact, signed, random);
  }
}

/** Whether only the last digits of the results meet the assumptions. The model is as given, since it is not rounded. */
function isAssumedByRounding(bound: Bound, problem: BoundProblem, nudges: number): boolean {
  const { mdp, policy, gamma } = problem.exact;
  const given = Object.getOwnPropertyDescriptors({ mdp, policy, gamma });
  const assumption = { ...bound, measure: (): Sides => ({ measured: 0, bound: 0 }) };
  return neighbours(problem.exact, LAST_DIGITS, nudges)
    .some((near) => !hasSides(readAltered(assumption, () => ({ ...problem, exact: Object.create(near, given) }))));
}

/** The doubt in the gap between `sides`. It is infinite if the gap cannot be trusted at all. */
export function doubtOf(bound: Bound, problem: BoundProblem, sides: Sides, nudges: number): number {
  if (bound.assume && crosses(sides) && isAssumedByRounding(bound, problem, nudges)) return Infinity;
  // A nudge may break an assumption such as an equality, but by too little to matter.
  const unconditional = { ...bound, assume: undefined };
  const size = Math.abs(sides.measured) + Math.abs(sides.bound);
  // Rounding errors take few values, so a few nudges may leave them the same by chance; against an exact 0, all may.
  const count = size < tinyFor(problem.exact) ? Math.max(nudges, NUDGES_IF_TINY) : nudges;
  let doubt = sides.measured === 0 || sides.bound === 0 ? 1e-14 * (valueScale(problem.exact) || 1) : 0;
  for (const exact of neighbours(problem.exact, NUDGE, count)) {
    if (doubt > size) break;
    const near = readAltered(unconditional, () => ({ ...problem, exact }));
    const movement = hasSides(near) ? Math.abs(gapOf(near) - gapOf(sides)) : NaN;
    if (Number.isNaN(movement)) return Infinity;
    doubt = Math.max(doubt, SAFETY * movement);
  }
  return doubt;
}

/** Whether the sides keep their order, or cross by a gap that is both tiny and within its doubt. */
export function isWithinRounding(sides: Sides, doubt: number, { exact }: BoundProblem): boolean {
  return !crosses(sides) || gapOf(sides) <= Math.min(doubt, tinyFor(exact));
}
