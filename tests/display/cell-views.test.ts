import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import {
  arbitraryPartition,
  cellHistoryFigure,
  createLearner,
  createPasa,
  garnet,
  partitionFromCells,
  viewsOf,
} from "../../mod.ts";

const factsOf = async (table) => (await table.toCsv()).split("\n")[1];

Deno.test("A partition shows its sizes, whether it is small or large", async () => {
  const [small, strip] = await viewsOf(partitionFromCells([0, 0, 0, 1, 2]));
  assertEquals(await factsOf(small), "5,3,2,3");
  assertEquals((await strip.toSvg()).match(/<rect [^>]*x=/g).length, 5);
  const [large, bars] = await viewsOf(arbitraryPartition({ states: 1000, cells: 10 }));
  assertEquals(await factsOf(large), "1000,10,0,100");
  assertStringIncludes(await bars.toSvg(), "≤ 128");
});

Deno.test("PASA over 2^52 states shows without listing them", async () => {
  const [facts, sizes] = await viewsOf(createPasa({ states: 2 ** 52, cells: 4 }));
  assertEquals(await factsOf(facts), `${2 ** 52},4,0,0,${2 ** 50}`);
  assertStringIncludes(await sizes.toSvg(), "Position in the state order");
});

Deno.test("A learner shows its progress, and its cells if they adapt", async () => {
  for (const [agent, label, parts] of [["pasa", "SARSA-P", 2], ["fixed", "SARSA-F", 1]]) {
    const learner = createLearner(garnet({ states: 64 }), { agent, cells: 8 });
    const { reward } = learner.run(1000);
    const views = await viewsOf(learner);
    assertEquals([await factsOf(views[0]), views.length], [`${label},64,8,1000,${reward},0,8`, parts]);
  }
  await assertRejects(() => viewsOf({}), TypeError, "expected a result of this module");
});

Deno.test("The cells over time are one bar for each run of states that share a cell", async () => {
  const history = [[0, 0, 1, 1], [0, 1, 2, 2]].map((cells, steps) => ({ steps, partition: partitionFromCells(cells) }));
  const bars = async (options) =>
    (await cellHistoryFigure(history, options).toSvg()).match(/aria-label="bar".*?<\/g>/)[0].match(/<rect/g).length;
  assertEquals(await bars({ stationary: [0.4, 0.1, 0.3, 0.2] }), 2 + 3);
  assertEquals(await bars({ stationary: [0.4, 0.1, 0.3, 0.2], mostVisited: 3 }), 2 + 2);
  assertThrows(() => cellHistoryFigure(history, { stationary: [1] }), TypeError, "covers 4 states, expected 1");
  assertThrows(() => cellHistoryFigure([], { stationary: [1] }), RangeError, "at least one");
});
