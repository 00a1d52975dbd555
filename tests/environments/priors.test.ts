import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { cellSizes } from "../../lib/aggregation/cells/partition.ts";
import { bestAverageReward, garnet, gridworld, logistics, tilePartition } from "../../mod.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);

Deno.test("a prior gives the same model for the same seed, and another for another", () => {
  for (const draw of [(seed) => garnet({ states: 50, seed }), (seed) => gridworld({ seed })]) {
    assertEquals(draw(11), draw(11));
    assertNotEquals(draw(11).next, draw(111).next);
  }
});

Deno.test("in GARNET ζ pairs pay S on average, or A·ζ under the per-state reading", () => {
  for (const [rewardChance, expected] of [["per-pair", 30], ["per-state", 120]]) {
    const models = Array.from({ length: 100 }, (_, seed) => garnet({ states: 200, actions: 4, rewardChance, seed }));
    const paying = sum(models.map(({ reward }) => sum(reward) / 200)) / 100;
    assertAlmostEquals(paying, expected, 4 * Math.sqrt(expected / 100));
  }
});

Deno.test("GARNET's successors are uniform, with and without branching", () => {
  for (const branching of [1, 3]) {
    const { next } = garnet({ states: 10, actions: 1000, branching });
    const counts = Array.from({ length: 10 }, (_, s) => next.filter((target) => target === s).length);
    const chiSquared = sum(counts.map((count) => (count - next.length / 10) ** 2 / (next.length / 10)));
    assert(chiSquared < 27.9, `χ² with 9 degrees of freedom is ${chiSquared}`);
  }
});

Deno.test("each GARNET pair has distinct successors that share 1 − δ", () => {
  const { offsets, next, probability } = garnet({ states: 6, branching: 5, delta: 0.25 });
  for (let pair = 0; pair < 12; pair++) {
    const [from, to] = offsets.subarray(pair, pair + 2);
    assertEquals(new Set(next.subarray(from, to)).size, 6);
    assertAlmostEquals(sum(probability.subarray(from, to - 1)), 0.75, 1e-12);
  }
});

Deno.test("Gridworld stops at walls and edges, and a reward leads to its own start", () => {
  const world = gridworld({ size: 3, walls: [[0, 1]], rewards: [[2, 1], [1, 2]], starts: [[0, 0], [2, 0]] });
  const from = (
    state,
  ) => [[...world.next.subarray(4 * state, 4 * state + 4)], [...world.reward.subarray(4 * state, 4 * state + 4)]];
  assertEquals(from(4), [[1, 2, 4, 0], [0, 1, 0, 1]]);
  assertEquals(from(0), [[0, 0, 0, 1], [0, 0, 0, 0]]);
});

Deno.test("the best Gridworld policy earns one over the walk from the start to the reward", () => {
  const world = gridworld({ size: 8, rewards: [[6, 5]], starts: [[1, 2]] });
  assertAlmostEquals(bestAverageReward(world), 1 / 8, 1e-12);
});

Deno.test("drawn walls, rewards and starts never share a point, even on a full grid", () => {
  for (let seed = 0; seed < 20; seed++) {
    const { walls, rewards, starts } = gridworld({ size: 4, walls: 6, rewards: 5, seed }).grid;
    assertEquals(new Set([...walls, ...rewards, ...starts]).size, 16);
  }
});

Deno.test("random restarts take one outcome a pair and land on open points only", () => {
  const world = gridworld({ randomRestarts: true, walls: 100 });
  assertEquals(world.next.length, 4 * 1024);
  assertEquals(world.scatter.filter((chance) => chance > 0).length, 1024 - 124);
  assertEquals(sum([...world.grid.walls, ...world.grid.rewards].map((s) => world.scatter[s])), 0);
});

const problem = logistics({ seed: 3 });
const [ORDER, LOAD, UNLOAD, TO_DEPOT] = [0, 1, 2, 3];

function play(model, actions) {
  let state = 0;
  return actions.map((action) => {
    const reward = model.reward[8 * state + action];
    state = model.next[8 * state + action];
    return [state.toString(2).padStart(18, "0"), reward];
  });
}

