import { assertAlmostEquals, assertEquals } from "@std/assert";

export function assertClose(actual, expected, tolerance, label = "") {
  assertEquals(actual.length, expected.length, label);
  expected.forEach((value, i) => assertAlmostEquals(actual[i], value, tolerance, `${label} at ${i}`));
}
