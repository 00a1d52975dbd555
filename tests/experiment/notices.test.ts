import { assertEquals, assertMatch, assertNotEquals, assertStringIncludes } from "@std/assert";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import { garnet, mdpFromArrays, runExperiment } from "../../mod.ts";
import { inTempDir, pasa, pasaJson } from "../helpers/pasa.ts";

const model = garnet({ states: 9, seed: 1 });
const small = { agents: ["tabular"], trials: 1, steps: 1e3 };
const planOf = (spec) => planExperiment({ environment: model, ...small, ...spec });
const noticesOf = async (spec) => (await planOf(spec)).notices.join("\n");

Deno.test("a model's γ is keyed as if the spec gave it, and the spec's own takes precedence", async () => {
  const keyOf = async (spec) => (await planOf(spec)).jobs[0].key;
  const environment = { ...model, criterion: { gamma: 0.5 } };
  assertEquals(await keyOf({ environment }), await keyOf({ learner: { gamma: 0.5 } }));
  assertEquals(await keyOf({ environment, learner: { gamma: 0.98 } }), await keyOf({}));
  assertNotEquals(await keyOf({ environment }), await keyOf({}));
});

Deno.test("a trial learns with the γ that its key stands for", async () => {
  const errorsOf = async (spec) => {
    const scored = { environment: model, ...small, policy: {}, record: { scores: true }, ...spec };
    return (await runExperiment(scored, { progress: false, workers: 1 })).trials[0].scores;
  };
  const environment = { ...model, criterion: { gamma: 0.5 } };
  assertEquals(await errorsOf({ environment }), await errorsOf({ learner: { gamma: 0.5 } }));
  assertEquals(await errorsOf({ environment, learner: { gamma: 0.98 } }), await errorsOf({}));
});

Deno.test("a trap, an unused horizon and options without effect get notices, and a plain spec none", async () => {
  const trapped = mdpFromArrays({ P: [[[0, 1], [0, 1]]], R: [[1], [0]], initial: [1, 0] });
  assertStringIncludes(await noticesOf({ environment: trapped }), "trapped once it reaches state 1");
  assertStringIncludes(await noticesOf({ environment: { ...model, criterion: { horizon: 5 } } }), "a horizon of 5");
  assertStringIncludes(await noticesOf({ grid: { cells: [2, 4] } }), '{"cells":2} and {"cells":4} give the same');
  assertStringIncludes(await noticesOf({ agents: [{ cells: 4 }], learner: { cells: 2 } }), "cells has no effect");
  assertStringIncludes(await noticesOf({ agents: [{ agent: "fixed", label: "tiles" }] }), "another agent's name");
  assertEquals(await noticesOf({ agents: ["pasa", "tabular"], grid: { cells: [2, 4] } }), "");
});

Deno.test("a module's model does not set γ, and the user is told", () =>
  inTempDir(async (cwd) => {
    const source = `import { garnet } from "${import.meta.resolve("../../mod.ts")}";
      export default () => ({ ...garnet({ states: 9, seed: 1 }), criterion: { gamma: 0.5 } });`;
    Deno.writeTextFileSync(`${cwd}/e.js`, source);
    const { stderr } = await pasa(["run", "--env", "e.js", "--steps", 10, "--trials", 1], { cwd });
    assertMatch(stderr, /states gamma 0.5, .* it is 0.98/);
  }));

Deno.test("--set reaches the options of a built-in basis", async () => {
  const args = ["run", "--agent", "pasa,tile-coding", "--steps", 10, "--trials", 1, "--set", "basis.tilings=2"];
  assertEquals((await pasaJson(args)).spec.agents.map(({ basis }) => basis?.tilings), [undefined, 2]);
});
