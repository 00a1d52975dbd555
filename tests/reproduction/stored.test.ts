import { assert, assertEquals, assertLess, assertStringIncludes } from "@std/assert";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { compactTrial } from "../../analysis/compact.ts";
import { PAPER } from "../../analysis/paper.ts";
import { stored } from "../../analysis/stored.ts";
import { STUDIES } from "../../analysis/studies.ts";
import { pointsOf } from "../../lib/experiment/planning/grid.ts";
import { parseSpec } from "../../lib/experiment/planning/spec.ts";
import { runExperiment } from "../../mod.ts";
import { inTempDir, pasa, pasaJson } from "../helpers/pasa.ts";

Deno.test("rerunning a stored trial of 500 million steps from its spec gives the same bits", async () => {
  const { spec, trials: [first] } = await stored("garnet-8000-30");
  const { trials: [again] } = await runExperiment({ ...spec, agents: ["pasa"], trials: 1 }, {
    workers: 1,
    progress: false,
  });
  assertEquals([again.reward, again.steps], [first.reward, 5e8]);
  assertEquals({ ...compactTrial(again), seconds: 0 }, { ...first, seconds: 0 });
});

Deno.test("each stored result holds every trial of the spec that recomputes it", async () => {
  for (const [name, given] of [...PAPER, ...STUDIES]) {
    const { spec, trials } = await stored(name);
    assertEquals(spec, parseSpec(given), name);
    assertEquals(trials.length, spec.trials * spec.agents.length * pointsOf(spec).length, name);
  }
});

Deno.test("the stored results take under 5 MB", () => {
  const folder = new URL("../../analysis/results/", import.meta.url);
  assertLess(
    [...Deno.readDirSync(folder)].reduce((sum, { name }) => sum + Deno.statSync(new URL(name, folder)).size, 0),
    5e6,
  );
});

Deno.test("pasa paper judges every published figure from the stored trials, at the paper's scale", async () => {
  const { rows, claims, timings, missing } = await pasaJson(["paper"]);
  assertEquals([rows.length, claims.length, timings.length, missing], [3 * (16 + 6), 7, 16, []]);
  assert(
    rows.every(({ trials, steps, ci95, reproduced }) =>
      trials === 100 && steps === 5e8 && ci95[0] <= reproduced && reproduced <= ci95[1]
    ),
  );
  const row = rows.find(({ id }) => id === "logistics/pasa");
  const rewards = (await stored("logistics")).trials.filter(({ agent }) => agent === "pasa").map(({ reward }) =>
    reward
  );
  assertEquals([row.published, row.reproduced], [0.785, rewards.reduce((a, b) => a + b) / 100]);
});

Deno.test("pasa paper judges each experiment, and calls no loss a gain", async () => {
  const { experiments, rows, timings, overheads } = await pasaJson(["paper"]);
  assertEquals(experiments.map(({ id }) => id).sort(), [...PAPER.keys()].sort());
  const verdictOf = (wanted) => [...experiments, ...rows, ...timings].find(({ id }) => id === wanted).verdict;
  assertEquals(
    ["garnet-8000-3", "gridworld-24", "mse-250-0.01", "logistics", "gridworld-24-restarts"].map(verdictOf),
    ["matches", "matches in part", "same direction", "fails", "fails"],
  );
  for (const id of ["logistics/pasa", "mse-250-0.01/pasa", "gridworld-24-restarts/lead", "logistics/overhead"]) {
    assertEquals(verdictOf(id), "not reproduced", id);
  }
  assertEquals(overheads.map(({ published }) => published), [5.2, 0, 5.2, 8.3]);
});

Deno.test("pasa paper reads a folder with one result and no benchmark, and refuses times of a later version", () =>
  inTempDir(async (folder) => {
    for (const name of ["published.json", "results/logistics.json"]) {
      cpSync(new URL(`../../analysis/${name}`, import.meta.url), join(folder, name));
    }
    const { experiments, overheads, missing } = await pasaJson(["paper", "--from", folder]);
    assertEquals([experiments.map(({ id }) => id), overheads, missing.length], [["logistics"], [], 21]);
    Deno.writeTextFileSync(join(folder, "results/overhead.json"), '{ "version": 2 }');
    assertStringIncludes((await pasa(["paper", "--from", folder])).stderr, "its version is 2, expected 1");
  }));
