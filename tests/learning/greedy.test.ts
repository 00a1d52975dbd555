import { assert, assertAlmostEquals, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { dot } from "../../lib/support/vectors.ts";
import * as pasa from "../../mod.ts";
import { randomMdp } from "../helpers/random-problems.ts";

Deno.test("greedy episodes earn the exact value of the greedy policy over their horizon", () => {
  for (let seed = 0; seed < 12; seed++) {
    const mdp = randomMdp(pasa.randomStream(seed, "model"));
    const learner = pasa.createLearner(mdp, { agent: "auto", plannedSteps: 500, initialWeight: 1 });
    learner.run(500);
    const { mean, ci95: [low, high] } = pasa.greedyReturn(learner, { episodes: 1000, maxSteps: 8 });
    const exact = dot(mdp.initial, pasa.evaluate(mdp, learner.policy, { gamma: 1, horizon: 8 }).values);
    assertAlmostEquals(mean, exact, high - low + 1e-9, `seed ${seed}`);
  }
});

Deno.test("the greedy policy takes the first of the best actions that a state offers", () => {
  const outcomes = (state, action, add) => action > 0 && add(state ? "end" : 1, 1, state ? -action : -1);
  const learner = pasa.createLearner(pasa.buildMdp({ states: 2, actions: 3, initial: 0, outcomes }), { agent: "auto" });
  assertEquals([...learner.policy.probability], [0, 1, 0, 0, 1, 0]);
  assertEquals(pasa.greedyReturn(learner, { episodes: 1 }), {
    mean: -2,
    ci95: null,
    returns: [-2],
    unfinished: 0,
    path: [0, 1],
  });
  assertEquals(pasa.greedyReturn(learner, { episodes: 3, maxSteps: 1 }).unfinished, 3);
});

Deno.test("greedy episodes on the learner's own simulator leave its run as it was", () => {
  const [learner, twin] = [0, 1].map(() => pasa.createLearner(pasa.cartPole(), { agent: "auto", plannedSteps: 2000 }));
  for (const each of [learner, twin]) each.run(1003);
  const played = pasa.greedyReturn(learner, { episodes: 5 });
  assertEquals(played, pasa.greedyReturn(twin, { episodes: 5, problem: pasa.cartPole() }));
  assertEquals(played.path.length, played.returns[0] + 1);
  assertEquals([learner.run(500), learner.save()], [twin.run(500), twin.save()]);
});

Deno.test("what cannot be played or listed is named", () => {
  const { save: _, ...unsaved } = pasa.cartPole();
  const learner = pasa.createLearner(unsaved);
  assertThrows(() => pasa.greedyReturn(learner), TypeError, "pass a new simulator");
  assertThrows(() => pasa.greedyReturn(learner, { problem: pasa.acrobot() }), RangeError, "3 actions, expected 2");
  assertThrows(() => pasa.greedyReturn(unsaved), TypeError, "createLearner");
  assertThrows(() => learner.policy, RangeError, "greedyReturn");
  assertThrows(() => pasa.createLearner(pasa.garnet({ states: 9 })).boxes(), RangeError, "numbered states");
});

Deno.test("the boxes of fixed cells are a uniform grid", () => {
  const boxes = pasa.createLearner(pasa.mountainCar(), { agent: "fixed", cells: 4 }).boxes();
  assertEquals(boxes.map(({ cell, low, high }) => [cell, low[1], high[1]]), [
    [0, -0.07, 0],
    [1, 0, 0.07],
    [2, -0.07, 0],
    [3, 0, 0.07],
  ]);
});

Deno.test("a read is the reader's own copy, a loop of reads shares one, and a step leaves it as it was", () => {
  const learner = pasa.createLearner(pasa.garnet({ states: 8000, zeta: 4000 }));
  learner.run(1000);
  const values = learner.q.slice();
  learner.q.fill(7);
  for (let i = 0; i < values.length; i++) assertEquals(learner.q[i], values[i]);
  const shared = learner.q;
  assertStrictEquals(learner.q, shared);
  learner.run(1000);
  assertEquals(shared, values);
  assert(learner.q.some((value, i) => value !== values[i]));
});
