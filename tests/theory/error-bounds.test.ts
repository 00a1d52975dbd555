import { assert, assertAlmostEquals, assertEquals, assertFalse, assertLessOrEqual, assertThrows } from "@std/assert";
import {
  approachLimit,
  checkErrorBounds,
  checkFamilyBounds,
  checkNaiveBound,
  evaluate,
  fewestCells,
  mdpFromArrays,
  policyFromArray,
} from "../../mod.ts";
import { chain, mixedProblem, touring, verdicts } from "./problems.ts";

Deno.test("the terms and bounds of a two-state problem equal those worked out by hand", () => {
  const mdp = mdpFromArrays({
    P: [[[1, 0], [1, 0]], [[0.75, 0.25], [0.875, 0.125]]],
    R: [[1, -2], [0, 0]],
    rewardVariance: [[0, 0], [0, 3]],
  });
  const exact = evaluate(mdp, policyFromArray([[0.5, 0.5], [1, 0]]), { gamma: 0.5 });
  const check = checkErrorBounds(exact, { states: [0], cells: 2, baseCells: 1 });
  assertEquals([check.deltaP, check.deltaR, check.deltaPolicy, check.deltaSet, check.rewardMax], [.25, 3, .5, .125, 2]);
  assertAlmostEquals(check.h, 8 / 9);
  assertAlmostEquals(check.bounds.mse, (2 / 9 + 1 / 8 + 1 / 128 + 1 / 256) * 32);
  assertAlmostEquals(check.proofBound, (4 / 9 + 1 / 4 + 7 / 576 + 49 / 10368) * 16);
  assertAlmostEquals(check.correctedBounds.mse, 64 * (1 / 9 + (1 / 8 + 7 / 8 / 81) / 4));
  assertAlmostEquals(check.bounds.bellman, 64 / 9);
  assertAlmostEquals(check.bounds.td, (4 / 9 + (1 + 3 / 4 - 27 / 64) / 4) * 16 + 3);
  assert(check.assumptionsHold);
});

Deno.test("the corrected bounds hold on random problems, with any weights on taken actions", () => {
  let informative = 0;
  for (let seed = 0; seed < 150; seed++) {
    const actionWeights = seed % 2 ? Array.from({ length: 32 }, (_, pair) => pair % 2) : undefined;
    const check = checkErrorBounds(mixedProblem(16, seed), { cells: 9, baseCells: 4, actionWeights });
    assert(check.assumptionsHold);
    for (const claim of check.claims) if (claim.form === "as corrected") assertEquals(claim.verdict, "holds");
    assertLessOrEqual(check.proofBound, check.bounds.mse);
    assertLessOrEqual(check.correctedBounds.mse, 2 * check.bounds.mse);
    if (check.states.length > 0) informative++;
  }
  assert(informative > 50);
});

Deno.test("the best set is as good as the best of all subsets", () => {
  for (let seed = 0; seed < 4; seed++) {
    const exact = mixedProblem(8, seed);
    const cells = { cells: 7, baseCells: 2 };
    const subsets = Array.from({ length: 256 }, (_, bits) => [0, 1, 2, 3, 4, 5, 6, 7].filter((s) => bits >> s & 1));
    const allowed = subsets.map((states) => checkErrorBounds(exact, { ...cells, states })).filter((c) =>
      c.assumptionsHold
    );
    const least = Math.min(...allowed.map((check) => check.correctedBounds.mse));
    assertAlmostEquals(checkErrorBounds(exact, cells).correctedBounds.mse, least, 1e-9 * least);
  }
});

Deno.test("each unmet assumption gives 'assumptions not met', never 'holds' or 'violated'", () => {
  const forks = chain(16, (s, add) => s ? add(s, 1) : [add(1, 0.5), add(2, 0.5)]);
  const cases = [
    [touring(16, [3, 7]), { states: [3], cells: 12 }],
    [touring(16, [3, 7]), { states: [3, 7], cells: 3 }],
    [forks, { states: [1, 2], cells: 12 }],
  ];
  for (const [exact, options] of cases) {
    const check = checkErrorBounds(exact, options);
    assertFalse(check.assumptionsHold);
    assertEquals(new Set(verdicts(check)), new Set(["assumptions not met"]));
  }
});

Deno.test("a reward that depends on the next state voids the bound on L̃ alone", () => {
  const check = checkErrorBounds(chain(4, (_, add) => [add(0, 0.9, 1), add(1, 0.1, -1)]), { cells: 4 });
  assertAlmostEquals(check.deltaR, 0.36);
  assertEquals(check.claims.filter((claim) => claim.unmet.length).map((claim) => claim.quantity), ["L̃", "L̃"]);
});

