/** Makes a violation as simple as it can be while it stays a clear one. */
import { lazy } from "../../support/lazy.ts";
import type { Random } from "../../support/random.ts";
import { doubtOf } from "./doubt.ts";
import { Inquiry, type Lead } from "./inquiry.ts";
import { hasSides, heightOf, readAltered } from "./reading.ts";
import type { Watch } from "./watch.ts";

/** Half of a violation's height may be given up, and all that is above this, which is a ratio of 1.1. */
const CLEAR_HEIGHT = 0.1 / 2.1;
const MOST_EDITS = 5000;
const STEPS_WITH_FEWER_STATES = 1000;

const complexityOf = (point: unknown): number => JSON.stringify(point).length;

export async function shrink<Point>(
  { bound, family }: Inquiry<Point>,
  violation: Lead<Point>,
  random: Random,
  watch: Watch,
): Promise<Lead<Point>> {
  const leastHeight = Math.min(heightOf(violation.sides) / 2, CLEAR_HEIGHT);
  let simplest = violation;
  let editsLeft = MOST_EDITS;

  function adopt(point: Point): boolean {
    const problem = lazy(() => family.problemAt(point));
    const sides = readAltered(bound, problem);
    if (!hasSides(sides) || heightOf(sides) < leastHeight) return false;
    if (heightOf(sides, doubtOf(bound, problem(), sides, 2)) < leastHeight) return false;
    simplest = { point, sides };
    return true;
  }

  async function applyEdits(): Promise<void> {
    const before = simplest;
    for (const edit of family.edits(simplest.point)) {
      if (editsLeft === 0 || !await watch.goesOn()) return;
      const edited = edit(simplest.point);
      if (complexityOf(edited) >= complexityOf(simplest.point)) continue;
      editsLeft--;
      adopt(edited);
    }
    if (simplest !== before) await applyEdits();
  }

  /** A finely tuned violation survives the loss of no state, though one with fewer may exist. */
  async function searchAfresh(): Promise<void> {
    for (const smaller of family.smaller(simplest.point)) {
      let last: Point | undefined;
      for (const best of new Inquiry(bound, smaller, readAltered).search(1, STEPS_WITH_FEWER_STATES, random)) {
        last = best;
        if (!await watch.goesOn()) return;
      }
      if (adopt(last!)) return await applyEdits();
    }
  }

  await applyEdits();
  await searchAfresh();
  return simplest;
}
