import { assertAlmostEquals, assertEquals, assertNotEquals } from "@std/assert";
import { modelDigest } from "../../lib/experiment/planning/key.ts";
import * as pasa from "../../mod.ts";
import { irregularModel } from "../release/observe.ts";

/** Its n-th step pays n. */
const clock = pasa.buildMdp({ states: 20, actions: 1, outcomes: (s, _, add) => add((s + 1) % 20, 1, s + 1) });
const spec = { environment: clock, agents: ["tabular"], trials: 1 };

Deno.test("a trial's reward is that of its last fifth, rounded up to whole steps", async () => {
  const { trials } = await pasa.runExperiment({ ...spec, grid: { steps: [1, 10, 11, 20] }, record: { points: 3 } }, {
    progress: false,
  });
  assertEquals(trials.map(({ reward }) => reward), [1, 9.5, 10, 18.5]);
});

Deno.test("an exact error is the mean over the last fifth of the recorded points", async () => {
  const experiment = await pasa.runExperiment(
    { ...spec, steps: 1000, learner: { stepSize: 0.5 }, policy: {}, record: { points: 10, scores: true } },
    { progress: false },
  );
  const { mse } = experiment.trials[0].scores;
  assertAlmostEquals(experiment.summary()[0].mean, (mse[8] + mse[9]) / 2);
});

Deno.test("a model's digest covers every field but the names", () => {
  const model = irregularModel(pasa);
  const digest = modelDigest(model);
  const counts = ["states", "actions"];
  const arrays = ["offsets", "next", "probability", "reward", "outcomeReward", "rewardVariance", "initial", "scatter"];
  assertEquals(Object.keys(model).sort(), [...counts, ...arrays, "actionNames"].sort());
  for (const name of counts) assertNotEquals(modelDigest({ ...model, [name]: model[name] + 1 }), digest, name);
  for (const name of arrays) {
    assertNotEquals(modelDigest({ ...model, [name]: model[name].with(-1, 99) }), digest, name);
  }
  assertEquals(modelDigest({ ...model, actionNames: ["a", "b", "c"], stateNames: ["x"] }), digest);
});
