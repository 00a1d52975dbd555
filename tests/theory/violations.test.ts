import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertFalse,
  assertGreater,
  assertLess,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  checkErrorBounds,
  checkFamilyBounds,
  confirmInFractions,
  counterexample,
  createLearner,
  evaluate,
  partitionFromCells,
  policyFromArray,
  searchBounds,
} from "../../mod.ts";
import { mixedProblem, touring, verdicts } from "./problems.ts";

async function exceeded({ exact, options }, more = {}) {
  const { printedAssumptionsHold, rows } = await confirmInFractions(exact, { ...options, ...more });
  assert(printedAssumptionsHold);
  return rows.filter((row) => row.exceeds).map((row) => `${row.quantity} ${row.form}`);
}

Deno.test("opposed corridors break the printed MSE bound and the proof's, in exact fractions", async () => {
  const found = counterexample("opposed corridors");
  const check = checkErrorBounds(found.exact, found.options);
  assert(check.assumptionsHold);
  assertEquals(verdicts(check), ["violated", "violated", "holds", "holds", "holds", "holds", "holds"]);
  assertEquals(await exceeded(found), ["MSE as printed", "MSE in the proof"]);
});

Deno.test("no other split vector rescues the printed bound on the opposed corridors", () => {
  const { exact, options } = counterexample("opposed corridors");
  const { bounds } = checkErrorBounds(exact, options);
  for (let first = 0; first < 8; first++) {
    for (let second = 0; second < first; second++) {
      const cellOf = Array.from({ length: 16 }, (_, s) => s === 2 * first ? 8 : s === 2 * second ? 9 : s >> 1);
      assertGreater(exact.score(exact.limit(partitionFromCells(cellOf))).mse, bounds.mse);
    }
  }
});

Deno.test("the opposed corridors break the printed bound for every X₀, and too few splits only for the largest", () => {
  for (let baseCells = 1; baseCells <= 9; baseCells++) {
    const found = ["opposed corridors", "too few splits"].map(counterexample)
      .map(({ exact, options }) => verdicts(checkErrorBounds(exact, { ...options, baseCells }))[0]);
    assertEquals(found, ["violated", "holds"]);
  }
});

Deno.test("too few splits break all three printed bounds, in exact fractions", async () => {
  const found = counterexample("too few splits");
  assertFalse(checkErrorBounds(found.exact, found.options).assumptionsHold);
  const { rows } = await confirmInFractions(found.exact, found.options);
  assertEquals(rows.map(({ measured, bound }) => [measured, bound]).slice(-3), [["25/361", "0"], ["1/4", "0"], [
    "1/4",
    "0",
  ]]);
  assertEquals((await exceeded(found)).length, 5);
});

Deno.test("weight on an untaken action breaks the printed bounds on L and L̃, in exact fractions", async () => {
  const found = counterexample("untaken action");
  assertEquals(verdicts(checkErrorBounds(found.exact, found.options)).slice(3, 5), ["violated", "assumptions not met"]);
  assertEquals(await exceeded(found), ["L as printed", "L̃ as printed"]);
});

Deno.test("light states cross the family's printed MSE bound at the limit, but do not refute it", async () => {
  const found = counterexample("light states");
  const { states, ...cells } = found.options;
  const check = checkFamilyBounds([found.exact], { sets: [states], ...cells });
  assert(check.assumptionsHold);
  assertEquals(verdicts(check).slice(0, 2), ["inconclusive", "holds"]);
  assertEquals(await exceeded(found, { familyMargin: 1e-9 }), ["MSE as printed"]);
});

Deno.test("too few splits do refute the family's printed MSE bound, as no state of I is light", () => {
  const { exact, options: { states, ...cells } } = counterexample("too few splits");
  assertEquals(verdicts(checkFamilyBounds([exact], { sets: [states], ...cells }))[0], "violated");
});

