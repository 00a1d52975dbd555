import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes } from "@std/assert";
import { VERDICTS_TYPE } from "../../lib/display/tables/verdicts.ts";
import { page, prose, runOf, showing } from "../helpers/notebooks.ts";
import { inTempDir } from "../helpers/pasa.ts";

Deno.test("Formulas are typeset with their fonts inside the page, and prices are left alone", async () => {
  const html = await page([
    runOf("a.ipynb", prose("$a_1 * b_2 * c$ costs $5 or $6\n\n\\begin{align}\nx &= y\n\\end{align}")),
  ]);
  assertEquals(html.match(/class="katex"/g).length, 2);
  assertStringIncludes(html, "costs $5 or $6");
  assertFalse(/url\((?!data:)/.test(html));
  assertFalse((await page([runOf("a.ipynb", prose("Plain"))])).includes("font/woff2"));
});

Deno.test("Local and attached images go inside, and what cannot is warned of", () =>
  inTempDir(async (folder) => {
    Deno.writeTextFileSync(`${folder}/my logo.svg`, "<svg/>");
    const source = "![](my%20logo.svg) ![](attachment:a.png) ![](absent.png) ![](https://example.com/a.png) $\\nope$";
    const warnings = [];
    const cell = prose(source, { attachments: { "a.png": { "image/png": "QUJD" } } });
    const html = await page([runOf(`${folder}/a.ipynb`, cell)], (message) => warnings.push(message));
    assertStringIncludes(html, `src="data:image/svg+xml;base64,${btoa("<svg/>")}"`);
    assertStringIncludes(html, 'src="data:image/png;base64,QUJD"');
    assertEquals(warnings.map((text) => text.split(" ").slice(-2).join(" ")), ["be typeset", "be read", "local file"]);
  }));

Deno.test("Text stays text, and an unclosed tag stays within its output", async () => {
  const stream = { output_type: "stream", name: "stdout", text: "10%\r\x1b[1m<img>\x1b[0m\r\n" };
  const cells = [{ source: '"<img>"', outputs: [stream] }, showing({ "text/html": "</div><table><td>x" })];
  const html = await page([{ ...runOf("<img>.ipynb", ...cells), seeds: ["<img>"] }]);
  assertFalse(html.includes("<img>"));
  assertStringIncludes(html, '<pre class="text">&lt;img&gt;\n</pre>');
  assertStringIncludes(html, '<div class="output"><table><tbody><tr><td>x</td></tr></tbody></table></div>');
});

Deno.test("The page opens with its title and then the verdicts, each linked to its cell", async () => {
  const carrying = (version) =>
    showing({ [VERDICTS_TYPE]: { version, rows: [{ result: "Bound", verdict: "holds", tightness: 0.25 }] } });
  const html = await page([runOf("a.ipynb", prose("# Checks"), carrying(1))]);
  assert(/>Checks<\/h1>.*href="#n1-cell-2">Bound<.*good">holds<.*>0\.25<.*id="n1-cell-2"/s.test(html));
  await assertRejects(() => page([runOf("a.ipynb", carrying(2))]), RangeError, "version is 2, expected 1");
});

Deno.test("Seeds that derive from a listed one are not listed", async () => {
  assertStringIncludes(await page([{ ...runOf("a.ipynb"), seeds: ["7/0", 7, "7/1", "a/b"] }]), ">7, &quot;a/b&quot;<");
});

Deno.test("Raw HTML, an image's size and an attachment's picture show as in nbconvert", async () => {
  const raw = (source, metadata) => ({ cell_type: "raw", source, metadata });
  const picture = (metadata) => ({
    source: "x",
    outputs: [{ output_type: "display_data", data: { "image/png": "AAAA" }, metadata }],
  });
  const html = await page([runOf(
    "a.ipynb",
    raw("<b>one</b>", { format: "text/html" }),
    raw("<b>two</b>", { raw_mimetype: "text/html" }),
    raw("<b>three</b>", { format: "text/latex" }),
    picture({ "image/png": { width: 120, height: 30 } }),
    picture({ width: '5"><i>' }),
    prose("![](attachment:p)", { attachments: { p: { "text/plain": "a plot", "image/png": "BBBB" } } }),
  )]);
  const parts = [
    "<b>one<",
    "<b>two<",
    "&lt;b&gt;three",
    'width="120" height="30"',
    'width="5&quot;',
    "png;base64,BBBB",
  ];
  for (const part of parts) assertStringIncludes(html, part);
});

Deno.test("HTML that is nested too deeply shows as text, with a warning", async () => {
  const warnings = [];
  const html = await page(
    [runOf("a.ipynb", showing({ "text/html": "<i>".repeat(2e4) }))],
    (text) => warnings.push(text),
  );
  assertEquals([warnings.length, html.includes("&lt;i&gt;")], [1, true]);
});
