import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkOutputs } from "../../lib/cli/outputs.ts";
import { command as run } from "../../lib/cli/run.ts";
import { writeAtomically } from "../../lib/support/write-file.ts";
import { readExperiment } from "../../mod.ts";
import { notebookOf } from "../helpers/notebooks.ts";
import { eventually, inTempDir, pasa, pasaCommand } from "../helpers/pasa.ts";

const MODEL = "state,action,next state,probability,reward\na,go,b,1,0\nb,go,a,1,4\n";
const small = ["--agent", "tabular", "--steps", 100, "--trials", 3, "--workers", 1];
const onLinux = { ignore: Deno.build.os !== "linux" };
const read = Deno.readTextFileSync;
const write = Deno.writeTextFileSync;

/** An environment that pays 1 a step, and does `deed` as each trial starts. */
const environment = (deed) =>
  `export default async (_, seed) => { ${deed}; return { actions: 1, space: { states: 1 }, reset: () => 0,
    step: () => ({ observation: 0, reward: 1, terminated: false, truncated: false }) }; };`;

Deno.test(
  "an output is refused if it is an input or another output, by any spelling or link",
  onLinux,
  () =>
    inTempDir((folder) => {
      const check = (...names) =>
        checkOutputs(names.map((name) => ({ flag: "--out", path: `${folder}/${name}` })), [`${folder}/m.csv`]);
      write(`${folder}/m.csv`, MODEL);
      Deno.mkdirSync(`${folder}/d.csv`);
      Deno.linkSync(`${folder}/m.csv`, `${folder}/hard.csv`);
      for (const [to, name] of [["m.csv", "soft.csv"], ["new.csv", "dangling.csv"], [".", "here"], ["loop", "loop"]]) {
        Deno.symlinkSync(to, `${folder}/${name}`);
      }
      const before = readdirSync(folder);
      for (const name of ["m.csv", "d.csv/../m.csv", "absent/../m.csv", "hard.csv", "soft.csv", "here/m.csv"]) {
        assertThrows(() => check(name), RangeError, "would overwrite the input");
      }
      for (const name of ["new.csv", "./new.csv", "dangling.csv", "here/new.csv"]) {
        assertThrows(() => check("new.csv", name), RangeError, "would overwrite --out");
      }
      for (
        const [name, cause] of [["d.csv", "is a folder"], ["m.csv/x.csv", "Not a directory"], ["loop", "symbolic"]]
      ) {
        assertThrows(() => check(name), RangeError, cause);
      }
      check("a/b/new.csv", "new.csv");
      assertEquals(readdirSync(folder), before);
    }),
);

Deno.test(
  "a write keeps the file's mode, and follows a link even to a file that is not there yet",
  onLinux,
  () =>
    inTempDir((folder) => {
      for (const mode of [0o600, 0o664]) {
        const [file, link] = [`${folder}/${mode}.csv`, `${folder}/${mode}.link`];
        Deno.symlinkSync(`${mode}.csv`, link);
        writeAtomically(link, "old");
        Deno.chmodSync(file, mode);
        writeAtomically(link, "new");
        assertEquals([read(file), Deno.statSync(file).mode & 0o777, Deno.lstatSync(link).isSymlink], [
          "new",
          mode,
          true,
        ]);
      }
    }),
);

Deno.test("run overwrites none of the files that an experiment reads", () =>
  inTempDir(async (folder) => {
    const at = (name) => join(folder, name);
    const files = {
      "m.csv": MODEL,
      "other.csv": MODEL,
      "start.json": "[0, 1]",
      "table.json": "{}",
      "spec.json": JSON.stringify({ environment: { kind: "file", path: "m.csv" }, agents: ["tabular"] }),
      "e.js": `import "./table.json" with { type: "json" }; ${environment("")}`,
    };
    for (const [name, text] of Object.entries(files)) write(at(name), text);
    const spec = at("spec.json");
    const cases = [
      { spec, out: [spec] },
      { spec, curves: at("m.csv") },
      { spec, out: [at("s.csv")], curves: at("s.csv") },
      { spec, initial: at("start.json"), out: [at("start.json")] },
      { spec, grid: [`environment.path=${at("m.csv")},${at("other.csv")}`], out: [at("other.csv")] },
      { env: at("e.js"), out: [at("table.json")] },
      { env: at("e.js"), set: [`environment.data=${at("m.csv")}`], out: [at("m.csv")] },
    ];
    for (const values of cases) {
      await assertRejects(() => run.run({ steps: 10, trials: 1, ...values }, []), RangeError, "would overwrite");
    }
    for (const [name, text] of Object.entries(files)) assertEquals(read(at(name)), text);
  }));

