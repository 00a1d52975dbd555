import { assert, assertEquals, assertThrows } from "@std/assert";
import { basisFromMatrix, createLearner, fourierBasis, garnet, gridworld, tileCoding } from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { vectorOf } from "../helpers/features.ts";

const square = { low: [0, -1], high: [1, 1] };
const active = (basis, point) => vectorOf(basis, point).flatMap((value, k) => value ? [k] : []);
const shared = (basis, one, other) => active(basis, one).filter((k) => active(basis, other).includes(k)).length;

Deno.test("two points share a tile in fewer tilings the further apart they are, along every axis", () => {
  const basis = tileCoding({ space: square, tilings: 8, tiles: 4 });
  for (let eighths = 0; eighths <= 8; eighths++) {
    const gap = eighths / 8 / 4;
    assertEquals(shared(basis, [0.3, 0.1], [0.3 + gap, 0.1]), 8 - eighths);
    assertEquals(shared(basis, [0.3, 0.1], [0.3, 0.1 + 2 * gap]), 8 - eighths);
  }
});

Deno.test("each tiling has one active tile everywhere, at the corners and outside the box too", () => {
  for (const tilings of [1, 3]) {
    const basis = tileCoding({ space: square, tilings, tiles: [2, 5] });
    for (const point of [[0, -1], [1, 1], [1, -1], [0.5, 0]]) {
      assertEquals(active(basis, point).map((k) => Math.floor(k / basis.size * tilings)), [0, 1, 2].slice(0, tilings));
    }
    assertEquals(active(basis, [7, -7]), active(basis, [1, -1]));
  }
});

Deno.test("one tiling cuts a line of states into equal groups, and a Gridworld into squares", () => {
  const groups = (space, tiles, states) =>
    Array.from({ length: states }, (_, s) => active(tileCoding({ space, tilings: 1, tiles }), s)[0]).join("");
  assertEquals(groups({ states: 9 }, 3, 9), "000111222");
  assertEquals(groups(gridworld({ size: 4, rewards: 1 }), 2, 16), "0011001122332233");
  assertEquals(groups({ states: 6, shape: [2, 3] }, [1, 3], 6), "012012");
});

Deno.test("Fourier features are cos(π c·x)", () => {
  const phases = [0, 0.75, 1.5, 0.2, 0.95, 1.7, 0.4, 1.15, 1.9];
  const expected = phases.map((phase) => Math.cos(Math.PI * phase));
  assertClose(vectorOf(fourierBasis({ space: square, order: 2 }), [0.2, 0.5]), expected, 1e-14);
});

Deno.test("a matrix is copied, so a later change to it does not reach the basis", () => {
  const rows = [[1, 0, -2], [0, 0.5, 0]];
  const basis = basisFromMatrix(rows);
  rows[0][0] = 9;
  assertEquals([vectorOf(basis, 0), vectorOf(basis, 1)], [[1, 0, -2], [0, 0.5, 0]]);
  assert(Object.isFrozen(basis));
});

Deno.test("a built-in basis that cannot be made, or does not fit the problem, says why", () => {
  const learnWith = (basis) => () => createLearner(garnet({ states: 3 }), { basis });
  assertThrows(() => basisFromMatrix([[1, 2], [3]]), TypeError, "row 1 has 1 entries, expected 2");
  assertThrows(() => basisFromMatrix([[1, NaN]]), RangeError, "rows[0][1] is NaN");
  assertThrows(() => basisFromMatrix([1, 2]), TypeError, "rows[s][k]");
  assertThrows(() => tileCoding({ space: square, tiles: [2] }), TypeError, "tiles has 1 entries, expected 2");
  assertThrows(() => tileCoding({ space: square, tiles: 1e4 }), RangeError, "features, expected at most");
  assertThrows(() => tileCoding({ space: { states: 7, shape: [2, 3] } }), RangeError, "6 points");
  assertThrows(() => fourierBasis({ space: { low: [1], high: [1] } }), RangeError, "each low below its high");
  assertThrows(learnWith(basisFromMatrix([[1], [1], [1], [1]])), RangeError, "covers 4 states, but the problem has 3");
  assertThrows(learnWith(tileCoding({ space: { low: [0], high: [1] } })), RangeError, "covers the box [ 0 ] to [ 1 ]");
  assertThrows(learnWith({ kind: "tiles" }), RangeError, 'one of "tile-coding"');
  assertThrows(learnWith({ kind: "fourier", oder: 2 }), TypeError, 'did you mean "order"?');
  assertThrows(learnWith([[1], [1], [1]]), TypeError, "expected { size, features }");
});
