/** A built-in problem as plain arrays, and how to draw one. */
import { partitionFromCells } from "../../../aggregation/cells/partition.ts";
import { evaluate } from "../../../exact/evaluate.ts";
import { buildMdp } from "../../../mdp/build.ts";
import { policyFromArray } from "../../../mdp/policy.ts";
import { permutation, type Random } from "../../../support/random.ts";
import type { BoundProblem } from "../bound.ts";
import { completed } from "./family.ts";
import type { Range, Ranges } from "./ranges.ts";

/** Chances that sum to 1. */
export type Row = readonly number[];

export interface Sketch {
  readonly gamma: number;
  /** By pair, at index s·A + a. */
  readonly next: readonly Row[];
  readonly reward: readonly number[];
  /** By state. */
  readonly policy: readonly Row[];
  readonly initial: Row;
  readonly cellOf: readonly number[];
  /** Its rows are empty if there are no features. */
  readonly features: readonly (readonly number[])[];
}

export const FEATURE_RANGE: Range = [-1, 1];

export const listOf = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, i) => make(i));

export const sureRow = (length: number, target: number): Row => listOf(length, (i) => Number(i === target));

export function normalised(weights: readonly number[]): Row {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** Uniform over the distributions on the indices that are `allowed`. */
function spreadRow(length: number, random: Random, allowed: (index: number) => boolean = () => true): Row {
  return normalised(listOf(length, (i) => allowed(i) ? 1e-9 - Math.log(1 - random.next()) : 0));
}

function sparseRow(length: number, random: Random): Row {
  const targets = [random.below(length), random.below(length)];
  return spreadRow(length, random, (i) => targets.includes(i));
}

function nearlySureRow(length: number, random: Random): Row {
  const target = random.below(length);
  const slip = 10 ** (-1 - 3 * random.next());
  return spreadRow(length, random).map((chance, i) => slip * chance + (i === target ? 1 - slip : 0));
}

const UNSTRUCTURED = [spreadRow, sparseRow, nearlySureRow];

const anyOf = <T>(list: readonly T[], random: Random): T => list[random.below(list.length)];

/** How to draw the rows of one model: dense, sparse, nearly deterministic, periodic or reducible. */
function transitionsOfAnyKind(states: number, random: Random): (state: number) => Row {
  const groups = Math.min(states, 2 + random.below(Math.max(1, states - 1)));
  const groupOf = permutation(states, random).map((place) => place % groups);
  const into = (group: number): Row => spreadRow(states, random, (s) => groupOf[s] === group);
  const periodic = (s: number): Row => into((groupOf[s] + 1) % groups);
  // The first two groups are closed, and any others may lead anywhere.
  const reducible = (s: number): Row => groupOf[s] < 2 ? into(groupOf[s]) : sparseRow(states, random);
  return anyOf([...UNSTRUCTURED.map((row) => () => row(states, random)), periodic, reducible], random);
}

export function randomSketch(ranges: Ranges, random: Random): Sketch {
  const count = ([least, most]: Range): number => least + random.below(most - least + 1);
  const within = ([least, most]: Range): number => least + random.next() * (most - least);
  const states = count(ranges.states);
  const actions = count(ranges.actions);
  const cells = count([ranges.cells[0], Math.min(ranges.cells[1], states)]);
  const features = count(ranges.features);
  const rowFrom = transitionsOfAnyKind(states, random);
  const policyRow = anyOf(UNSTRUCTURED, random);
  return {
    gamma: within(ranges.gamma),
    next: listOf(states * actions, (pair) => rowFrom(Math.floor(pair / actions))),
    reward: listOf(states * actions, () => within(ranges.rewards)),
    policy: listOf(states, () => policyRow(actions, random)),
    initial: spreadRow(states, random),
    cellOf: Array.from(permutation(states, random), (place) => place < cells ? place : random.below(cells)),
    features: listOf(states, () => listOf(features, () => within(FEATURE_RANGE))),
  };
}

export function problemOfSketch({ gamma, next, reward, policy, initial, cellOf, features }: Sketch): BoundProblem {
  const actions = policy[0].length;
  const mdp = buildMdp({
    states: policy.length,
    actions,
    initial,
    outcomes: (s, a, add) => next[s * actions + a].forEach((chance, t) => add(t, chance, reward[s * actions + a])),
  });
  return completed({
    // With its criterion, a saved model keeps its γ.
    exact: evaluate(Object.assign(mdp, { criterion: { gamma } }), policyFromArray(policy)),
    partition: partitionFromCells(cellOf),
    ...features[0].length > 0 && { features },
  });
}
