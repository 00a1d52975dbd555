/**
 * The proposition for a family (Section 3.2): one choice of ς, ϑ ≤ φ + ε₂ and T serves every member, in that ρ becomes
 * fixed with each state of Y = {s in I : ψ > 2ϑ} in a cell of its own. An infinite family must also mix uniformly
 * fast; a list of evaluations always does.
 */
import { baseLayout, Splitter } from "../../aggregation/cells/halving.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Check, makeCheck } from "../check.ts";
import { budgetOf, cellConditions, countIsolated, oneLongRun, requireFamily } from "../conditions.ts";
import { familyEntries, type FamilySetOptions, familySets } from "../family.ts";
import { setTerms } from "../terms.ts";
import { settlingEntries, type SettlingOptions, SplitTracker } from "./split-tracker.ts";

/** What {@link checkFamilySingletons} takes. */
export interface FamilySingletonsOptions extends SettlingOptions, FamilySetOptions {
  /** ε₂; PASA runs with ϑ = φ + ε₂. Default 0.005. */
  margin?: number;
}

/** What {@link checkFamilySingletons} returns. */
export interface FamilySingletonsCheck extends Check {
  /** φ, the most time that any member spends outside its I. */
  readonly outside: number;
  /** ϑ. */
  readonly threshold: number;
  /** For each member: Y, and the share of windows throughout which ρ was fixed with Y isolated. */
  readonly members: readonly { promised: readonly number[]; fixedShare: number }[];
}

function isolates(splitter: Splitter, splits: Int32Array, positions: readonly number[]): boolean {
  splitter.restart();
  for (const cell of splits) splitter.split(cell);
  const alone = new Set(splitter.from.filter((_, cell) => !splitter.canSplit(cell)));
  return positions.every((position) => alone.has(position));
}

/**
 * Runs PASA as analysed on every member, with one set of parameters, and checks which states get their own cells.
 *
 * @example
 * ```ts
 * import { buildMdp, checkFamilySingletons, evaluate, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const family = [2, 11].map((end) => buildMdp({ states: 16, actions: 1, outcomes: (_s, _a, add) => add(end, 1) }))
 *   .map((mdp) => evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 }));
 * const { members } = await checkFamilySingletons(family, { size: 1, cells: 5, baseCells: 1, steps: 100_000 });
 * assertEquals(members, [{ promised: [2], fixedShare: 1 }, { promised: [11], fixedShare: 1 }]);
 * ```
 */
export async function checkFamilySingletons(
  family: readonly Evaluation[],
  options: FamilySingletonsOptions,
): Promise<FamilySingletonsCheck> {
  const failure = "Cannot check the family's singletons";
  requireFamily(family, failure);
  const entries = { ...settlingEntries, ...familyEntries, margin: v.optional(check.positiveNumber, 0.005) };
  const given = check.parseOptions(entries, options, failure);
  const sets = familySets(family, given, failure);
  const outside = family.reduce((most, exact, i) => Math.max(most, setTerms(exact, sets[i]).outside), 0);
  const threshold = Math.min(1, outside + given.margin);
  const budget = budgetOf(family[0].stationary, given);
  const { states, cells } = budget.partition;
  const members = [];
  const splitter = new Splitter(baseLayout(states, budget.baseCells, given.base ?? "halved"), cells);
  let impossible = false;
  for (const [i, { mdp, policy, stationary }] of family.entries()) {
    const promised = sets[i].filter((s) => stationary[s] > 2 * threshold);
    const tracker = new SplitTracker(mdp, { ...given, threshold }, i, failure);
    const positions = promised.map((s) => tracker.positionOf?.[s] ?? s);
    const stays = (await tracker.follow(policy)).filter(({ splits }) => isolates(splitter, splits, positions));
    members.push({ promised, fixedShare: tracker.fixedShare(stays) });
    // If splitting towards Y alone cannot isolate it, no choice of parameters can.
    const onlyPromised = new Float64Array(states);
    for (const s of promised) onlyPromised[s] = 1;
    impossible ||= countIsolated(budgetOf(onlyPromised, given).partition, promised) < promised.length;
  }
  const { printed, corrected } = cellConditions(budget, sets[0].length);
  const longRun = oneLongRun(family);
  const common = {
    result: "One set of parameters serves a family",
    quantity: "share of windows with ρ fixed and Y isolated, worst member",
    measured: members.reduce((least, { fixedShare }) => Math.min(least, fixedShare), 1),
    relation: "≥" as const,
    bound: 1 - given.risk,
    refutable: impossible,
    passOrFail: true,
  };
  return makeCheck("family-singletons-check", [
    { ...common, needs: [longRun, printed] },
    { ...common, needs: [longRun, corrected], form: "as corrected" },
  ], { outside, threshold, members });
}
