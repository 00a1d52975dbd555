import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes } from "@std/assert";
import { parseHTML } from "npm:linkedom@0.18.15/worker";
import { outputOf } from "../../lib/display/output.ts";
import { figure, table } from "../../mod.ts";
import { page, pages, prose, runOf, showing } from "../helpers/notebooks.ts";
import { inTempDir } from "../helpers/pasa.ts";

const BIB = String.raw`
@article{ng:99, author = {Ng, Ada and M\"uller, Bo}, title = {On <img src=x onerror=f()> \emph{cells}}, year = 1999,
  journal = {J}, url = {javascript:f()}}
@book{a, author = {Ash, A. and Birch, B. and Cedar, C.}, title = {One}, year = 2001, publisher = {P}}
@book{b, author = {Ash, A. and Birch, B. and Cedar, C.}, title = {Two}, year = 2001, publisher = {P}}
@book{unused, author = {Zed, Z.}, title = {Never cited}, year = 1900}`;

/** The page's text under each selector, with formulas as they read, and the warnings. No link may be dead. */
async function read(cells, folder = ".") {
  const warnings = [];
  const html = await page(
    [runOf(`${folder}/a.ipynb`, ...cells)],
    (text) => warnings.push(text.replace(`${folder}/`, "")),
  );
  const { document } = parseHTML(html);
  for (const hidden of document.querySelectorAll(".katex-mathml")) hidden.remove();
  for (const link of document.querySelectorAll("a[href^='#']")) {
    assert(document.getElementById(link.getAttribute("href").slice(1)), link.outerHTML);
  }
  const texts = (selector) =>
    [...document.querySelectorAll(selector)].map(({ textContent }) => textContent.replace(/\s+/g, " ").trim());
  return { html, texts, warnings };
}

const citing = (cells, more = "") =>
  inTempDir((folder) => {
    Deno.writeTextFileSync(`${folder}/my refs.bib`, BIB);
    return read([prose(`---\ntitle: T\nbibliography: my refs.bib\n${more}---`), ...cells], folder);
  });

const plot = async (options) => showing(await outputOf(figure((Plot) => ({ marks: [Plot.lineY([1, 2])] }), options)));
const rows = async (options) => showing(await outputOf(table([{ x: 1 }], options)));

Deno.test("Front matter gives the title, authors and abstract, before all else", async () => {
  const front = "---\r\ntitle: 'On $X$: cells'\r\nauthor:\r\n  - <i>A\r\n  - { name: B, affiliation: [U, V] }\r\n" +
    "abstract: We *show* it.\r\nnumber-sections: true\r\n---\r\nFirst words.";
  for (const cell_type of ["markdown", "raw"]) {
    const { html, texts } = await read([
      { cell_type, source: front },
      prose("# One\n## Part {#sec-p}\n# Thanks {-}\n# Two\nSee @sec-p and [there](#Two)."),
    ]);
    assertStringIncludes(html, "<title>On X: cells</title>");
    assertEquals(texts("main > :first-child :is(h1, .authors p, .abstract p)"), [
      "On X: cells",
      "<i>A",
      "BUV",
      "We show it.",
    ]);
    assertEquals(texts(".cell :is(h2, h3)"), ["1 One", "1.1 Part", "Thanks", "2 Two"]);
    assertEquals(texts(".cell"), ["First words.", "1 One 1.1 Part Thanks 2 Two See Section 1.1 and there."]);
  }
  assertEquals((await read([prose("---\nJust a rule\n\n---")])).texts(".cell p"), ["Just a rule"]);
});

Deno.test("Settings that cannot be read are refused, and those not used are named", async () => {
  const front = (yaml) => read([prose(`---\n${yaml}\n---`)]);
  await assertRejects(() => front("title: A: b"), RangeError, "needs single quotes");
  await assertRejects(() => front("code-fold: 3"), RangeError, "cell 1: code-fold is 3, expected true or false");
  await assertRejects(() => front("bibliography: no.bib"), RangeError, "no.bib: there is no such file");
  await assertRejects(() => citing([], "csl: chicago\n"), RangeError, "expected a .csl file or one of apa");
  assertEquals((await front("autor: A")).warnings, [
    'a.ipynb, cell 1: the key "autor" is not used; did you mean "author"?',
  ]);
});

