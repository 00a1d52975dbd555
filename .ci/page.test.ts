// Opens reports in headless Chromium. It needs out/index.html from `deno task reproduce`; CHROMIUM names the browser.
import { assert, assertEquals, assertGreater } from "@std/assert";
import { pathToFileURL } from "node:url";
import { MODULE, notebookOf, prose } from "../tests/helpers/notebooks.ts";
import { inTempDir, pasaJson } from "../tests/helpers/pasa.ts";

const REPORT = Deno.env.get("REPORT") ?? new URL("../out/index.html", import.meta.url);
const FLAGS = [
  ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND",
];

/** Opens `html` from a folder that holds nothing else, with no network. */
async function chromium(folder, html, ...flags) {
  Deno.writeTextFileSync(`${folder}/page.html`, html);
  const args = [...FLAGS, `--user-data-dir=${folder}/profile`, ...flags, pathToFileURL(`${folder}/page.html`).href];
  const browser = new Deno.Command(Deno.env.get("CHROMIUM") ?? "chromium", {
    args,
    signal: AbortSignal.timeout(180_000),
  });
  return new TextDecoder().decode((await browser.output()).stdout);
}

/** What `look` returns when it runs in the loaded page. */
function inPage(html, look, width = 1300) {
  const probe = `<script>const all = (selector) => [...document.querySelectorAll(selector)];
    addEventListener("load", async () => {
      await document.fonts.ready;
      document.body.dataset.seen = encodeURIComponent(JSON.stringify((${look})(all)));
    });</script>`;
  return inTempDir(async (folder) => {
    const dom = await chromium(
      folder,
      html + probe,
      `--window-size=${width},900`,
      "--virtual-time-budget=10000",
      "--dump-dom",
    );
    return JSON.parse(decodeURIComponent(dom.match(/data-seen="([^"]*)"/)[1]));
  });
}

Deno.test("The report shows its plots, formulas and code offline, and its links lead somewhere", async () => {
  const { counts, faults } = await inPage(Deno.readTextFileSync(REPORT), (all) => ({
    counts: {
      plots: all("figure > img").length,
      formulas: all(".katex").length,
      formulaFonts: [...document.fonts].filter(({ status }) => status === "loaded").length,
      keywords: all(".hljs-keyword").length,
      contents: all("nav a").length,
      verdicts: all("#verdicts a").length,
    },
    faults: [
      ...all("img").filter((image) => image.naturalWidth === 0).map((image) => `blank image: ${image.alt}`),
      ...all("link, [src]:not([src^='data:'])").map((element) => `from outside: ${element.outerHTML}`),
      ...all(".katex-error").map((formula) => `bad formula: ${formula.textContent}`),
      ...all("a[href^='#']").filter(({ hash }) => !document.getElementById(decodeURIComponent(hash.slice(1))))
        .map(({ hash }) => `dead link: ${hash}`),
      ...all("pre.text").filter((text) => /Float64Array\(\d+\)/.test(text.textContent)).map(() =>
        "a result with no view"
      ),
    ],
  }));
  assertEquals(faults, []);
  for (const [name, count] of Object.entries(counts)) assertGreater(count, 0, name);
});

Deno.test("On a narrow screen the page fits, code can be hidden, and a plot saves as PNG", async () => {
  const seen = await inPage(Deno.readTextFileSync(REPORT), (all) => {
    const visibleCode = () => all(".code").some((code) => code.checkVisibility());
    const fits = document.documentElement.scrollWidth <= innerWidth;
    const before = visibleCode();
    all("#show-code + label")[0].click();
    addEventListener("click", (event) => event.preventDefault());
    const [link] = all("a[download$='.png']");
    link.click();
    return { fits, before, after: visibleCode(), saved: link.href.slice(0, 27) };
  }, 500);
  assertEquals(seen, { fits: true, before: true, after: false, saved: "data:image/png;base64,iVBOR" });
});

Deno.test("The report prints on many pages, with its formulas", () =>
  inTempDir(async (folder) => {
    await chromium(folder, Deno.readTextFileSync(REPORT), `--print-to-pdf=${folder}/page.pdf`);
    const pdf = new TextDecoder("latin1").decode(Deno.readFileSync(`${folder}/page.pdf`));
    assertGreater(pdf.match(/\/Type \/Page\b/g).length, 10);
    assert(pdf.includes("KaTeX"));
  }));

Deno.test("Names from a user's file stay text in the browser", () =>
  inTempDir(async (folder) => {
    const name = "<img src=x onerror=document.title=1> $a$ &amp;";
    Deno.writeTextFileSync(`${folder}/m.csv`, `state,action,next state,probability,reward\n${name},go,${name},1,1\n`);
    const notebook = notebookOf(
      prose("# Names"),
      `import { figure, readMdp } from "${MODULE}"; const mdp = await readMdp("m.csv"); mdp`,
      "figure((Plot) => ({ marks: [Plot.barX(mdp.stateNames, { x: 1, y: String })] }), { caption: mdp.stateNames[0] })",
    );
    Deno.writeTextFileSync(`${folder}/a.ipynb`, JSON.stringify(notebook));
    const { out } = await pasaJson(["report", `${folder}/a.ipynb`]);
    const seen = await inPage(Deno.readTextFileSync(out), (all) => ({
      title: document.title,
      drawn: all("img").map((image) => image.naturalWidth > 0),
      texts: all("td, figcaption").map((element) => element.textContent),
    }));
    assertEquals([seen.title, seen.drawn], ["Names", [true]]);
    assertEquals(seen.texts.filter((text) => text === name).length, 3);
  }));
