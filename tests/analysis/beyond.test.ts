import { assertAlmostEquals, assertEquals, assertNotEquals } from "@std/assert";
import { CONTESTS } from "../../analysis/beyond/contests.ts";
import { courier } from "../../analysis/beyond/courier.ts";
import { disagreement } from "../../analysis/beyond/settling.ts";
import { BEYOND } from "../../analysis/beyond/specs.ts";
import { QUICK } from "../../analysis/quick/specs.ts";
import { stored } from "../../analysis/stored.ts";
import { parseSpec, specAsData } from "../../lib/experiment/planning/spec.ts";
import { partitionFromCells, runExperiment, solve } from "../../mod.ts";

Deno.test("the courier's best route from the first depot to the second goes round the wall", () => {
  // Collect, eight moves, deliver.
  const expected = -(1 - 0.9 ** 9) / 0.1 + 20 * 0.9 ** 9;
  assertAlmostEquals(solve(courier(), { gamma: 0.9 }).values[125], expected, 1e-9);
});

Deno.test("partitions disagree on the states whose cell-mates differ, whatever the cells are called", () => {
  const [one, other] = [[0, 0, 1, 1, 2], [3, 3, 0, 1, 1]].map(partitionFromCells);
  assertEquals(disagreement(one, other, [1, 2, 4, 8, 16]), 28);
});

Deno.test("each stored contest has the spec that recomputes it, and is tuned and ranked on different seeds", async () => {
  for (const [name, make] of [...BEYOND, ...QUICK]) {
    const { spec, trials } = await stored(name);
    assertEquals(spec, specAsData(parseSpec(await make(`${import.meta.dirname}/../../analysis/results`))), name);
    assertEquals(trials.length, spec.trials * spec.agents.length, name);
  }
  for (const name of CONTESTS.keys()) {
    assertNotEquals((await stored(`tune-${name}`)).spec.seed, (await stored(`rank-${name}`)).spec.seed);
  }
});

Deno.test("every method repeats its stored trial bit for bit", async () => {
  const { spec, trials } = await stored("rank-courier-350");
  const again = await runExperiment({ ...spec, environment: courier(), trials: 1 }, { workers: 1, progress: false });
  assertEquals(
    again.trials.map(({ reward }) => reward),
    trials.slice(0, spec.agents.length).map(({ reward }) => reward),
  );
});

Deno.test("the caches repeat a stored trial bit for bit", async () => {
  const { spec, trials } = await stored("caches-garnet-250-30");
  const again = await runExperiment({ ...spec, trials: 1 }, { workers: 1, progress: false });
  assertEquals(again.trials.map(({ reward }) => reward), trials.slice(0, 2).map(({ reward }) => reward));
});