Deno.test("one sale in logistics passes through the codes and costs that the description gives", () => {
  const { rent, transport } = problem.costs;
  const expected = [
    ["0001 00 000 00 000 000 0", -2 - rent[0]],
    ["0000 00 000 00 000 000 1", 0],
    ["0000 00 000 00 000 010 1", -transport[0][2]],
    ["0000 00 001 00 000 010 0", -rent[2]],
    ["0000 00 000 00 000 000 0", 7 - transport[2][0]],
  ];
  assertEquals(
    play(problem, [ORDER, LOAD, TO_DEPOT + 2, UNLOAD, TO_DEPOT]),
    expected.map(([code, r]) => [code.replaceAll(" ", ""), r]),
  );
});

Deno.test("72,800 logistics codes can occur, and no action leaves them", () => {
  const occurs = (s) => problem.next.subarray(8 * s, 8 * s + 8).some((next) => next !== s);
  const occurring = new Set(Array.from({ length: 2 ** 18 }, (_, s) => s).filter(occurs));
  assertEquals(occurring.size, 72_800);
  assert([...occurring].every((s) => problem.next.subarray(8 * s, 8 * s + 8).every((next) => occurring.has(next))));
});

Deno.test("the best logistics policy makes a sale in five steps, or in four if it unloads on arrival", () => {
  const margin = ({ rent, transport }) =>
    Math.max(...[1, 2, 3, 4].map((store) => 7 - 2 - rent[0] - rent[store] - transport[0][store] - transport[store][0]));
  assertAlmostEquals(bestAverageReward(problem), margin(problem.costs) / 5, 1e-9);
  const quick = logistics({ unloading: "on-arrival", transport: "directed" });
  assertAlmostEquals(bestAverageReward(quick), margin(quick.costs) / 4, 1e-9);
});

Deno.test("the other readings of logistics change the step that they concern", () => {
  const other = logistics({ transport: "single", sales: "same-step", ordering: "at-depot", wasted: "charged" });
  const trip = other.costs.transport[0][1];
  assertEquals(new Set(other.costs.transport.flat()).size, 1);
  const steps = play(other, [ORDER, LOAD, TO_DEPOT + 1, UNLOAD, ORDER, TO_DEPOT + 1]);
  assertEquals(steps.slice(3).map(([, reward]) => reward), [7, -2, -trip]);
  assertEquals(steps[4][0], steps[3][0]);
});

Deno.test("Gridworld's tiles are near-equal rectangles, as many as were asked for", () => {
  const tiles = tilePartition(gridworld(), { cells: 140 });
  assertEquals(tiles.cells, 140);
  cellSizes(tiles).forEach((size, cell) => {
    const first = tiles.cellOf.indexOf(cell);
    const last = tiles.cellOf.lastIndexOf(cell);
    assertEquals((last % 32 - first % 32 + 1) * ((last >> 5) - (first >> 5) + 1), size);
    assert(size >= 6 && size <= 9, `A tile has ${size} points`);
  });
});

Deno.test("logistics tiles stay within the budget and keep the truck's place and load apart", () => {
  const { cells, cellOf } = tilePartition(problem, { cells: 140 });
  assertEquals([cells, new Set(cellOf.subarray(0, 10)).size], [120, 10]);
});

Deno.test("a prior names the option that is wrong", () => {
  assertThrows(() => garnet({ states: 10, zeta: 21 }), RangeError, "zeta is 21, expected at most 20");
  assertThrows(() => garnet({ states: 10, branching: 11 }), RangeError, "branching is 11");
  assertThrows(() => garnet({ state: 10 }), TypeError, 'did you mean "states"');
  assertThrows(() => gridworld({ size: 4 }), RangeError, "need 48 points, expected at most 16");
  assertThrows(() => gridworld({ rewards: [[32, 0]] }), RangeError, "off the grid");
  assertThrows(() => gridworld({ walls: [[1, 1]], initial: [1, 1] }), RangeError, "is on a wall");
  assertThrows(() => logistics({ sales: "never" }), RangeError, '"next-step"');
  assertThrows(() => tilePartition(garnet({ states: 9 }), { cells: 3 }), TypeError, "no layout");
});
