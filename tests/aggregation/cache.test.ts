import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { SeatTable, VACANT } from "../../lib/aggregation/cache/seat-table.ts";
import { StateCache } from "../../lib/aggregation/cache/state-cache.ts";
import { cellAt, equalLayout } from "../../lib/aggregation/cells/layout.ts";
import { randomStream } from "../../mod.ts";

const cacheOf = (states, cells, baseCells, priority = "visits", seed = 1) =>
  new StateCache(states, { cells, baseCells }, priority, randomStream(seed));

function feed(cache, steps, draw) {
  for (let step = 1; step <= steps; step++) {
    const [position, surplus] = [draw(step)].flat();
    cache.visit(position, cache.cellAt(position), surplus);
    if (step % cache.period === 0) cache.regenerate();
  }
}

Deno.test("the seat table agrees with a search of its holders, for positions up to 2^52", () => {
  const random = randomStream(1);
  const table = new SeatTable(16);
  const positions = Array.from({ length: 60 }, (_, i) => (i % 4) * 2 ** 50 + random.below(64) * 2 ** 32 + i % 3);
  for (let round = 0; round < 2000; round++) {
    const position = positions[random.below(positions.length)];
    assertEquals(table.seatOf(position), table.holders.indexOf(position));
    if (table.seatOf(position) === VACANT) table.give(random.below(16), position);
  }
});

Deno.test("base cells are the equal cells, at each of their edges", () => {
  for (const [states, baseCells] of [[10, 3], [12, 4], [7, 6], [2 ** 52, 1000], [2 ** 52 - 1, 7]]) {
    const cache = cacheOf(states, baseCells + 1, baseCells);
    const layout = equalLayout(states, baseCells);
    for (const position of [...layout.starts].flatMap((edge) => [edge - 1, edge]).slice(1, -1)) {
      assertEquals(cache.baseCellAt(position), cellAt(layout, position));
    }
  }
});

Deno.test("with one seat, a state holds it with the chance of its share of the priority", () => {
  const runs = 2000;
  const held = Array.from({ length: runs }, (_, seed) => {
    const cache = cacheOf(10, 2, 1, "surplus", seed);
    feed(cache, 4, (step) => [[3, 2], [4, 1], [5, -9], [3, 1]][step - 1]);
    return cache.holders[0];
  });
  assertAlmostEquals(held.filter((position) => position === 3).length / runs, 5 / 6, 0.025);
  assert(!held.includes(5));
});

Deno.test("busy states win seats among 2^52, and lose them when the visits move on", () => {
  const random = randomStream(2);
  const cache = cacheOf(2 ** 52, 40, 8);
  for (const offset of [1, 2]) {
    const busy = Array.from({ length: 16 }, (_, i) => i * 2 ** 47 + offset);
    feed(cache, 50_000, () => random.next() < 0.8 ? busy[random.below(16)] : random.below(2 ** 32) * 2 ** 20);
    assertEquals(busy.filter((position) => !cache.holders.includes(position)), []);
    assertAlmostEquals(cache.hitRate, 0.8, 0.03);
    for (const position of busy.flatMap((each) => [each, each + 1])) {
      assertEquals(cellAt(cache.layout, position), cache.cellAt(position));
    }
  }
  assert(!cache.holders.includes(1));
});

Deno.test("a saved cache that seats a state twice, or no state, is refused", () => {
  const saved = cacheOf(10, 3, 1).save();
  for (const holders of [[4, 4], [10, 1], [0.5, 1]]) {
    assertThrows(() => cacheOf(10, 3, 1).restore({ ...saved, holders }), RangeError, "expected a state");
  }
});
