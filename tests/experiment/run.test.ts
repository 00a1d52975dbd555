import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertNotEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { outputOf } from "../../lib/display/output.ts";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import {
  bestAverageReward,
  createLearner,
  evaluate,
  garnet,
  gridworld,
  mdpFromArrays,
  mountainCar,
  pasaLimit,
  randomPolicy,
  readExperiment,
  runExperiment,
  tilePartition,
} from "../../mod.ts";
import { inTempDir } from "../helpers/pasa.ts";

const environment = { kind: "garnet", states: 60, zeta: 10 };
const small = { environment, learner: { cells: 16, period: 500 }, trials: 3, steps: 20_003 };
const run = (spec, options) => runExperiment(spec, { progress: false, workers: 1, ...options });
const timeless = ({ trials }) => trials.map((trial) => ({ ...trial, seconds: 0 }));
const keysOf = async (spec) => (await planExperiment(spec)).jobs.map(({ key }) => key);

function lastFifthByHand(problem, options, steps) {
  const learner = createLearner(problem, { ...options, loop: "readable" });
  learner.run(Math.floor(0.8 * steps));
  return learner.run(steps - learner.steps).reward;
}

Deno.test("a trial is the learner that a user would run by hand, on the environment that its agents share", async () => {
  const { trials } = await run({ ...small, agents: ["pasa", "fixed", "tabular"], seed: 7, record: { optimum: true } });
  assertEquals(trials.length, 9);
  for (const { agent, trial, reward, optimum, curve } of trials) {
    const seed = `[7,${trial}]`;
    const mdp = garnet({ states: 60, zeta: 10, seed });
    assertEquals(reward, lastFifthByHand(mdp, { ...small.learner, agent, seed }, small.steps));
    assertEquals(optimum, bestAverageReward(mdp, { epsilon: 0.01 }));
    assertEquals(curve.length, 50);
  }
});

Deno.test("results do not depend on the workers, the other agents, the number of trials or the curve", async () => {
  const all = await run(small, { workers: 3 });
  assertEquals(timeless(all), timeless(await run(small)));
  const few = await run({ ...small, agents: ["fixed"], trials: 2, record: { points: 7 } });
  assertEquals(few.trials.map(({ reward }) => reward), [all.trials[1].reward, all.trials[3].reward]);
});

Deno.test("with a fixed policy the scores are exact, and the oracle holds PASA's limit", async () => {
  const record = { points: 2, scores: true, partitions: true };
  const experiment = await run({ ...small, agents: ["oracle", "pasa"], policy: { epsilon: 0.1 }, trials: 1, record });
  const seed = "[1,0]";
  const mdp = garnet({ states: 60, zeta: 10, seed });
  const policy = randomPolicy(mdp, { epsilon: 0.1, seed });
  const exact = evaluate(mdp, policy, { gamma: 0.98 });
  const partition = pasaLimit(exact.stationary, { cells: 16, order: "random", seed });
  const [oracle, pasa] = [{ agent: "fixed", partition }, small.learner].map((options) => {
    const learner = createLearner(mdp, { ...options, policy, seed });
    return learner.run(small.steps) && learner;
  });
  assertEquals(experiment.summary().map(({ mean }) => mean), [oracle, pasa].map(({ q }) => exact.score(q).mse));
  assertEquals(experiment.trials[1].partitions[1], pasa.intervals().map(({ from }) => from));
});

Deno.test("the agent tiles is SARSA-F on tiles, and a seeded environment is the same in every trial", async () => {
  const place = { size: 8, rewards: 4, seed: 1 };
  const world = gridworld(place);
  const { trials } = await run({ ...small, environment: { kind: "gridworld", ...place }, agents: ["tiles"] });
  const options = { agent: "fixed", partition: tilePartition(world, { cells: 16 }), seed: "[1,2]" };
  assertEquals(trials[2].reward, lastFifthByHand(world, options, small.steps));
});

Deno.test("a built model runs with a given policy and partition", async () => {
  const bandit = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });
  const agents = [{ agent: "fixed", partition: [0] }];
  const experiment = await run({ environment: bandit, agents, policy: [[0.25, 0.75]], trials: 2, steps: 1e5 });
  assertAlmostEquals(experiment.summary()[0].mean, 0.75, 0.01);
  assertEquals(experiment.spec.environment.kind, "model");
});