Deno.test("Labelled figures and tables are numbered in order, and references may come first", async () => {
  const image = "![With $y$ *and* @tbl-b](data:image/png;base64,AAAA){#fig-c width=50%}";
  const { texts, warnings } = await read([
    prose("@Fig-b, [@fig-a; @tbl-a], [-@fig-c] and (@tbl-b). `@fig-a` \\@fig-a me@fig-a.org"),
    await plot({ label: "fig-a", caption: "Of $x^2$, unlike @fig-b; \\@fig-b costs $5 or $6" }),
    await plot({ caption: "Plain" }),
    { ...await plot({ caption: "Old" }), source: "//| label: fig-b\n//| fig-cap: New *one*\n//| echo: false\nx" },
    await rows({ label: "tbl-a", fold: "Folded" }),
    prose(`${image}\n\n| a |\n|---|\n| 1 |\n\n: By hand {#tbl-b}\n\n| b |\n|---|\n\nTable: Unnumbered`),
  ]);
  assertEquals(warnings, []);
  assertEquals(texts("#n1-cell-1"), ["Figure 2, Figure 1, Table 1, 3 and (Table 2). @fig-a @fig-a me@fig-a.org"]);
  assertEquals(texts("section :is(figcaption, caption)"), [
    "Figure 1: Of x2, unlike Figure 2; @fig-b costs $5 or $6",
    "Plain",
    "Figure 2: New one",
    "Table 1",
    "Figure 3: With y and Table 2",
    "Table 2: By hand",
    "Unnumbered",
  ]);
  assertEquals([texts("#n1-cell-4 .code"), texts(".output details")], [[], []]);
});

