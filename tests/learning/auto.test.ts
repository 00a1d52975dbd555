import { assert, assertEquals, assertGreater, assertLess, assertNotEquals, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { courier } from "../../analysis/beyond/courier.ts";
import { dot } from "../../lib/support/vectors.ts";
import * as pasa from "../../mod.ts";

const DATA = new URL("../../../shared/data/", import.meta.url);

/** A ring of 20 states that lie far apart among 2^52. Going forward pays once a lap, and going back leads astray. */
function scatteredRing() {
  let place = 0;
  return {
    actions: 2,
    space: { states: 2 ** 52 },
    reset: () => 0,
    step(action, random) {
      const isAstray = place < 0;
      const isRight = !isAstray && action === place % 2;
      place = isAstray ? random.below(20) : isRight ? (place + 1) % 20 : -1;
      const observation = place < 0 ? 99 + random.below(2 ** 32) * 2 ** 19 : place * 2 ** 33;
      return { observation, reward: +(isRight && place === 0), terminated: false, truncated: false };
    },
  };
}

Deno.test("auto picks a table that fits, and else a cache or a forest, and says so", () => {
  const mdp = pasa.garnet({ states: 500 });
  const cases = [
    [mdp, undefined, "tabular", 500],
    [mdp, 500, "tabular", 500],
    [mdp, 499, "error-cache", 499],
    [scatteredRing(), undefined, "error-cache", 2 ** 20],
    [pasa.mountainCar(), undefined, "pasa-forest", 4096],
  ];
  for (const [problem, cells, agent, size] of cases) {
    const learner = pasa.createLearner(problem, { agent: "auto", cells });
    assertEquals([learner.agent, learner.cells, learner.notices.length], [agent, size, 1]);
    assertStringIncludes(learner.notices[0], `picked "${agent}"`);
  }
});

Deno.test("a learner's options give the same run again, and the user's override the agent's", () => {
  for (const make of [() => pasa.garnet({ states: 90 }), pasa.cartPole]) {
    const learner = pasa.createLearner(make(), {
      agent: "auto",
      cells: 64,
      plannedSteps: 3000,
      stepByVisits: false,
      gamma: 0.5,
    });
    const twin = pasa.createLearner(make(), learner.options);
    assertEquals([twin.run(4000), twin.weights], [learner.run(4000), learner.weights]);
    assertEquals([learner.options.gamma, !learner.options.stepByVisits], [0.5, true]);
  }
});

Deno.test("both caches find the best policy among 2^52 states with 64 cells, and keep it past the plan", () => {
  for (const agent of ["error-cache", "pasa-cache"]) {
    const learner = pasa.createLearner(scatteredRing(), { agent, cells: 64, plannedSteps: 1e5 });
    learner.run(2e5);
    assertGreater(learner.run(2e4).reward, 0.045, agent);
  }
});

Deno.test("under a fixed policy only the error cache's seats depend on rewards, and it has the lower error", () => {
  const [mdp, richer] = [30, 200].map((zeta) => pasa.garnet({ states: 500, zeta }));
  const policy = pasa.randomPolicy(mdp, { epsilon: 0.05 });
  const trained = (agent, problem) => {
    const learner = pasa.createLearner(problem, { agent, cells: 60, policy });
    learner.run(1e6);
    return learner;
  };
  assertEquals(trained("pasa-cache", mdp).partition, trained("pasa-cache", richer).partition);
  assertNotEquals(trained("error-cache", mdp).partition, trained("error-cache", richer).partition);
  const exact = pasa.evaluate(mdp, policy, { gamma: 0.98 });
  const errors = ["error-cache", "pasa-cache", "pasa"].map((agent) => exact.score(trained(agent, mdp).q).mse);
  assertEquals(errors, errors.toSorted((a, b) => a - b));
});

function lossOfAuto(mdp, gamma) {
  const learner = pasa.createLearner(mdp, { agent: "auto", gamma });
  learner.run(1e6);
  const best = dot(mdp.initial, pasa.solve(mdp, { gamma }).values);
  return (best - dot(mdp.initial, pasa.evaluate(mdp, learner.policy, { gamma }).values)) / Math.abs(best);
}

Deno.test("auto solves the courier's task", () => assertLess(lossOfAuto(courier(), 0.98), 1e-9));

Deno.test("auto crosses a wide grid on which every step costs", () => {
  const within = (x) => Math.max(0, Math.min(24, x));
  function outcomes(s, a, add) {
    const next = within(s % 25 + [0, 0, -1, 1][a]) + 25 * within(Math.floor(s / 25) + [-1, 1, 0, 0][a]);
    add(next === 624 ? "end" : next, 1, -1);
  }
  assertLess(lossOfAuto(pasa.buildMdp({ states: 625, actions: 4, initial: 0, outcomes }), 0.98), 1e-9);
});

Deno.test(
  "auto comes within 5% on Gymnasium's Taxi, CliffWalking and FrozenLake",
  { ignore: !existsSync(DATA) },
  async () => {
    for (const name of ["taxi", "cliffwalking", "frozenlake8x8"]) {
      assertLess(lossOfAuto(await pasa.readMdp(new URL(`${name}.P.json`, DATA), { onNotice() {} }), 0.99), 0.05, name);
    }
  },
);

Deno.test("a learner says when its cells are plainly too few, or one for each state", () => {
  const noticesOf = (problem, options) => pasa.createLearner(problem, options).notices.join();
  const restarting = pasa.gridworld({ randomRestarts: true });
  assertStringIncludes(noticesOf(restarting), "140 cells are too few, as the task restarts in 900 states");
  assertStringIncludes(noticesOf(courier()), "too few");
  assertStringIncludes(noticesOf(pasa.cartPole()), "too few for a box of 4 axes");
  assertStringIncludes(noticesOf(pasa.garnet({ states: 99 })), "a cell for each of the 99 states");
  assertStringIncludes(noticesOf(pasa.cartPole(), { agent: "error-cache" }), "does not generalise");
  const quiet = [
    noticesOf(pasa.garnet({ states: 8000, delta: 0.01 })),
    noticesOf(pasa.gridworld()),
    noticesOf(restarting, { order: "natural" }),
    noticesOf(restarting, { agent: "tabular" }),
    noticesOf(pasa.mountainCar()),
  ];
  assertEquals(quiet.join(""), "");
});

Deno.test("train tells each notice once, that of a crowded cache late in its plan", async () => {
  const told = [];
  const learner = pasa.createLearner(pasa.garnet({ states: 2000, branching: 5 }), {
    agent: "auto",
    cells: 32,
    plannedSteps: 2e5,
  });
  for (const count of [1, 2, 2, 2, 2, 3]) {
    await learner.train(1e5, { onNotice: (notice) => told.push(notice) });
    assertEquals(told.length, count);
  }
  assert(told[1].includes("32 cells may be too few") && told[2].includes("plannedSteps of 200000"));
});