Deno.test("where every step pays alike, agents are judged by the reward of an episode", async () => {
  const spec = { environment: { kind: "mountain-car", maxSteps: 20 }, agents: ["fixed"], trials: 2, steps: 1000 };
  const experiment = await run({ ...spec, record: { points: 5 } });
  assertEquals(experiment.summary()[0].mean, -20);
  assertEquals(experiment.curves({ measure: "episodeLength" }).map(({ step, mean }) => [step, mean]).at(-2), [800, 20]);
});

Deno.test("a grid runs every combination, and an agent that an option does not concern only once", async () => {
  const grid = { "environment.zeta": [5, 10], rate: [1e-8, 1e-4] };
  const experiment = await run({ ...small, grid, trials: 1 });
  assertEquals(experiment.trials.length, 8);
  assertEquals((await keysOf({ ...small, grid, trials: 1 })).length, 6);
  assertEquals(experiment.trials[6].point, { "environment.zeta": 10, rate: 1e-4 });
  const mdp = garnet({ states: 60, zeta: 10, seed: "[1,0]" });
  assertEquals(
    experiment.trials[6].reward,
    lastFifthByHand(mdp, { ...small.learner, rate: 1e-4, seed: "[1,0]" }, small.steps),
  );
});

Deno.test("a key changes with whatever affects the result, and with nothing else", async () => {
  const base = { ...small, agents: ["pasa"], trials: 1 };
  const [key] = await keysOf(base);
  const learner = (options) => ({ learner: { ...small.learner, ...options } });
  const place = (options) => ({ environment: { ...environment, ...options } });
  const same = [learner({ gamma: 0.98, baseCells: 8 }), place({ actions: 2 }), { agents: [{ label: "Mine" }] }, {
    trials: 9,
  }];
  for (const change of same) assertEquals((await keysOf({ ...base, ...change }))[0], key);
  const other = [
    learner({ gamma: 0.9 }),
    learner({ form: "analysed" }),
    place({ seed: 1 }),
    place({ delta: 0.1 }),
    { seed: "1" },
    { steps: 5e4 },
    { policy: {} },
    { record: { points: 3 } },
  ];
  const keys = await Promise.all(other.map(async (change) => (await keysOf({ ...base, ...change }))[0]));
  assertEquals(new Set([key, ...keys]).size, other.length + 1);
  assertEquals(key, "2290a92f1f6ded1131075ecae9b1b154", "Existing stores would lose their trials");
});

Deno.test("a user's module runs in the workers, keyed by its content and that of its imports", () =>
  inTempDir(async (folder) => {
    const source = import.meta.resolve("../../lib/environments/simulators/mountain-car.ts");
    const text = `import { mountainCar } from "${source}"; import { bits } from "./bits.ts";
      export default (options) => mountainCar({ bits, ...options });`;
    const specIn = async (name, bits) => {
      await Deno.mkdir(`${folder}/${name}`);
      await Deno.writeTextFile(`${folder}/${name}/car.ts`, text);
      await Deno.writeTextFile(`${folder}/${name}/bits.ts`, `export const bits = ${bits};`);
      const module = { kind: "module", url: `${folder}/${name}/car.ts` };
      return { environment: module, agents: ["pasa"], grid: { "environment.maxSteps": [10] }, trials: 1, steps: 500 };
    };
    const spec = await specIn("a", 6);
    const learner = createLearner(mountainCar({ bits: 6, maxSteps: 10 }));
    assertEquals((await run(spec)).trials[0].episodes.lastFifth, learner.run(100).episodes);
    assertEquals(await keysOf(await specIn("moved", 6)), await keysOf(spec));
    assertNotEquals(await keysOf(await specIn("edited", 7)), await keysOf(spec));
  }));

Deno.test("a trial that throws or kills its worker is reported, and the others are kept", () =>
  inTempDir(async (folder) => {
    const text = `import { garnet } from "${import.meta.resolve("../../lib/environments/garnet.ts")}";
      export default function (_, seed) {
        if (seed === "[1,0]") throw new Error("no such world");
        if (seed === "[1,1]") return new Promise(() => setTimeout(() => { throw new Error("crash"); }));
        if (seed === "[1,2]") Deno.exit(1);
        return garnet({ states: 60, seed });
      }`;
    await Deno.writeTextFile(`${folder}/flaky.js`, text);
    const spec = { ...small, environment: { kind: "module", url: `${folder}/flaky.js` }, agents: ["pasa"], trials: 4 };
    const experiment = await run(spec);
    assertEquals(experiment.trials.map(({ trial }) => trial), [3]);
    assertStringIncludes(experiment.failures[0].message, "no such world");
    assertStringIncludes(experiment.failures[1].message, "crash");
    assertStringIncludes(experiment.notices[0], "3 of 4 trials failed");
    await assertRejects(() => run({ ...spec, trials: 1 }), RangeError, "no such world");
  }));

