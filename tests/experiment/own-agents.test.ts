import { assertEquals, assertLess, assertNotEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as pasa from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { matrixOf } from "../helpers/features.ts";
import { inTempDir, pasa as command, pasaJson } from "../helpers/pasa.ts";

const MODULO = `import { scale } from "./scale.js";
let calls = 0;
export default ({ size = 5 }, { random }) => {
  const shift = random.below(size) + calls++;
  return { size, features: (state, add) => add((state + shift) % size, scale) };
};`;

const SARSA = `export default (_, { space, actions, gamma }) => {
  const q = Array.from({ length: space.states }, () => new Array(actions).fill(0));
  return {
    act: (_, random) => random.below(actions),
    learn: (t) => { q[t.observation][t.action] += 0.1 * (t.reward + gamma * q[t.next][t.nextAction] - q[t.observation][t.action]); },
    values: (state) => q[state],
  };
};`;

const withModules = (use) =>
  inTempDir((folder) => {
    const files = { "modulo.js": MODULO, "scale.js": "export const scale = 1;", "sarsa.ts": SARSA };
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${folder}/${name}`, text);
    return use(folder);
  });

const spec = {
  environment: { kind: "garnet", states: 20, branching: 2 },
  learner: { stepSize: 0.1, weighted: false, gamma: 0.8 },
  policy: { epsilon: 0.5 },
  trials: 3,
  steps: 2000,
  record: { points: 2, projected: true, partitions: true },
};

async function run(agents, change = {}, options = {}) {
  let last;
  const experiment = await pasa.runExperiment({ ...spec, agents, ...change }, {
    progress: (p) => last = p,
    ...options,
  });
  return Object.assign(experiment, { stored: last.stored });
}

const scoresOf = ({ trials }, label) => trials.filter(({ agent }) => agent === label).map(({ scores }) => scores);

Deno.test("modules are paired with built-in agents and scored exactly, whatever the number of workers", () =>
  withModules(async (folder) => {
    const agents = ["tabular", { label: "own", url: `${folder}/sarsa.ts` }, {
      label: "modulo",
      agent: "module",
      url: `${folder}/modulo.js`,
      options: { size: 4 },
    }];
    const [one, two] = [await run(agents, {}, { workers: 1 }), await run(agents, {}, { workers: 2 })];
    assertEquals(one.trials.map(({ scores }) => scores), two.trials.map(({ scores }) => scores));
    assertClose(
      scoresOf(one, "own").flatMap(({ mse }) => mse),
      scoresOf(one, "tabular").flatMap(({ mse }) => mse),
      1e-9,
    );
    assertEquals(one.summary({ measure: "projected" }).map(({ agent }) => agent), ["tabular", "modulo"]);

    const seed = "[1,2]";
    const mdp = pasa.garnet({ states: 20, branching: 2, seed });
    const policy = pasa.randomPolicy(mdp, { epsilon: 0.5, seed });
    const shift = pasa.randomStream(seed, "agent").below(4);
    const basis = { size: 4, features: (state, add) => add((state + shift) % 4) };
    const learner = pasa.createLearner(mdp, { ...spec.learner, basis, policy, seed });
    learner.run(2000);
    const { mse, projected } = pasa.evaluate(mdp, policy, { gamma: 0.8 }).score(learner.q, { basis });
    assertEquals([scoresOf(one, "modulo")[2].mse[1], scoresOf(one, "modulo")[2].projected[1]], [mse, projected]);
  }));

Deno.test("the store knows a module by its text, its imports and its options, not by its place or its label", () =>
  withModules(async (folder) => {
    const stored = async (agent, change) => (await run([agent], change, { store: `${folder}/store` })).stored;
    const url = `${folder}/modulo.js`;
    assertEquals(await stored({ url }), 0);
    Deno.copyFileSync(url, `${folder}/copy.js`);
    assertEquals(await stored({ url: `${folder}/copy.js`, label: "other", cells: 9, lambda: 0 }), 3);
    assertEquals(await stored({ url, options: { size: 3 } }), 0);
    assertEquals(await stored({ url }, { grid: { "options.size": [3, 2] } }), 3);
    assertEquals(await stored({ url, lambda: 0.5 }), 0);
    Deno.writeTextFileSync(`${folder}/scale.js`, "export const scale = 0.5;");
    assertEquals(await stored({ url }), 0);
  }));

Deno.test("built-in bases enter a spec as data or as built, and a saved experiment runs again", () =>
  withModules(async (folder) => {
    const rows = matrixOf(20, 20, (s, k) => +(s === k));
    const experiment = await run([
      "tabular",
      { label: "built", basis: pasa.tileCoding({ space: { states: 20 }, tilings: 2, tiles: 3 }) },
      { basis: { kind: "tile-coding", tilings: 2, tiles: 3 } },
      { basis: pasa.basisFromMatrix(rows) },
      { url: `${folder}/modulo.js` },
    ]);
    assertEquals(scoresOf(experiment, "built"), scoresOf(experiment, "tile-coding"));
    assertLess(Math.abs(experiment.compare("matrix", "tabular")[0].difference.mean), 1e-9);
    await experiment.save(`${folder}/saved.json`);
    const saved = await pasa.readExperiment(`${folder}/saved.json`);
    assertEquals(saved.trials, experiment.trials);
    assertStringIncludes(await saved.toCsv(), "td,projected,");
    assertEquals((await pasa.runExperiment(saved.spec, { progress: false })).summary(), experiment.summary());

    const bases = [1, 2].map((order) => pasa.fourierBasis({ space: { states: 20 }, order }));
    const swept = (await run(["linear"], { grid: { basis: bases } })).summary();
    assertEquals(swept.map(({ point }) => point.basis.order), [1, 2]);
    assertNotEquals(swept[0].mean, swept[1].mean);
  }));

Deno.test("a module that cannot work is refused with the cause", () =>
  inTempDir(async (folder) => {
    const url = `${folder}/bad.ts`;
    const refuses = (text, message) => {
      Deno.writeTextFileSync(url, text);
      return assertRejects(() => run([{ url }], { trials: 1 }), Error, message);
    };
    await refuses("export default (", "Cannot load the agent");
    await refuses("export const make = 1;", "its default export is undefined");
    await refuses("export default () => ({ size: 3 });", "expected a basis { size, features } or a controller");
    await refuses("export default () => {\n  throw new Error('no');\n};", "throws Error: no (bad.ts:2)");
    await refuses("export default () => Math.random();", "it calls Math.random");
    await refuses("const salt = Math.random(); export default () => salt;", "it calls Math.random");
    await refuses(
      "const { random } = Math; export default () => ({ size: 1, features: (_, add) => add(0, random()) });",
      "calls Math.random",
    );
    await refuses("export default () => ({ learn() {}, values: () => [NaN, 0] });", "expected finite numbers");
    const rejects = (agent, message) => assertRejects(() => run([agent]), Error, message);
    await rejects("module", "needs a url");
    await rejects({ url: `${folder}/absent.ts` }, "absent.ts");
    await rejects({ url, options: { decay: (n) => n } }, 'at "decay", expected only JSON data');
    await rejects({ agent: "pasa", options: {} }, 'expected "module"');
    await rejects({ basis: { size: 1, features() {} } }, "cannot be sent to a worker");
    await rejects({ controller: {} }, "cannot be sent to a worker");
  }));

Deno.test("the command line takes a module as an agent, and a spec's module counts from the spec's folder", () =>
  withModules(async (cwd) => {
    const size = ["--states", 20, "--steps", 1000, "--trials", 2, "--no-weighted", "--step-size", 0.05];
    const agents = ["--agent", "./modulo.js,sarsa.ts,fourier", "--set", "options.size=3"];
    const printed = await pasaJson(["run", ...size, ...agents, "--out", "results/saved.json"], { cwd });
    assertEquals(printed.summary.map(({ agent }) => agent), ["./modulo.js", "sarsa.ts", "fourier"]);
    assertEquals(printed.spec.agents[0].options, { size: 3 });
    assertEquals((await pasaJson(["run", "--spec", `${cwd}/results/saved.json`])).trials, printed.trials);
    const { code, stderr } = await command(["run", ...size, "--agent", "modulo.js", "--set", "options.size=0"], {
      cwd,
    });
    assertEquals([code, stderr.trim().split("\n").length], [2, 1]);
  }));
