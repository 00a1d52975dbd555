import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import * as pasa from "../../mod.ts";

const figuresOf = async (result) => (await pasa.viewsOf(result)).filter((view) => view.toSvg);
const dotsIn = (svg) => svg.match(/<circle/g)?.length ?? 0;

function absorbing(reward) {
  const mdp = pasa.buildMdp({ states: 8, actions: 1, outcomes: (_s, _a, add) => add(0, 1, reward) });
  return pasa.evaluate(mdp, pasa.randomPolicy(mdp), { gamma: 0.5 });
}

const sample = (measure, trials) => pasa.checkBound({ name: "Mine", measure }, { trials, progress: false });

Deno.test("A run with no error, or of one step, shows as a table and not as an empty plot", async () => {
  for (const [reward, steps] of [[0, 1000], [1, 1]]) {
    const [scores] = await pasa.viewsOf(await pasa.approachLimit(absorbing(reward), { cells: 4, baseCells: 1, steps }));
    assertStringIncludes(await scores.toCsv(), `Steps,MSE,L,L̃\n${steps},`);
  }
});

Deno.test("A bound is plotted as a ratio, as a difference if it can be 0, and not at all if it is infinite", async () => {
  for (const [bound, label] of [[2, "Measured / bound"], [0, "Measured − bound"]]) {
    const [plot] = await figuresOf(await sample(() => ({ measured: 0, bound }), 1));
    assertStringIncludes(await plot.toSvg(), label);
    assertEquals(dotsIn(await plot.toSvg()), 1);
  }
  assertEquals(await figuresOf(await sample(() => ({ measured: 1, bound: Infinity }), 2)), []);
});

Deno.test("The plot of the variance labels a size that is no power of ten", async () => {
  const [plot] = await figuresOf(pasa.checkCycleMoments({ sizes: [50, 7000, 1e6] }));
  assertStringIncludes(await plot.toSvg(), ">7k<");
});

Deno.test("A grid dots the visited states, and its legend lists only what is drawn", async () => {
  const [grid] = await figuresOf(pasa.checkExample("walled room", { size: 11, room: 12 }));
  const svg = await grid.toSvg();
  assertEquals(dotsIn(svg), 12);
  assertStringIncludes(svg, "1–10%");
  assertFalse(svg.includes("≥ 10%"));
});

Deno.test("States that are never visited are not listed among the most visited", async () => {
  const [states] = await pasa.viewsOf(pasa.checkSingletons(absorbing(0), { cells: 4, baseCells: 1 }));
  assertEquals((await states.toCsv()).trim().split("\n").length, 2);
});