Deno.test("a family's bounds on L and L̃ need a floor under π wherever w̃ > 0", () => {
  const { exact: { mdp }, options: { states, actionWeights, ...cells } } = counterexample("untaken action");
  const member = (p) => evaluate(mdp, policyFromArray([[1 - p, p], [1 - p, p]]), { gamma: 0.9 });
  const [common, rare] = [member(0.01), member(1e-9)];
  const check = (family, more) => checkFamilyBounds(family, { sets: family.map(() => states), ...cells, ...more });
  const corrected = (family, more) => verdicts(check(family, more)).filter((_, i) => i % 2);
  const floored = { actionWeights, policyFloor: 0.01 };
  assertEquals(corrected([common], floored), ["holds", "holds", "holds"]);
  assertEquals(corrected([common, rare], floored), ["holds", "assumptions not met", "assumptions not met"]);
  assertEquals(corrected([common, rare], { policyFloor: 0.01 }), ["holds", "holds", "holds"]);

  const [learnt, unlearnt] = [common, rare].map((exact) => {
    const learner = createLearner(mdp, { ...cells, form: "analysed", policy: exact.policy, gamma: 0.9, stepSize: 0.1 });
    learner.run(1e5);
    return exact.score(learner.q, { weights: [0.5, 0.5, 0, 0] }).bellman;
  });
  assertLess(learnt, check([common, rare], floored).bounds.bellman);
  assertAlmostEquals(unlearnt, 50);
});

Deno.test("fractions and floating point agree on problems with episodes, restarts and noise", async () => {
  for (let seed = 0; seed < 4; seed++) {
    const exact = mixedProblem(5, seed);
    const actionWeights = seed % 2 ? Array(10).fill(0.5) : undefined;
    const options = { states: [0], cells: 3, baseCells: 1, actionWeights };
    const { claims } = checkErrorBounds(exact, options);
    const { rows } = await confirmInFractions(exact, options);
    [0, 1, 2, 3, 5].forEach((claim, row) => assertAlmostEquals(rows[row].tightness, claims[claim].tightness, 1e-10));
  }
});

Deno.test("a long fraction shows as its decimal value", async () => {
  const { exact, options } = counterexample("opposed corridors");
  const shown = await (await confirmInFractions(exact, options))[Symbol.for("Jupyter.display")]();
  const rounded = Math.round(checkErrorBounds(exact, options).measured.mse).toLocaleString("en-US");
  assertStringIncludes(shown["text/plain"], `≈ ${rounded}`);
});

Deno.test("fractions report unmet assumptions, and refuse a large model", async () => {
  const { printedAssumptionsHold } = await confirmInFractions(touring(8, [1, 2]), { states: [1], cells: 4 });
  assertFalse(printedAssumptionsHold);
  await assertRejects(() => confirmInFractions(touring(65, [1])), RangeError, "at most 64");
  await assertRejects(() => confirmInFractions(touring(60, [1], Math.PI / 10)), RangeError, "round the probabilities");
});

Deno.test("the search finds a violation of the printed MSE bound by itself", async () => {
  const { claim, check, problem } = searchBounds({ score: "mse", restarts: 16 });
  assert(check.assumptionsHold);
  assertEquals(claim.verdict, "violated");
  assertEquals(await exceeded(problem), ["MSE as printed", "MSE in the proof"]);
});

Deno.test("the search comes near the other bounds without crossing them, the same for the same seed", () => {
  const quick = { states: 12, restarts: 2, steps: 4000 };
  for (const options of [{ score: "mse", form: "as corrected" }, { score: "bellman", actions: 2 }, { score: "td" }]) {
    const { claim } = searchBounds({ ...quick, ...options });
    assertEquals(claim.verdict, "holds");
    assertGreater(claim.tightness, 0.15);
  }
  for (const theorem of ["family", "continuous"]) {
    const options = { ...quick, steps: 1000, score: "mse", theorem };
    const { claim } = searchBounds(options);
    assertEquals(claim.verdict, "holds");
    assertEquals(searchBounds(options).claim, claim);
  }
});
