import { assertEquals, assertFalse, assertRejects, assertStringIncludes } from "@std/assert";
import { VERSION } from "../../lib/jupyter/version.ts";
import { runExperiment } from "../../mod.ts";
import { inTempDir, pasa, pasaCommand, pasaJson } from "../helpers/pasa.ts";

Deno.test("control characters in a spec reach neither stream, and JSON keeps them", () =>
  inTempDir(async (cwd) => {
    const text = "a\x1b]0;title\x07\x9b2J\rb";
    const spec = {
      environment: { kind: "garnet", states: 9 },
      agents: [{ label: text }],
      seed: text,
      trials: 1,
      steps: 9,
    };
    Deno.writeTextFileSync(`${cwd}/s.json`, JSON.stringify(spec));
    const runs = [[], ["--cells", 99], ["--json"]].map((more) => pasa(["run", "--spec", "s.json", ...more], { cwd }));
    const [table, error, json] = await Promise.all(runs);
    for (const { stdout, stderr } of [table, error, json]) {
      assertStringIncludes(stdout + stderr, "title");
      assertFalse(/(?!\n)\p{Cc}/u.test(stdout + stderr));
    }
    assertEquals([error.code, JSON.parse(json.stdout).spec.seed], [2, text]);
  }));

Deno.test("a number that is too large is told its limit, and a spec that is too deep its depth", async () => {
  const refuses = (change, cause) =>
    assertRejects(() => runExperiment({ environment: { kind: "garnet", states: 9 }, ...change }), Error, cause);
  await refuses({ steps: 1e30 }, `from 1 to ${2 ** 53 - 1}`);
  await refuses({ seed: 1e30 }, `within ±${2 ** 53 - 1}`);
  await refuses({ grid: { cells: JSON.parse("[".repeat(1e4) + "]".repeat(1e4)) } }, "nested too deeply");
});

Deno.test("--version gives the version", async () => {
  assertEquals(await pasaJson(["--version"]), { version: VERSION, deno: Deno.version.deno });
});

Deno.test("a bare run says first what it has started and how to make it smaller", async () => {
  const child = pasaCommand(["run", "--workers", 1], { stdout: "null" }).spawn();
  const reader = child.stderr.getReader();
  const first = new TextDecoder().decode((await reader.read()).value);
  child.kill("SIGKILL");
  await Promise.all([reader.cancel(), child.status]);
  for (const part of ["100 trials of 500 million steps", "--steps"]) assertStringIncludes(first, part);
});
