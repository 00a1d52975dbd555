import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { slipperyGrid, tandemQueue, threeQueues } from "../../analysis/benchmarks/lattice-models.ts";
import { evaluate, evaluateAsync, solve, solveAsync } from "../../lib/exact/mod.ts";
import { advise, adviseAsync } from "../../lib/learning/mod.ts";
import { randomPolicy } from "../../lib/mdp/mod.ts";
import { markovChain, randomModel } from "./reference.ts";

Deno.test("the awaitable forms give the bits of the blocking ones, even side by side", async () => {
  const criteria = [{ gamma: 0.999 }, { horizon: 5 }, { average: true }];
  for (const mdp of [randomModel(1, { states: 30, actions: 3 }), tandemQueue(75)]) {
    const solutions = await Promise.all(criteria.map((criterion) => solveAsync(mdp, criterion)));
    criteria.forEach((criterion, k) => assertEquals(solutions[k], solve({ ...mdp }, criterion)));
    const policy = randomPolicy(mdp, { epsilon: 0.5 });
    const [awaited, blocking] = [await evaluateAsync(mdp, policy, criteria[0]), evaluate(mdp, policy, criteria[0])];
    for (const name of ["q", "errorBound", "stationary"]) assertEquals(awaited[name], blocking[name]);
  }
});

Deno.test("a solve reports its progress, stops at a signal, and leaves the model fit for another", async () => {
  const mdp = threeQueues(24);
  const policy = randomPolicy(mdp, { epsilon: 1 });
  const controller = new AbortController();
  const reports = [];
  const progress = (report) => {
    reports.push(report);
    controller.abort(new Error("Enough"));
  };
  await assertRejects(() => solveAsync(mdp, { average: true, progress, signal: controller.signal }), Error, "Enough");
  assertEquals(reports.map(({ ended }) => ended), [false, true]);
  assertEquals(reports[1].fraction, 0);
  assert(reports.every(({ round, fraction }) => round >= 1 && fraction >= 0 && fraction <= 1));
  const stationaryOf = (model) => evaluate(model, policy, { gamma: 0 }).stationary;
  assertEquals(stationaryOf(mdp), stationaryOf({ ...mdp }));
});

Deno.test("adviseAsync gives the advice of advise, names its tasks, and stops at a signal", async () => {
  const small = randomModel(1, { states: 30, actions: 3 });
  assertEquals(await adviseAsync(small, { maxSteps: 1e5 }), advise(small, { maxSteps: 1e5 }));
  for (const [side, awaited] of [[100, "Comparing cells"], [30, 'Trying "']]) {
    const controller = new AbortController();
    const progress = ({ task }) => void (task.startsWith(awaited) && controller.abort(new Error(task)));
    const options = { tolerance: 1e-6, maxSteps: 1e9, progress, signal: controller.signal };
    await assertRejects(() => adviseAsync(slipperyGrid(side), options), Error, awaited);
  }
});

Deno.test("evaluateAsync gives the values although ψ is refused", async () => {
  const up = (s) => s < 140 ? 0.001 : 0.999;
  const wells = markovChain(280, (s) => [[Math.min(s + 1, 279), up(s)], [Math.max(s - 1, 0), 1 - up(s)]]);
  const exact = await evaluateAsync(...wells);
  assert(exact.errorBound < 1e-9);
  assertThrows(() => exact.stationary, RangeError, "too small to compare");
});

Deno.test("the awaitable forms reject bad options by name", async () => {
  const [mdp, policy] = markovChain(1, () => [[0, 1]]);
  await assertRejects(() => solveAsync(mdp, { gamma: 0.9, progress: "bar" }), Error, "progress");
  await assertRejects(() => evaluateAsync(mdp, policy, { gamma: 0.9, signal: 1 }), Error, "an AbortSignal");
  await assertRejects(() => solveAsync(mdp), TypeError, '"gamma" is required');
});