Deno.test("bad options are refused with the cause", () => {
  const exact = touring(16, [3, 7]);
  assertThrows(() => checkErrorBounds(exact, { states: [3, 3] }), RangeError, "3 twice");
  assertThrows(() => checkErrorBounds(exact, { states: [16] }), RangeError, "from 0 to 15");
  assertThrows(() => checkErrorBounds(exact, { cells: 17 }), RangeError, "at most the 16 states");
  assertThrows(() => checkErrorBounds(exact, { cell: 8 }), TypeError, 'did you mean "cells"');
  assertThrows(() => checkErrorBounds(exact, { actionWeights: Array(16).fill(2) }), RangeError, "at most 1");
  assertThrows(() => checkErrorBounds(exact.mdp), TypeError, "evaluate(");
  assertThrows(() => checkFamilyBounds([exact], {}), TypeError, '"size"');
  assertThrows(() => checkFamilyBounds([exact, touring(8, [1])], { size: 1 }), RangeError, "member 1 has S = 8");
  assertThrows(() => fewestCells(exact, {}), TypeError, "no target");
});

Deno.test("the fewest cells meet the target in any order, and no base partition allows one fewer", () => {
  const exact = touring(200, [5, 77, 130], 1e-4);
  const { states, cells, baseCells } = fewestCells(exact, { mse: 0.1 });
  assertEquals(states.toSorted((a, b) => a - b), [5, 77, 130]);
  for (let seed = 0; seed < 10; seed++) {
    const check = checkErrorBounds(exact, { states, cells, baseCells, order: "random", seed });
    assertEquals(check.claims[2].verdict, "holds");
    assertLessOrEqual(check.correctedBounds.mse, 0.1);
  }
  for (let base = 1; base < cells - 1; base++) {
    const check = checkErrorBounds(exact, { states, cells: cells - 1, baseCells: base });
    assertEquals(check.claims[2].verdict, "assumptions not met");
  }
  assertEquals(fewestCells(exact, { td: 1e-9 }), null);
});

Deno.test("a family's bounds use h′ and its worst member", () => {
  const family = [touring(64, [1, 2], 1e-4), touring(64, [9, 40], 1e-3)];
  const check = checkFamilyBounds(family, { size: 2, cells: 14, baseCells: 4, margin: 0.001 });
  const worst = checkErrorBounds(family[1], { states: [9, 40], cells: 14, baseCells: 4 });
  const outside = 1e-3 * 62 / 64;
  assertAlmostEquals(check.h, 1 - outside - 4 * (outside + 0.001));
  assertAlmostEquals(check.bounds.bellman, 4 * (1 - check.h) * worst.naiveBound);
  assertEquals(check.measured, worst.measured);
  assertEquals(new Set(verdicts(check)), new Set(["holds"]));
});

Deno.test("a simulated run ends near the scores of the exact limit", async () => {
  const exact = touring(64, [5, 40], 0.02, 0.8);
  const { check, curve } = await approachLimit(exact, { cells: 14, baseCells: 8, steps: 4e6, rate: 1e-4 });
  for (const score of ["mse", "bellman", "td"]) {
    assertAlmostEquals(curve.at(-1)[score], check.measured[score], 0.05 * check.measured[score]);
  }
  assert(curve[0].mse > 5 * check.measured.mse);
});

Deno.test("the footnote's two states have their closed-form scores", () => {
  const check = checkNaiveBound({ gamma: 0.9 });
  for (const { switchChance, twoStates } of check.rows) {
    assertAlmostEquals(twoStates.mse, (1 - 0.9 * (1 - 2 * switchChance)) ** -2);
    assertAlmostEquals(twoStates.bellman, 1);
  }
  assertEquals(verdicts(check), ["holds", "holds", "holds"]);
  assertEquals(verdicts(checkNaiveBound({ switchChances: [0.1] }))[0], "inconclusive");
});

Deno.test("L and L̃ at a limit never exceed their trivial bounds, and under ψπ L̃ can reach its own", () => {
  for (let seed = 0; seed < 40; seed++) {
    const actionWeights = seed % 2 ? Array(16).fill(0.5) : undefined;
    const { claims } = checkErrorBounds(mixedProblem(8, seed), { cells: 2 + seed % 7, actionWeights });
    for (const { measured, trivialBound } of claims.slice(3)) assertLessOrEqual(measured, trivialBound);
  }
  const p = (1 - 0.9) / 2;
  const switching = chain(2, (s, add) => [add(s, 1 - p, 1 - 2 * s), add(1 - s, p, 1 - 2 * s)]);
  const { measured, trivialBound } = checkErrorBounds(switching, { cells: 2 }).claims.at(-1);
  assertAlmostEquals(measured + 1, trivialBound);
});
