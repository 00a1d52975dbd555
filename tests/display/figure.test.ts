import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { outputOf } from "../../lib/display/output.ts";
import { agentScale, figure } from "../../mod.ts";
import { inTempDir } from "../helpers/pasa.ts";

const ROWS = ["pasa", "fixed"].flatMap((agent, k) => [1, 2, 3].map((x) => ({ agent, x, y: 10 ** (x - 1) + k })));
const lines = (Plot) => ({
  color: agentScale(["pasa", "fixed"]),
  marks: [Plot.lineY(ROWS, { x: "x", y: "y", stroke: "agent" })],
});
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

Deno.test("A figure's SVG holds its legend, in the paper's colours", async () => {
  const svg = await figure(lines).toSvg();
  assertEquals(textsOf(svg).slice(0, 2), ["SARSA-P", "SARSA-F"]);
  assertEquals([...svg.matchAll(/<path[^>]* stroke="(#\w{6})"/g)].map(([, color]) => color), ["#1f5fd0", "#d62728"]);
});

Deno.test("Agents that have no colour of their own get different ones", () => {
  assertEquals(new Set(agentScale(["pasa", "SARSA-F", "tabular", "pasa-plus", "mine", "yours"]).range).size, 6);
});

Deno.test("Panels share one legend", async () => {
  const svg = await figure((Plot) => [lines(Plot), lines(Plot)]).toSvg();
  assertEquals(textsOf(svg).filter((text) => text === "SARSA-P").length, 1);
});

Deno.test("Continuous and stepped legends are labelled along their scale", async () => {
  const legend = async (color) =>
    textsOf(
      await figure((Plot) => ({
        axis: null,
        color: { ...color, legend: true },
        marks: [Plot.cell(ROWS, { x: "x", fill: "y" })],
      })).toSvg(),
    );
  assertEquals(await legend({ type: "log", domain: [1, 10_000], label: "ψ" }), [
    "ψ",
    "1",
    "10",
    "100",
    "1000",
    "10,000",
  ]);
  assertEquals(await legend({ type: "sqrt", domain: [0, 16] }), ["0", "1", "4", "9", "16"]);
  assertEquals(await legend({ type: "threshold", domain: [5, 50] }), ["5", "50"]);
});

Deno.test("Each series keeps its own band", async () => {
  const band = (Plot) => ({ axis: null, marks: [Plot.areaY(ROWS, { x: "x", y1: 0, y2: "y", fill: "agent" })] });
  const paths = [...(await figure(band).toSvg()).matchAll(/ d="([^"]+)"/g)];
  assertEquals(paths.map(([, d]) => d.split("L").length), [6, 6]);
});

Deno.test("Names stay text in a figure, which still draws as PNG", async () => {
  const name = '<script>&"\x01';
  const named = figure((Plot) => ({
    title: name,
    color: { legend: true },
    marks: [Plot.barX([name], { x: 1, y: String, fill: String, ariaLabel: String })],
  }), { caption: name });
  assertEquals(textsOf(await named.toSvg()).filter((text) => text === "&lt;script&gt;&amp;&quot;\uFFFD").length, 3);
  assertFalse((await outputOf(named))["text/html"].includes("<script>"));
});

Deno.test("A notebook gets an image in HTML and a PNG beside it", async () => {
  const picture = figure(lines, { caption: "Lines" });
  const output = await outputOf(picture);
  assertStringIncludes(output["text/html"], Buffer.from(await picture.toSvg()).toString("base64"));
  assertEquals(Buffer.from(output["image/png"], "base64").toString("latin1", 1, 4), "PNG");
});

Deno.test("A saved PNG is twice the SVG's size and has its text", () =>
  inTempDir(async (folder) => {
    const titled = (title) => figure(() => ({ title, width: 200, height: 40, marks: [] }));
    await titled("Some words").save(`${folder}/a.png`);
    await titled("Some words").save(`${folder}/a.svg`);
    const png = Buffer.from(Deno.readFileSync(`${folder}/a.png`));
    assertStringIncludes(Deno.readTextFileSync(`${folder}/a.svg`), `width="${png.readUInt32BE(16) / 2}"`);
    assert(png.length > (await titled(" ").toPng()).length + 500);
  }));

Deno.test("A figure that cannot be drawn says why", async () => {
  assertThrows(() => figure({ marks: [] }), TypeError, "expected a function");
  await assertRejects(() => figure((Plot) => Plot.lineY([1])).toSvg(), TypeError, "expected { marks");
  await assertRejects(() => figure(() => []).toSvg(), TypeError, "expected { marks");
});

Deno.test("A list of figures is set side by side", async () => {
  const part = () => figure(() => ({ width: 184, height: 84, marks: [] }));
  const sizeOf = async (picture) => (await picture.toSvg()).match(/width="(\d+)" height="(\d+)"/).slice(1).map(Number);
  const [width, height] = await sizeOf(part());
  assertEquals(await sizeOf(figure([part(), part(), part()])), [2 * width, 2 * height]);
  assertThrows(() => figure([part(), {}]), TypeError, "or a list of figures");
});
