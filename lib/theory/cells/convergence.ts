/**
 * The proposition on convergence (Section 3.2): with suitable ς and ϑ, the split vector ρ ends up in ρ̃, where every
 * split takes the most visited cell, and stays put for τ steps with chance 1 − ε. As printed, singletons count among
 * the cells, although they cannot be split; ρ̃ is then empty as soon as one outweighs every cell that can.
 */
import { baseLayout, Splitter } from "../../aggregation/cells/halving.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Assumption, type Check, type Draft, makeCheck } from "../check.ts";
import { budgetOf, type CellOptions, oneLongRun, requireFamily } from "../conditions.ts";
import { settlingEntries, type SettlingOptions, SplitTracker } from "./split-tracker.ts";

/** What {@link checkConvergence} returns. */
export interface ConvergenceCheck extends Check {
  /** The number of splits, X − X₀. */
  readonly splits: number;
  /** For each policy in turn. */
  readonly phases: readonly {
    /** Steps until ρ was first in ρ̃, or null if it never was. */
    settledAfter: number | null;
    /** The mean number of steps between changes of ρ in the second half, which is also the most it can be. */
    meanStay: number;
    /** The share of windows in the second half throughout which ρ was one element of ρ̃. */
    fixedShare: number;
  }[];
  /** At each change of ρ or of the policy: how many splits, from the first on, are right. */
  readonly history: readonly { step: number; phase: number; rightSplits: number }[];
}

/** Shares that differ by less are tied. */
const TIE = 1e-12;

/** Counts the splits of a vector, from the first on, that take a cell which no rival outweighs. */
function splitJudge(psi: Float64Array, positionOf: Int32Array | undefined, options: CellOptions) {
  const { partition, baseCells } = budgetOf(psi, options);
  const below = new Float64Array(psi.length + 1);
  for (let s = 0; s < psi.length; s++) below[(positionOf?.[s] ?? s) + 1] = psi[s];
  for (let position = 1; position < below.length; position++) below[position] += below[position - 1];
  const splitter = new Splitter(baseLayout(psi.length, baseCells, options.base ?? "halved"), partition.cells);
  const mass = (cell: number): number => below[splitter.to[cell]] - below[splitter.from[cell]];
  const rightSplits = (splits: Int32Array, singletonsCompete: boolean): number => {
    splitter.restart();
    for (const [k, cell] of splits.entries()) {
      for (let rival = 0; rival < splitter.count; rival++) {
        if ((singletonsCompete || splitter.canSplit(rival)) && mass(rival) > mass(cell) + TIE) return k;
      }
      splitter.split(cell);
    }
    return splits.length;
  };
  return { rightSplits, emptyAsPrinted: rightSplits(partition.splits, true) < partition.splits.length };
}

/** After a change of policy the agent may be anywhere, so every recurrent class counts. */
function sameLongRun(exact: Evaluation, phase: number): Assumption {
  if (phase === 0) return oneLongRun([exact]);
  const { length } = exact.recurrentClasses;
  return {
    statement: `policy ${phase + 1} has one ψ from every start`,
    holds: length === 1,
    detail: `classes: ${length}`,
  };
}

/**
 * Runs PASA as analysed and checks that ρ settles. Given several evaluations of one MDP, it follows their policies in
 * turn without restarting. `threshold` is ϑ, default 1e-3.
 *
 * @example
 * ```ts
 * import { buildMdp, checkConvergence, evaluate, randomPolicy } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = buildMdp({ states: 16, actions: 1, outcomes: (_s, _a, add) => add(11, 1) });
 * const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 });
 * const { phases } = await checkConvergence(exact, { cells: 5, baseCells: 1, steps: 100_000 });
 * assertEquals(phases[0].fixedShare, 1);
 * ```
 */
export async function checkConvergence(
  exact: Evaluation | readonly Evaluation[],
  options?: SettlingOptions & { threshold?: number },
): Promise<ConvergenceCheck> {
  const failure = "Cannot check convergence";
  const sequence = [exact].flat();
  requireFamily(sequence, failure);
  const { mdp } = sequence[0];
  if (sequence.some((each) => each.mdp !== mdp)) throw wrongValue(`${failure}: the policies are not all on one MDP`);
  const entries = { ...settlingEntries, threshold: v.optional(check.probability, 1e-3) };
  const given = check.parseOptions(entries, options, failure);
  const { steps } = given;
  const tracker = new SplitTracker(mdp, given, 0, failure);
  const phases = [];
  const history = [];
  const drafts: Draft[] = [];
  let splits = 0;
  for (const [phase, each] of sequence.entries()) {
    const { rightSplits, emptyAsPrinted } = splitJudge(each.stationary, tracker.positionOf, given);
    const stays = await tracker.follow(each.policy);
    const counts = stays.map((stay) => rightSplits(stay.splits, false));
    splits = stays[0].splits.length;
    const right = stays.filter((_, i) => counts[i] === splits);
    const fixedShare = tracker.fixedShare(right);
    const meanStay = steps / 2 / stays.filter(({ to }) => to > steps / 2).length;
    phases.push({ settledAfter: right[0]?.from ?? null, meanStay, fixedShare });
    for (const [i, { from }] of stays.entries()) {
      history.push({ step: phase * steps + from, phase, rightSplits: counts[i] });
    }
    const common = {
      result: "PASA converges",
      quantity: `share of windows with ρ fixed in ρ̃${sequence.length > 1 ? `, policy ${phase + 1}` : ""}`,
      relation: "≥" as const,
      bound: 1 - given.risk,
      passOrFail: true,
      needs: [sameLongRun(each, phase)],
    };
    drafts.push(
      { ...common, measured: emptyAsPrinted ? 0 : fixedShare, refutable: emptyAsPrinted },
      { ...common, measured: fixedShare, refutable: false, form: "as corrected" },
    );
  }
  history.push({ ...history.at(-1)!, step: sequence.length * steps });
  return makeCheck("convergence-check", drafts, { splits, phases, history });
}
