import { assertEquals, assertLessOrEqual } from "@std/assert";
import { describe } from "../../lib/support/describe.ts";

Deno.test("small values read as Deno shows them", () => {
  const values = [
    1.5,
    -0,
    NaN,
    2n,
    "a b",
    null,
    undefined,
    true,
    [],
    [1, "x"],
    {},
    { a: [1], "b c": { d: { e: 1 } } },
    Float64Array.of(1),
    Math.max,
  ];
  for (const value of values) assertEquals(describe(value), Deno.inspect(value, { depth: 1, breakLength: Infinity }));
});

Deno.test("a value that is huge, circular, lazy or full of control characters stays short and harmless", () => {
  const ring = {
    get lazy() {
      throw new Error("It was read");
    },
  };
  ring.self = ring;
  assertEquals(describe(ring), "{ lazy: [Getter], self: { lazy: [Getter], self: [Object] } }");
  assertEquals(describe("\x1b[2J\x9b"), '"\\u001b[2J\\x9b"');
  assertLessOrEqual(describe(new Array(1e6).fill("x".repeat(1e3))).length, 100);
});
