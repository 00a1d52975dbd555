import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { createLearner, garnet } from "../../mod.ts";

Deno.test("a learner that is training takes no other steps, and goes on afterwards", async () => {
  const learner = createLearner(garnet({ states: 20 }));
  const stopper = new AbortController();
  const first = learner.train(1e14, { signal: stopper.signal });
  await assertRejects(() => learner.train(10), RangeError, "still under way");
  assertThrows(() => learner.run(10), RangeError, "still under way");
  stopper.abort();
  await assertRejects(() => first, DOMException);
  const { steps } = learner;
  await learner.train(10);
  assertEquals(learner.steps, steps + 10);
});