Deno.test("Equations share one count, however they are labelled", async () => {
  const { texts, warnings } = await read([
    prose(
      String.raw`@eq-a @eq-b $\eqref{eq:row}$ \eqref{own} $\ref{plain}$ @eq-c $\newcommand{\R}{r}\newcommand{\R}{r}$`,
    ),
    prose(String.raw`$$a$$ {#eq-a}

$$
b
+ \R
$$ {#eq-b} and words

$$ unnumbered $$

\begin{align}
c &= \begin{cases} 1 \\ 2 \end{cases} \\[2pt]
d &= 0 \nonumber \\
e &= 1 \label{eq:row} \\
\end{align}

$$f \tag{A} \label{own}$$

\begin{equation}\label{plain} g % why
\end{equation}

Within a line $$h$$ {#eq-c} too.`),
  ]);
  assertEquals(warnings, []);
  assertEquals(texts("#n1-cell-1"), ["Equation 1 Equation 2 (4) (A) 5 Equation 6"]);
  assertEquals(texts(".tag").join("").match(/\(.\)/g).join(""), "(1)(2)(3)(4)(A)(5)(6)");
  assertEquals(texts("#n1-cell-2 p").filter((text) => /words|#/.test(text)), ["and words"]);
});

Deno.test("Footnotes may be defined in any cell, and are numbered as they are met", async () => {
  const { texts } = await read([prose("One[^z] two^[Inline] three[^a]"), prose("[^a]: First\n\n[^z]: Last $x$")]);
  assertEquals(texts("#n1-cell-1"), ["One1 two2 three3"]);
  assertEquals(texts(".footnotes li").map((text) => text.replace(/ ↩.*/, "")), ["Last x", "Inline", "First"]);
});

Deno.test("Citations read as in Pandoc, and the list holds what was cited", async () => {
  const text = "[see @ng:99, p. 3; @a] @ng:99 says, @b [p. 2] too [-@a]. [A @link](https://example.com)";
  const { html, texts, warnings } = await citing([
    prose(text),
    await rows({ caption: "From [@b]" }),
    prose("## References\n\nAfter"),
  ]);
  assertEquals(warnings, []);
  assertEquals(texts(".citation"), [
    "(Ash et al., 2001a; see Ng & Müller, 1999, p. 3)",
    "Ng and Müller (1999)",
    "Ash et al. (2001b, p. 2)",
    "(2001a)",
    "(Ash et al., 2001b)",
  ]);
  assertEquals(texts("h2 + #refs > div").map((entry) => entry.match(/\(.*?\)/)[0]), ["(2001a)", "(2001b)", "(1999)"]);
  assertFalse(/<img|href="javascript|Never cited/.test(html));
  assertEquals((await citing([prose("[@b] @a [@b]")], "csl: vancouver\n")).texts(".citation"), [
    "(1)",
    "Ash et al. (2)",
    "(1)",
  ]);
});

Deno.test("What is unknown is named with its cell, and stays as it was written", async () => {
  const { texts, warnings } = await citing([
    prose("[@ng:98] @fig-y[^n] [^lost] {#fig-z}"),
    prose("$\\eqref{no}$\n\n[^n]: @nobody"),
    await plot({ label: "fig-x" }),
    await plot({ label: "fig-x" }),
    showing({ "text/plain": "1" }, "//| label: tbl-none\n1"),
  ]);
  assertEquals(warnings.map((text) => text.replace(/; expected.*/, "")).sort(), [
    'a.ipynb, cell 2: the bibliography has no key ng:98; did you mean "ng:99"?',
    "a.ipynb, cell 2: the footnote [^lost] is not defined",
    'a.ipynb, cell 2: there is no label fig-y; did you mean "fig-x"?',
    "a.ipynb, cell 2: {#fig-z} follows nothing that it can name",
    "a.ipynb, cell 3: the bibliography has no key nobody",
    "a.ipynb, cell 3: there is no label no",
    "a.ipynb, cell 5: the label fig-x is used twice; references go to the first",
    "a.ipynb, cell 6: the cell has a label tbl-none, but shows no table",
  ]);
  assertEquals(texts(".unresolved"), ["[@ng:98]", "@fig-y", "[^lost]", "@nobody"]);
  const plain = await read([prose("Ask @someone about @std/assert, or [@key].")]);
  assertEquals(plain.warnings, ["a.ipynb, cell 1: [@key] needs a bibliography in the front matter"]);
});

Deno.test("A link leads within the report, or holds its file, or becomes text", () =>
  inTempDir(async (folder) => {
    Deno.writeTextFileSync(`${folder}/x y.csv`, "a,b");
    Deno.writeTextFileSync(`${folder}/more.md`, "# More\n## The rule\n[Back](a.ipynb)");
    const links =
      "[1](b.ipynb#same) [2](#Same) [3](b.ipynb) [4](x%20y.csv) [5](more.md#the-rule) [6](no.csv) [7](#none)";
    const runs = [
      runOf(`${folder}/a.ipynb`, prose(`# Same\n${links} @eq-far`)),
      runOf(`${folder}/b.ipynb`, prose("# Same\n## Part\n## Part\n$$x$$ {#eq-far}"), "code"),
    ];
    const report = async (options) => {
      const warnings = [];
      const files = await pages(runs, (text) => warnings.push(text.match(/link to (\S+)/)[1]), options);
      const found = [...files.values().next().value.matchAll(/href="([^"]*)"[^>]*>(\d|Equation)/g)];
      return { files, warnings, addresses: found.map(([, address]) => address.replace(/^data:.*,/, "holds ")) };
    };
    const one = await report();
    assertEquals(one.addresses, ["#n2-Same", "#n1-Same", "#n2", `holds ${btoa("a,b")}`, "#eq-far"]);
    assertEquals(one.warnings, ["more.md#the-rule", "no.csv", "#none"]);
    assertEquals((await report({ file: "a.pdf" })).warnings, ["x%20y.csv", ...one.warnings]);

    const book = await report({ chapters: true });
    assertEquals([...book.files.keys()], ["index.html", "b.html", "more.html"]);
    assertEquals(book.addresses.filter((address) => address.includes(".html")), [
      "b.html#n2-Same",
      "b.html",
      "more.html#n3-The-rule",
      "b.html#eq-far",
    ]);
    assertStringIncludes(book.files.get("b.html"), '<details class="code">');
    assertStringIncludes(book.files.get("more.html"), '<a href="index.html">Back');
  }));

Deno.test("A BibTeX file may be as untidy as real ones, and a faulty entry is named by its line", () =>
  inTempDir(async (folder) => {
    const cite = (bib) => {
      Deno.writeTextFileSync(`${folder}/r.bib`, bib.replaceAll("\n", "\r\n"));
      return read([prose("---\nbibliography: r.bib\n---\n@a [@b; @c]")], folder);
    };
    const bib = String.raw`% Ask me@example.org
% @article{old,
%   title = {X},
% }
Some words, to you@example.org.
@comment{An {old} @note}
@string{conf = "Proc.\ of X"}
@inproceedings{a, author = {Ng, A. and others}, title = {A}, booktitle = conf, month = jan, year = 2000}
@phdthesis(b, author = {Bo, B.}, title = {B (b)}, school = {U}, year = 2001, note = lost
)
@misc{c, author = {Cy, C.}, title = {C},
  % year = 2,
  howpublished = {\url{https://example.org/~c}}}`;
    const { html, texts, warnings } = await cite(bib);
    assertEquals(texts(".citation"), ["Ng et al. (2000)", "(Bo, 2001; Cy, n.d.)"]);
    for (const part of ["[PhD thesis]", "Ng, A. et al. (2000", "Proc. of X", 'href="https://example.org/~c"']) {
      assertStringIncludes(html, part);
    }
    assertEquals(warnings, ["r.bib, line 9: no @string defines lost"]);
    await assertRejects(() => cite(bib.replace("title = {A},", "title = {A}")), RangeError, "line 8, @inproceedings{a");
  }));

Deno.test("Habits from LaTeX work, or get a warning", async () => {
  const text = String.raw`"As"~\cite{a} -- \citet{b} (c) --- \citep[p. 2]{a, b}, Eq.~\eqref{e} \emph{x}

| Cells $|X|$ | $5 | $6 |
|---|---|---|

$$\DeclareMathOperator*{\best}{best} \best_a \label{e}$$`;
  const notice = { source: "//| warning: false", outputs: [{ output_type: "stream", name: "stderr", text: "Notice" }] };
  const { texts, warnings } = await citing([prose(text), notice, await rows({ columns: { x: "$V^2$" } })]);
  assertEquals(
    texts("#n1-cell-2 > p")[0],
    "“As” (Ash et al., 2001a) – Ash et al. (2001b) (c) — (Ash et al., 2001a, 2001b, p. 2), Eq. (1) \\emph{x}",
  );
  assertEquals(texts("th, pre.stderr"), ["Cells ∣X∣", "$5", "$6", "V2"]);
  assertEquals(warnings, ["a.ipynb, cell 2: \\emph stays as text, as prose is Markdown"]);
});
