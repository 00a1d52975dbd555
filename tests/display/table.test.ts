import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { formatCount, formatEstimate, formatNumber } from "../../lib/display/format.ts";
import { literalCaption } from "../../lib/display/caption.ts";
import { outputOf } from "../../lib/display/output.ts";
import { randomStream, table } from "../../mod.ts";
import { inTempDir } from "../helpers/pasa.ts";

const SCORES = [
  { agent: "SARSA-P", reward: { mean: 1.5, ci95: [1, 2] }, mse: 1 / 3, settled: true },
  { agent: "SARSA-F", reward: { mean: -2, ci95: [-5, -1] }, settled: false },
];

Deno.test("Numbers are short, and read back within their digits", () => {
  const shown = [0, -0, 1 / 3, -12.5, 1234.56, 123456.7, 1e9, 1.5e-7, 1e-10, 2e20, Infinity].map((x) =>
    formatNumber(x)
  );
  assertEquals(shown, ["0", "0", "0.3333", "−12.5", "1235", "123,457", "1e9", "1.5e-7", "1e-10", "2e20", "∞"]);
  assertEquals([999, 2500, 5e8].map(formatCount), ["999", "2.5k", "500M"]);
  assertEquals(formatEstimate({ mean: 3 }), "3");
  const random = randomStream(1);
  for (let i = 0; i < 2000; i++) {
    const x = (random.next() - 0.5) * 10 ** (random.below(60) - 30);
    const digits = 1 + random.below(6);
    const read = Number(formatNumber(x, digits).replace("−", "-").replaceAll(",", ""));
    assert(Math.abs(read / x - 1) <= 5 * 10 ** -digits, `${x} to ${digits} digits reads ${read}`);
  }
});

Deno.test("A table is written as Markdown, LaTeX and CSV", async () => {
  const scores = table(SCORES, {
    caption: "Scores",
    columns: ["agent", "reward", { key: "mse", label: "L̃", digits: 2 }],
  });
  assertEquals(scores.toMarkdown().split("\n").slice(0, 5), [
    "Scores",
    "",
    "| agent   |        reward |   L̃ |",
    "| ------- | ------------: | ---: |",
    "| SARSA-P |     1.5 ± 0.5 | 0.33 |",
  ]);
  assertStringIncludes(
    scores.toLatex(),
    String.raw`\caption{Scores}
\begin{tabular}{lrr}
\toprule
agent & reward & \ensuremath{\tilde{L}} \\
\midrule
SARSA-P & 1.5 \ensuremath{\pm} 0.5 & 0.33 \\`,
  );
  assertEquals(
    await scores.toCsv(),
    `agent,reward,reward low,reward high,L̃\nSARSA-P,1.5,1,2,${1 / 3}\nSARSA-F,-2,-5,-1,\n`,
  );
});

Deno.test("Names stay text in every format", async () => {
  const name = "=<b>a|b</b> $x_1$ \\input{c} 5% & #\nd";
  const names = table([{ [name]: name }], { caption: literalCaption(name) });
  const html = (await outputOf(names))["text/html"];
  assertEquals(html.match(/&lt;b&gt;a\|b&lt;\/b&gt; <span>\$<\/span>x_1/g).length, 3);
  assertEquals(names.toMarkdown().split(String.raw`=\<b\>a\|b\</b\> \$x\_1\$ \\input{c} 5% \& \# d`).length, 4);
  assertEquals(names.toLatex().split(String.raw` \$x\_1\$ \textbackslash{}input\{c\} 5\% \& \# d`).length, 4);
  assertEquals(await names.toCsv(), `"'${name}"\n`.repeat(2));
});

Deno.test("A notebook shows the start of a long table, and a file holds all of it", async () => {
  const long = table(Array.from({ length: 1000 }, (_, n) => ({ n })));
  const html = (await outputOf(long))["text/html"];
  assertStringIncludes(html, "the first 100 of 1000 rows");
  assertFalse(html.includes(">100<"));
  assertEquals((await long.toCsv()).trim().split("\n").at(-1), "999");
});

Deno.test("A table is saved in the format that its extension names", () =>
  inTempDir(async (folder) => {
    const shares = table([{ ψ: 0.5 }]);
    await shares.save(`${folder}/new/a.TEX`);
    await shares.save(`${folder}/a.csv`);
    assertEquals(Deno.readTextFileSync(`${folder}/new/a.TEX`), shares.toLatex());
    assertEquals([...Deno.readFileSync(`${folder}/a.csv`).subarray(0, 3)], [0xef, 0xbb, 0xbf]);
    await assertRejects(() => shares.save(`${folder}/a.xlsx`), RangeError, "ending in .md, .tex, .csv");
  }));

Deno.test("Bad rows and columns are named", () => {
  assertThrows(() => table([1, 2]), TypeError, "expected an array of objects");
  assertThrows(() => table(SCORES, { columns: ["rewrd"] }), RangeError, 'did you mean "reward"');
  assertThrows(() => table(SCORES, { captoin: "" }), TypeError, 'did you mean "caption"');
});

Deno.test("A verdict that its tightness refutes is refused", () => {
  const withVerdict = (verdict, tightness, more) =>
    table([], { verdicts: [{ result: "R", verdict, tightness, ...more }] });
  for (const line of [["holds", 7], ["Holds", "1.5"], ["holds", Infinity], ["violated", 0.4]]) {
    assertThrows(() => withVerdict(...line), RangeError, `with tightness ${line[1]}`);
  }
  const withinSamplingError = ["holds", 1.01, { slack: -0.01, tolerance: 0.02 }];
  for (const line of [["holds", 1], ["violated", 7], ["holds", null], ["holds on average", 7], withinSamplingError]) {
    withVerdict(...line);
  }
});
