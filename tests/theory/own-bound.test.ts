import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertFalse,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import * as pasa from "../../mod.ts";
import { dot } from "../../lib/support/vectors.ts";

const sample = (bound, options) =>
  pasa.checkBound({ name: "Mine", ...bound }, { trials: 60, progress: false, ...options });
const search = (bound, options) =>
  pasa.breakBound({ name: "Mine", ...bound }, { restarts: 1, steps: 100, progress: false, ...options });
const verdictOf = ({ claims }) => claims[0].verdict;

/** The sharp bound on TD's error, times `factor`. */
const td = (factor) => ({
  problems: { states: 4, actions: 1, cells: 2, gamma: 0.9 },
  measure: ({ exact, partition }) => ({
    measured: Math.sqrt(exact.score(exact.limit(partition)).mse),
    bound: factor * Math.sqrt(exact.score(exact.project(partition)).mse / (1 - exact.gamma ** 2)),
  }),
});

/** States that stay put, each with a list of rewards by action. */
function still(R, gamma = 0.9) {
  const mdp = pasa.buildMdp({
    states: R.length,
    actions: R[0].length,
    initial: R.map(() => 1 / R.length),
    outcomes: (s, a, add) => add(s, 1, R[s][a]),
  });
  return { exact: pasa.evaluate(mdp, pasa.randomPolicy(mdp, { epsilon: 1 }), { gamma }) };
}

Deno.test("the search nears a sharp bound that sampling stays far from, and breaks it when shrunk by 5%", async () => {
  const budget = { restarts: 6, steps: 600 };
  const [sampled, searched] = [await sample(td(1)), await search(td(1), budget)];
  assertEquals([sampled, searched].map(verdictOf), ["holds", "holds"]);
  assert(sampled.claims[0].tightness < 0.8 && searched.claims[0].tightness > 0.99);
  assertEquals(verdictOf(await search(td(0.95), budget)), "violated");
});

Deno.test("a violation is shrunk, and the saved model violates the bound when solved by other means", async () => {
  const { measure } = td(Math.sqrt(1 - 0.9 ** 2));
  const { problem, claims, unshrunk } = await sample({ problems: { states: 6, actions: 1, cells: 2 }, measure });
  const { mdp, policy } = problem.exact;
  assertEquals([claims[0].verdict, mdp.states, problem.partition.cells], ["violated", 3, 2]);
  assert([...mdp.probability, ...mdp.reward].every((x) => x === Number(x.toFixed(3))));
  assert(unshrunk.measured > unshrunk.bound);

  const path = await Deno.makeTempFile({ suffix: ".json" });
  await pasa.writeMdp(path, mdp);
  const again = measure({ ...problem, exact: await pasa.evaluateDirectly(await pasa.readMdp(path), policy) });
  await Deno.remove(path);
  assertAlmostEquals(again.measured, claims[0].measured, 1e-12);
  assert(again.measured > 1.01 * again.bound);
});

Deno.test("shrinking keeps to the assumptions, to a range of states and to the user's generator", async () => {
  const measure = ({ exact }) => ({ measured: exact.values[0], bound: 1 });
  const assume = ({ exact }) => exact.stationary.every((share) => share > 0.1);
  const { problem, missed } = await sample({ problems: { states: [3, 4], actions: 1 }, assume, measure });
  assert(assume(problem) && missed > 0);
  assertEquals(problem.exact.mdp.states, 3);

  function problems(random) {
    const paid = random.next();
    return { ...still([[paid], [-paid]]), paid };
  }
  const own = (await search({ problems, measure })).problem;
  assertEquals([...own.exact.mdp.reward], [own.paid, -own.paid]);
  assertEquals(own.paid, Number(own.paid.toFixed(1)));
});

Deno.test("the problems include dense, deterministic to 1%, periodic and reducible ones", async () => {
  const seen = new Set();
  function measure({ exact: { mdp, recurrentClasses }, features }) {
    const stays = [0, 1, 2].some((s) => mdp.next.subarray(mdp.offsets[s], mdp.offsets[s + 1]).includes(s));
    if (mdp.next.length === 9) seen.add(mdp.probability.every((p) => p < 0.01 || p > 0.99) ? "nearly sure" : "dense");
    if (!stays && mdp.next.length === 3 && recurrentClasses[0].states.length === 3) seen.add("periodic");
    if (recurrentClasses.length > 1) seen.add("reducible");
    return { measured: features[2].length, bound: 2 };
  }
  assertEquals(verdictOf(await sample({ problems: { states: 3, actions: 1, features: 2 }, measure })), "holds");
  assertEquals([...seen].sort(), ["dense", "nearly sure", "periodic", "reducible"]);
});

