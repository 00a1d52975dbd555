import { assert, assertEquals, assertFalse } from "@std/assert";
import { readdirSync } from "node:fs";
import { VERSION } from "../lib/jupyter/version.ts";

const read = (path) => Deno.readTextFileSync(new URL(`../${path}`, import.meta.url));
const filesIn = (folder, extension) =>
  readdirSync(new URL(`../${folder}`, import.meta.url), { recursive: true })
    .filter((name) => name.endsWith(extension) && !name.includes(".ipynb_checkpoints")).map((name) =>
      `${folder}/${name}`
    );
const manifest = JSON.parse(read("package.json"));

Deno.test("package.json lists exactly the packages that the module needs to run", () => {
  const used = filesIn("lib", ".ts").flatMap((path) => [...read(path).matchAll(/"npm:(@?[^@"]+@[^/"]+)/g)])
    .map(([, name]) => name).filter((name) => !/^(@types\/|assemblyscript@)/.test(name));
  assertEquals(Object.entries(manifest.dependencies).map((pair) => pair.join("@")).sort(), [...new Set(used)].sort());
});

Deno.test("The version is the same everywhere", () => {
  const cited = read("CITATION.cff").match(/^version: (.*)$/m)[1];
  assertEquals([manifest.version, JSON.parse(read("deno.json")).version, cited], [VERSION, VERSION, VERSION]);
});

Deno.test("The lock file names no registry, so that any mirror serves it", () => {
  assertFalse(read("deno.lock").includes("://"));
});

Deno.test("Importing the module loads no heavy package", async () => {
  const args = ["info", "--json", new URL("../mod.ts", import.meta.url).href];
  const { roots, modules } = JSON.parse(
    new TextDecoder().decode((await new Deno.Command(Deno.execPath(), { args }).output()).stdout),
  );
  const loaded = new Set(roots);
  for (const specifier of loaded) {
    for (const { code, isDynamic } of modules.find((each) => each.specifier === specifier)?.dependencies ?? []) {
      if (code && !isDynamic) loaded.add(code.specifier);
    }
  }
  const packages = [...loaded].flatMap((specifier) => specifier.match(/^npm:(@?[^@]+)/)?.[1] ?? []);
  assertEquals([...new Set(packages)].sort(), ["@noble/hashes", "jstat", "seedrandom", "valibot"]);
});

Deno.test("Every notebook is committed with the outputs of one whole run, free of local paths", () => {
  for (const path of filesIn("notebooks", ".ipynb")) {
    const cells = JSON.parse(read(path)).cells.filter((cell) => cell.cell_type === "code");
    assertEquals(cells.map((cell) => cell.execution_count), cells.map((_, index) => index + 1), path);
    assert(cells.some((cell) => cell.outputs.length > 0), path);
    assertFalse(read(path).includes("file://"), path);
  }
});

Deno.test("A checkout with core.autocrlf=true changes no line ends", async () => {
  const folder = await Deno.makeTempDir();
  const git = (...args) =>
    new Deno.Command("git", { args: ["-c", "core.autocrlf=true", ...args], cwd: folder }).output();
  Deno.writeTextFileSync(`${folder}/.gitattributes`, read(".gitattributes"));
  Deno.writeTextFileSync(`${folder}/a.ts`, "one\ntwo\n");
  for (const args of [["init"], ["add", "."], ["checkout-index", "--all", "--prefix=copy/"]]) await git(...args);
  assertEquals(Deno.readTextFileSync(`${folder}/copy/a.ts`), "one\ntwo\n");
  await Deno.remove(folder, { recursive: true });
});
