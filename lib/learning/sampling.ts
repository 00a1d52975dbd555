/** Tables for drawing outcomes and actions. The readable loop and the kernel draw from the same ones. */
import type { Mdp } from "../mdp/mdp.ts";
import type { Policy } from "../mdp/policy.ts";

/** Turns the weights from `first` up to `end` into running shares, in place. From the last positive one on they are 1. */
function accumulate(weights: Float64Array, first: number, end: number): Float64Array {
  let total = 0;
  for (let i = first; i < end; i++) {
    total += weights[i];
    weights[i] = total;
  }
  for (let i = first; i < end; i++) weights[i] /= total;
  return weights;
}

/** The first index from `first` up to `end` whose running share is above `uniform`. */
export function pick(cumulative: Float64Array, first: number, end: number, uniform: number): number {
  for (let last = end - 1; first < last;) {
    const middle = (first + last) >>> 1;
    if (uniform < cumulative[middle]) last = middle;
    else first = middle + 1;
  }
  return first;
}

/** Running shares of a model's distributions. */
export interface OutcomeTables {
  readonly outcomes: Float64Array;
  readonly initial: Float64Array;
  readonly scatter: Float64Array;
}

export function outcomeTables(mdp: Mdp): OutcomeTables {
  const { offsets } = mdp;
  const outcomes = mdp.probability.slice();
  for (let pair = 0; pair + 1 < offsets.length; pair++) {
    if (offsets[pair + 1] - offsets[pair] > 1) accumulate(outcomes, offsets[pair], offsets[pair + 1]);
  }
  return {
    outcomes,
    initial: accumulate(mdp.initial.slice(), 0, mdp.states),
    scatter: mdp.scatter ? accumulate(mdp.scatter.slice(), 0, mdp.states) : new Float64Array(),
  };
}

/** A policy written as π = (1 − δ)·usual + δ·unusual, so that most steps need no random draw. */
export interface PolicyTables {
  readonly probability: Float64Array;
  /** By state: its likeliest action. */
  readonly usual: Int32Array;
  /** 1 − δ: the least chance that any state gives its likeliest action. */
  readonly usualChance: number;
  /** By pair: running shares of the remainder. */
  readonly unusual: Float64Array;
}

export function policyTables({ states, actions, probability }: Policy): PolicyTables {
  const usual = new Int32Array(states);
  const unusual = probability.slice();
  let usualChance = 1;
  for (let s = 0; s < states; s++) {
    const first = s * actions;
    for (let a = 1; a < actions; a++) if (probability[first + a] > probability[first + usual[s]]) usual[s] = a;
    usualChance = Math.min(usualChance, probability[first + usual[s]]);
  }
  for (let s = 0; s < states; s++) {
    unusual[s * actions + usual[s]] -= usualChance;
    accumulate(unusual, s * actions, (s + 1) * actions);
  }
  return { probability, usual, usualChance, unusual };
}

/** The factor that turns the logarithm of a uniform draw into a geometric wait for an event of this chance. */
export function waitScale(chance: number): number {
  return chance > 0 ? 1 / Math.log1p(-chance) : -Infinity;
}

/** How many ordinary choices come before the next event. The half step keeps the logarithm finite and below 0. */
export function drawWait(uniform: number, scale: number): number {
  return Math.floor(Math.log(uniform + 2 ** -33) * scale);
}
