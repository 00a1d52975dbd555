import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { readdirSync } from "node:fs";
import { planExperiment } from "../../lib/experiment/planning/plan.ts";
import { Pool } from "../../lib/experiment/running/pool.ts";
import { Store } from "../../lib/experiment/running/store.ts";
import { runExperiment } from "../../mod.ts";
import { eventually, inTempDir, pasa, pasaCommand, pasaJson } from "../helpers/pasa.ts";

const spec = { environment: { kind: "garnet", states: 160 }, agents: ["pasa"], trials: 3, steps: 1e4 };
const filesIn = (store, ending = ".json") =>
  readdirSync(store, { recursive: true }).filter((name) => name.endsWith(ending)).map((name) => `${store}/${name}`);
const rewards = ({ trials }) => trials.map(({ reward }) => reward);

async function run(store, change = {}) {
  let last;
  const experiment = await runExperiment({ ...spec, ...change }, { store, workers: 1, progress: (p) => last = p });
  return { ...experiment, stored: last.stored };
}

Deno.test("running again skips what is stored, and more trials run only the new ones", () =>
  inTempDir(async (store) => {
    const first = await run(store);
    const again = await run(store);
    const more = await run(store, { trials: 5 });
    assertEquals([first.stored, again.stored, more.stored], [0, 3, 3]);
    assertEquals(more.trials.slice(0, 3), first.trials);
    assertEquals(filesIn(store).length, 5);
    assertEquals([...filesIn(store, ".tmp"), ...filesIn(store, ".claim")], []);
  }));

Deno.test("a file that is cut short, altered or under another's name is named and redone", () =>
  inTempDir(async (store) => {
    const first = await run(store, { trials: 4 });
    const [cut, altered, replaced, sound] = filesIn(store);
    await Deno.truncate(cut, 100);
    await Deno.writeTextFile(altered, (await Deno.readTextFile(altered)).replace('"curve":[', '"curve":[1,'));
    await Deno.copyFile(sound, replaced);
    const second = await run(store, { trials: 4 });
    assertEquals([second.stored, second.notices.length, rewards(second)], [1, 3, rewards(first)]);
    for (const path of [cut, altered, replaced]) assertStringIncludes(second.notices.join(), path);
    assertEquals((await run(store, { trials: 4 })).stored, 4);
  }));

Deno.test("a file of a newer format is refused and left as it is", () =>
  inTempDir(async (store) => {
    await run(store, { trials: 1 });
    const [path] = filesIn(store);
    const newer = (await Deno.readTextFile(path)).replace('"version":1', '"version":2');
    await Deno.writeTextFile(path, newer);
    await assertRejects(() => run(store), RangeError, "version 2");
    assertEquals(await Deno.readTextFile(path), newer);
  }));

Deno.test("on a full disk results stay in memory, and are saved once there is room", () =>
  inTempDir(async (store) => {
    const { writeTextFileSync } = Deno;
    const refusing = (times) => (path, text) => {
      if (!path.endsWith(".tmp") || times-- <= 0) return writeTextFileSync(path, text);
      writeTextFileSync(path, text.slice(0, 10));
      throw new Error("No space left on device");
    };
    try {
      Deno.writeTextFileSync = refusing(Infinity);
      const full = await run(store);
      assertEquals([full.trials.length, filesIn(store), filesIn(store, ".tmp")], [3, [], []]);
      assertStringIncludes(full.notices[0], "No space left");
      assertStringIncludes(full.notices[1], "3 results could not be saved");
      Deno.writeTextFileSync = refusing(2);
      await run(store);
      assertEquals(filesIn(store).length, 3);
    } finally {
      Deno.writeTextFileSync = writeTextFileSync;
    }
  }));

Deno.test("a job that another process has begun goes last, and is run all the same if that process died", () =>
  inTempDir(async (folder) => {
    const { jobs } = await planExperiment(spec);
    const store = new Store(folder, () => {});
    store.claim(jobs[0]);
    const pool = new Pool(jobs, store, () => {});
    await pool.run(1, new AbortController().signal);
    assertEquals([...pool.outcomes.keys()], [1, 2, 0].map((i) => jobs[i].key));
  }));

const command = ["run", "--trials", 12, "--steps", 5e6, "--workers", 1];

Deno.test("after kill -9 two processes finish the store together, with the results of one run", () =>
  inTempDir(async (store) => {
    const victim = pasaCommand([...command, "--store", store]).spawn();
    await eventually(() => filesIn(store).length > 0, 5);
    victim.kill("SIGKILL");
    await victim.output();
    const kept = filesIn(store).map((path) => [path, Deno.statSync(path).ino]);
    const [one, other] = await Promise.all([0, 1].map(() => pasaJson([...command, "--store", store])));
    assertEquals(one, other);
    assertEquals(one, await pasaJson(command));
    assert(kept.every(([path, inode]) => Deno.statSync(path).ino === inode), "A finished trial was redone");
  }));

Deno.test("Ctrl-C ends a run with one message that says where the finished trials are", () =>
  inTempDir(async (store) => {
    const child = pasaCommand(["run", "--steps", 1e14, "--workers", 1, "--store", store]).spawn();
    await eventually(() => filesIn(store, ".claim").length > 0);
    child.kill("SIGINT");
    const { code, stderr } = await child.output();
    assertEquals(code, 130);
    assertStringIncludes(new TextDecoder().decode(stderr), `kept in "${store}"`);
    assertEquals(filesIn(store, ".claim"), []);
  }));

Deno.test("a store that is not a folder is refused before any work", () =>
  inTempDir(async (folder) => {
    await Deno.writeTextFile(`${folder}/file`, "");
    const { code, stderr } = await pasa(["run", "--store", `${folder}/file`]);
    assertEquals(code, 2);
    assertStringIncludes(stderr, "Cannot open the store");
  }));
