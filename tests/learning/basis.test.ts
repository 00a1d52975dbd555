import { assertEquals, assertGreater, assertNotEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as pasa from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { oneHot } from "../helpers/features.ts";
import { oneOf, randomMdp, unevenPolicy } from "../helpers/random-problems.ts";

const { basisFromMatrix, buildMdp, createLearner, garnet, mountainCar, randomStream, restoreLearner } = pasa;
const RULES = ["sarsa", "q-learning", "expected-sarsa"];
const asJson = (data) => JSON.parse(JSON.stringify(data));

Deno.test("one feature for each state learns as a table does, with every rule and λ", () => {
  for (let seed = 0; seed < 90; seed++) {
    const random = randomStream(seed, "one-hot");
    const mdp = randomMdp(random);
    const options = {
      ...{ seed, rule: RULES[seed % 3], lambda: oneOf(random, 0, 0.7), traces: "replacing", gamma: 0.9 },
      ...{ weighted: random.next() < 0.5, stepSize: 0.01, epsilon: 0.3 },
      policy: oneOf(random, undefined, unevenPolicy(mdp, random)),
    };
    const table = createLearner(mdp, { ...options, agent: "tabular" });
    const linear = createLearner(mdp, { ...options, basis: oneHot(mdp.states) });
    assertEquals(linear.run(2000), table.run(2000), `seed ${seed}`);
    assertClose(linear.q, table.q, 1e-10, `seed ${seed}`);
  }
});

/** Goes through 0, 1, 2, and pays 1 at the end. */
const corridor = buildMdp({ states: 3, actions: 1, outcomes: (s, _, add) => s < 2 ? add(s + 1, 1) : add("end", 1, 1) });
// γλ = 0.4.
const traced = { gamma: 0.8, lambda: 0.5, stepSize: 0.5, weighted: false };

Deno.test("traces over features add up, or start again if they are replacing", () => {
  const basis = basisFromMatrix([[2, 0], [1, 1], [0, 0.5]]);
  for (const [traces, expected] of [[undefined, [0.72, 0.9]], ["replacing", [0.4, 0.5]]]) {
    const learner = createLearner(corridor, { ...traced, basis, traces });
    learner.run(3);
    assertClose(learner.weights, expected.map((trace) => 0.5 * trace), 1e-15);
  }
});

Deno.test("a basis hears of each update and adapts on time; traces and the current state follow it", () => {
  const heard = [];
  let shift = 0;
  const basis = {
    size: 6,
    period: 2,
    features: (s, add) => add(s + shift),
    observe: (...step) => heard.push(step),
    adapt(weights) {
      heard.push("adapt");
      weights[0] = 7;
      shift = 3;
    },
  };
  const learner = createLearner(corridor, { ...traced, basis });
  learner.run(3);
  assertEquals(heard, [[0, 0, 0], [1, 0, 0], "adapt", [2, 0, 1]]);
  assertClose(learner.weights, [7, 0, 0, 0.5 * 0.16, 0.5 * 0.4, 0.5], 1e-15);
});

/** Every period it hashes states to features anew, by the errors that it has seen. */
function restless() {
  let salt = 0;
  let errors = 0;
  const numberOf = (observation) =>
    typeof observation === "number" ? observation : Math.floor(50 * observation[0] + 70);
  return {
    size: 7,
    period: 37,
    features: (observation, add) => [1, 3].forEach((k) => add((k * numberOf(observation) + salt) % 7, 0.5)),
    observe: (observation, _, error) => errors += Math.abs(error) * numberOf(observation),
    adapt: (_, random) => salt = Math.floor(errors + random.below(3)) % 7,
    save: () => [salt, errors],
    restore: (saved) => [salt, errors] = saved,
  };
}

Deno.test("cutting a run with a basis into stretches, and saving it between them, changes no bit", () => {
  for (let seed = 0; seed < 36; seed++) {
    const random = randomStream(seed, "cuts");
    const mdp = randomMdp(random);
    const problem = seed % 2 ? () => mdp : () => mountainCar({ maxSteps: 50 });
    const isOwn = seed % 4 < 2;
    const start = () =>
      createLearner(problem(), {
        ...{ seed, rule: RULES[seed % 3], lambda: seed % 5 ? 0.8 : 0, epsilon: 0.2, weighted: false, stepSize: 0.01 },
        basis: isOwn ? restless() : { kind: seed % 8 < 4 ? "fourier" : "tile-coding" },
      });
    const whole = start();
    whole.run(1500);
    let pieces = start();
    while (pieces.steps < 1500) {
      pieces.run(Math.min(1500 - pieces.steps, random.below(300)));
      pieces.values(seed % 2 ? 0 : [0, 0]);
      if (random.next() < 0.5) {
        pieces = restoreLearner(problem(), asJson(pieces.save()), isOwn ? { basis: restless() } : {});
      }
    }
    assertEquals(asJson(pieces.save()), asJson(whole.save()), `seed ${seed}`);
  }
});

Deno.test("tile coding and the Fourier basis get the car up the mountain", () => {
  const settings = { lambda: 0.9, gamma: 0.99, epsilon: 0, weighted: false };
  for (const [basis, stepSize] of [[{ kind: "tile-coding" }, 0.02], [{ kind: "fourier" }, 0.001]]) {
    const learner = createLearner(mountainCar(), { ...settings, basis, stepSize });
    learner.run(60_000);
    // A car that never arrives ends 100 episodes.
    assertGreater(learner.run(20_000).episodes, 120, basis.kind);
  }
});

Deno.test("a simulator that reuses its array gives the run of one that does not", () => {
  const reusing = () => {
    const car = mountainCar();
    const point = [];
    const step = (action) => {
      const result = car.step(action);
      return { ...result, observation: Object.assign(point, result.observation) };
    };
    return { ...car, step, reset: (random) => Object.assign(point, car.reset(random)) };
  };
  const [one, other] = [mountainCar(), reusing()].map((problem) => {
    const learner = createLearner(problem, { basis: restless(), lambda: 0.9 });
    learner.run(1000);
    return learner.weights;
  });
  assertEquals(one, other);
});

Deno.test("a faulty basis gets an error that names the cause, and Math.random is put back", () => {
  const { random } = Math;
  const mdp = garnet({ states: 10 });
  const refuses = (basis, text, options) =>
    assertThrows(() => createLearner(mdp, { basis: { ...oneHot(10), ...basis }, ...options }).run(1e5), Error, text);
  refuses({ features: (_, add) => add(10) }, "adds the index 10, expected a whole number from 0 to 9");
  refuses({ features: (_, add) => add(-1) }, "adds the index -1");
  refuses({ features: (_, add) => add(0.5) }, "adds the index 0.5");
  refuses({ features: (_, add) => add(undefined) }, "adds the index undefined");
  refuses({ features: (_, add) => add(3, NaN) }, "gives feature 3 the value NaN");
  refuses({ features() {} }, "has added nothing");
  refuses({ *features() {} }, "expected it to call add");
  refuses({ features: (s) => [s] }, "expected it to call add");
  refuses({ features: (s, add) => Promise.resolve(add(s)) }, "not to be async");
  refuses({ features: (s) => s.no.such }, "throws TypeError");
  refuses({ features: (s) => s.no.such }, "(basis.test.ts:");
  refuses({ features: (_, add) => add(Math.floor(Math.random() * 10)) }, ") calls Math.random");
  refuses({ observe: () => Math.random() }, "the basis's observe calls Math.random");
  refuses({ period: 5, adapt: (weights) => weights.fill(NaN, 3) }, "adapt leaves weights[3] as NaN");
  refuses({ period: 5, adapt: (weights) => weights.map(() => 0) }, "in place");
  refuses({
    period: 5,
    adapt() {
      this.size++;
    },
  }, "changes the size from 10 to 11");
  refuses({ adapt() {} }, "period");
  refuses({ period: 5 }, "no method adapt");
  refuses({ size: 0 }, "size is 0");
  refuses({ features: (s, add) => add(s, 10) }, "diverged, as updates overshoot", { stepSize: 0.1, weighted: false });
  refuses({}, "or set weighted: false", { stepSize: 0.9, epsilon: 0.5 });
  refuses({}, 'expected "linear" with a basis', { agent: "pasa" });
  assertStrictEquals(Math.random, random);
});

Deno.test("off-policy divergence with small steps is named as such", () => {
  // Baird's star: action 1 leads to state 6, whose features overlap with all the others'.
  const star = buildMdp({
    states: 7,
    actions: 2,
    outcomes: (_, a, add) => a ? add(6, 1, 1) : [0, 1, 2, 3, 4, 5].forEach((s) => add(s, 1 / 6)),
  });
  const basis = {
    size: 8,
    features: (s, add) => [[s, s < 6 ? 2 : 1], [7, s < 6 ? 1 : 2]].forEach((entry) => add(...entry)),
  };
  const policy = pasa.policyFromArray(new Array(7).fill([6 / 7, 1 / 7]));
  const options = { basis, policy, gamma: 0.99, stepSize: 0.02, weighted: false, initialWeight: 1 };
  createLearner(star, options).run(2e5);
  assertThrows(
    () => createLearner(star, { ...options, rule: "q-learning" }).run(2e6),
    RangeError,
    "Q-learning can diverge",
  );
});

Deno.test("a learner with features says what it lacks, and what a restore needs", () => {
  const mdp = garnet({ states: 10 });
  const learner = createLearner(mdp, { basis: oneHot(10) });
  assertEquals([learner.agent, learner.cells, learner.splits], ["linear", 10, undefined]);
  assertThrows(() => learner.partition, RangeError, "has none");
  assertThrows(() => createLearner(mountainCar(), { basis: { kind: "fourier" } }).q, RangeError, "values(observation)");
  assertThrows(() => restoreLearner(mdp, learner.save()), TypeError, "{ basis }");
  assertThrows(() => restoreLearner(mdp, learner.save(), { basis: oneHot(11) }), RangeError, "expected 22");
  const forgetful = createLearner(mdp, { basis: { ...restless(), save: undefined } });
  assertThrows(() => forgetful.save(), TypeError, "needs the methods save and restore");
  const lossy = createLearner(mdp, { basis: { ...restless(), save: () => ({ seats: new Map() }) } });
  assertThrows(() => lossy.save(), TypeError, 'at "seats"');
  learner.run(100);
  assertNotEquals(learner.weights, new Float64Array(20));
});

Deno.test("a learner without cells names only calls that work on its problem", () => {
  const cases = [
    [createLearner(mountainCar(), { agent: "pasa-forest" }), "use boxes() or values(observation)"],
    [createLearner(mountainCar(), { basis: { kind: "tile-coding" } }), "use values(observation)"],
  ];
  for (const [learner, remedy] of cases) assertThrows(() => learner.intervals(), RangeError, remedy);
});
