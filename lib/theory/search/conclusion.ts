/** What came of an inquiry, as a check like any other. */
import { type Check, type Draft, makeCheck } from "../check.ts";
import type { BoundProblem, Sides } from "./bound.ts";
import type { Inquiry } from "./inquiry.ts";
import type { Finding } from "./judge.ts";
import { gapOf } from "./reading.ts";

/** What {@link checkBound} and {@link breakBound} return. Its one claim is measured on `problem`. */
export interface BoundCheck<Extra = unknown> extends Check {
  /** The worst problem met, shrunk if it is a violation. Missing if no problem could be measured. */
  readonly problem?: BoundProblem & Extra;
  /** If `problem` was shrunk: the sides before that, in floating point. They tell how far the bound is off. */
  readonly unshrunk?: Sides;
  /** Why the verdict is what it is, in a sentence. */
  readonly reason: string;
  /** The number of problems tried. */
  readonly tried: number;
  /** How many of those missed the assumptions. */
  readonly missed: number;
  /** How many gave NaN, or were refused by a solver. */
  readonly failed: number;
  /** The sides in floating point: of each problem sampled, or of each record of the search. */
  readonly samples: readonly Sides[];
  /** Whether Stop or `signal` ended the work early. */
  readonly stopped: boolean;
}

/** A ratio is shown only if the doubt is below this share of the bound. */
const SURE_RATIO = 1e-3;

/** The numbers from which `makeCheck` reaches the finding's verdict. */
function claimOf(
  { verdict, sides, doubt }: Finding,
): Pick<Draft, keyof Sides | "tolerance" | "refutable" | "passOrFail"> {
  return {
    measured: sides.measured,
    // A share of −∞ would excuse any gap.
    bound: Math.max(sides.bound, -Number.MAX_VALUE),
    trivialBound: sides.trivialBound,
    tolerance: verdict === "holds" ? Math.max(0, gapOf(sides)) : 0,
    refutable: verdict === "violated",
    passOrFail: verdict !== "violated" && !(doubt < SURE_RATIO * sides.bound),
  };
}

function reasonFor({ verdict, obstacle }: Finding): string {
  if (verdict === "holds") return "No problem crosses the bound by more than rounding.";
  if (verdict === "violated") return "A problem crosses the bound, and exact fractions confirm it.";
  return `A problem crosses the bound in floating point, but ${obstacle}.`;
}

export function conclusion(inquiry: Inquiry<unknown>, found: Finding | undefined, stopped: boolean): BoundCheck {
  const { bound, tried, missed, failed, firstFailure, leads } = inquiry;
  const met = tried - missed;
  // A bound is not said to hold on the strength of a minority of its problems.
  const finding = found?.verdict === "holds" && failed > met / 2 ? undefined : found;
  const assumption = { statement: "Some problem meets the assumptions", holds: met > 0, detail: `${met} of ${tried}` };
  const draft = {
    result: bound.name,
    quantity: bound.name,
    needs: bound.assume ? [assumption] : [],
    ...finding ? claimOf(finding) : { measured: NaN, bound: NaN, refutable: false, passOrFail: true },
  };
  const blank = met === 0
    ? "No problem meets the assumptions."
    : `Too few problems could be measured: ${firstFailure ?? "in exact fractions none can"}.`;
  return makeCheck("bound-check", [draft], {
    ...finding && { problem: finding.problem },
    ...finding?.unshrunk && { unshrunk: finding.unshrunk },
    reason: finding ? reasonFor(finding) : blank,
    tried,
    missed,
    failed,
    samples: leads.map(({ sides }) => sides),
    stopped,
  });
}