const identityError = ({ stationary, values, averageReward, gamma }) =>
  Math.abs(dot(stationary, values) - averageReward / (1 - gamma));

const TRUE_BOUNDS = {
  "an identity against 0": { measure: ({ exact }) => ({ measured: identityError(exact), bound: 0 }) },
  "the root of rounding error": { measure: ({ exact }) => ({ measured: Math.sqrt(identityError(exact)), bound: 0 }) },
  "a constant rounding error": { measure: () => ({ measured: 0.1 + 0.2 - 0.3, bound: 0 }) },
  "0 against 0": { ...td(1), problems: { states: 3, cells: 3 } },
  "a ratio that is sometimes 0/0": {
    problems: { states: 3, actions: 1, cells: 2 },
    measure(problem) {
      const { measured, bound } = td(1).measure(problem);
      return { measured: measured / bound, bound: 1 };
    },
  },
  "equality with γ = 1 − 1e-12": {
    problems: { gamma: 1 - 1e-12 },
    measure: ({ exact }) => ({
      measured: Math.max(...exact.values),
      bound: Math.max(...exact.mdp.reward) / (1 - exact.gamma),
    }),
  },
  "the imported solve": {
    measure: ({ exact }) => ({ measured: exact.values[0] - pasa.solve(exact.mdp).values[0], bound: 0 }),
  },
};

for (const [name, bound] of Object.entries(TRUE_BOUNDS)) {
  Deno.test(`a true bound holds despite ${name}`, async () => {
    const checks = [await sample(bound), await search(bound)];
    assertEquals(checks.map(verdictOf), ["holds", "holds"]);
    assertStringIncludes(Deno.inspect(await pasa.viewsOf(pasa.summarizeChecks(checks))), "holds");
  });
}

Deno.test("exact fractions clear a crossing that floating point shows steadily", async () => {
  const { samples, claims } = await sample({
    // Two independent features fit two states, but floating point takes these for one.
    problems: () => ({ ...still([[0], [1]]), features: [[1, 1], [1, 1 + 1e-10]] }),
    measure: ({ exact, basis }) => ({ measured: exact.score(exact.project(basis)).mse, bound: 1 }),
  }, { trials: 1 });
  assertAlmostEquals(samples[0].measured, 25, 1e-6);
  assertEquals([claims[0].verdict, claims[0].measured], ["holds", 0]);
});

Deno.test("a bound that is no better than the trivial one is marked", async () => {
  const isTrivial = async (bound) =>
    (await sample({ measure: ({ exact }) => ({ measured: exact.values[0], bound, trivialBound: 11 }) })).claims[0]
      .trivial;
  assertEquals([await isTrivial(10.5), await isTrivial(20)], [false, true]);
});

Deno.test("a violation is found at any scale", async () => {
  for (const scale of [1e-20, 1e20]) {
    const measure = ({ exact }) => ({ measured: scale * exact.values[0], bound: scale });
    assertEquals(verdictOf(await sample({ problems: { states: 1 }, measure })), "violated");
  }
});

Deno.test("what cannot be confirmed is inconclusive, and says why", async () => {
  const cases = {
    "as at a tie": {
      problems: () => still([[1, 1]]),
      measure: ({ exact, solve }) => ({ measured: 1 - solve(exact.mdp, { gamma: 0.9 }).actions[0], bound: 0.5 }),
    },
    "an infinity": { problems: { states: 1 }, measure: () => ({ measured: Infinity, bound: 1 }) },
    "the edge of an assumption": {
      problems: () => still([[0.1], [0.2], [0.3]], 0.5),
      assume: ({ exact: { values } }) => values[0] + values[1] > values[2],
      measure: ({ exact: { mdp: { reward } } }) => ({ measured: reward[2], bound: reward[1] }),
    },
    "has 70 states": {
      problems: () => still(Array(70).fill([1])),
      measure: ({ exact }) => ({ measured: exact.values[0], bound: 1 }),
    },
    "gives NaN": { measure: () => ({ measured: NaN, bound: 1 }) },
    "lambda is 2": { measure: ({ exact, basis }) => ({ measured: exact.limit(basis, { lambda: 2 })[0], bound: 1 }) },
  };
  for (const [reason, bound] of Object.entries(cases)) {
    for (const check of [await sample(bound, { trials: 2 }), await search(bound, { steps: 2 })]) {
      assertEquals(verdictOf(check), "inconclusive", reason);
      assertStringIncludes(Deno.inspect(await pasa.viewsOf(check)), reason);
    }
  }
  const unmet = await sample({ ...td(0.1), assume: () => false });
  assertEquals([verdictOf(unmet), unmet.missed, unmet.problem], ["assumptions not met", 60, undefined]);
});

