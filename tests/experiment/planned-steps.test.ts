import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { join } from "node:path";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import * as pasa from "../../mod.ts";
import { inTempDir, pasa as command, pasaJson } from "../helpers/pasa.ts";

const quietly = { progress: false, workers: 1 };
const garnet = { kind: "garnet", states: 200 };
const tasksOf = async (spec) =>
  (await planExperiment({ environment: garnet, trials: 1, ...spec })).jobs.map(({ task }) => task);

Deno.test("a trial plans for its own length, and its greedy return is that of the same learner", () =>
  inTempDir(async (folder) => {
    const spec = {
      environment: { kind: "acrobot" },
      agents: ["auto"],
      trials: 1,
      steps: 5000,
      record: { greedy: { episodes: 3 } },
    };
    const experiment = await pasa.runExperiment(spec, quietly);
    const seed = "[1,0]";
    const learner = pasa.createLearner(pasa.acrobot(), { agent: "auto", plannedSteps: 5000, seed });
    learner.run(4000);
    const [{ reward, greedy }] = experiment.trials;
    assertEquals([reward, greedy], [learner.run(1000).reward, pasa.greedyReturn(learner, { episodes: 3, seed }).mean]);
    assertEquals(experiment.notices, learner.notices);
    assertEquals(experiment.summary(), experiment.summary({ measure: "return" }));
    await experiment.save(join(folder, "saved.json"));
    const saved = await pasa.readExperiment(join(folder, "saved.json"));
    assertEquals(saved.summary({ measure: "greedy" })[0].mean, greedy);
    assertStringIncludes(await saved.toCsv(), ",greedy");
    assertThrows(() => saved.curves({ measure: "greedy" }), RangeError, "once a trial");
  }));

Deno.test("plannedSteps counts in a key only where it changes the run, and sets the optimum's ε", async () => {
  const learnerOf = async (agent) => (await tasksOf({ agents: [agent], steps: 500 }))[0].learner;
  assertEquals(await learnerOf({ agent: "auto", plannedSteps: 500 }), { agent: "auto" });
  assertEquals(await learnerOf({ agent: "pasa", plannedSteps: 1e6 }), { agent: "pasa" });
  assertEquals(await learnerOf({ agent: "auto", plannedSteps: 1e6 }), { agent: "auto", plannedSteps: 1e6 });
  const epsilonOf = async (plannedSteps) =>
    (await tasksOf({ agents: [{ agent: "error-cache", plannedSteps }], steps: 700, record: { optimum: true } }))[1]
      .epsilon;
  assertEquals([await epsilonOf(undefined), await epsilonOf(2000)], [0.01, 0.505]);
});

Deno.test("with a module, auto keeps an option that is the default of another pick, and tells its pick from a store", () =>
  inTempDir(async (folder) => {
    const url = join(folder, "pole.ts");
    Deno.writeTextFileSync(
      url,
      `import { cartPole } from "${import.meta.resolve("../../lib/core.ts")}"; export default () => cartPole();`,
    );
    const agents = ["auto", { agent: "auto", gamma: 0.98, label: "short" }];
    const spec = {
      environment: { kind: "module", url },
      agents,
      trials: 1,
      steps: 3000,
      record: { greedy: { maxSteps: 2 } },
    };
    const run = () => pasa.runExperiment(spec, { ...quietly, store: join(folder, "store") });
    const [first, again] = [await run(), await run()];
    assertEquals((await tasksOf(spec)).map(({ learner }) => learner.gamma), [undefined, 0.98]);
    assertEquals(again.notices, first.notices);
    assertStringIncludes(first.notices[0], 'picked "pasa-forest"');
    assertStringIncludes(first.notices[1], "did not end");
  }));

Deno.test("on the command line the paper's X leaves auto its table, and --greedy adds a column", async () => {
  const run = ["run", "--states", 500, "--agent", "auto,pasa", "--trials", 1, "--steps", 1000];
  assertEquals((await pasaJson(run)).spec.agents.map(({ cells }) => cells), [undefined, 100]);
  const { stdout, stderr } = await command([...run, "--cells", 64, "--greedy"]);
  assertStringIncludes(stderr, 'picked "error-cache"');
  assertStringIncludes(stdout, "greedy return");
});
