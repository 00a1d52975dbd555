import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import { checkExample, withBounds } from "../../mod.ts";
import { verdicts } from "./problems.ts";

Deno.test("in the walled room MSE and L vanish, and L̃ only for a deterministic policy", () => {
  for (let seed = 0; seed < 5; seed++) {
    const check = checkExample("walled room", { size: 15, room: 7, seed });
    assertEquals(verdicts(check), ["holds", "holds", "inconclusive", "holds"]);
    assertEquals(check.smallestSet, 7);
    assertGreater(check.measured.fixedInOrder.mse, 1e-6);
  }
});

Deno.test("a random policy visits fewer than five states before it repeats one", () => {
  const check = checkExample("random policy", { size: 15 });
  assertEquals(verdicts(check), ["holds", "holds"]);
  assertGreater(check.claims[0].measured, 3);
});

Deno.test("with random restarts the least visited state has exactly β/(S − 1), and the theorem needs most states", () => {
  const check = checkExample("random restart", { size: 11 });
  assertEquals(verdicts(check), ["holds", "holds"]);
  assertAlmostEquals(check.claims[0].tightness, 1);
  assertGreater(check.smallestSet, 100);
});

Deno.test("the maze's route has (N² + 2N − 3)/2 states, equally visited", () => {
  for (const size of [3, 7, 15]) {
    const check = checkExample("maze", { size });
    const route = (size ** 2 + 2 * size - 3) / 2;
    assertEquals([check.smallestSet, verdicts(check)], [route, ["holds", "holds"]]);
    assertAlmostEquals(check.claims[0].measured, size / route);
  }
});

Deno.test("under the uniform prior PASA's error is far below that of random fixed cells", () => {
  const check = checkExample("uniform prior", { size: 21 });
  assertEquals(verdicts(check), ["holds", "holds", "holds"]);
  assertLess(check.measured.pasa.mse, check.measured.fixedAtRandom.mse / 100);
});

Deno.test("an unknown example, a maze of the wrong size and a room too large are refused", () => {
  assertThrows(() => checkExample("labyrinth"), RangeError, '"maze"');
  assertThrows(() => checkExample("maze", { size: 8 }), RangeError, "3, 7, 11");
  assertThrows(() => checkExample("walled room", { size: 3, room: 10 }), RangeError, "at most 9");
});

Deno.test("the same bounds give the same claims, a pass-or-fail one included", () => {
  const check = checkExample("random policy", { size: 10 });
  assertEquals(check.claims.at(-1).tightness, null);
  assertEquals(withBounds(check, ({ bound }) => bound).claims, check.claims);
});
