/**
 * Random maps: each of S states has one successor, drawn uniformly. That is a deterministic policy under the uniform
 * prior. From a start, the path holds L₁ distinct states and ends in a cycle of C₁; all cycles together hold C states.
 *
 * Pr(L₁ = k) = (k/S) ∏_{i<k} (1 − i/S). Given L₁, the cycle's length is uniform on 1 … L₁. C has the law of L₁.
 */
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import type { Random, Seed } from "../../support/random.ts";

/** An exact mean and variance. */
export interface Moments {
  /** The mean. */
  readonly mean: number;
  /** The variance. */
  readonly variance: number;
}

/** The sizes at which to check a result about random maps. */
export interface SizeOptions {
  /** The values of S, each at most 10⁷. Default 10, 100, …, 10⁶. */
  sizes?: readonly number[];
  /** Default 1. */
  seed?: Seed;
}

const sizeList = v.pipe(
  v.array(check.wholeNumber(2, 1e7), "an array of sizes"),
  v.minLength(1, "at least one size"),
);

export const sizeEntries = {
  sizes: v.optional(sizeList, [10, 100, 1e3, 1e4, 1e5, 1e6]),
  seed: v.optional(check.seed, 1),
};

/** Calls `visit` with k and Pr(L₁ = k) for k = 1, 2, … until the chances underflow, after some 37√S terms. */
export function forEachPathLength(states: number, visit: (length: number, chance: number) => void): void {
  for (let length = 1, reached = 1; reached > 1e-300; length++) {
    visit(length, reached * length / states);
    reached *= (states - length) / states;
  }
}

/** The moments of L₁, and so of C. */
export function pathMoments(states: number): Moments {
  let mean = 0;
  let square = 0;
  forEachPathLength(states, (length, chance) => {
    mean += chance * length;
    square += chance * length * length;
  });
  return { mean, variance: square - mean * mean };
}

/** Follows `successor` from `start` until a state repeats. It is asked once for each state on the path. */
export function followPath(start: number, successor: (state: number) => number): { path: number; cycle: number } {
  const stepOf = new Map<number, number>();
  let state = start;
  while (!stepOf.has(state)) {
    stepOf.set(state, stepOf.size);
    state = successor(state);
  }
  return { path: stepOf.size, cycle: stepOf.size - stepOf.get(state)! };
}

export function randomMap(states: number, random: Random): Int32Array {
  const successor = new Int32Array(states);
  for (let s = 0; s < states; s++) successor[s] = random.below(states);
  return successor;
}

/** The states on a map's cycles: what is left when states that nothing leads to are peeled off. */
export function cyclicStates(successor: Int32Array): number[] {
  const arrivals = new Int32Array(successor.length);
  const cyclic = [];
  for (let s = 0; s < successor.length; s++) arrivals[successor[s]]++;
  for (let first = 0; first < successor.length; first++) {
    for (let s = first; arrivals[s] === 0; s = successor[s]) {
      arrivals[s] = -1;
      arrivals[successor[s]]--;
    }
  }
  for (let s = 0; s < successor.length; s++) if (arrivals[s] > 0) cyclic.push(s);
  return cyclic;
}

/** C for fresh random maps: as many as two million states in all allow, but from 20 to 2,000. */
export function sampleCyclicCounts(states: number, random: Random): number[] {
  const length = Math.min(2000, Math.max(20, Math.floor(2e6 / states)));
  return Array.from({ length }, () => cyclicStates(randomMap(states, random)).length);
}