Deno.test("a faulty bound gets an error that names the fault", async () => {
  const faults = {
    'Cannot check "Mine": measure throws TypeError': { measure: ({ exact }) => exact.nothing() },
    "measure returns 3, expected { measured, bound }": { measure: () => 3 },
    "measure returns a promise": { measure: () => Promise.resolve({ measured: 0, bound: 1 }) },
    "measure calls Math.random": { measure: () => ({ measured: Math.random(), bound: 1 }) },
    "assume returns undefined, expected true or false": { ...td(1), assume: () => {} },
    "problems returns {}, expected { exact, partition }": { ...td(1), problems: () => ({}) },
    'did you mean "states"': { ...td(1), problems: { state: 3 } },
    "gamma is [ 0.9, 0.5 ], expected a number or [least, most]": { ...td(1), problems: { gamma: [0.9, 0.5] } },
    "cells is 5, expected no more than the 3 states": { ...td(1), problems: { states: 3, cells: 5 } },
    '"measure" is required': {},
  };
  for (const [message, bound] of Object.entries(faults)) await assertRejects(() => sample(bound), Error, message);
});

Deno.test("the seed alone decides the result", async () => {
  const run = async (seed) => (await search(td(1), { seed })).samples;
  assertEquals(await run(1), await run(1));
  assert(JSON.stringify(await run(1)) !== JSON.stringify(await run(2)));
});

Deno.test("a signal or Stop ends the work and keeps the best so far", async () => {
  const controller = new AbortController();
  const reports = [];
  let calls = 0;
  function measure(problem) {
    if (++calls === 50) controller.abort();
    return td(0.3).measure(problem);
  }
  const options = { trials: 1e6, signal: controller.signal, progress: (report) => reports.push(report) };
  const check = await sample({ ...td(1), measure }, options);
  assertEquals([check.stopped, check.tried, verdictOf(check)], [true, 50, "violated"]);
  assertEquals([reports[0].done, reports.at(-1).done, reports.at(-1).ended], [1, 50, true]);

  // In a process of its own, as the test runner would hear the signal too.
  const script = `import { searchBoundsAsync } from "${import.meta.resolve("../../mod.ts")}";
    const progress = ({ done }) => done === 1 && Deno.kill(Deno.pid, "SIGINT");
    console.log((await searchBoundsAsync({ score: "td", steps: 1e9, progress })).claim.quantity);`;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script] }).output();
  assertEquals(new TextDecoder().decode(stdout).trim(), "L̃");
});

Deno.test("searchBoundsAsync finds what searchBounds does", async () => {
  const options = { score: "mse", restarts: 2, steps: 300 };
  const { claim, tried } = await pasa.searchBoundsAsync({ ...options, progress: false });
  assertEquals([claim, tried], [pasa.searchBounds(options).claim, 600]);
});

Deno.test("a violation shows each transition, and names stay text", async () => {
  const name = "<script>alert(1)</script>";
  const outcomes = (s, a, add) =>
    [[s, 0.125 * (1 + a)], [s ? "end" : 1, 0.875 - 0.125 * a]].map(([t, p]) => add(t, p, 1));
  const mdp = pasa.buildMdp({ states: 2, actions: 2, stateNames: [name, "b"], outcomes });
  const check = await sample({
    name,
    problems: () => ({ exact: pasa.evaluate(mdp, pasa.randomPolicy(mdp), { gamma: 0.5 }) }),
    measure: ({ exact }) => ({ measured: exact.values[0], bound: 1 }),
  }, { trials: 1 });
  const [, , diagram, table] = await pasa.viewsOf(check);
  const shown = await check[Symbol.for("Jupyter.display")]();
  assertEquals(shown["application/vnd.pasa.verdicts+json"].rows.map((row) => [row.result, row.verdict]), [[
    name,
    "violated",
  ]]);
  const svg = await diagram.toSvg();
  assertEquals(svg.match(/(?<=>)0\.\d+(?=<)/g).sort().join(), "0.125,0.125,0.25,0.25,0.75,0.75,0.875,0.875");
  assertStringIncludes(table.toMarkdown(), "b (0.25), end (0.75)");
  assertFalse((svg + shown["text/html"]).includes("<script"));
});
