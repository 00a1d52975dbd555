/**
 * The remark after the corollary (Section 3.5): a fixed aggregation also separates the states of I, with a chance that
 * tends to 1, once X grows faster than |I|. This is the birthday problem, so X must outgrow |I|², which is of order S.
 * The chance is close to X/S.
 */
import { parseOptions } from "../../support/options.ts";
import { type Check, makeCheck } from "../check.ts";
import { forEachPathLength, sizeEntries } from "./random-maps.ts";
import { allowedSetSize, factorEntry } from "./small-set.ts";

/** What {@link checkFixedCells} returns. */
export interface FixedCellsCheck extends Check {
  /** For each size: the corollary's X, at most S, and the exact chance that so many equal cells separate I. */
  readonly rows: readonly { states: number; cells: number; chance: number }[];
}

/** The corollary's number of cells, K√(πS/8) ln S ⌈log₂S⌉, or S if that is less. */
export function corollaryCells(states: number, factor: number): number {
  return Math.min(states, Math.ceil(allowedSetSize(states, factor) * Math.ceil(Math.log2(states))));
}

/** The chance that the cyclic states of a random map all lie in different cells, of sizes as equal as possible. */
export function separationChance(states: number, cells: number): number {
  const small = Math.floor(states / cells);
  const large = small + 1;
  // The ways to pick k states from different cells are the coefficients of ∏(1 + size·x), which obey a recurrence.
  let previous = 1;
  let separated = 1;
  let total = 0;
  forEachPathLength(states, (k, chance) => {
    total += chance * separated;
    if (k >= cells || separated <= 0) {
      separated = 0;
      return;
    }
    const fromPrevious = small * large * (cells - k + 1) * k / (states - k + 1);
    const next = ((states - k * (small + large)) * separated + fromPrevious * previous) / (states - k);
    // Chances only fall with k; the clamp stops rounding error from growing once they are negligible.
    [previous, separated] = [separated, Math.min(separated, Math.max(0, next))];
  });
  return total;
}

/**
 * Checks whether a fixed aggregation with the corollary's number of cells separates I more surely as S grows.
 * `sizes` defaults to 10⁵, 10⁶ and 10⁷; `factor` is K, default 1.5.
 *
 * @example
 * ```ts
 * import { checkFixedCells } from "@pasa/pasa";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const [{ states, cells, chance }] = checkFixedCells({ sizes: [1e7] }).rows;
 * assertAlmostEquals(chance, cells / states, 0.005);
 * ```
 */
export function checkFixedCells(options?: { sizes?: readonly number[]; factor?: number }): FixedCellsCheck {
  const given = parseOptions({ sizes: sizeEntries.sizes, factor: factorEntry }, options, "Cannot check fixed cells");
  const sizes = options?.sizes ? given.sizes.toSorted((a, b) => a - b) : [1e5, 1e6, 1e7];
  const rows = sizes.map((states) => {
    const cells = corollaryCells(states, given.factor);
    return { states, cells, chance: separationChance(states, cells) };
  });
  const aggregated = rows.filter(({ states, cells }) => cells < states);
  const first = aggregated[0] ?? rows[0];
  const last = rows.at(-1)!;
  return makeCheck("fixed-cells-check", [{
    result: "Remark: fixed cells separate I as S grows",
    quantity: `chance at S = ${last.states}, against that at S = ${first.states}`,
    measured: last.chance,
    relation: "≥",
    bound: first.chance,
    passOrFail: true,
    needs: [{
      statement: "X < S at two sizes or more",
      holds: first.states < last.states && aggregated.length > 1,
      detail: `at ${aggregated.length} of ${rows.length}`,
    }],
  }], { rows });
}
