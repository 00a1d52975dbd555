/** The shape that every check of a result shares: assumptions, claims and verdicts. */
import { describe, wrongShape } from "../support/errors.ts";
import { finiteNumber, parseValue } from "../support/options.ts";
import { type Kind, showable } from "../support/showable.ts";

/** `"inconclusive"`: the result promises only that suitable settings exist, and the ones tried fell short. */
export type ClaimVerdict = "holds" | "violated" | "assumptions not met" | "inconclusive";

/** Which wording of a result a claim tests. */
export type ClaimForm = "as printed" | "in the proof" | "as corrected";

/** One condition of a result. */
export interface Assumption {
  /** The condition. */
  readonly statement: string;
  /** Whether this problem meets it. */
  readonly holds: boolean;
  /** The numbers behind the answer. */
  readonly detail: string;
}

/** One inequality of a result, measured. */
export interface Claim {
  /** The result that it belongs to. */
  readonly result: string;
  /** What is measured. */
  readonly quantity: string;
  /** Which wording gives the bound. */
  readonly form: ClaimForm;
  /** The measured value. */
  readonly measured: number;
  /** How the measured value should compare with the bound. */
  readonly relation: "≤" | "≥";
  /** The bound. */
  readonly bound: number;
  /** The bound that can be had without the result, such as 1 for a chance. Null if none is known. */
  readonly trivialBound: number | null;
  /** Whether the bound is no better than that one, so that meeting it is no evidence for the result. */
  readonly trivial: boolean;
  /** The room left; negative if the bound is crossed. */
  readonly slack: number;
  /** Measured over bound, or its inverse for a lower bound, so above 1 is a violation. Null where no ratio applies. */
  readonly tightness: number | null;
  /** How far the bound may be crossed through rounding or sampling error. */
  readonly tolerance: number;
  /** The assumptions that this claim needs and the problem does not meet. */
  readonly unmet: readonly string[];
  /** Whether crossing the bound refutes the result. */
  readonly refutable: boolean;
  /** The outcome. */
  readonly verdict: ClaimVerdict;
}

/** A result of the paper, measured on one problem. It shows as tables when it ends a notebook cell. */
export interface Check {
  /** Each condition of the result. */
  readonly assumptions: readonly Assumption[];
  /** Whether all of them hold, those added by a correction included. */
  readonly assumptionsHold: boolean;
  /** Each inequality, in each of its wordings. */
  readonly claims: readonly Claim[];
}

/** A claim before it is judged. */
export interface Draft extends Pick<Claim, "result" | "quantity" | "measured" | "bound"> {
  form?: ClaimForm;
  relation?: Claim["relation"];
  trivialBound?: number | null;
  tolerance?: number;
  refutable?: boolean;
  needs?: readonly Assumption[];
  /** Set for a pass-or-fail test, whose ratio says nothing about how sharp the result is. */
  passOrFail?: boolean;
}

const RELATIVE_ROUNDING = 1e-9;

function judge(draft: Draft, unmet: readonly string[]): Claim {
  const { result, quantity, measured, bound, form = "as printed", relation = "≤" } = draft;
  const { trivialBound = null, tolerance = 0, refutable = true } = draft;
  const [small, large] = relation === "≤" ? [measured, bound] : [bound, measured];
  const slack = large - small;
  const kept = slack >= -tolerance - RELATIVE_ROUNDING * Math.abs(bound);
  const verdict = unmet.length ? "assumptions not met" : kept ? "holds" : refutable ? "violated" : "inconclusive";
  const tightness = draft.passOrFail || large <= tolerance ? null : small / large;
  const trivial = trivialBound !== null && (relation === "≤" ? bound >= trivialBound : bound <= trivialBound);
  const stated = { result, quantity, form, measured, relation, bound };
  return { ...stated, trivialBound, trivial, slack, tightness, tolerance, unmet, refutable, verdict };
}

/** A claim does not record this, but shows it by lacking a ratio that it could have. */
function isPassOrFail(claim: Claim): boolean {
  return claim.tightness === null && judge(claim, []).tightness !== null;
}

/** Judges the drafts. The assumptions are those that any of them needs; `kind` picks the notebook view. */
export function makeCheck<Details extends object>(
  kind: Kind,
  drafts: readonly Draft[],
  details: Details,
): Check & Details {
  const assumptions = [...new Set(drafts.flatMap((draft) => draft.needs ?? []))];
  const claims = drafts.map((draft) =>
    judge(draft, (draft.needs ?? []).filter(({ holds }) => !holds).map(({ statement }) => statement))
  );
  return showable({ assumptionsHold: assumptions.every(({ holds }) => holds), ...details, assumptions, claims }, kind);
}

/** A number short enough for an assumption's detail. */
export function brief(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}

/** Throws unless `value` is a check. */
export function requireCheck(value: unknown, failure: string): asserts value is Check {
  if (!Array.isArray((value as Check | null)?.claims)) {
    throw wrongShape(`${failure}: the check is ${describe(value)}, expected one such as checkErrorBounds returns`);
  }
}

/**
 * Judges a check's measurements against other bounds: a conjecture of your own, or a deliberately wrong one.
 *
 * @example
 * ```ts
 * import { checkCyclicStates, withBounds } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const tooTight = withBounds(checkCyclicStates({ sizes: [100] }), (claim) => claim.bound / 100);
 * assertEquals(tooTight.claims[0].verdict, "violated");
 * ```
 */
export function withBounds(check: Check, boundOf: (claim: Claim) => number): Check {
  const failure = "Cannot replace the bounds";
  requireCheck(check, failure);
  if (typeof boundOf !== "function") {
    throw wrongShape(`${failure}: the new bound is ${describe(boundOf)}, expected a function of a claim`);
  }
  const claims = check.claims.map((claim) => {
    const bound = parseValue(finiteNumber, "the new bound", boundOf(claim), failure);
    return judge({ ...claim, bound, passOrFail: isPassOrFail(claim) }, claim.unmet);
  });
  return showable({ assumptionsHold: check.assumptionsHold, assumptions: check.assumptions, claims }, "check");
}
