import { assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { AGENT_NAMES } from "../../lib/learning/agents/table.ts";
import { createLearner, garnet, mountainCar, randomPolicy, randomStream, restoreLearner } from "../../mod.ts";
import { oneOf, randomMdp, unevenPolicy } from "../helpers/random-problems.ts";

const AGENTS = AGENT_NAMES.filter((name) => !["linear", "controller", "pasa-forest"].includes(name));

function randomCase(seed) {
  const random = randomStream(seed, "case");
  const mdp = randomMdp(random);
  const coin = () => random.next() < 0.5;
  const policy = oneOf(random, undefined, undefined, randomPolicy(mdp, { epsilon: 0.1 }), unevenPolicy(mdp, random));
  const options = {
    ...{ agent: AGENTS[seed % AGENTS.length], cells: 2 + random.below(Math.min(mdp.states - 1, 16)), policy, seed },
    ...{ period: 20 + random.below(200), rate: 1e-3, splitAfter: 300, order: oneOf(random, "random", "natural") },
    ...{ weighted: coin(), carryWeights: coin(), reuseEstimates: coin(), batched: coin(), relativeThreshold: coin() },
    ties: oneOf(random, "random", "first"),
    initialWeight: oneOf(random, 0, 0, 5),
    stepByVisits: oneOf(random, false, false, false, true, 0.7),
    gamma: oneOf(random, 0, 0.9, 0.98),
    epsilon: oneOf(random, 0, 0.05, 0.05, 1, { from: 0.5, to: 0.05, steps: 3001 }),
    stepSize: oneOf(random, 0.01, { from: 0.01, to: 0.001, steps: 2500, shape: "geometric" }),
  };
  return { mdp, options, random };
}

Deno.test("the kernel gives the readable loop's bits for every agent, model and setting", () => {
  for (let seed = 0; seed < 600; seed++) {
    const { mdp, options, random } = randomCase(seed);
    const rule = oneOf(random, "sarsa", "sarsa", "q-learning", "expected-sarsa");
    const [fast, readable] = ["fast", "readable"].map((loop) => createLearner(mdp, { ...options, rule, loop }));
    assertEquals(fast.run(5000), readable.run(5000), `seed ${seed}`);
    assertEquals(fast.weights, readable.weights, `seed ${seed}`);
    assertEquals(fast.intervals(), readable.intervals(), `seed ${seed}`);
    // The readable PASA keeps its state in another form.
    const [one, other] = [fast, readable].map((each) => ({
      ...each.save(),
      ...options.agent === "pasa" && { adapter: {} },
    }));
    assertEquals(JSON.stringify(one), JSON.stringify(other), `seed ${seed}`);
  }
});

Deno.test("cutting a run into stretches, and saving it between them, changes no bit", () => {
  for (let seed = 0; seed < 140; seed++) {
    const { mdp, options, random } = randomCase(seed);
    const rule = oneOf(random, {}, {}, { rule: "q-learning" }, { rule: "expected-sarsa" }, { lambda: 0.7 }, {
      rule: "q-learning",
      lambda: 0.7,
    });
    const whole = createLearner(mdp, { ...options, ...rule });
    whole.run(4000);
    let pieces = createLearner(mdp, { ...options, ...rule });
    while (pieces.steps < 4000) {
      pieces.run(Math.min(4000 - pieces.steps, random.below(900)));
      if (random.next() < 0.3) pieces = restoreLearner(mdp, JSON.parse(JSON.stringify(pieces.save())));
    }
    assertEquals(JSON.stringify(pieces.save()), JSON.stringify(whole.save()), `seed ${seed}`);
  }
});

Deno.test("the seed decides the run, and train equals run", async () => {
  const mdp = garnet({ states: 50 });
  const [one, twin, other] = [1, 1, 2].map((seed) => createLearner(mdp, { seed }));
  assertEquals(await one.train(1e5), twin.run(1e5));
  assertEquals(one.q, twin.q);
  other.run(1e5);
  assertNotEquals(one.q, other.q);
});

Deno.test("a saved learner is refused on another problem, from a later release, or when damaged", () => {
  const mdp = garnet({ states: 50 });
  const saved = createLearner(mdp, { cells: 10 }).save();
  assertThrows(() => restoreLearner(garnet({ states: 50, seed: 2 }), saved), RangeError, "a different problem");
  assertThrows(() => restoreLearner(mdp, { ...saved, version: 2 }), RangeError, "version 2");
  assertThrows(() => restoreLearner(mdp, JSON.stringify(saved)), TypeError, "save()");
  assertThrows(() => restoreLearner(mdp, { ...saved, weights: [0] }), RangeError, "1 weights, expected 20");
  assertThrows(() => restoreLearner(mdp, { ...saved, loop: { ...saved.loop, state: 50 } }), RangeError, "loop.state");
  assertThrows(() => restoreLearner(mdp, { ...saved, adapter: {} }), RangeError, "damaged");
});

Deno.test("learners saved in format version 1 open and go on as they did when they were saved", () => {
  const lines = Deno.readTextFileSync(new URL("saved-version-1.jsonl", import.meta.url)).trim().split("\n");
  const cases = lines.map((line) => JSON.parse(line));
  // A saved `auto` is the agent that it picked.
  const agents = [...AGENTS.filter((name) => name !== "auto"), "pasa-forest"];
  assertEquals(new Set(cases.map(({ saved }) => saved.options.agent)), new Set(agents));
  for (const { saved, laterSteps, laterWeights } of cases) {
    const learner = restoreLearner(saved.simulator ? mountainCar() : garnet({ states: 20, zeta: 8, seed: 1 }), saved);
    learner.run(laterSteps);
    assertEquals([...learner.weights], laterWeights, saved.options.agent);
  }
});
