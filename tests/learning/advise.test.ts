import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { courier } from "../../analysis/beyond/courier.ts";
import { pasaLimit } from "../../lib/aggregation/mod.ts";
import { garnet, gridworld } from "../../lib/environments/mod.ts";
import { evaluate, solve } from "../../lib/exact/mod.ts";
import { advise, createLearner } from "../../lib/learning/mod.ts";
import { buildMdp, randomPolicy } from "../../lib/mdp/mod.ts";
import { dot } from "../../lib/support/vectors.ts";
import { markovChain } from "../exact/reference.ts";

Deno.test("PASA is advised where time is spent in a few neighbouring states, with enough cells to part them", () => {
  const [mdp] = markovChain(256, (s) => [[(s + 1) % 4, 1]]);
  const advice = advise(mdp, { order: "natural" });
  assertEquals([advice.verdict, advice.cells, advice.fixedCells], ["yes", 12, 256]);
  assertEquals(advice.concentration.map(({ states }) => states), [2, 4, 4]);
  assertStringIncludes(advice.summary, "Yes: use 12 cells. The policy spends 90% of its time in 4 of the 256 states.");
});

Deno.test("PASA is not advised where time is spread evenly", () => {
  assertEquals(advise(markovChain(64, (s) => [[(s + 1) % 64, 1]])[0]).verdict, "no");
});

Deno.test("a policy that ends in one state needs a single cell, and is told why", () => {
  const outcomes = (s, a, add) => add(a ? 0 : Math.min(s + 1, 8), 1, +(s === 8 && a === 0));
  const advice = advise(buildMdp({ states: 10, actions: 2, outcomes }), { epsilon: 0 });
  assertEquals([advice.verdict, advice.cells, advice.errors], ["no", 1, []]);
  assertStringIncludes(advice.summary, "States that it leaves for good do not count");
});

Deno.test("an error in the advice is that of SARSA's limit on PASA's cells", () => {
  const mdp = garnet({ states: 100 });
  const policy = randomPolicy(mdp);
  const exact = evaluate(mdp, policy, { gamma: 0.9 });
  const { errors } = advise(mdp, { policy, gamma: 0.9, cells: [17, 100], order: "natural", weighted: false });
  const { mse } = exact.score(exact.limit(pasaLimit(exact.stationary, { cells: 17 })));
  assertAlmostEquals(errors.find(({ cells }) => cells === 17).pasa, Math.sqrt(mse));
  assert(errors.at(-1).cells === 100 && errors.at(-1).fixed < 1e-9);
  assertThrows(() => advise(mdp, { cells: [101] }), RangeError, "cells is 101, expected a whole number from 2 to 100");
});

function followed(mdp, { options, delivers }, policy) {
  assert(delivers);
  const learner = createLearner(mdp, { ...options, policy, seed: "another" });
  learner.run(options.plannedSteps);
  return learner;
}

Deno.test("the recommended learner delivers on a seed that was not tried", () => {
  const task = courier();
  const table = followed(task, advise(task).recommendation);
  const valueOf = ({ values }) => dot(task.initial, values);
  assertEquals(table.agent, "tabular");
  assertGreater(valueOf(evaluate(task, table.policy, { gamma: 0.98 })), 0.9 * valueOf(solve(task, { gamma: 0.98 })));

  const grid = gridworld({ size: 24, rewards: [[3, 3]], starts: [[5, 5]] });
  const cache = followed(grid, advise(grid).recommendation);
  assertEquals(cache.agent, "error-cache");
  assertGreater(cache.run(1e4).reward, 0.9 / 4);

  const mdp = garnet({ states: 200 });
  const policy = randomPolicy(mdp, { epsilon: 0.1 });
  const { recommendation, target } = advise(mdp, { policy });
  const { q } = followed(mdp, recommendation, policy);
  assertLess(Math.sqrt(evaluate(mdp, policy, { gamma: 0.98 }).score(q).mse), target);
});

Deno.test("where exploring finds nothing, the advice says that no learner was good enough", () => {
  // Only 40 right actions in a row pay.
  const outcomes = (s, a, add) => add(a === s % 2 && s < 39 ? s + 1 : "end", 1, +(s === 39));
  const lock = buildMdp({ states: 40, actions: 2, initial: 0, outcomes });
  for (const gamma of [0.98, 1]) {
    const { delivers, shortfall, options, summary } = advise(lock, { gamma, maxSteps: 2e5 }).recommendation;
    assertEquals([delivers, shortfall, options.plannedSteps], [false, 1, 2e5]);
    assertStringIncludes(summary, "No learner that was tried is good enough");
  }
  assertEquals(advise(lock, { maxSteps: 0 }).recommendation, undefined);
});

Deno.test("a goal that cannot be reached gets no recommendation", () => {
  const walled = buildMdp({
    states: 3,
    actions: 2,
    initial: 0,
    outcomes: (s, a, add) => add(s === 2 ? "end" : a, 1, -1),
  });
  assertEquals(advise(walled).recommendation, undefined);
});

Deno.test("where a solver refuses some policy, the rest of the advice is still given", () => {
  // The best policy stays at the start. The uniform one has two wells, and crosses too rarely for ψ to be found.
  function outcomes(s, a, add) {
    if (s === 0 && a === 1) return add(0, 1, 1);
    const left = s < 100 ? 0.9999 : 0.0001;
    add(Math.max(0, s - 1), left);
    add(Math.min(199, s + 1), 1 - left);
  }
  const advice = advise(buildMdp({ states: 200, actions: 2, initial: 0, outcomes }), { epsilon: 0 });
  assertEquals([advice.cells, advice.recommendation], [1, undefined]);
});
