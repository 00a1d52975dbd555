import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { MODULE, notebookOf, prose } from "../helpers/notebooks.ts";
import { inTempDir, pasa } from "../helpers/pasa.ts";

const pasaIn = (cwd, args, env = {}) => pasa(args, { cwd, env });

function write(path, ...cells) {
  Deno.writeTextFileSync(path, JSON.stringify(notebookOf(...cells)));
  return Deno.readTextFileSync(path);
}

Deno.test("A report holds the notebook's plots, seeds and version, and leaves the notebook as it was", () =>
  inTempDir(async (folder) => {
    const code =
      `import { arbitraryPartition } from "${MODULE}"; arbitraryPartition({ states: 8, cells: 2, seed: 40 + 2 })`;
    const before = write(`${folder}/my own.ipynb`, prose("# Mine"), code);
    const { stdout } = await pasaIn(folder, ["report", "my own.ipynb", "--json"]);
    assertEquals(JSON.parse(stdout).notebooks[0].seeds, [42]);
    const html = Deno.readTextFileSync(`${folder}/my own.html`);
    for (
      const part of [
        "<title>Mine<",
        "Largest cell",
        '<img src="data:image/svg+xml',
        ">42<",
        `Deno ${Deno.version.deno}`,
      ]
    ) {
      assertStringIncludes(html, part);
    }
    assertEquals(Deno.readTextFileSync(`${folder}/my own.ipynb`), before);
  }));

Deno.test("A failing cell fails the report and is named, with no stack trace", () =>
  inTempDir(async (folder) => {
    write(`${folder}/a.ipynb`, "1", "missing()");
    const { code, stderr } = await pasaIn(folder, ["report", "a.ipynb"]);
    assertEquals(code, 2);
    assertEquals(
      stderr.trim().split("\n").at(-1),
      "Cannot write the report: a.ipynb failed in cell 2, which starts `missing()`: ReferenceError: missing is not defined",
    );
    assertFalse(existsSync(`${folder}/a.html`));
    assertStringIncludes((await pasaIn(folder, ["report", "a.ipynb", "--out", "a.ipynb"])).stderr, "ending in .html");
  }));

Deno.test("Reproducing goes on past a failure, and updates only the notebooks that ran to their end", () =>
  inTempDir(async (folder) => {
    Deno.mkdirSync(`${folder}/notebooks`);
    const broken = write(`${folder}/notebooks/11-broken.ipynb`, "missing()");
    write(`${folder}/notebooks/12-sound.ipynb`, "Deno.readDirSync('.').toArray().length * 111");
    write(`${folder}/notebooks/20-other.ipynb`, "1");
    assertEquals((await pasaIn(folder, ["reproduce", "1", "--update"])).code, 2);
    const html = Deno.readTextFileSync(`${folder}/out/index.html`);
    for (const part of ["11-broken.ipynb failed in cell 1", ">333<"]) assertStringIncludes(html, part);
    assertFalse(html.includes("20-other"));
    assertEquals(Deno.readTextFileSync(`${folder}/notebooks/11-broken.ipynb`), broken);
    assertStringIncludes(Deno.readTextFileSync(`${folder}/notebooks/12-sound.ipynb`), '"333"');
  }));

Deno.test("Opening the notebooks gives Jupyter the kernel, or says what to install", {
  ignore: Deno.build.os === "windows",
}, () =>
  inTempDir(async (folder) => {
    const absent = await pasaIn(folder, ["notebook"], { PATH: folder });
    assertEquals(absent.code, 2);
    assertStringIncludes(absent.stderr, "apt install jupyter-notebook");
    const script = '#!/bin/sh\necho "$@"\nread -r kernel < "$JUPYTER_PATH/kernels/deno/kernel.json"\necho "$kernel"\n';
    Deno.writeTextFileSync(`${folder}/jupyter-notebook`, script, { mode: 0o755 });
    const { stdout } = await pasaIn(folder, ["notebook", "a.ipynb", "--", "--port", "1"], {
      PATH: folder,
      JUPYTER_PATH: "",
    });
    const [args, kernel] = stdout.split("\n");
    assertEquals([args, JSON.parse(kernel).argv[0]], ["a.ipynb --port 1", Deno.execPath()]);
  }));
