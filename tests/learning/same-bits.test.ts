import { assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { AGENT_NAMES } from "../../lib/learning/agents/table.ts";
import { cartPole, createLearner, garnet, mountainCar, randomPolicy, randomStream, restoreLearner } from "../../mod.ts";
import { oneOf, randomMdp, unevenPolicy } from "../helpers/random-problems.ts";

const AGENTS = AGENT_NAMES.filter((name) => !["linear", "controller", "pasa-forest"].includes(name));

/** Runs both loops in two stretches, between which the fast one is saved and restored. */
function assertSameBits(problem, options, steps, seed) {
  const [first, readable] = ["fast", "readable"].map((loop) => createLearner(problem(), { ...options(), loop }));
  assertEquals(first.run(steps - 333), readable.run(steps - 333), `seed ${seed}`);
  const { basis } = options();
  const fast = restoreLearner(problem(), JSON.parse(JSON.stringify(first.save())), basis?.features && { basis });
  assertEquals(fast.run(333), readable.run(333), `seed ${seed}`);
  assertEquals(fast.weights, readable.weights, `seed ${seed}`);
  // The readable PASA keeps its state in another form.
  const [one, other] = [fast, readable].map((each) => ({
    ...each.save(),
    options: undefined,
    ...each.agent === "pasa" && { adapter: each.intervals() },
  }));
  assertEquals(JSON.parse(JSON.stringify(one)), JSON.parse(JSON.stringify(other)), `seed ${seed}`);
}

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
    const lambda = oneOf(random, 0, 0, 0.3, 0.9);
    assertSameBits(() => mdp, () => ({ ...options, rule, lambda }), 5000, seed);
  }
});

Deno.test("the kernel gives the readable loop's bits for any number of successors, and any rate of exploring", () => {
  for (let branching = 1; branching <= 6; branching++) {
    const mdp = garnet({ states: 40, actions: 3, zeta: 20, branching });
    for (const epsilon of [1e-5, 0.003, 0.37]) {
      assertSameBits(() => mdp, () => ({ cells: 9, epsilon, weighted: false }), 30_000, branching);
    }
  }
});

/** It draws from the learner's stream, ends episodes in both ways, and has more states than the kernel lists. */
function leaps(states) {
  let state = 0;
  return {
    actions: 3,
    space: { states },
    reset: (random) => state = random.below(8) * (states / 8),
    step(action, random) {
      state = (state + action * states / 16 + random.below(3)) % states;
      const end = random.next();
      return { observation: state, reward: state % 3 - 1, terminated: end < 0.02, truncated: end > 0.01 && end < 0.04 };
    },
    save: () => [state],
    restore: ([saved]) => state = saved,
  };
}

function learningOf(random, seed) {
  return {
    ...{ seed, weighted: false, stepSize: 0.002, gamma: 0.9, plannedSteps: 2000 },
    rule: oneOf(random, "sarsa", "q-learning", "expected-sarsa"),
    lambda: oneOf(random, 0, 0.5, 0.95),
    epsilon: oneOf(random, 0, 0.1, { from: 1, to: 0.01, steps: 1500 }),
    stepByVisits: oneOf(random, false, false, true),
    ties: oneOf(random, "random", "first"),
  };
}

Deno.test("the kernel gives the readable loop's bits on simulators", () => {
  const cars = [
    mountainCar,
    () => mountainCar({ bits: 26, maxSteps: 30, start: [0.45, 0.02] }),
    () => mountainCar({ start: [-1.1, -0.07] }),
  ];
  const worlds = [
    ...cars,
    () => leaps(64),
    () => leaps(2 ** 40),
    cartPole,
    () => cartPole({ bits: 12 }),
    () => ({ ...mountainCar(), space: { low: [-1, -0.01], high: [0, 0.01], bits: 5 } }),
  ];
  const agents = ["pasa", "fixed", "pasa-plus", "pasa-merged", "count-split", "error-split", "error-cache"];
  for (let seed = 0; seed < 112; seed++) {
    const options = {
      ...learningOf(randomStream(seed), seed),
      agent: agents[seed % 7],
      cells: 24,
      period: 150,
      rate: 1e-3,
    };
    assertSameBits(
      worlds[seed % 8],
      () => [0, 3].includes(seed % 16) ? { ...options, order: "random" } : options,
      2000,
      seed,
    );
  }
});

/** Its features overlap, repeat, and move with the errors that it has seen. */
function drifting() {
  let shift = 0;
  let errors = 0;
  const placeOf = (observation) =>
    typeof observation === "number" ? observation : Math.round(50 * observation[0] + 500);
  return {
    size: 11,
    period: 97,
    features: (observation, add) => [0, 1, 2].forEach((k) => add((placeOf(observation) * k + shift) % 11, 0.5 - k / 3)),
    observe: (observation, action, error) => void (errors += error * (action + placeOf(observation))),
    adapt(weights) {
      shift = Math.floor(Math.abs(errors)) % 11;
      weights[shift] /= 2;
    },
    save: () => [shift, errors],
    restore: (saved) => void ([shift, errors] = saved),
  };
}

Deno.test("the kernel gives the readable loop's bits with every kind of basis", () => {
  for (let seed = 0; seed < 160; seed++) {
    const random = randomStream(seed);
    const mdp = randomMdp(random);
    const box = oneOf(random, mountainCar, cartPole);
    const shared = { ...learningOf(random, seed), traces: oneOf(random, "replacing", "accumulating") };
    const tilings = 1 + random.below(9);
    const own = [
      () => ({ basis: { kind: "tile-coding", tilings, tiles: 3 } }),
      () => ({ basis: drifting() }),
      () => ({ basis: { kind: "fourier", order: 2 } }),
      () => ({ agent: "pasa-forest", cells: 150, trees: tilings }),
    ][seed % 4];
    const isModel = seed % 4 < 3 && random.next() < 0.5;
    const policy = isModel ? oneOf(random, undefined, unevenPolicy(mdp, random)) : undefined;
    assertSameBits(isModel ? () => mdp : box, () => ({ ...shared, policy, ...own() }), 2000, seed);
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
