/** The conditions that several results share, and the options that describe PASA's cells. */
import { baseLayout, splitDepth } from "../aggregation/cells/halving.ts";
import { orderSchema } from "../aggregation/cells/order.ts";
import { cellSizes, type Partition } from "../aggregation/cells/partition.ts";
import { pasaLimit, type PasaLimitOptions, type SplitPartition } from "../aggregation/pasa/limit.ts";
import { pasaEntries } from "../aggregation/pasa/settings.ts";
import type { Evaluation } from "../exact/evaluate.ts";
import { isMdp } from "../mdp/mdp.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { type Assumption, brief } from "./check.ts";

/** PASA's cells: X, X₀ and the order of the states, as `pasaLimit` takes them. */
export type CellOptions = Omit<PasaLimitOptions, "merge">;

export const cellEntries = {
  cells: pasaEntries.cells,
  baseCells: pasaEntries.baseCells,
  base: pasaEntries.base,
  order: v.optional(orderSchema),
  seed: v.optional(check.seed),
};

/** PASA's limit, with what the conditions on X need to know. */
export interface Budget {
  readonly partition: SplitPartition;
  readonly baseCells: number;
  /** ⌈log₂⌉ of the largest base cell: the most splits that one state needs. */
  readonly depth: number;
}

export function budgetOf(psi: ArrayLike<number>, { cells, baseCells, base, order, seed }: CellOptions): Budget {
  const partition = pasaLimit(psi, { cells, baseCells, base, order, seed });
  const count = partition.cells - partition.splits.length;
  return { partition, baseCells: count, depth: splitDepth(baseLayout(psi.length, count, base ?? "halved")) };
}

/** The printed condition on X, and the one that counts the X − X₀ splits that PASA really makes. */
export function cellConditions(budget: Budget, size: number): { printed: Assumption; corrected: Assumption } {
  const { partition: { states, cells }, baseCells, depth } = budget;
  const printed = size * Math.ceil(Math.log2(states));
  return {
    printed: { statement: "X ≥ |I|⌈log₂S⌉", holds: cells >= printed, detail: `${cells} against ${printed}` },
    corrected: {
      statement: "X − X₀ ≥ |I|⌈log₂(largest base cell)⌉, or X = S",
      holds: cells - baseCells >= size * depth || cells === states,
      detail: `${cells - baseCells} against ${size * depth}`,
    },
  };
}

/** Strictly above, by more than rounding. */
function exceeds(share: number, other: number): boolean {
  return share > other * (1 + 1e-9);
}

export function dominance(psi: ArrayLike<number>, set: readonly number[], outside: number): Assumption {
  const least = set.reduce((low, s) => Math.min(low, psi[s]), Infinity);
  const detail = set.length ? `${brief(least)} against ${brief(outside)}` : "I is empty";
  return { statement: "min ψ over I > 1 − h", holds: exceeds(least, outside), detail };
}

/** With several classes in reach, ψ is an average over runs and describes none of them. */
export function oneLongRun(family: readonly Evaluation[]): Assumption {
  const most = family.reduce(
    (count, exact) => Math.max(count, exact.recurrentClasses.filter(({ probability }) => probability > 0).length),
    0,
  );
  return { statement: "every run has the same ψ", holds: most === 1, detail: `recurrent classes in reach: ${most}` };
}

/** The states from most to least visited; ties go by number. */
export function byVisits(psi: ArrayLike<number>): number[] {
  return Array.from(psi, (_, s) => s).sort((a, b) => psi[b] - psi[a]);
}

/**
 * Every non-empty set with min ψ > 1 − h, smallest first. Each state of such a set outweighs each other state, so only
 * the most visited states can form one.
 */
export function dominantSets(psi: ArrayLike<number>): number[][] {
  const ranked = byVisits(psi);
  const sets = [];
  for (let size = ranked.length, rest = 0; size > 0; rest += psi[ranked[--size]]) {
    if (exceeds(psi[ranked[size - 1]], rest)) sets.push(ranked.slice(0, size));
  }
  return sets.reverse();
}

/** Among the dominant sets for which X meets both conditions, and the empty set, the one of least `cost`. */
export function bestSet(psi: ArrayLike<number>, budget: Budget, cost: (set: number[]) => number): number[] {
  const affordable = dominantSets(psi).filter((set) =>
    Object.values(cellConditions(budget, set.length)).every(({ holds }) => holds)
  );
  const candidates = [...affordable, []].map((set) => ({ set, cost: cost(set) }));
  return candidates.reduce((best, other) => other.cost < best.cost ? other : best).set;
}

/** How many of these states are alone in their cell. */
export function countIsolated(partition: Partition, set: readonly number[]): number {
  const sizes = cellSizes(partition);
  return set.filter((s) => sizes[partition.cellOf[s]] === 1).length;
}

/** A user's set of states, checked. */
export function readSet(given: ArrayLike<number>, states: number, name: string, failure: string): number[] {
  const seen = new Set<number>();
  for (const state of Array.from(given)) {
    if (!Number.isInteger(state) || state < 0 || state >= states || seen.has(state)) {
      const fault = seen.has(state) ? `${state} twice` : describe(state);
      throw wrongValue(`${failure}: ${name} lists ${fault}, expected distinct whole numbers from 0 to ${states - 1}`);
    }
    seen.add(state);
  }
  return [...seen];
}

/** Throws unless `value` is what `evaluate` returns. */
export function requireAnyEvaluation(value: unknown, failure: string): asserts value is Evaluation {
  if (!isMdp((value as Evaluation | null)?.mdp) || typeof (value as Evaluation).limit !== "function") {
    throw wrongShape(`${failure}: the problem is ${describe(value)}, expected what evaluate(mdp, policy, …) returns`);
  }
  if ("horizon" in (value as Evaluation)) throw wrongShape(`${failure}: the evaluation has a horizon, expected none`);
}

/** The paper's results are for discounted reward. */
export function requireEvaluation(value: unknown, failure: string): asserts value is Evaluation {
  requireAnyEvaluation(value, failure);
  if (value.gamma === 1) throw wrongValue(`${failure}: gamma is 1, expected below 1, as the paper assumes`);
}

/** Throws unless `family` is a list of evaluations with the same states, actions and discount. */
export function requireFamily(family: readonly Evaluation[], failure: string): void {
  if (!Array.isArray(family) || family.length === 0) {
    throw wrongShape(`${failure}: the family is ${describe(family)}, expected an array of evaluations`);
  }
  const shape = ({ mdp, gamma }: Evaluation): string => `S = ${mdp.states}, A = ${mdp.actions}, γ = ${gamma}`;
  family.forEach((member, i) => {
    requireEvaluation(member, failure);
    if (shape(member) === shape(family[0])) return;
    throw wrongValue(`${failure}: member ${i} has ${shape(member)}, expected ${shape(family[0])} like member 0`);
  });
}
