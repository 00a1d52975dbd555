import { assertEquals, assertLess, assertThrows } from "@std/assert";
import { permutation, randomStream, resumeStream } from "../../lib/support/random.ts";

Deno.test("seeds that look alike give different streams", () => {
  const seeds = [0, "", "0", 1, -1, "1", "11", "111", "1111", 11, 2 ** 32 + 1, '1,"a"'];
  const streams = [...seeds.map((seed) => randomStream(seed)), randomStream(1, "a"), randomStream(1, 1)];
  const draws = streams.flatMap((random) => Array.from({ length: 100 }, () => random.next()));
  assertEquals(new Set(draws).size, draws.length);
});

Deno.test("a stream goes on from its saved state", () => {
  const random = randomStream(3);
  random.next();
  const twin = resumeStream(random.state());
  assertEquals([twin.next(), twin.next()], [random.next(), random.next()]);
});

Deno.test("all permutations are equally likely", () => {
  const random = randomStream(1);
  const counts = new Map();
  for (let i = 0; i < 24_000; i++) {
    const key = permutation(4, random).join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  assertEquals(counts.size, 24);
  // The 99.9% point of χ² with 23 degrees of freedom.
  assertLess([...counts.values()].reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0), 49.7);
});

Deno.test("a seed that is no whole number or string is refused", () => {
  for (const seed of [NaN, 1.5, null]) assertThrows(() => randomStream(seed), TypeError, "seed");
});
