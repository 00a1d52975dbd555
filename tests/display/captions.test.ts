import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { captionText, literalCaption } from "../../lib/display/caption.ts";
import { outputOf } from "../../lib/display/output.ts";
import { figure, randomStream, table } from "../../mod.ts";

const captioned = (caption, label) => table([{ x: 1 }], { caption, label });

Deno.test("A caption's formulas stay formulas in every format, and its prices stay text", async () => {
  const errors = captioned(String.raw`$\gamma_1 < 1$ at $5 or $6_a`, "tbl-errors");
  assertStringIncludes(
    (await outputOf(errors))["text/html"],
    String.raw`<span class="pasa-math">$\gamma_1 &lt; 1$</span> at <span>$</span>5 or <span>$</span>6_a`,
  );
  assertStringIncludes(errors.toLatex(), String.raw`\caption{$\gamma_1 < 1$ at \$5 or \$6\_a}\label{tbl-errors}`);
  assertStringIncludes(errors.toMarkdown(), String.raw`$\gamma_1 \lt  1$ at \$5 or \$6\_a`);
});

Deno.test("A formula that could make LaTeX read or write goes there as text", () => {
  for (const tex of [String.raw`\input{a}`, "^^5cinput", "a%"]) {
    assertStringIncludes(captioned(`$${tex}$`).toLatex(), String.raw`\caption{\$`);
  }
});

Deno.test("Any text comes through a literal caption unchanged", () => {
  const random = randomStream(1);
  for (let trial = 0; trial < 500; trial++) {
    const text = Array.from({ length: 8 }, () => "$@\\ a1"[random.below(6)]).join("");
    assertEquals(captionText(literalCaption(text)), text);
    assertEquals(captioned(literalCaption(text)).toLatex().match(/(?<!\\)\$/), null);
  }
});

Deno.test("A label needs its kind's prefix", () => {
  assertThrows(() => captioned("", "fig-x"), RangeError, '"tbl-errors"');
  assertThrows(() => figure(() => ({}), { label: 'fig-"><b' }), RangeError, '"fig-errors"');
});

Deno.test("A formula that JavaScript has robbed of its backslashes is refused", () => {
  for (const caption of ["At $\beta$", "$\theta$ = 1"]) {
    assertThrows(() => captioned(caption), RangeError, "String.raw");
  }
});
