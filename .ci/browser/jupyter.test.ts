// Debian's Jupyter Notebook, started by `pasa notebook`, with a reader at it.
import { assertEquals, assertNotEquals, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { freePorts } from "../../lib/jupyter/kernel.ts";
import { dial } from "../../lib/jupyter/zmtp.ts";
import { MODULE, notebookOf } from "../../tests/helpers/notebooks.ts";
import { inTempDir } from "../../tests/helpers/pasa.ts";
import { browserTest, inBrowser } from "./browser.ts";

const CELLS = [
  `import { createLearner, figure, garnet, sliders } from "${MODULE}";
  sliders({ t: [1, 2] }, ({ t }) => figure((Plot) => ({ marks: [Plot.lineY([0, t, 1])] })), { caption: "Of $x^2$" })`,
  "const unfinished = (;",
  "const learner = createLearner(garnet({ states: 250 })); await learner.train(1e12)",
  "learner.steps > 0",
];

async function withJupyter(folder, work) {
  const notebook = { ...notebookOf(...CELLS), metadata: { kernelspec: { name: "deno", display_name: "Deno" } } };
  for (const cell of notebook.cells) Object.assign(cell, { outputs: [], execution_count: null });
  Deno.writeTextFileSync(`${folder}/a.ipynb`, JSON.stringify(notebook));
  const { shell_port: port } = freePorts();
  const token = crypto.randomUUID();
  const main = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url));
  const server = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", main, "notebook", "--", "--no-browser", "--allow-root", "--ip=127.0.0.1", `--port=${port}`],
    cwd: folder,
    env: { JUPYTER_TOKEN: token, JUPYTER_RUNTIME_DIR: folder, PATH: "/usr/bin:/bin" },
    stderr: "null",
  }).spawn();
  const deadline = Date.now() + 60_000;
  try {
    (await dial(port, () => Date.now() < deadline)).close();
    await work(`http://127.0.0.1:${port}/notebooks/a.ipynb?token=${token}`);
  } finally {
    server.kill();
    await server.status;
  }
}

browserTest(
  "In Jupyter sliders move, captions are typeset, a syntax error shows, and training can be watched and stopped",
  () =>
    inTempDir((folder) =>
      withJupyter(folder, (address) =>
        inBrowser(async (page) => {
          await page.goto(address);
          await page.waitForFunction(() => globalThis.Jupyter?.notebook?.kernel?.info_reply?.status === "ok");
          const run = (cell) => page.evaluate((cell) => void Jupyter.notebook.get_cell(cell).execute(), cell);
          const output = async (cell, part) =>
            await page.waitForSelector(`.cell:nth-child(${cell + 1}) .output ${part}`);
          const textOf = async (...place) => (await output(...place)).evaluate(({ textContent }) => textContent);
          const pictureOf = async (cell) => (await output(cell, "img")).evaluate(({ src }) => src);

          await run(0);
          const slider = await output(0, "input");
          const first = await pictureOf(0);
          await slider.press("ArrowRight");
          assertNotEquals(await pictureOf(0), first);
          await output(0, "figcaption .MathJax");

          await run(1);
          assertStringIncludes(await textOf(1, ".output_error"), "cannot parse this cell: Expression expected");

          await run(2);
          await output(2, "progress");
          const curve = await pictureOf(2);
          await page.waitForFunction((old) => document.querySelector(".pasa-progress img").src !== old, {}, curve);
          await page.evaluate(() => Jupyter.notebook.kernel.interrupt());
          assertStringIncludes(await textOf(2, ".output_error"), "Stopped at step");
          await run(3);
          assertEquals(await textOf(3, ".output_result"), "true");
        }, { strict: false }))
    ),
);
