/** Decides what the leads of an inquiry show. Only a gap that survives nudges and exact fractions is a violation. */
import type { Random } from "../../support/random.ts";
import type { BoundProblem, Sides } from "./bound.ts";
import { doubtOf, isRounding, SAFETY } from "./doubt.ts";
import type { Inquiry, Lead } from "./inquiry.ts";
import { crosses, gapOf, hasSides, heightOf, readAltered } from "./reading.ts";
import { shrink } from "./shrink.ts";
import type { Watch } from "./watch.ts";

/** What one problem shows. */
export interface Finding {
  readonly verdict: "holds" | "violated" | "inconclusive";
  readonly problem: BoundProblem;
  readonly sides: Sides;
  readonly doubt: number;
  /** Why it is inconclusive. */
  readonly reason?: string;
}

const NUDGES = 16;
/** Shrinking and exact fractions are slow, so only this many leads may come to nothing by each. */
const PATIENCE = { shrinks: 3, inconclusive: 10 };

/** Undefined if, worked out exactly, the problem misses the assumptions or gives 0/0. */
async function confirm<Point>({ bound }: Inquiry<Point>, suspect: Finding): Promise<Finding | undefined> {
  const { problem } = suspect;
  const { inFractions } = await import("../fractions/fraction-problem.ts");
  const sides = readAltered(bound, () => inFractions(problem));
  if ("missed" in sides) return undefined;
  if (!hasSides(sides)) {
    return sides.isNaN ? undefined : { ...suspect, reason: `exact fractions fail: ${sides.failure}` };
  }
  if (!crosses(sides) || isRounding(sides, suspect.doubt, problem)) return { ...suspect, sides, verdict: "holds" };
  const doubt = suspect.doubt + SAFETY * Math.abs(gapOf(sides) - gapOf(suspect.sides));
  if (gapOf(sides) > doubt) return { problem, sides, doubt, verdict: "violated" };
  const reason = "the gap changes too much when the problem is nudged, as at a tie, an infinity or a near singularity";
  return { ...suspect, sides, reason };
}

/** What floating point alone can say: a lead holds, or is inconclusive so far. */
function screen<Point>({ bound, family }: Inquiry<Point>, { point, sides }: Lead<Point>): Finding {
  const problem = family.problemAt(point);
  const isKept = (doubt: number): boolean => !crosses(sides) || isRounding(sides, doubt, problem);
  // One nudge clears most leads, of which there may be thousands.
  const quick = doubtOf(bound, problem, sides, 1);
  const doubt = isKept(quick) ? quick : doubtOf(bound, problem, sides, NUDGES);
  return { problem, sides, doubt, verdict: isKept(doubt) ? "holds" : "inconclusive" };
}

const sureHeight = ({ sides, doubt }: Finding): number => heightOf(sides, doubt);

/** The gravest finding, and the highest among those that hold. Undefined if there is none. */
export async function judge<Point>(
  inquiry: Inquiry<Point>,
  random: Random,
  watch: Watch,
): Promise<Finding | undefined> {
  const leads = inquiry.leads.toSorted((a, b) => heightOf(b.sides) - heightOf(a.sides));
  const unsettled: Finding[] = [];
  let closest: Finding | undefined;
  let shrinks = 0;
  for (const [rank, lead] of leads.entries()) {
    if (!crosses(lead.sides) && closest && heightOf(lead.sides) <= Math.max(sureHeight(closest), -1)) break;
    let finding: Finding | undefined = screen(inquiry, lead);
    const isLast = !await watch.goesOn() && rank >= PATIENCE.inconclusive;
    if (finding.verdict === "inconclusive") {
      if (sureHeight(finding) > 0 && shrinks++ < PATIENCE.shrinks) {
        const simplest = await shrink(inquiry, lead, random, watch);
        const shrunk = simplest === lead ? undefined : await confirm(inquiry, screen(inquiry, simplest));
        if (shrunk?.verdict === "violated") return shrunk;
      }
      finding = await confirm(inquiry, finding);
    }
    if (finding?.verdict === "violated") return finding;
    if (finding?.verdict === "inconclusive") unsettled.push(finding);
    else if (finding && (!closest || sureHeight(finding) > sureHeight(closest))) closest = finding;
    if (isLast && finding && crosses(lead.sides)) {
      unsettled.push({ ...finding, verdict: "inconclusive", reason: "it was stopped with crossings left to examine" });
    }
    if (isLast || unsettled.length >= PATIENCE.inconclusive) break;
  }
  return unsettled[0] ?? closest;
}
