import { assertEquals, assertNotEquals, assertRejects } from "@std/assert";
import { readdirSync } from "node:fs";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import { runPlan } from "../../lib/experiment/run.ts";
import { Store } from "../../lib/experiment/running/store.ts";
import { digestOf } from "../../lib/support/hash.ts";
import { runExperiment } from "../../mod.ts";
import { inTempDir } from "../helpers/pasa.ts";

const FILES = {
  "pay.js": "export const pay = -0.1;",
  "world.js": `import { pay } from "./pay.js";
    export default () => {
      let age = 0;
      const step = () => ({ observation: 0, reward: pay, terminated: ++age % 10 === 0, truncated: false });
      return { actions: 1, space: { states: 200 }, reset: () => 0, step };
    };`,
  "agent.js": 'import { pay } from "./pay.js"; export default () => ({ size: 1, features: (_, add) => add(0, pay) });',
};

const withWorld = (use) =>
  inTempDir((folder) => {
    for (const [name, text] of Object.entries(FILES)) Deno.writeTextFileSync(`${folder}/${name}`, text);
    const environment = { kind: "module", url: `${folder}/world.js` };
    const options = { store: `${folder}/store`, progress: false, workers: 1 };
    return use({ environment, agents: ["pasa"], trials: 1, steps: 1e4 }, options, folder);
  });

const jobOf = async (spec) => (await planExperiment(spec)).jobs[0];

Deno.test("with a module, defaults spelt out change no key, unless they depend on the problem", () =>
  withWorld(async (spec) => {
    const keyWith = async (learner) => (await jobOf({ ...spec, learner })).key;
    const plain = await keyWith({});
    assertEquals(await keyWith({ gamma: 0.98, epsilon: 0.01, rule: "sarsa", period: 50_000 }), plain);
    assertEquals(await keyWith({ cells: 8, baseCells: 4 }), await keyWith({ cells: 8 }));
    for (const learner of [{ gamma: 0.9 }, { cells: 140 }, { baseCells: 70 }, { order: "natural" }]) {
      assertNotEquals(await keyWith(learner), plain);
    }
  }));

Deno.test("a result that was stored with a default spelt out is still found", () =>
  withWorld(async (spec, options) => {
    const { task } = await jobOf(spec);
    const key = digestOf([1, { ...task, learner: { agent: "pasa", gamma: 0.98 } }]);
    new Store(options.store).write({ key, task }, { result: { reward: 123, curve: [123] }, seconds: 1 });
    assertEquals((await runExperiment({ ...spec, learner: { gamma: 0.98 } }, options)).trials[0].reward, 123);
  }));

Deno.test("a module that is edited after the planning stores nothing under the old key", () =>
  withWorld(async (spec, options, folder) => {
    const withAgent = { ...spec, environment: { kind: "garnet", states: 9 }, agents: [{ url: `${folder}/agent.js` }] };
    const plans = [await planExperiment(spec), await planExperiment(withAgent)];
    Deno.writeTextFileSync(`${folder}/pay.js`, "export const pay = 0.5;");
    for (const plan of plans) await assertRejects(() => runPlan(plan, options), RangeError, "was edited");
    assertEquals(readdirSync(options.store, { recursive: true }).filter((name) => name.endsWith(".json")), []);
  }));

Deno.test("a stored file that cannot be read gives the system's error", () =>
  withWorld(async (spec, options) => {
    const { key } = await jobOf(spec);
    Deno.mkdirSync(`${options.store}/${key.slice(0, 2)}/${key}.json`, { recursive: true });
    await assertRejects(() => runExperiment(spec, options), RangeError, "os error");
  }));

Deno.test("where every step pays −0.1, the default measure is the reward of an episode", () =>
  withWorld(async (spec, options) => {
    assertEquals((await runExperiment(spec, options)).summary()[0].mean.toFixed(9), "-1.000000000");
  }));
