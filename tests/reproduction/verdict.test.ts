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

function judged(pasa, fixed, experiment, claims = []) {
  const rewards = [{ id: "row", pasa, fixed, unit: 0, microseconds: [1, 1], overhead: 0 }];
  return compareWithPaper({ trials: 100, rewards, errors: [], claims }, () => experiment).experiments[0];
}

function verdicts(...args) {
  const { means, gain } = judged(...args);
  return [...means, gain].map(({ verdict }) => verdict);
}

// Its standard deviation is 10.05, so two such means may differ by 1.96 × 1.005 × √2 = 2.79.
const around = (centre) => Array.from({ length: 100 }, (_, i) => centre + (i % 2 ? 10 : -10));

Deno.test("a mean is reproduced within the sampling error of both studies, and has no direction", () => {
  const experiment = experimentWith({ pasa: around(50), fixed: around(20) });
  assertAlmostEquals(judged(50, 20, experiment).means[0].tolerance, 2.79, 0.005);
  assertEquals(verdicts(52.7, 17.1, experiment), ["reproduced", "not reproduced", "same direction"]);
  assertEquals(verdicts(20, 50, experiment), Array(3).fill("not reproduced"));
});

Deno.test("a mean of the wrong sign or order of size is not reproduced, however wide the tolerance", () => {
  const experiment = experimentWith({ pasa: around(1), fixed: around(0) });
  assertEquals(
    [0.5, -0.5, 0.05].map((published) => verdicts(published, 0, experiment)[0]),
    ["reproduced", "not reproduced", "not reproduced"],
  );
});

Deno.test("an experiment is judged by its means, and by the size of the gain if both miss", () => {
  const experiment = experimentWith({ pasa: around(50), fixed: around(20) });
  assertEquals(
    [[51, 21], [51, 30], [90, 30], [900, 30], [30, 90]].map((means) => judged(...means, experiment).verdict),
    ["matches", "matches in part", "same direction", "fails", "fails"],
  );
});

Deno.test("a reversed ranking costs an experiment its class", () => {
  const experiment = experimentWith({ pasa: around(50), fixed: around(20), tiles: around(60) });
  const claims = [{ id: "row", better: "fixed", worse: "tiles" }];
  assertEquals(judged(50, 20, experiment, claims).verdict, "matches in part");
  const { verdict, rankings } = judged(90, 30, experiment, claims);
  assertEquals(verdict, "fails");
  assertEquals(rankings.map(({ id, reproduced }) => [id, reproduced]), [
    ["row/pasa-over-fixed", 30],
    ["row/pasa-over-tiles", -10],
    ["row/fixed-over-tiles", -40],
  ]);
});

Deno.test("a lead that could be chance does not count as the same direction", () => {
  const experiment = experimentWith({ pasa: around(21), fixed: around(20).reverse() });
  assertEquals(verdicts(58, 50, experiment), Array(3).fill("not reproduced"));
  assertEquals(judged(52, 50, experiment).verdict, "fails");
});

Deno.test("a second study of the same truth is found reproduced 19 times in 20", () => {
  const random = randomStream(1);
  const draw = (least) => Array.from({ length: 100 }, () => least + random.next());
  const studies = Array.from({ length: 150 }, () => {
    const [pasa, fixed] = [draw(1), draw(0)].map((values) => values.reduce((a, b) => a + b) / 100);
    return verdicts(pasa, fixed, experimentWith({ pasa: draw(1), fixed: draw(0) }));
  }).flat();
  assertAlmostEquals(studies.filter((verdict) => verdict === "reproduced").length / studies.length, 0.95, 0.035);
});

Deno.test("a claim is reproduced if it is significant, and has the same direction if only the mean agrees", () => {
  const leads = [{ mean: 2, ci95: [1, 3] }, { mean: 1, ci95: [-1, 3] }, { mean: -1, ci95: [-3, 1] }];
  assertEquals(leads.map(judgeClaim), ["reproduced", "same direction", "not reproduced"]);
});
