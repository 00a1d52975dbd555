// A user's report and figures: in a browser, and as PDF.
import { assert, assertEquals, assertFalse, assertNotEquals, assertStringIncludes } from "@std/assert";
import { fileURLToPath, pathToFileURL } from "node:url";
import { figure } from "../../mod.ts";
import { MODULE, notebookOf, prose } from "../../tests/helpers/notebooks.ts";
import { inTempDir, pasaJson } from "../../tests/helpers/pasa.ts";
import { browserTest, inBrowser, pdfPages } from "./browser.ts";

const withReport = (cells, work) =>
  inTempDir(async (folder) => {
    Deno.writeTextFileSync(`${folder}/a.ipynb`, JSON.stringify(notebookOf(...cells)));
    const { out } = await pasaJson(["report", `${folder}/a.ipynb`]);
    await inBrowser(async (page) => {
      await page.goto(pathToFileURL(out).href);
      await work(page);
    });
  });

browserTest(
  "The example paper prints with its title first, and all its numbers and references",
  () =>
    inTempDir(async (folder) => {
      const paper = fileURLToPath(new URL("../../notebooks/paper/paper.ipynb", import.meta.url));
      const { out, warnings } = await pasaJson(["report", paper, "--out", `${folder}/my paper.pdf`]);
      const pages = await pdfPages(out);
      assertEquals(warnings, []);
      assert(pages[0].startsWith("What do adaptive cells gain?"), pages[0]);
      assertStringIncludes(pages[0], "Barker and Ras (2019)");
      for (
        const words of ["Figure 1: ", "Table 1: ", "Equation 1", "(2)", "Shown for ε = 0.01", "Cells X", "MIT Press"]
      ) {
        assertStringIncludes(pages.join(" "), words);
      }
      assertFalse(/@|\[\^|\{#|file:|Save as|import/.test(pages.join(" ")));
    }),
);

browserTest("A figure saves as one page of its own size, with its text as text", () =>
  inTempDir(async (folder) => {
    await figure((Plot) => ({ title: "ψ <b>", width: 384, height: 200, marks: [Plot.lineY([1, 2])] })).save(
      `${folder}/a.pdf`,
    );
    const pages = await pdfPages(`${folder}/a.pdf`);
    assertEquals([pages.length, pages[0].includes("ψ <b>")], [1, true]);
    const [, points] = new TextDecoder("latin1").decode(Deno.readFileSync(`${folder}/a.pdf`)).match(
      /MediaBox \[0 0 ([\d.]+)/,
    );
    assertEquals(Math.round(points / 0.75), 400);
  }));

const SLIDERS = `import { figure, sliders } from "${MODULE}";
sliders({ t: [1, 2, 3], name: ["a", "</script>"] }, ({ t, name }) =>
  figure((Plot) => ({ title: "At " + t + " " + name.length, marks: [Plot.lineY([0, t])] })), { start: { t: 2 }, play: "t" })`;

browserTest(
  "Sliders and Play change the picture, and without scripts it is still",
  () =>
    withReport([SLIDERS], async (page) => {
      const shown = () =>
        page.$eval("figure > img", async ({ src }) => (await (await fetch(src)).text()).match(/At \d \d/)[0]);
      const sliders = await page.waitForSelector(".pasa-sliders").then((panel) => panel.$$("input"));
      assertEquals(await shown(), "At 2 1");
      await sliders[1].press("ArrowRight");
      await sliders[0].press("Home");
      assertEquals(await shown(), "At 1 9");
      await page.click(".pasa-sliders button");
      await page.waitForFunction(() => document.querySelector(".pasa-sliders button").textContent === "Play");
      assertEquals(await shown(), "At 3 9");
      assertEquals(await page.$$eval(".pasa-sliders output", (all) => all.map(({ value }) => value)), [
        "3",
        "</script>",
      ]);

      const drawnAt = () => page.$eval("figure > img", (image) => getComputedStyle(image).content);
      const wide = await drawnAt();
      await page.setViewport({ width: 375, height: 667 });
      assertNotEquals(await drawnAt(), wide);
      assertStringIncludes(decodeURIComponent(await drawnAt()), "At 3 9");

      await page.setJavaScriptEnabled(false);
      await page.reload();
      assertEquals(await page.$$("input[type=range], button"), []);
      assertEquals(await page.$eval("figcaption", ({ innerText }) => innerText), "Shown for t = 2, name = a.");
    }),
);

browserTest("Code can be hidden, a plot saves as PNG, and names from a user's file stay text", () => {
  const name = "<img src=x onerror=document.title=1> $a$ &amp; @fig-a";
  const cells = [
    prose("# Names"),
    `import { buildMdp, solve } from "${MODULE}";
    const mdp = buildMdp({ states: 1, actions: 1, stateNames: [${
      JSON.stringify(name)
    }], outcomes: (s, a, add) => add(0, 1) });`,
    "solve(mdp, { gamma: 0.5 })",
  ];
  return withReport(cells, async (page) => {
    assertEquals(await page.title(), "Names");
    assert(await page.$$eval("td", (all, name) => all.some(({ textContent }) => textContent === name), name));
    const codeShows = () => page.$eval(".code", (code) => code.checkVisibility());
    const before = await codeShows();
    await page.click("#show-code");
    assertEquals([before, await codeShows()], [true, false]);
    const saved = await page.$eval("a[download$='.png']", (link) => {
      addEventListener("click", (event) => event.preventDefault());
      link.click();
      return link.href.slice(0, 27);
    });
    assertEquals(saved, "data:image/png;base64,iVBOR");
  });
});
