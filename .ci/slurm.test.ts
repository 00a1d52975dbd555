// Run by .ci/slurm, which starts the Slurm that this talks to.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { eventually, inTempDir, pasa, pasaJson } from "../tests/helpers/pasa.ts";

const TRIALS = 12;

// It stalls in trial 3 for as long as the file "hold" exists, so the kill always lands midway through the first task.
const ENVIRONMENT = `
import { existsSync } from "node:fs";
import { garnet } from "${import.meta.resolve("../lib/environments/garnet.ts")}";
export default async function (options, seed) {
  while (seed === "[1,3]" && existsSync("hold")) await new Promise((resolve) => setTimeout(resolve, 50));
  return garnet({ ...options, seed });
}`;

Deno.test("a task killed midway is resubmitted for what is missing, and the results equal a local run's", () =>
  inTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/environment.ts`, ENVIRONMENT);
    await Deno.writeTextFile(`${cwd}/hold`, "");
    const spec = [
      "--env",
      "environment.ts",
      "--states",
      250,
      "--agent",
      "pasa,fixed",
      "--steps",
      2e6,
      "--trials",
      TRIALS,
    ];
    const store = ["--store", "the user's 100%a $store"];
    const submit = () => pasaJson(["submit", ...spec, ...store, "--tasks", 2, "--sbatch=--time=5"], { cwd });
    const stateWhere = (test) =>
      eventually(async () => (await pasaJson(["status", ...store], { cwd })).experiments.find(test), 500);

    const first = await submit();
    assertEquals([first.missing, first.job.tasks], [2 * TRIALS, 2]);
    const stalled = await stateWhere(({ done }) => done === 18);
    assertEquals([stalled.running, stalled.missing], [6, 0]);
    assertEquals((await submit()).job, undefined, "Jobs that Slurm still has were submitted twice");

    const kill = new Deno.Command("scancel", { args: ["--signal=KILL", "--full", `${first.job.id}_0`] });
    assert((await kill.output()).success);
    await stateWhere(({ missing }) => missing === 6);
    await Deno.remove(`${cwd}/hold`);
    const second = await submit();
    assertEquals([second.done, second.missing], [18, 6]);
    await stateWhere(({ done }) => done === 2 * TRIALS);
    await eventually(async () => (await Deno.readTextFile(`${second.job.folder}/0.log`)).includes("Done"));

    const collected = await pasa(["run", ...spec, ...store, "--json"], { cwd });
    assertStringIncludes(collected.stderr, `(${2 * TRIALS} from the store)`);
    assertEquals(JSON.parse(collected.stdout), await pasaJson(["run", ...spec], { cwd }));
  }));

Deno.test("a submission that Slurm refuses exits 2 with Slurm's reason and leaves nothing behind", () =>
  inTempDir(async (store) => {
    const { code, stderr } = await pasa(["submit", "--store", store, "--sbatch=--partition=absent"]);
    assertEquals(code, 2);
    assertStringIncludes(stderr, "partition");
    assertEquals([...Deno.readDirSync(`${store}/slurm`)], []);
  }));

Deno.test("--test-only submits nothing, and a task that fails under --wait keeps its log", () =>
  inTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/broken.js`, 'export default () => { throw new Error("no such world"); };');
    const submit = (...options) =>
      pasa(["submit", "--env", "broken.js", "--trials", 2, "--store", "s", "--json", ...options], { cwd });
    assertStringIncludes(JSON.parse((await submit("--sbatch=--test-only")).stdout).test, "to start at");
    assertEquals([...Deno.readDirSync(`${cwd}/s/slurm`)], []);
    const { code, stdout } = await submit("--sbatch=--wait", "--sbatch=--array=%1", "--sbatch=--quiet");
    assertEquals(code, 1);
    assertStringIncludes(await Deno.readTextFile(`${JSON.parse(stdout).job.folder}/1.log`), "no such world");
  }));

Deno.test("squeue's variables do not hide a job that is waiting", () =>
  inTempDir(async (store) => {
    const submit = (env) => pasaJson(["submit", "--store", store, "--trials", 2, "--sbatch=--hold"], { env });
    await submit({});
    assertEquals((await submit({ SQUEUE_STATES: "RUNNING", SQUEUE_PARTITION: "absent" })).queued, 2);
  }));

Deno.test("an agent of one's own runs on Slurm as it does here", () =>
  inTempDir(async (cwd) => {
    const modulo = "export default ({ size }) => ({ size, features: (state, add) => add(state % size, 1) });";
    await Deno.writeTextFile(`${cwd}/modulo.js`, modulo);
    const spec = ["--agent", "./modulo.js", "--set", "options.size=7", "--steps", 1e4, "--trials", 2];
    await pasaJson(["submit", ...spec, "--store", "s", "--tasks", 1, "--sbatch=--wait"], { cwd });
    const stored = await pasa(["run", ...spec, "--store", "s", "--json"], { cwd });
    assertStringIncludes(stored.stderr, "2 from the store");
    assertEquals(JSON.parse(stored.stdout), await pasaJson(["run", ...spec], { cwd }));
  }));
