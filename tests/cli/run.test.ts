import { assert, assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { readArguments } from "../../lib/cli/command.ts";
import { command } from "../../lib/cli/run.ts";
import { specFrom } from "../../lib/cli/spec-flags.ts";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import { inTempDir, pasa, pasaJson } from "../helpers/pasa.ts";

const specOf = (line) => specFrom(readArguments("pasa run", command, line.split(" ").filter(Boolean)).values);

Deno.test("run --json prints the spec, the mean reward with its interval, and the trials", async () => {
  const line = "run --env garnet --states 8000 --zeta 3 --cells 380 --agent pasa --steps 1e5 --trials 3 --seed 1";
  const { spec, reward, trials } = await pasaJson(line.split(" "));
  assertEquals(spec.environment, { kind: "garnet", states: 8000, zeta: 3 });
  assertAlmostEquals(reward.mean, (trials[0].reward + trials[1].reward + trials[2].reward) / 3, 1e-9);
  assert(reward.ci95[0] < reward.mean && reward.mean < reward.ci95[1]);
});

Deno.test("the defaults are the paper's", async () => {
  const { spec } = await planExperiment(await specOf("--states 4000"));
  assertEquals([spec.learner.cells, spec.trials, spec.steps, spec.agents[0].agent], [280, 100, 5e8, "pasa"]);
});

Deno.test("options reach the environment, the learner and the grid", async () => {
  const line =
    "--env logistics --set environment.start=random --set initial-weight=-.5 --agent pasa,fixed --agent tiles";
  assertEquals(await specOf(`${line} --grid order=natural,random --grid rate=1e-8,1e-6 --seed first --no-optimum`), {
    environment: { kind: "logistics", start: "random" },
    agents: ["pasa", "fixed", "tiles"],
    learner: { initialWeight: -0.5 },
    grid: { order: ["natural", "random"], rate: [1e-8, 1e-6] },
    seed: "first",
    record: { optimum: false },
  });
});

Deno.test("a model's file runs, and a saved experiment serves as the spec of a longer one", () =>
  inTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/m.csv`, "state,action,next state,probability,reward\na,go,b,1,0\nb,go,a,1,4\n");
    const options = ["--agent", "tabular,fixed", "--steps", 1000, "--trials", 2, "--optimum", "--workers", 1];
    const { stdout } = await pasa(["run", "--env", "m.csv", ...options, "--out", "saved/e.json", "--curves", "c.csv"], {
      cwd,
    });
    assertStringIncludes(stdout, "tabular − fixed");
    assertStringIncludes(await Deno.readTextFile(`${cwd}/c.csv`), "agent,trial,step,reward\ntabular,0,20,2\n");
    const { trials } = await pasaJson(["run", "--spec", `${cwd}/saved/e.json`, "--trials", 3, "--workers", 1]);
    assertEquals(trials.map(({ reward, optimum }) => [reward, optimum]), Array(6).fill([2, 2]));
  }));

Deno.test("a mistake in the arguments is named", async () => {
  const cases = {
    "--cell 5": 'did you mean "--cells"',
    "--steps many": "expected a number",
    "--steps --trials 3": "--steps needs a value",
    "--steps 1 --steps 2": "twice",
    "--steps 1.5": "whole number",
    "--gamma 1": "earns without end",
    "--env garnett": 'did you mean "garnet"',
    "--env absent.csv": "absent.csv",
    "--env gridworld --zeta 3": '"zeta"',
    "--set ties": "NAME=VALUE",
    "--spec absent.json": "no such file",
    "garnet": "unexpected argument",
  };
  for (const [line, cause] of Object.entries(cases)) {
    await assertRejects(async () => await planExperiment(await specOf(line)), Error, cause);
  }
});

Deno.test("a mistake exits 2 with one line on standard error and nothing on standard output", async () => {
  const lines = [["rn"], ["run", "--cells", 999, "--json"], ["run", "--out", "results.txt"], ["submit", "--trials", 1]];
  for (const args of lines) {
    const { code, stdout, stderr } = await pasa(args);
    assertEquals([code, stdout, stderr.trim().split("\n").length], [2, "", 1], stderr);
  }
});

Deno.test("without Slurm, submit says what is missing", () =>
  inTempDir(async (store) => {
    const { code, stderr } = await pasa(["submit", "--store", store], { env: { PATH: store } });
    assertEquals(code, 2);
    assertStringIncludes(stderr, "sbatch: it is not on the PATH");
  }));

Deno.test("the help lists the commands, and a command's options", async () => {
  assertStringIncludes((await pasa([])).stdout, "Run an experiment");
  assertStringIncludes((await pasa(["run", "--help"])).stdout, "--base-cells N");
});
