// Holds this checkout to what each release offered and stored. It may offer more.
import { assert, assertEquals } from "@std/assert";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as pasa from "../../mod.ts";
import { inTempDir, pasaJson } from "../helpers/pasa.ts";
import * as observe from "./observe.ts";

const RELEASES = ["9367221"];
const ROOT = join(import.meta.dirname, "../..");

/** Passes if `actual` is `released`, give or take new fields. */
function assertExtends(actual, released, path) {
  if (typeof released !== "object" || released === null) return assertEquals(actual, released, `${path} has changed`);
  assert(typeof actual === "object" && actual !== null, `${path} is gone`);
  if (Array.isArray(released)) assertEquals(actual.length, released.length, `${path} has another length`);
  for (const [name, value] of Object.entries(released)) assertExtends(actual[name], value, `${path} > ${name}`);
}

function missingFrom(actual, released) {
  return Object.entries(released).flatMap(([owner, members]) =>
    owner in actual ? members.filter((name) => !actual[owner].includes(name)).map((name) => `${owner}: ${name}`) : owner
  );
}

const withoutTimes = (trials) => trials.map(({ seconds: _, ...trial }) => trial);

for (const release of RELEASES) {
  const folder = join(import.meta.dirname, release);
  const read = (name) => JSON.parse(Deno.readTextFileSync(join(folder, `${name}.json`)));
  const inCopy = (use) =>
    inTempDir((copy) => {
      cpSync(folder, copy, { recursive: true });
      return use(copy);
    });

  Deno.test(`${release}: every export, member and task is still there`, async () => {
    assertEquals(missingFrom(await observe.names(ROOT), read("names")), []);
  });

  Deno.test(`${release}: every command and flag is still there`, async () => {
    assertEquals(missingFrom(await observe.flags(ROOT), read("flags")), []);
  });

  Deno.test(`${release}: commands print the same JSON`, async () => {
    assertExtends(await observe.printed(ROOT), read("printed"), "JSON");
  });

  Deno.test(`${release}: seeded results have the same bits`, async () => {
    assertEquals(await observe.bits(ROOT), read("bits"));
  });

  Deno.test(`${release}: its model file opens whole`, async () => {
    assertEquals(await pasa.readMdp(join(folder, "model.json")), observe.irregularModel(pasa));
  });

  Deno.test(`${release}: its experiments open, its store serves their specs, and new runs agree with both`, () =>
    inCopy(async (copy) => {
      for (const [index, spec] of observe.storedSpecs(copy).entries()) {
        const saved = await pasa.readExperiment(join(copy, `experiment-${index}.json`));
        assertEquals(saved.trials, read(`experiment-${index}`).trials);
        // The times are equal only if no trial ran again.
        const fromStore = await pasa.runExperiment(saved.spec, { store: join(copy, "store"), progress: false });
        assertEquals([fromStore.trials, fromStore.notices], [saved.trials, []]);
        const anew = await pasa.runExperiment(spec, { progress: false });
        assertEquals(withoutTimes(anew.trials), withoutTimes(saved.trials));
      }
    }));

  Deno.test(`${release}: a task that it submitted to Slurm still runs`, () =>
    inCopy(async (copy) => {
      const store = join(copy, "submitted");
      const [name] = readdirSync(join(store, "slurm"));
      assertEquals(await pasaJson(["work", store, name, "--task", 0]), { failures: [] });
      const stored = readdirSync(store, { recursive: true }).join();
      for (const key of read(`submitted/slurm/${name}/batch`).keys) assert(stored.includes(key));
    }));
}
