import { assertEquals } from "@std/assert";
import { suggest } from "../../lib/support/options.ts";

Deno.test("a slip suggests the nearest name, swapped letters included, and a far name lists them all", () => {
  assertEquals(suggest("stpes", ["spec", "steps"]), 'did you mean "steps"?');
  assertEquals(suggest("SPEC", ["steps", "spec"]), 'did you mean "spec"?');
  assertEquals(suggest("duration", ["spec", "steps"]), "expected one of spec, steps");
});
