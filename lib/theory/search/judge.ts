/** Decides what the leads of an inquiry show. Only a gap that survives nudges and exact fractions is a violation. */
import type { Random } from "../../support/random.ts";
import type { Bound, BoundProblem, Sides } from "./bound.ts";
import { doubtOf, isWithinRounding, SAFETY } from "./doubt.ts";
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
  /** The sides of the problem that it was shrunk from. */
  readonly unshrunk?: Sides;
  /** Why it could not be confirmed. */
  readonly obstacle?: string;
}

const NUDGES = 16;
/** Shrinking and exact fractions are slow, so each may come to nothing only so often. */
const PATIENCE = { shrinks: 3, inconclusive: 3 };
const LEADS_AFTER_STOP = 20;

const sureHeight = ({ sides, doubt }: Finding): number => heightOf(sides, doubt);

/** What floating point alone can say: the lead holds, or is inconclusive so far. */
function screen<Point>({ bound, family }: Inquiry<Point>, { point, sides }: Lead<Point>): Finding {
  const problem = family.problemAt(point);
  // One nudge clears most leads, of which there may be thousands.
  const quick = doubtOf(bound, problem, sides, 1);
  const doubt = isWithinRounding(sides, quick, problem) ? quick : doubtOf(bound, problem, sides, NUDGES);
  return { problem, sides, doubt, verdict: isWithinRounding(sides, doubt, problem) ? "holds" : "inconclusive" };
}

/** Undefined if, worked out exactly, the problem misses the assumptions or gives 0/0. */
async function confirm(bound: Bound, suspect: Finding): Promise<Finding | undefined> {
  const { problem } = suspect;
  const { inFractions } = await import("../fractions/fraction-problem.ts");
  const sides = readAltered(bound, () => inFractions(problem));
  if ("missed" in sides || "isNaN" in sides) return undefined;
  if (!hasSides(sides)) return { ...suspect, obstacle: `exact fractions fail: ${sides.failure}` };
  if (isWithinRounding(sides, suspect.doubt, problem)) return { ...suspect, sides, verdict: "holds" };
  const doubt = suspect.doubt + SAFETY * Math.abs(gapOf(sides) - gapOf(suspect.sides));
  if (gapOf(sides) > doubt) return { problem, sides, doubt, verdict: "violated" };
  return {
    ...suspect,
    sides,
    obstacle: "not steadily when it is nudged, as at a tie, an infinity or the edge of an assumption",
  };
}

/** A violation; or else a lead that could not be settled; or else the closest that holds, if there is one. */
export async function judge<Point>(
  inquiry: Inquiry<Point>,
  random: Random,
  watch: Watch,
): Promise<Finding | undefined> {
  let shrinks = 0;

  async function examine(lead: Lead<Point>): Promise<Finding | undefined> {
    const suspect = screen(inquiry, lead);
    if (suspect.verdict === "holds") return suspect;
    const mayShrink = sureHeight(suspect) > 0 && shrinks++ < PATIENCE.shrinks;
    const simplest = mayShrink ? await shrink(inquiry, lead, random, watch) : lead;
    const shrunk = simplest === lead ? undefined : await confirm(inquiry.bound, screen(inquiry, simplest));
    return shrunk?.verdict === "violated" ? { ...shrunk, unshrunk: lead.sides } : await confirm(inquiry.bound, suspect);
  }

  const leads = inquiry.leads.toSorted((a, b) => heightOf(b.sides) - heightOf(a.sides));
  const unsettled: Finding[] = [];
  let closest: Finding | undefined;
  for (const [rank, lead] of leads.entries()) {
    if (closest && !crosses(lead.sides) && heightOf(lead.sides) <= sureHeight(closest)) break;
    if (!await watch.goesOn() && rank >= LEADS_AFTER_STOP) {
      const skipped = screen(inquiry, lead);
      if (skipped.verdict === "inconclusive") unsettled.push({ ...skipped, obstacle: "Stop came before its turn" });
      break;
    }
    const finding = await examine(lead);
    if (finding?.verdict === "violated") return finding;
    if (finding?.verdict === "inconclusive") unsettled.push(finding);
    else if (finding && (!closest || sureHeight(finding) > sureHeight(closest))) closest = finding;
    if (unsettled.length === PATIENCE.inconclusive) break;
  }
  return unsettled[0] ?? closest;
}
