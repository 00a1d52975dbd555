import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { parseSpec } from "../../lib/experiment/planning/spec.ts";
import { experimentOf } from "../../lib/experiment/results/experiment.ts";
import { bootstrap, interquartileMean, mean, meanEstimate } from "../../lib/support/statistics.ts";
import { randomStream } from "../../mod.ts";

// Extra hours of sleep under two drugs: Student, "The probable error of a mean" (1908), after Cushny and Peebles.
const SLEEP = {
  first: [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2],
  second: [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4],
};

function experimentWith(rewards, extra = () => ({})) {
  const trials = Object.entries(rewards).flatMap(([agent, values]) =>
    values.map((reward, trial) => ({
      point: {},
      agent,
      trial,
      steps: 10,
      reward,
      curve: [reward],
      seconds: 0,
      ...extra(trial, reward),
    }))
  );
  const spec = parseSpec({ environment: {}, agents: Object.keys(rewards).map((label) => ({ label })) });
  return experimentOf({ spec, trials, failures: [], notices: [] });
}

Deno.test("the paired difference on Student's sleep data has its textbook interval", () => {
  const [{ difference, improvement, trials }] = experimentWith(SLEEP).compare("second", "first");
  assertEquals(trials, 10);
  assertAlmostEquals(difference.mean, 1.58, 1e-12);
  assertAlmostEquals(difference.ci95[0], 0.7001142, 1e-6);
  assertAlmostEquals(difference.ci95[1], 2.4598858, 1e-6);
  assertEquals(improvement.mean, 0.95);
});

Deno.test("a trial that one agent lacks is left out of the pairs", () => {
  const [{ difference, trials }] = experimentWith({ a: [3, 5, 100], b: [1, 2] }).compare("a", "b");
  assertEquals([trials, difference.mean], [2, 2.5]);
});

Deno.test("for an error, the lower value is the improvement", () => {
  const scores = (_, error) => ({ scores: { mse: [error], bellman: [0], td: [0] } });
  const [row] = experimentWith({ a: [1, 1], b: [4, 9] }, scores).compare("a", "b", { measure: "rootMse" });
  assertEquals([row.difference.mean, row.improvement.mean], [-1.5, 1]);
});

Deno.test("a trial in which nothing can be earned has no share of the optimum", () => {
  const [row] = experimentWith({ a: [1, 0, 3] }, (trial) => ({ optimum: [2, 0, 3][trial] })).summary({
    measure: "share",
  });
  assertEquals([row.trials, row.mean], [2, 0.75]);
});

Deno.test("the interquartile mean ignores the outer quarters and weighs a straddling value in part", () => {
  assertEquals(interquartileMean([1e9, 2, 3, 4, 5, -1e9, 1, 6]), 3.5);
  assertEquals(interquartileMean([0, 1, 2, 7, 100]), (0.75 * 1 + 2 + 0.75 * 7) / 2.5);
  assertEquals(interquartileMean([7]), 7);
});

Deno.test("one trial gives no interval, and equal trials one of no width", () => {
  assertEquals([meanEstimate([2]).ci95, bootstrap([2], mean).ci95], [null, null]);
  assertEquals([meanEstimate([2, 2]).ci95, bootstrap([2, 2], mean).ci95], [[2, 2], [2, 2]]);
});

Deno.test("Student's interval covers the true mean in 95% of samples", () => {
  const random = randomStream(1);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const intervals = Array.from({ length: 4000 }, () => meanEstimate(Array.from({ length: 4 }, normal)).ci95);
  assertAlmostEquals(mean(intervals.map(([low, high]) => Number(low < 0 && high > 0))), 0.95, 0.012);
});

Deno.test("the bootstrap interval of a proportion is the binomial's central 95%", () => {
  const [low, high] = bootstrap(Array.from({ length: 100 }, (_, i) => i % 2), mean).ci95;
  assert(Math.abs(low - 0.4) < 0.011 && Math.abs(high - 0.6) < 0.011, `${low} to ${high}`);
});
