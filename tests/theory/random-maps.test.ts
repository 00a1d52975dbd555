import { assert, assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { fraction } from "npm:mathjs@15.3.0";
import { separationChance } from "../../lib/theory/random-maps/fixed-cells.ts";
import {
  checkCycleMoments,
  checkCyclicStates,
  checkFixedCells,
  checkOptimalCycles,
  checkPrior,
  checkSmallSet,
  checkUniformPrior,
  cycleMoments,
  evaluate,
  garnet,
  randomPolicy,
  searchPriors,
} from "../../mod.ts";
import { allMaps, pathOf, verdicts } from "./problems.ts";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const cyclic = (map) => [...map.keys()].filter((s) => pathOf(map, map[s]).includes(s));

function assertMoments(moments, values) {
  assertAlmostEquals(moments.mean, mean(values), 1e-12);
  assertAlmostEquals(moments.variance, mean(values.map((x) => x * x)) - mean(values) ** 2, 1e-12);
}

Deno.test("the moments of C₁ and C equal those over all maps of up to five states", () => {
  assertEquals(cycleMoments(1), { mean: 1, variance: 0 });
  for (let states = 2; states <= 5; states++) {
    const maps = [...allMaps(states)];
    assertMoments(cycleMoments(states), maps.map((map) => pathOf(map, pathOf(map, 0).at(-1)).length));
    assertMoments(checkCyclicStates({ sizes: [states] }).rows[0].exact, maps.map((map) => cyclic(map).length));
  }
});

Deno.test("the variance of C₁ equals the paper's own sum in exact fractions", () => {
  const states = 150;
  let chance = fraction(1, states);
  let first = fraction(0);
  let second = fraction(0);
  for (let j = 1; j <= states; chance = chance.mul(states - j++).div(states)) {
    first = first.add(chance.mul(j * (j + 1) / 2));
    second = second.add(chance.mul(j * (j + 1) * (2 * j + 1) / 6));
  }
  assertAlmostEquals(cycleMoments(states).variance, Number(second.sub(first.mul(first)).round(12).toString()), 1e-10);
});

Deno.test("Var(C₁)/S tends to (16 − 3π)/24, not to the printed (32 − 8π)/24", () => {
  assertAlmostEquals(cycleMoments(1e10).variance / 1e10, (16 - 3 * Math.PI) / 24, 1e-5);
  assertEquals(verdicts(checkCycleMoments({ sizes: [1e4] })), ["holds", "violated", "holds"]);
  assertEquals(new Set(verdicts(checkCycleMoments({ sizes: [100] }))), new Set(["assumptions not met"]));
  for (const states of [0, 1.5, NaN, 1e13]) assertThrows(() => cycleMoments(states), RangeError, "states is");
});

Deno.test("sampled moments and failure rates agree with the exact ones", () => {
  for (
    const { exact, sampled } of [checkCycleMoments, checkCyclicStates].map((check) => check({ sizes: [300] }).rows[0])
  ) {
    for (const moment of ["mean", "variance"]) {
      assertAlmostEquals(sampled[moment].mean, exact[moment], sampled[moment].ci95[1] - sampled[moment].ci95[0]);
    }
  }
  const [{ failureChance, sampledFailures, samples }] = checkSmallSet({ sizes: [10] }).rows;
  assertAlmostEquals(failureChance, 9 * 8 * 7 * 6 * 5 * 4 / 1e6);
  assertAlmostEquals(sampledFailures / samples, failureChance, 0.02);
  assertThrows(() => checkSmallSet({ factor: 1.5, margin: 0.5 }), RangeError, "margin");
});

Deno.test("the chance that fixed cells separate the cycles equals that over all maps, and falls with S", () => {
  const maps = [...allMaps(5)].map(cyclic);
  for (let cells = 1; cells <= 5; cells++) {
    const separated = maps.map((set) => +(new Set(set.map((s) => s % cells)).size === set.length));
    assertAlmostEquals(separationChance(5, cells), mean(separated), 1e-12);
  }
  assertEquals(verdicts(checkFixedCells()), ["violated"]);
  assertEquals(verdicts(checkFixedCells({ sizes: [100, 1000] })), ["assumptions not met"]);
});

Deno.test("the lemma on the uniform prior holds for small δ and is inconclusive for a large one", () => {
  const mdp = garnet({ states: 400, delta: 1e-9 });
  const under = (epsilon) => verdicts(checkUniformPrior(evaluate(mdp, randomPolicy(mdp, { epsilon }), { gamma: 0.9 })));
  assertEquals(new Set(under(1e-9)), new Set(["holds"]));
  assertEquals(under(0.2).slice(1, 3), ["inconclusive", "inconclusive"]);
  assertEquals(new Set(under(1)), new Set(["assumptions not met"]));
});

Deno.test("a target for the errors that fixed cells miss can be missed, and one that they meet is trivial", () => {
  const mdp = garnet({ states: 16_384, zeta: 8000, delta: 1e-5 });
  const exact = evaluate(mdp, randomPolicy(mdp, { epsilon: 1e-5 }), { gamma: 0.9 });
  const mse = (tolerance) => checkUniformPrior(exact, { factor: 1.01, tolerance }).claims[3];
  const [strict, loose] = [mse(1e-9), mse(1e-3)];
  assertEquals([strict.verdict, strict.trivial], ["inconclusive", false]);
  assertEquals([loose.verdict, loose.trivial], ["holds", true]);
});

Deno.test("optimal policies end in a single state less often than arbitrary ones, and in short cycles more often", () => {
  const check = checkOptimalCycles();
  assertEquals(verdicts(check), ["violated"]);
  assertGreater(check.rows[9].optimal.ci95[0], check.rows[9].arbitrary);
});

Deno.test("path lengths under a prior equal the sum over all maps", () => {
  const prior = [[0.4, 0.3, 0.2, 0.1], [0.7, 0.15, 0.1, 0.05], [0.5, 0.25, 0.15, 0.1], [0.35, 0.3, 0.25, 0.1]];
  let first = 0;
  let second = 0;
  for (const map of allMaps(4)) {
    const chance = map.reduce((product, t, s) => product * prior[s][t], 1);
    const paths = map.map((_, s) => pathOf(map, s).length);
    [first, second] = [first + chance * mean(paths), second + chance * mean(paths.map((length) => length ** 2))];
  }
  const { path, assumptionsHold } = checkPrior(prior, { kind: "ordered" });
  assert(assumptionsHold);
  assertAlmostEquals(path.mean, first);
  assertAlmostEquals(path.variance, second - first ** 2);
  assertEquals(verdicts(checkPrior(prior, { kind: "balanced" })), ["assumptions not met"]);
  assertThrows(() => checkPrior([[1, 1], [1, 0]], { kind: "equal" }), RangeError, "row 0 sum to 2");
});

Deno.test("rows ordered alike can beat the uniform prior, in exact fractions", () => {
  // Of two states, a path visits both unless the start leads to itself.
  const exact = fraction(2).sub(fraction(3, 5).add(fraction(1, 10)).div(2));
  const check = checkPrior([[0.6, 0.4], [0.9, 0.1]], { kind: "ordered" });
  assertEquals(exact.compare(fraction(3, 2)), 1);
  assertAlmostEquals(check.path.mean, exact.valueOf());
  assertEquals(verdicts(check)[0], "violated");
});

Deno.test("the search beats the uniform prior among ordered priors only", () => {
  assertGreater(searchPriors({ states: 5, kind: "ordered" }).claims[0].tightness, 1.1);
  for (const kind of ["equal", "balanced"]) {
    const { path, uniform, claims } = searchPriors({ states: 5, kind });
    assertAlmostEquals(path.mean, uniform.mean, 1e-3);
    assertEquals(claims.at(-1).verdict, "holds");
  }
});
