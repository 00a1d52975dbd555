import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import { Watchdog } from "../../lib/experiment/running/watchdog.ts";
import { runExperiment } from "../../mod.ts";
import { eventually, inTempDir, pasa } from "../helpers/pasa.ts";

/** Each calls `misbehave` in its first step. */
const MODULES = {
  "--env": `export default (_, seed) => ({ actions: 1, space: { states: 1 }, reset: () => 0, step() {
    misbehave(seed === "[1,1]");
    return { observation: 0, reward: 1, terminated: false, truncated: false };
  } });`,
  "--agent": `export default () => {
    globalThis.trial = (globalThis.trial ?? -1) + 1;
    return { act: () => 0, learn: () => misbehave(trial === 1), values: () => [0, 0] };
  };`,
};

for (const [flag, module] of Object.entries(MODULES)) {
  const runWith = (deed, more = [], env = {}) =>
    inTempDir((cwd) => {
      Deno.writeTextFileSync(`${cwd}/mine.js`, `function misbehave(isSecond) { ${deed} }\n${module}`);
      const agent = flag === "--env" ? ["--agent", "tabular"] : [];
      const size = ["--steps", 1, "--trials", 3, "--workers", 1];
      return pasa(["run", flag, "mine.js", ...agent, ...size, "--json", ...more], { cwd, env });
    });
  const assertOnlySecondFails = ({ code, stdout }, cause) => {
    const { trials, failures } = JSON.parse(stdout);
    assertEquals([code, trials.map(({ trial }) => trial), failures[0].trial], [1, [0, 2], 1]);
    assertStringIncludes(failures[0].message, cause);
  };

  Deno.test(`${flag}: a throw names the trial, the agent and the user's own calls`, async () => {
    const { stderr } = await runWith('throw new Error("boom")');
    assertMatch(stderr, /^3 of 3 trials failed; the first is trial 0 of "(tabular|mine.js)": .*boom.*\n/);
    assertEquals(stderr.trim().split("\n").slice(1).map((line) => /mine\.js:\d+:\d+\)$/.test(line)), [true, true]);
  });

  Deno.test(`${flag}: what a module prints stays out of the JSON, and an endless loop meets the time limit`, async () => {
    const prints =
      'console.log("one"); console.table([2]); process.stdout.write("3"); Deno.stdout.writeSync(Uint8Array.of(52));';
    const result = await runWith(`${prints} while (isSecond);`, ["--timeout", 1]);
    assertOnlySecondFails(result, "time limit of 1 s");
    assertMatch(result.stderr, /one.*2.*34/s);
  });

  Deno.test(`${flag}: running out of memory fails one trial`, async () => {
    const hoard = "const hoard = []; while (isSecond) hoard.push(new Array(1e5).fill(0.5));";
    assertOnlySecondFails(await runWith(hoard, [], { DENO_V8_FLAGS: "--max-old-space-size=64" }), "out of memory");
  });
}

Deno.test("a trial that shows no progress is named once", async () => {
  const job = { task: { type: "trial", steps: 50, environment: { kind: "module" } } };
  const symptoms = [];
  let looks = 0;
  performance.now = () => 6000 * looks++;
  const stop = new Watchdog((_, symptom) => symptoms.push(symptom)).watch(job, { stepsDone: 7 });
  await eventually(() => looks > 4).finally(() => delete performance.now);
  stop();
  assertEquals(symptoms, ["has shown no progress for 12 s, last seen at step 7 of 50"]);
});

Deno.test("a run that a signal stops hands over its finished trials with the error", async () => {
  const stopper = new AbortController();
  const spec = { environment: { kind: "garnet", states: 9 }, agents: ["pasa"], trials: 2, grid: { steps: [10, 1e14] } };
  const progress = ({ done }) => done === 2 && stopper.abort();
  const error = await assertRejects(() => runExperiment(spec, { progress, workers: 1, signal: stopper.signal }));
  assertEquals(error.experiment.summary().map(({ point, trials }) => [point.steps, trials]), [[10, 2]]);
});

Deno.test("a module's options must be JSON data, wherever they are given", () =>
  inTempDir(async (folder) => {
    const url = `${folder}/mine.js`;
    Deno.writeTextFileSync(url, "");
    const environment = { kind: "module", url };
    for (const value of [new Set([1]), new Map(), /a/, new Date(0), NaN, () => 1, new ArrayBuffer(1), 1n]) {
      const options = { deep: [value] };
      const specs = [
        { environment: { ...environment, options } },
        { environment, grid: { "environment.deep": [value, 1] } },
        { environment: { kind: "garnet", states: 9 }, agents: [{ url, options }] },
      ];
      for (const spec of specs) await assertRejects(() => planExperiment(spec), TypeError, "expected only JSON data");
    }
  }));
