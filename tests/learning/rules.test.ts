import { assertAlmostEquals, assertEquals, assertGreater, assertRejects, assertThrows } from "@std/assert";
import { Traces } from "../../lib/learning/cells/traces.ts";
import { createLearner, evaluate, garnet, mdpFromArrays, policyFromActions, randomPolicy, solve } from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";

const small = garnet({ states: 6, zeta: 6, branching: 3, seed: 4 });
const tabular = { agent: "tabular", gamma: 0.8, weighted: false };
const annealed = { ...tabular, stepSize: { from: 0.05, to: 1e-4, steps: 5e5, shape: "geometric" } };
const bandit = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });

Deno.test("each rule converges to its own exact answer", () => {
  const policy = randomPolicy(small, { epsilon: 0.8 });
  const { q } = evaluate(small, policy, { gamma: 0.8 });
  const best = solve(small, { gamma: 0.8 });
  const softBest = evaluate(small, policyFromActions(small, best.actions, { epsilon: 0.5 }), { gamma: 0.8 }).q;
  assertGreater(best.q[0] - softBest[0], 1); // The three answers are far apart.
  assertGreater(softBest[0] - q[0], 1);
  const cases = [
    [{ policy }, q],
    [{ policy, rule: "expected-sarsa" }, q],
    [{ policy, lambda: 0.6 }, q],
    [{ policy, rule: "q-learning" }, best.q],
    [{ epsilon: 0.5, rule: "q-learning" }, best.q],
    [{ epsilon: 0.5, rule: "expected-sarsa" }, softBest],
    [{ epsilon: 0.5 }, softBest],
    [{ policy, rule: "expected-sarsa", lambda: 0.6 }, q],
    [{ policy, rule: "q-learning", lambda: 0.6 }, best.q],
    [{ epsilon: 0.5, rule: "q-learning", lambda: 0.6 }, best.q],
  ];
  for (const [options, expected] of cases) {
    const learner = createLearner(small, { ...annealed, ...options });
    learner.run(1e6);
    assertClose(learner.q, expected, 0.25);
  }
});

Deno.test("exploration happens at the rate ε, and follows a schedule", () => {
  const steady = createLearner(bandit, { ...tabular, epsilon: 0.1 });
  steady.run(1e4);
  assertAlmostEquals(steady.run(1e6).reward, 0.95, 1e-3);
  const falling = createLearner(bandit, { ...tabular, epsilon: { from: 1, to: 0, steps: 1e6 } });
  assertAlmostEquals(falling.run(1e6).reward, 0.75, 3e-3);
  assertEquals(falling.run(1e4).reward, 1);
});

Deno.test("tied actions are taken equally often, or the first always", () => {
  const counts = [0, 0, 0];
  const silent = {
    ...{ actions: 3, space: { states: 1 }, reset: () => 0 },
    step: (action) => (counts[action]++, { observation: 0, reward: 0, terminated: false, truncated: false }),
  };
  createLearner(silent, { ...tabular, epsilon: 0 }).run(30_000);
  assertClose(counts, [1e4, 1e4, 1e4], 350);
  counts.fill(0);
  createLearner(silent, { ...tabular, epsilon: 0, ties: "first" }).run(100);
  assertEquals(counts, [100, 0, 0]);
});

Deno.test("a weighted step is η over the chance that the action had", () => {
  const even = mdpFromArrays({ P: [[[1]], [[1]]], R: [[1, 1]] });
  const learner = createLearner(even, { agent: "tabular", stepSize: 0.001, gamma: 0 });
  learner.run(1);
  assertAlmostEquals(Math.max(...learner.q), 0.002, 1e-15);
});

Deno.test("a terminated episode has no value ahead, and a truncated one keeps it", () => {
  for (const [terminated, expected] of [[true, 1], [false, 5]]) {
    const step = () => ({ observation: 0, reward: 1, terminated, truncated: true });
    const learner = createLearner({ actions: 1, space: { states: 1 }, reset: () => 0, step }, {
      ...tabular,
      stepSize: 0.5,
    });
    assertEquals(learner.run(1000).episodes, 1000);
    assertAlmostEquals(learner.q[0], expected, 1e-9);
  }
});

Deno.test("a trace follows its state into a new cell, where the latest of several stays", () => {
  const traces = new Traces([], 0.5);
  const theta = new Float64Array(5);
  for (const position of [0, 1, 2]) traces.update(theta, position, 0, position, 1, 0);
  traces.relocate((position) => position === 0 ? 4 : 3);
  traces.update(theta, 9, 0, 0, 1, 8);
  assertEquals([...theta], [8, 0, 0, 4, 1]);
});

Deno.test("settings that could diverge or make no sense are named before the run", () => {
  const refuses = (options, kind, text) => assertThrows(() => createLearner(small, options), kind, text);
  refuses({ stepSize: 0.1 }, RangeError, "weighted by 1/π it becomes 20");
  refuses({ stepSize: 2.5, weighted: false }, RangeError, "stepSize 2.5 can diverge");
  refuses({ epsilon: { from: 0.1, to: 0, steps: 1e4 } }, RangeError, "can diverge from step");
  refuses({ gamma: 1.5 }, RangeError, "gamma is 1.5");
  refuses({ gamma: 1 }, RangeError, "no policy ever finishes");
  refuses({ epsilon: NaN }, RangeError, "epsilon is NaN");
  refuses({ cells: 7 }, RangeError, "at most the 6 states");
  refuses({ cells: 4, baseCells: 4 }, RangeError, "baseCells is 4");
  refuses({ stepsize: 0.1 }, TypeError, 'did you mean "stepSize"?');
  refuses({ lambda: 0.5, traces: "accumulating" }, RangeError, "cells have replacing traces");
  refuses({ policy: randomPolicy(bandit) }, TypeError, "1 states");
  assertThrows(() => createLearner(small).run(-1), RangeError, "steps is -1");
});

Deno.test("weights that overflow raise an error and never come back as NaN", () => {
  const learner = createLearner(mdpFromArrays({ P: [[[1]], [[1]]], R: [[1e308, 1e308]] }), { ...tabular, stepSize: 1 });
  assertThrows(() => learner.run(1000), RangeError, "diverged");
  assertThrows(() => learner.q, RangeError, "diverged");
});

Deno.test("an aborted training leaves the learner ready to go on", async () => {
  const [stopped, steady] = [0, 1].map(() => createLearner(small, { cells: 4 }));
  await assertRejects(() => stopped.train(1e15, { signal: AbortSignal.timeout(1) }), DOMException);
  stopped.run(1000);
  steady.run(stopped.steps);
  assertEquals(stopped.q, steady.q);
});
