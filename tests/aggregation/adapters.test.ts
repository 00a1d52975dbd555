import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess, assertLessOrEqual } from "@std/assert";
import { cellAt, equalLayout } from "../../lib/aggregation/cells/layout.ts";
import { NestedCells } from "../../lib/aggregation/pasa-plus/nested-cells.ts";
import { VisitSketch } from "../../lib/aggregation/pasa-plus/visit-sketch.ts";
import { buildMdp, createLearner, evaluate, garnet, mountainCar, randomPolicy, randomStream } from "../../mod.ts";

/** A simulator whose states come from `next`, whatever the action. */
const stream = (states, next, pay = () => 0) => {
  let state;
  const step = () => ({ reward: pay(state), observation: state = next(), terminated: false, truncated: false });
  return { actions: 1, space: { states }, reset: () => state = next(), step };
};

function isAlone(learner, state) {
  const intervals = learner.intervals();
  const own = intervals.find(({ from, to }) => from === state && to === state + 1);
  return own !== undefined && intervals.filter(({ cell }) => cell === own.cell).length === 1;
}

Deno.test("PASA+ gives k states among 2^52 their own cells with k + 1 cells, and follows them when they move", () => {
  let hot = [3, 4, 2 ** 40 + 1, 2 ** 52 - 1];
  let t = 0;
  const learner = createLearner(stream(2 ** 52, () => hot[t++ % 4]), { agent: "pasa-plus", cells: 5 });
  learner.run(1024);
  assert(hot.every((state) => isAlone(learner, state)));
  hot = hot.map((state) => state - 2);
  learner.run(1e5);
  assert(hot.every((state) => isAlone(learner, state)));
});

Deno.test("PASA+ shares its cells evenly among visits that no state dominates", () => {
  const random = randomStream(1);
  const draw = () => Math.floor(random.next() ** 2 * 2 ** 30);
  const learner = createLearner(stream(2 ** 30, draw), { agent: "pasa-plus", cells: 64 });
  learner.run(2e5);
  const shares = new Float64Array(64);
  for (const { from, to, cell } of learner.intervals()) {
    shares[cell] += Math.sqrt(to / 2 ** 30) - Math.sqrt(from / 2 ** 30);
  }
  assertLess(Math.max(...shares), 4 / 64); // Equal cells would give the first 8/64.
});

Deno.test("PASA+ keeps enough cells for unvisited regions to get a car up the mountain", () => {
  const options = { agent: "pasa-plus", cells: 64, gamma: 0.99, stepSize: 0.05, weighted: false };
  const learner = createLearner(mountainCar(), options);
  learner.run(4e5);
  assertGreater(learner.run(1e5).episodes, 1e5 / 200 + 10); // An episode that fails takes 200 steps.
});

Deno.test("no unsupervised adapter's cells depend on the rewards, and the error splitter's do", () => {
  const model = garnet({ states: 200, seed: 2 });
  const policy = randomPolicy(model, { epsilon: 0.2 });
  const other = buildMdp({
    ...{ states: 200, actions: 2, initial: model.initial },
    outcomes: (s, a, add) => add(model.next[2 * s + a], 1, s % 7),
  });
  for (const agent of ["pasa", "pasa-plus", "pasa-merged", "count-split", "error-split"]) {
    const [first, second] = [model, other].map((mdp) => {
      const learner = createLearner(mdp, { agent, policy, cells: 30, period: 2000, splitAfter: 3000, rate: 1e-5 });
      learner.run(1e5);
      return JSON.stringify(learner.intervals());
    });
    assertEquals(first === second, agent !== "error-split", agent);
  }
});

Deno.test("PASA+ and merged PASA isolate every state that holds 2% of ψ", () => {
  const mdp = garnet({ states: 2000, seed: 3 });
  const policy = randomPolicy(mdp);
  const { stationary } = evaluate(mdp, policy, { gamma: 0.9 });
  const hot = [...stationary.keys()].filter((s) => stationary[s] >= 0.02);
  assert(hot.length > 0);
  for (const agent of ["pasa-plus", "pasa-merged"]) {
    const options = { agent, policy, cells: 100, baseCells: 4, order: "natural", period: 5000, rate: 1e-4 };
    const learner = createLearner(mdp, options);
    learner.run(1e6);
    assert(hot.every((state) => isAlone(learner, state)), agent);
  }
});

Deno.test("the count splitter halves a cell after each batch of visits, and never merges", () => {
  let hot = 5;
  const options = { agent: "count-split", cells: 4, baseCells: 1, splitAfter: 100, period: 10 };
  const learner = createLearner(stream(16, () => hot), options);
  const starts = () => learner.intervals().map((i) => i.from);
  learner.run(199);
  assertEquals(starts(), [0, 8]);
  learner.run(101);
  hot = 12;
  learner.run(1000);
  assertEquals(starts(), [0, 4, 6, 8]);
});

Deno.test("the error splitter cuts where the value changes, not where the visits are", () => {
  const random = randomStream(1);
  const draw = () => random.next() < 0.8 ? random.below(8) : random.below(16);
  const options = { agent: "error-split", cells: 4, baseCells: 2, period: 5000, gamma: 0, stepSize: 0.01 };
  const learner = createLearner(stream(16, draw, (state) => +(state >= 14)), options);
  learner.run(10_000);
  assertEquals(learner.intervals().map(({ from }) => from), [0, 8, 12, 14]);
});

Deno.test("a sketch stays within its size and keeps the share of each prefix to within one light entry", () => {
  const random = randomStream(2);
  const sketch = new VisitSketch(50, 400);
  const sample = new Float64Array(400).map((_, i) => i < 100 ? 77 : random.below(1e6)).sort();
  sketch.blend(sample, 1);
  assertLessOrEqual(sketch.length, 50);
  let running = 0;
  for (let i = 0; i < sketch.length; i++) {
    running += sketch.shares[i];
    assertAlmostEquals(running, sample.filter((position) => position <= sketch.positions[i]).length / 400, 1 / 50);
  }
  assertAlmostEquals(running, 1, 1 / 50);
});

Deno.test("a position belongs to the smallest chosen node around it", () => {
  const cells = new NestedCells(equalLayout(16, 1), 5);
  cells.replace([[0, 8], [4, 6], [5, 6], [15, 16]].map(([from, to]) => ({ from, to })));
  const layout = cells.layout();
  assertEquals(Array.from({ length: 16 }, (_, s) => cellAt(layout, s)).join(""), "1111231100000004");
});
