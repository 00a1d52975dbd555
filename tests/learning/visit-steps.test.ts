import { assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { equalLayout, layoutOfPartition } from "../../lib/aggregation/cells/layout.ts";
import { valueAt } from "../../lib/learning/schedule.ts";
import { VisitSteps } from "../../lib/learning/visit-steps.ts";
import * as pasa from "../../mod.ts";
import { assertClose } from "../exact/reference.ts";

const byVisits = { stepByVisits: true, stepSize: 1e-12, weighted: false };
const coin = pasa.buildMdp({ states: 1, actions: 1, rewardVariance: [1], outcomes: (_s, _a, add) => add(0, 1, 3) });
const steady = pasa.mdpFromArrays({ P: [[[1]]], R: [[1]] });

Deno.test("steps of 1/n make a weight the mean of its targets, whatever the features' length", () => {
  for (const agent of [{ agent: "tabular" }, { basis: pasa.basisFromMatrix([[3, -4]]) }]) {
    const learner = pasa.createLearner(coin, { ...agent, ...byVisits, gamma: 0, initialWeight: 50 });
    assertAlmostEquals(learner.run(999).reward, learner.q[0], 1e-12);
  }
});

Deno.test("the step is n^−p until it falls to the step size", () => {
  const learner = pasa.createLearner(steady, {
    agent: "tabular",
    ...byVisits,
    stepByVisits: 0.5,
    stepSize: 0.4,
    gamma: 0.5,
  });
  learner.run(9);
  const steps = Array.from({ length: 9 }, (_, i) => Math.max(0.4, 1 / Math.sqrt(i + 1)));
  assertAlmostEquals(2 - learner.q[0], steps.reduce((gap, step) => gap * (1 - step / 2), 2), 1e-12);
});

Deno.test("a partition as the basis takes the steps that its cells take, with and without traces", () => {
  const mdp = pasa.garnet({ states: 40, branching: 2 });
  const partition = pasa.arbitraryPartition({ states: 40, cells: 7 });
  for (const lambda of [0, 0.5]) {
    const options = { ...byVisits, lambda, traces: "replacing", policy: pasa.randomPolicy(mdp, { epsilon: 0.3 }) };
    const [cells, features] = [{ partition }, { basis: partition }].map((own) =>
      pasa.createLearner(mdp, { ...options, ...own })
    );
    for (const learner of [cells, features]) learner.run(3000);
    assertClose(features.q, cells.q, 1e-9);
  }
});

Deno.test("new cells share out the counts of the old by their states", () => {
  const counts = Float64Array.of(8, 4, 100);
  const after = layoutOfPartition(pasa.partitionFromCells([1, 2, 2, 2, 2, 2, 2, 2, 0, 0, 0, 0]));
  new VisitSteps(counts, 1, byVisits).carry(equalLayout(12, 3), after);
  assertEquals([...counts], [100, 2, 10]);
});

Deno.test("a power out of range, and a saved learner without its counts, are refused", () => {
  assertThrows(() => pasa.createLearner(steady, { stepByVisits: 2 }), Error, "a power above 0 and at most 1");
  const saved = pasa.createLearner(steady, { agent: "auto" }).save();
  assertThrows(() => pasa.restoreLearner(steady, { ...saved, counts: undefined }), RangeError, "0 visit counts");
});

Deno.test("a cubic schedule has an eighth of the way left at half time", () => {
  const schedule = { from: 9, to: 1, steps: 1000, shape: "cubic" };
  assertEquals([0, 500, 1000].map((step) => valueAt(schedule, step)), [9, 2, 1]);
});
