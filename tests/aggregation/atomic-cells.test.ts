import { assert, assertEquals, assertThrows } from "@std/assert";
import { atomicCells, randomStream } from "../../mod.ts";

Deno.test("an atomic cell's number interleaves the bits of its coordinates, and its box holds the point", () => {
  const random = randomStream(1);
  for (const [axes, bits] of [[1, 52], [2, 26], [2, 3], [3, 11], [4, 13], [13, 4]]) {
    const cells = atomicCells({ low: new Array(axes).fill(0), high: new Array(axes).fill(1), bits });
    for (let i = 0; i < 50; i++) {
      const point = Array.from({ length: axes }, () => random.next());
      const digits = point.map((x) => Math.floor(x * 2 ** bits).toString(2).padStart(bits, "0"));
      const expected = parseInt(Array.from({ length: bits }, (_, b) => digits.map((d) => d[b]).join("")).join(""), 2);
      assertEquals(cells.indexOf(point), expected);
      const [{ low, high }] = cells.boxesOf(expected, expected + 1);
      assert(point.every((x, axis) => low[axis] <= x && x < high[axis]));
    }
  }
});

Deno.test("points outside the box count as its edge, and broken ones are refused", () => {
  const cells = atomicCells({ low: [-1, 0], high: [1, 4], bits: 2 });
  assertEquals([cells.indexOf([-9, -9]), cells.indexOf([1, 1e300])], [0, 15]);
  assertThrows(() => cells.indexOf([0, NaN]), RangeError, "2 finite numbers");
  assertThrows(() => cells.indexOf([0]), RangeError, "2 finite numbers");
  assertThrows(() => atomicCells({ low: [0, 0], high: [1, 1], bits: 27 }), RangeError, "54 bits");
  assertThrows(() => atomicCells({ low: [1], high: [1], bits: 2 }), RangeError, "low[0]");
});
