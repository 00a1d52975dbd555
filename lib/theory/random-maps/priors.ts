/**
 * Non-uniform priors (Appendix A.3). `prior[s][t]` is the chance that state s leads to t, independently for each s.
 * The appendix compares the path length L₁ under three kinds of prior with that under the uniform prior.
 */
import { copyDistribution, requireLength } from "../../mdp/distribution.ts";
import { describe, Faults, wrongShape, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { type Assumption, type Check, type Draft, makeCheck } from "../check.ts";
import { type Moments, pathMoments } from "./random-maps.ts";

/**
 * `"equal"`: all rows are the same. `"ordered"`: all rows rank the states alike. `"balanced"`: the matrix is symmetric
 * and its diagonal is at least 1/S.
 */
export type PriorKind = "equal" | "ordered" | "balanced";

/** What {@link checkPrior} returns. */
export interface PriorCheck extends Check {
  /** The prior. */
  readonly prior: readonly (readonly number[])[];
  /** L₁ under this prior: from a uniform start, or for a balanced prior from the start that makes it longest. */
  readonly path: Moments;
  /** L₁ under the uniform prior. */
  readonly uniform: Moments;
}

type Matrix = readonly (readonly number[])[];

export const MAX_PRIOR_STATES = 16;
export const priorKind: check.v.GenericSchema<PriorKind> = check.oneOf(["equal", "ordered", "balanced"]);

const ROUNDING = 1e-12;

/** The exact moments of L₁, by summing over the sets of states that a path may have visited. */
export function pathUnderPrior(prior: Matrix, start: number | "uniform"): Moments {
  const states = prior.length;
  const reached = new Float64Array(states << states);
  for (let s = 0; s < states; s++) reached[(1 << s) * states + s] = start === "uniform" ? 1 / states : +(s === start);
  let mean = 0;
  let square = 0;
  for (let visited = 1; visited < 1 << states; visited++) {
    let size = 0;
    let total = 0;
    for (let rest = visited; rest; rest &= rest - 1, size++) {
      const s = 31 - Math.clz32(rest & -rest);
      const chance = reached[visited * states + s];
      const row = prior[s];
      if (chance === 0) continue;
      total += chance;
      for (let t = 0; t < states; t++) {
        if (!(visited >> t & 1)) reached[(visited | 1 << t) * states + t] += chance * row[t];
      }
    }
    mean += total;
    square += (2 * size - 1) * total;
  }
  return { mean, variance: square - mean * mean };
}

/** Whether the prior is of this kind. */
export function isOfKind(prior: Matrix, kind: PriorKind): boolean {
  const [first] = prior;
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING;
  return prior.every((row, s) =>
    row.every((chance, t) => {
      if (kind === "equal") return near(chance, first[t]);
      if (kind === "ordered") return row.every((other, u) => chance > other === first[t] > first[u]);
      return near(chance, prior[t][s]) && row[s] >= 1 / prior.length - ROUNDING;
    })
  );
}

function readPrior(prior: ArrayLike<ArrayLike<number>>, failure: string): number[][] {
  if (!check.isList(prior)) throw wrongShape(`${failure}: it is ${describe(prior)}, expected an array prior[s][t]`);
  if (prior.length < 2 || prior.length > MAX_PRIOR_STATES) {
    throw wrongValue(`${failure}: it has ${prior.length} states, expected 2 to ${MAX_PRIOR_STATES}`);
  }
  const faults = new Faults();
  const rows = Array.from(prior, (given, s) => {
    requireLength(given, prior.length, `row ${s}`, failure);
    const row = new Float64Array(prior.length);
    copyDistribution(given, row, `row ${s}`, faults);
    return [...row];
  });
  faults.throwIfAny(failure);
  return rows;
}

const KINDS: Record<PriorKind, { result: string; statement: string }> = {
  equal: { result: "Priors with equal rows", statement: "all rows are equal" },
  ordered: { result: "Priors with rows ordered alike", statement: "all rows rank the states alike" },
  balanced: { result: "Balanced priors, for small S", statement: "symmetric, with a diagonal of at least 1/S" },
};

/**
 * Checks what the appendix says of priors of one kind, exactly, for up to 16 states.
 *
 * @example The claim for rows ordered alike fails with two states
 * ```ts
 * import { checkPrior } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { path, uniform } = checkPrior([[0.625, 0.375], [0.875, 0.125]], { kind: "ordered" });
 * assertEquals([path.mean, uniform.mean], [1.625, 1.5]);
 * ```
 */
export function checkPrior(prior: ArrayLike<ArrayLike<number>>, options: { kind: PriorKind }): PriorCheck {
  const failure = "Cannot check the prior";
  const { kind } = check.parseOptions({ kind: priorKind }, options, failure);
  const rows = readPrior(prior, failure);
  const uniform = pathMoments(rows.length);
  const { result, statement } = KINDS[kind];
  const path = kind === "balanced"
    ? rows.map((_, start) => pathUnderPrior(rows, start)).reduce((a, b) => b.mean > a.mean ? b : a)
    : pathUnderPrior(rows, "uniform");
  const needs: Assumption[] = [{ statement, holds: isOfKind(rows, kind), detail: `S = ${rows.length}` }];
  const moments: Draft[] = [
    { result, quantity: "E(L₁), against the uniform prior", measured: path.mean, bound: uniform.mean, needs },
    { result, quantity: "Var(L₁), against the uniform prior", measured: path.variance, bound: uniform.variance, needs },
  ];
  // For equal rows the text has the uniform prior minimise both moments, where it must mean maximise.
  const bothWays = (draft: Draft): Draft[] => [{ ...draft, relation: "≥" }, { ...draft, form: "as corrected" }];
  const drafts = { equal: moments.flatMap(bothWays), ordered: moments, balanced: moments.slice(0, 1) }[kind];
  // A variance of 0 would make the reversed ratio meaningless.
  const judged = drafts.map((draft) => ({ ...draft, passOrFail: draft.relation === "≥" }));
  return makeCheck("check", judged, { prior: rows, path, uniform });
}
