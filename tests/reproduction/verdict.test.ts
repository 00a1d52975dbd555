import { assertAlmostEquals, assertEquals } from "@std/assert";
import { experimentOf } from "../../lib/experiment/results/experiment.ts";
import { compareWithPaper } from "../../lib/reproduction/compare.ts";
import { judgeClaim } from "../../lib/reproduction/verdict.ts";
import { randomStream } from "../../mod.ts";

function experimentWith(rewards) {
  const trials = Object.entries(rewards).flatMap(([agent, values]) =>
    values.map((reward, trial) => ({ point: {}, agent, trial, steps: 10, reward, curve: [reward], seconds: 1 }))
  );
  return experimentOf({ spec: { steps: 10 }, trials });
}

function verdicts(pasa, fixed, experiment) {
  const rewards = [{ id: "row", pasa, fixed, unit: 0, microseconds: [1, 1], overhead: 0 }];
  return compareWithPaper({ trials: 100, rewards, errors: [], claims: [] }, () => experiment).rows.map((r) =>
    r.verdict
  );
}

// Its standard deviation is 10.05, so two such means may differ by 1.96 × 1.005 × √2 = 2.79.
const around = (centre) => Array.from({ length: 100 }, (_, i) => centre + (i % 2 ? 10 : -10));

Deno.test("a figure is reproduced within the sampling error of both studies, and else judged by the lead", () => {
  const experiment = experimentWith({ pasa: around(50), fixed: around(20) });
  assertEquals(verdicts(52.7, 17.1, experiment).slice(0, 2), ["reproduced", "same direction"]);
  assertEquals(verdicts(20, 50, experiment), Array(3).fill("not reproduced"));
});

Deno.test("a lead that could be chance does not count as the same direction", () => {
  const experiment = experimentWith({ pasa: around(21), fixed: around(20).reverse() });
  assertEquals(verdicts(90, 50, experiment), Array(3).fill("not reproduced"));
});

Deno.test("a second study of the same truth is found reproduced 19 times in 20", () => {
  const random = randomStream(1);
  const draw = () => Array.from({ length: 100 }, () => random.next());
  const studies = Array.from({ length: 150 }, () => {
    const [pasa, fixed] = [draw(), draw()].map((values) => values.reduce((a, b) => a + b) / 100);
    return verdicts(pasa, fixed, experimentWith({ pasa: draw(), fixed: draw() }));
  }).flat();
  assertAlmostEquals(studies.filter((verdict) => verdict === "reproduced").length / studies.length, 0.95, 0.035);
});

Deno.test("a claim is reproduced if it is significant, and has the same direction if only the mean agrees", () => {
  const leads = [{ mean: 2, ci95: [1, 3] }, { mean: 1, ci95: [-1, 3] }, { mean: -1, ci95: [-3, 1] }];
  assertEquals(leads.map(judgeClaim), ["reproduced", "same direction", "not reproduced"]);
});