Deno.test("if an output or the store fails, the results are printed, the rest is written and the exit code is 1", () =>
  inTempDir(async (cwd) => {
    write(`${cwd}/e.js`, environment('Deno.mkdirSync("a.csv", { recursive: true })'));
    const args = ["run", "--env", "e.js", ...small, "--json"];
    const lost = await pasa([...args, "--out", "a.csv", "--out", "b.csv"], { cwd, env: { TMPDIR: cwd } });
    assertEquals([lost.code, JSON.parse(lost.stdout).reward.mean], [1, 1]);
    assertEquals(read(lost.stderr.match(/should hold is in "(.*)"/)[1]), read(`${cwd}/b.csv`));

    Deno.mkdirSync(`${cwd}/store`);
    for (let i = 0; i < 256; i++) write(`${cwd}/store/${i.toString(16).padStart(2, "0")}`, "");
    const unstored = await pasa([...args, "--store", "store"], { cwd });
    assertEquals([unstored.code, JSON.parse(unstored.stdout).trials.length], [1, 3]);
  }));

async function stopOnceThere(marker, args, cwd) {
  const child = pasaCommand([...args, "--json"], { cwd, env: { TMPDIR: cwd } }).spawn();
  await eventually(() => existsSync(join(cwd, marker)));
  child.kill("SIGINT");
  const { code, stdout, stderr } = await child.output();
  assertEquals(code, 130);
  return { json: JSON.parse(new TextDecoder().decode(stdout)), stderr: new TextDecoder().decode(stderr) };
}

Deno.test(
  "Ctrl-C without a store prints and keeps the finished trials, and replaces no file",
  onLinux,
  () =>
    inTempDir(async (cwd) => {
      const hangOnce = 'if (seed === "[1,2]" && !existsSync("began")) { writeFileSync("began", ""); for (;;); }';
      write(`${cwd}/e.js`, `import { existsSync, writeFileSync } from "node:fs"; ${environment(hangOnce)}`);
      write(`${cwd}/old.csv`, "earlier results");
      const args = ["run", "--env", "e.js", ...small];
      const { json, stderr } = await stopOnceThere("began", [...args, "--out", "new.json", "--out", "old.csv"], cwd);
      assertEquals([json.stopped, json.trials.length, read(`${cwd}/old.csv`)], [true, 2, "earlier results"]);
      assertEquals((await readExperiment(`${cwd}/new.json`)).notices, ["Stopped with 2 of 3 trials finished"]);
      const resumed = await pasa([...args, "--store", stderr.match(/kept in "(.*)"/)[1]], { cwd });
      assertStringIncludes(resumed.stderr, "3 of 3 trials (2 from the store)");
    }),
);

Deno.test(
  "a report spares its notebooks, and after Ctrl-C holds those that had run",
  onLinux,
  () =>
    inTempDir(async (cwd) => {
      write(`${cwd}/a.ipynb`, JSON.stringify(notebookOf("111 * 3")));
      write(`${cwd}/b.ipynb`, JSON.stringify(notebookOf('Deno.writeTextFileSync("began", ""); for (;;);')));
      Deno.symlinkSync("b.ipynb", `${cwd}/b.html`);
      assertStringIncludes((await pasa(["report", "b.ipynb"], { cwd })).stderr, 'would overwrite the input "b.ipynb"');
      assertFalse(existsSync(`${cwd}/began`));
      const { json } = await stopOnceThere("began", ["report", "a.ipynb", "b.ipynb", "--jobs", 1], cwd);
      assertEquals(json.notebooks.map(({ path }) => path), ["a.ipynb"]);
      assertStringIncludes(read(`${cwd}/a.html`), ">333<");
    }),
);

Deno.test("a full standard output gets one message and exit code 1", onLinux, async () => {
  const main = join(import.meta.dirname, "../../lib/cli/main.ts");
  const args = ["-c", '"$0" run -A "$1" --version > /dev/full', Deno.execPath(), main];
  const { code, stderr } = await new Deno.Command("sh", { args }).output();
  assertEquals(code, 1);
  assert(/^Cannot write to standard output: No space.*\n$/.test(new TextDecoder().decode(stderr)));
});

Deno.test("paths count from the user's folder under the task, and from the working folder otherwise", () =>
  inTempDir(async (cwd) => {
    const root = dirname(dirname(import.meta.dirname));
    write(`${cwd}/m.csv`, MODEL);
    const { INIT_CWD: _, ...env } = Deno.env.toObject();
    const args = ["task", "--config", join(root, "deno.json"), "pasa", "solve", "m.csv"];
    assertEquals((await new Deno.Command(Deno.execPath(), { args, cwd, env, clearEnv: true }).output()).code, 0);
    assertEquals((await pasa(["solve", "m.csv"], { cwd, env: { INIT_CWD: root } })).code, 0);
    assertStringIncludes((await pasa(["reproduce", "absent"], { cwd: join(root, "docs") })).stderr, "01-first-run");
  }));
