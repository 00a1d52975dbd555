import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { outputOf } from "../../lib/display/output.ts";
import { figure, randomStream, sliders, table } from "../../mod.ts";

const titled = (title, caption) => figure(() => ({ title, width: 100, height: 30, marks: [] }), { caption });
const titleOf = (svg) => svg.match(/<text[^>]*>([^<]*)/)[1];

Deno.test("Sliders carry a picture for each choice, made once and in order, and start at the still one", async () => {
  let calls = 0;
  const build = ({ a, "<b>": b }) => titled(`${calls++}: ${a} ${b}`, `At ${a}.`);
  const picture = sliders({ "a": Float64Array.of(1, 2), "<b>": ["x", "$y$", "z"] }, build, { start: { a: 2 } });
  const html = (await outputOf(picture))["text/html"];
  const frames = JSON.parse(gunzipSync(Buffer.from(html.match(/data-frames="([^"]*)"/)[1], "base64")).toString());
  assertEquals(frames.map(titleOf), ["0: 1 x", "1: 1 $y$", "2: 1 z", "3: 2 x", "4: 2 $y$", "5: 2 z"]);
  assertEquals([titleOf(await picture.toSvg()), calls], ["3: 2 x", 6]);
  assertStringIncludes(html, Buffer.from(frames[3]).toString("base64"));
  assertStringIncludes(html, 'At 2. <span class="pasa-still">Shown for a = 2, &lt;b&gt; = x.');
});

Deno.test("Sliders that cannot be made say why", async () => {
  const build = () => titled("");
  assertThrows(() => sliders({}, build), TypeError, "expected lists by name");
  assertThrows(() => sliders({ a: 3 }, build), TypeError, '"a" is 3, expected a list');
  assertThrows(() => sliders({ a: [1] }, build, { start: { a: 2 } }), RangeError, "start.a is 2");
  assertThrows(() => sliders({ a: [1] }, build, { play: "b" }), RangeError, 'one of "a"');
  assertThrows(() => sliders({ a: Array(30), b: Array(30) }, build), RangeError, "900 pictures, expected at most 500");
  await assertRejects(() => sliders({ a: [1] }, () => table([])).toSvg(), TypeError, "expected a figure");
  const random = randomStream(1);
  const noise = () => titled(Array.from({ length: 5e4 }, () => random.next().toString(36)).join(""));
  await assertRejects(() => sliders({ a: [1, 2, 3, 4] }, noise).toSvg(), RangeError, "expected at most 1.5");
});