Deno.test("progress is heard within a trial, and a signal stops a run that would take days", async () => {
  const stopper = new AbortController();
  const heard = [];
  const progress = (report) => heard.push(report) && report.fraction > 0 && stopper.abort(new Error("enough"));
  await assertRejects(() => run({ ...small, steps: 1e14 }, { progress, signal: stopper.signal }), Error, "enough");
  assertEquals([heard.at(-1).ended, heard.at(-1).done, heard.at(-1).total], [true, 0, 6]);
});

Deno.test("results export as tidy CSV, read back from JSON, and show with labels as text", () =>
  inTempDir(async (folder) => {
    const label = "=1+1,<b>";
    const experiment = await run({ ...small, agents: [{ label }], grid: { gamma: [0.5] }, record: { points: 2 } });
    const [header, first] = (await experiment.toCsv()).split("\n");
    assertEquals(header, "gamma,agent,trial,steps,reward,seconds");
    assert(first.startsWith(`0.5,"'=1+1,<b>",0,20003,${experiment.trials[0].reward},`), first);
    assertEquals((await experiment.toCsv({ rows: "curves" })).trim().split("\n").length, 1 + 3 * 2);
    await experiment.save(`${folder}/e.json`);
    assertEquals({ ...await readExperiment(`${folder}/e.json`) }, { ...experiment });
    await Deno.writeTextFile(`${folder}/e.json`, JSON.stringify(experiment).replace('"version":1', '"version":2'));
    await assertRejects(() => readExperiment(`${folder}/e.json`), RangeError, "version 2");
    const html = (await outputOf(experiment))["text/html"];
    assert(html.includes("&lt;b&gt;") && html.includes("<img") && !html.includes("<b>"));
    assertThrows(() => experiment.compare(label, "absent"), RangeError, 'baseline is "absent"');
    assertThrows(() => experiment.summary({ measure: "mse" }), RangeError, "record: { scores: true }");
  }));

Deno.test("a wrong spec is refused with its cause before any work starts", async () => {
  const car = { environment: { kind: "mountain-car" } };
  const cases = [
    [{ trails: 3 }, 'did you mean "trials"'],
    [{ version: 2 }, "newer PASA"],
    [{ environment: { kind: "garnett" } }, 'did you mean "garnet"'],
    [{ environment: mountainCar() }, 'kind: "module"'],
    [{ environment: { kind: "module", url: "absent.ts" } }, "absent.ts"],
    [{ agents: ["pasa", "pasa"] }, "its own label"],
    [{ agents: ["sarsa"] }, 'agent is "sarsa"'],
    [{ agents: ["tiles"] }, "no layout"],
    [{ agents: ["fixed", { label: "Wide", cells: 61 }] }, 'agent "Wide": cells is 61'],
    [{ learner: { stepsize: 1 } }, 'did you mean "stepSize"'],
    [{ learner: { stepSize: 1 } }, "can diverge"],
    [{ grid: { cells: [] } }, "lists of values"],
    [{ grid: { cells: [8, 8] } }, "twice"],
    [{ grid: { cells: [8] }, agents: [{ cells: 4 }] }, "every agent sets it"],
    [{ grid: { "policy.epsilon": [0.1] } }, "random policy"],
    [{ record: { scores: true } }, "needs a policy"],
    [{ policy: [[1, 0]] }, "policy has 1 states"],
    [{ ...car, record: { optimum: true } }, "finite model"],
    [{ ...car, agents: ["oracle"] }, "finite model"],
    [{ trials: 1e6 }, "expected at most"],
  ];
  for (const [change, cause] of cases) {
    const error = await assertRejects(() => planExperiment({ ...small, ...change }), Error, cause);
    assertEquals(error.code, "PASA_INPUT");
  }
});
