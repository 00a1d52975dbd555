import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "@std/assert";
import * as pasa from "../../mod.ts";
import { touring, verdicts } from "./problems.ts";

const exact = touring(64, [5, 40], 0.01);
const cells = { cells: 14, baseCells: 8 };
const quick = { steps: 50_000, rate: 1e-3 };
const size = { size: 7 };
const small = pasa.garnet({ states: 100, delta: 1e-9 });

/** For each check, a call that meets its assumptions. */
const CALLS = {
  checkComplexity: [[small], { cells: [8, 16], timings: 1 }],
  checkContinuousBounds: [pasa.thermostat(), { gamma: 0.8, atoms: 16, cells: 10, baseCells: 2, resolution: 8 }],
  checkConvergence: [exact, { ...cells, ...quick, threshold: 0.1 }],
  checkCycleMoments: [{ sizes: [1e4] }],
  checkCyclicStates: [{ sizes: [50] }],
  checkErrorBounds: [exact, cells],
  checkExample: ["maze", size],
  checkFamilyBounds: [[exact], { ...cells, size: 2 }],
  checkFamilySingletons: [[exact], { ...cells, ...quick, size: 2 }],
  checkFixedCells: [{ sizes: [1e5, 1e6] }],
  checkMergedCells: [exact],
  checkNaiveBound: [],
  checkOptimalCycles: [{ states: 10, samples: 100 }],
  checkPrior: [[[0.7, 0.3], [0.3, 0.7]], { kind: "balanced" }],
  checkSingletons: [exact, cells],
  checkSmallSet: [{ sizes: [50] }],
  checkUniformPrior: [pasa.evaluate(small, pasa.randomPolicy(small, { epsilon: 1e-9 }), { gamma: 0.9 })],
};

Deno.test("the calls cover every check of the theory", async () => {
  const exported = Object.keys(await import("../../lib/theory/mod.ts")).filter((name) => name.startsWith("check"));
  assertEquals(exported, Object.keys(CALLS));
});

for (const [name, args] of Object.entries(CALLS)) {
  Deno.test(`${name} fails a deliberately wrong bound, passes a loose one and shows as a table`, async () => {
    const check = await pasa[name](...args);
    const moved = (sign) =>
      pasa.withBounds(
        check,
        ({ measured, relation, tolerance }) =>
          measured + sign * (relation === "≤" ? 1 : -1) * (2 * tolerance + Math.abs(measured) / 100 + 1e-12),
      );
    assert(check.assumptionsHold);
    assertEquals(verdicts(moved(-1)), check.claims.map(({ refutable }) => refutable ? "violated" : "inconclusive"));
    assertEquals(new Set(verdicts(moved(1))), new Set(["holds"]));
    const shown = (await check[Symbol.for("Jupyter.display")]())["text/plain"];
    assertStringIncludes(shown, "Verdict");
    assertFalse(/NaN|undefined/.test(shown), shown);
  });
}

Deno.test("a wrong bound does not turn unmet assumptions into a violation", () => {
  const check = pasa.checkErrorBounds(exact, { states: [1], cells: 4 });
  assertEquals(new Set(verdicts(pasa.withBounds(check, () => 0))), new Set(["assumptions not met"]));
  assertThrows(() => pasa.withBounds(check, () => NaN), RangeError, "the new bound is NaN");
});

Deno.test("a summary gives the report the gravest verdict and the highest tightness of each wording", async () => {
  const corridors = pasa.counterexample("opposed corridors");
  const unmet = { states: [1], cells: 4 };
  const checks = [[exact, cells], [corridors.exact, corridors.options], [exact, unmet]];
  const summary = pasa.summarizeChecks(checks.map((args) => pasa.checkErrorBounds(...args)));
  const { rows } = (await summary[Symbol.for("Jupyter.display")]())["application/vnd.pasa.verdicts+json"];
  assertEquals(rows[0], {
    result: "Main theorem: MSE",
    verdict: "violated as printed and in the proof; holds as corrected",
    tightness: "1.36 as printed; 1.42 in the proof; 0.71 as corrected",
  });
  assertEquals(rows[1].verdict, "holds as printed and as corrected");
});

Deno.test("a bound no better than the trivial one is marked, in the check and in its summary", async () => {
  const check = pasa.checkSmallSet({ sizes: [100] });
  const useless = pasa.withBounds(check, () => 1);
  assertEquals([check, useless].map(({ claims }) => claims[0].trivial), [false, true]);
  const shown = async (result) => (await result[Symbol.for("Jupyter.display")]())["text/plain"];
  const results = [check, useless, pasa.summarizeChecks([check, useless]), pasa.summarizeChecks([useless])];
  const texts = await Promise.all(results.map(shown));
  assertEquals(texts.map((text) => text.includes("holds trivially")), [
    false,
    true,
    false,
    true,
  ]);
});

Deno.test("an erratum has one line, which gives its weight only if its check fails", async () => {
  const { exact: cramped, options } = pasa.counterexample("too few splits");
  const [fails, holds] = [pasa.checkErrorBounds(cramped, options), pasa.checkErrorBounds(exact, cells)];
  const errata = Object.entries({ fails, holds }).map(([name, check]) => ({ name, weight: "slip", check }));
  const summary = pasa.summarizeChecks([fails, holds], { corrected: true, errata });
  const { rows } = (await summary[Symbol.for("Jupyter.display")]())["application/vnd.pasa.verdicts+json"];
  const results = ["holds as corrected", "holds as corrected", "holds trivially as corrected"];
  assertEquals(rows.map(({ verdict }) => verdict), ["slip", "holds as printed and in the proof", ...results]);
  assertThrows(() => pasa.summarizeChecks([], { errata: [{ ...errata[0], weight: "typo" }] }), RangeError, '"slip"');
});

Deno.test("a summary tells a missing assumption from a wrong bound", () => {
  const checks = ["opposed corridors", "too few splits"].map(pasa.counterexample)
    .map(({ exact, options }) => pasa.checkErrorBounds(exact, options));
  assertEquals(pasa.summarizeChecks(checks).map((line) => line.lacksAssumption), [false, true, true]);
});
