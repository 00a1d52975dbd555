// Opens our own report, which `deno task reproduce` must have written.
import { assert, assertEquals, assertGreater, assertNotEquals, assertStringIncludes } from "@std/assert";
import { FIRST_LAYOUT, FIRST_SETTING, Run, SIDE } from "../../notebooks/live/world.ts";
import { inTempDir } from "../../tests/helpers/pasa.ts";
import { browserTest, inBrowser, pdfPages } from "./browser.ts";

const FRONT = new URL("../../out/index.html", import.meta.url).href;
const PHONE = { width: 375, height: 667, isMobile: true, hasTouch: true };

function survey() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const isChapter = /\/(\d|index|errata)[^/]*$/.test(location.pathname);
  return {
    ids: all("[id]").map(({ id }) => id),
    links: all("a[href]").map(({ href }) => href).filter((href) => href.startsWith("file:")),
    counts: { plots: all("figure > img").length, formulas: all(".katex").length, sliders: all(".pasa-sliders").length },
    faults: [
      ...all("img").filter((image) => image.naturalWidth === 0).map((image) => `blank image: ${image.alt}`),
      ...all("link, [src]:not([src^='data:'])").map((element) => `from outside: ${element.outerHTML}`),
      ...all(".unresolved, .code[open], pre.error").map((element) => `shows: ${element.textContent}`),
      ...all("table:not(:has(caption)), figure:not(:has(figcaption))").filter(() => isChapter).map(() => "no caption"),
      ...all("pre.text").filter((text) => /Float64Array\(\d+\)/.test(text.textContent)).map(() =>
        "a result with no view"
      ),
      ...document.documentElement.scrollWidth > 375 ? ["wider than a phone"] : [],
    ].map((fault) => `${location.pathname}: ${fault}`),
  };
}

browserTest(
  "Every page shows whole on a phone with no network, and every link leads somewhere",
  () =>
    inBrowser(async (page) => {
      await page.setViewport(PHONE);
      const pages = new Map([[FRONT, undefined]]);
      for (const address of pages.keys()) {
        await page.goto(address);
        await page.waitForFunction(() => !document.querySelector("figure:has([data-frames]):not(:has(.pasa-sliders))"));
        pages.set(address, await page.evaluate(survey));
        for (const link of pages.get(address).links) if (!pages.has(link.split("#")[0])) pages.set(link.split("#")[0]);
      }
      const seen = [...pages.values()];
      const dead = seen.flatMap(({ links }) => links).filter((link) => {
        const [address, id] = link.split("#");
        return id && !pages.get(address).ids.includes(decodeURIComponent(id));
      });
      assertEquals([...seen.flatMap(({ faults }) => faults), ...dead], []);
      for (const name of ["plots", "formulas", "sliders"]) assert(seen.some(({ counts }) => counts[name] > 0), name);
      assert(pages.has(new URL("errata.html", FRONT).href));
    }),
);

browserTest(
  "The first screen says what this is and what was found, in light and dark",
  () =>
    inBrowser(async (page) => {
      const grounds = [];
      for (const [viewport, value] of [[PHONE, "light"], [{ width: 1280, height: 720 }, "dark"]]) {
        await page.setViewport(viewport);
        await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
        await page.goto(FRONT);
        const inSight = await page.$$eval("header, .cards b", (parts) =>
          parts.filter((part) =>
            part.getBoundingClientRect().bottom <= innerHeight
          ).map((part) => part.textContent));
        for (const words of ["groups them into cells", "Barker and Ras", "experiments match", "main bound"]) {
          assertStringIncludes(inSight.join(" "), words);
        }
        grounds.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
      }
      assertNotEquals(...grounds);
    }),
);

function finalScore(layout, setting) {
  const run = new Run(layout, { ...FIRST_SETTING, ...setting });
  while (!run.isOver) run.advance();
  return `${Math.round(100 * run.curve.at(-1).share)}%`;
}

browserTest(
  "The live Gridworld earns what the same learner earns under Deno, whatever the reader changes",
  () =>
    inBrowser(async (page) => {
      await page.goto(FRONT);
      const score = async () => {
        await page.waitForSelector("[name=pause]:disabled");
        return await page.$eval("[name=share]", (share) => share.value);
      };
      const first = await score();
      assertEquals(first, finalScore(FIRST_LAYOUT));
      const picture = () => page.$eval("canvas", (canvas) => canvas.toDataURL());
      const before = await picture();

      await page.select("[name=agent]", "error-cache");
      await page.focus("[name=cells]");
      await page.keyboard.press("ArrowLeft");
      await page.$eval("canvas", (canvas) => canvas.scrollIntoView());
      const { x, y, width } = await (await page.$("canvas")).boundingBox();
      const at = (
        state,
      ) => [x + (state % SIDE + 0.5) * width / SIDE, y + (Math.floor(state / SIDE) + 0.5) * width / SIDE];
      const [a, b, c] = FIRST_LAYOUT.rewards;
      await page.mouse.move(...at(a));
      await page.mouse.down();
      await page.mouse.move(...at(0), { steps: 4 });
      await page.mouse.up();
      for (const state of [b, 255, 18]) await page.mouse.click(...at(state));
      const edited = { ...FIRST_LAYOUT, rewards: [0, 255, c], walls: [...FIRST_LAYOUT.walls, 18] };
      assertEquals(await score(), finalScore(edited, { agent: "error-cache", cells: 48 }));
      assertNotEquals(await picture(), before);

      // With walls all round every start, nothing can be earned.
      for (const start of edited.starts) {
        for (const state of [start - 1, start + 1, start - SIDE, start + SIDE]) {
          if (!edited.walls.includes(state)) await page.mouse.click(...at(state));
        }
      }
      assertStringIncludes(await page.$eval("[name=steps]", (steps) => steps.value), "No reward");
    }),
);

browserTest(
  "Without scripts and in print, the front page has a still picture and all its findings",
  () =>
    inBrowser((page) =>
      inTempDir(async (folder) => {
        await page.goto(FRONT);
        await page.pdf({ path: `${folder}/front.pdf` });
        const [first, ...rest] = await pdfPages(`${folder}/front.pdf`);
        for (const words of ["adaptive state aggregation", "experiments match"]) assertStringIncludes(first, words);
        assertStringIncludes([first, ...rest].join(" "), "A still picture");
        await page.setJavaScriptEnabled(false);
        await page.goto(FRONT);
        assertGreater((await (await page.$("figure > img")).boundingBox()).height, 300);
      })
    ),
);
