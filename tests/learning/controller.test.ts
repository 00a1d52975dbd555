import { assertEquals, assertThrows } from "@std/assert";
import * as pasa from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { randomMdp, unevenPolicy } from "../helpers/random-problems.ts";

const { createLearner, randomStream, restoreLearner } = pasa;

/** Tabular SARSA that acts at random. */
function sarsa({ states, actions }) {
  let q = Array.from({ length: states }, () => new Array(actions).fill(0));
  return {
    act: (_, random, available) => available[random.below(available.length)],
    learn({ observation, action, reward, next, nextAction, terminated }) {
      q[observation][action] += 0.1 * (reward + (terminated ? 0 : 0.9 * q[next][nextAction]) - q[observation][action]);
    },
    values: (observation) => q[observation],
    save: () => q,
    restore: (saved) => q = saved,
  };
}

Deno.test("under a fixed policy a controller sees the trajectory of the built-in agents, and is never asked to act", () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = randomStream(seed, "controller");
    const mdp = randomMdp(random);
    const shared = { policy: unevenPolicy(mdp, random), seed };
    const own = createLearner(mdp, { ...shared, controller: { ...sarsa(mdp), act: undefined } });
    const table = createLearner(mdp, { ...shared, agent: "tabular", gamma: 0.9, stepSize: 0.1, weighted: false });
    assertEquals(own.run(3000), table.run(3000));
    assertClose(own.q, table.q, 1e-12);
  }
});

Deno.test("a controller hears of an episode's end before it acts in the next", () => {
  let state = 0;
  let episode = 0;
  const simulator = {
    ...{ actions: 3, space: { states: 9 }, reset: () => state = 4 * episode++ },
    step: () => ({ observation: ++state, reward: state, terminated: state === 2, truncated: state === 5 }),
  };
  const heard = [];
  const act = (observation) => (heard.push(`act ${observation}`), (observation + 1) % 3);
  const learn = (step) => heard.push(Object.values(step).join());
  assertEquals(createLearner(simulator, { controller: { act, learn, values: () => [0, 0, 0] } }).run(3).episodes, 2);
  assertEquals(heard, [
    ...["act 0", "act 1", "0,1,1,1,2,false,false,0,1,2", "1,2,2,2,2,true,false,"],
    ...["act 4", "act 5", "4,2,5,5,0,false,true,0,1,2", "act 8"],
  ]);
});

Deno.test("a controller that is saved and restored goes on bit for bit", () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = randomStream(seed, "saved controller");
    const mdp = randomMdp(random);
    const policy = seed % 2 ? unevenPolicy(mdp, random) : undefined;
    const halfHearted = () => {
      const whole = sarsa(mdp);
      return { ...whole, learn: (step, coin) => coin.next() < 0.5 && whole.learn(step) };
    };
    const learner = createLearner(mdp, { controller: halfHearted(), policy });
    learner.run(500);
    const twin = restoreLearner(mdp, JSON.parse(JSON.stringify(learner.save())), { controller: halfHearted() });
    assertEquals([twin.run(500), twin.q], [learner.run(500), learner.q]);
    const forgetful = { ...sarsa(mdp), restore() {}, values: () => new Array(mdp.actions).fill(99) };
    assertThrows(
      () => restoreLearner(mdp, learner.save(), { controller: forgetful }),
      RangeError,
      "leaves something out",
    );
  }
});

Deno.test("a faulty controller gets an error that names the cause", () => {
  const mdp = pasa.buildMdp({ states: 2, actions: 3, outcomes: (s, a, add) => a < 2 && add(1 - s, 1, 1) });
  const refuses = (change, text) =>
    assertThrows(() => createLearner(mdp, { controller: { ...sarsa(mdp), ...change } }).run(10), Error, text);
  refuses({ act: () => 2 }, "act(0) returns 2, expected one of the available actions [ 0, 1 ]");
  refuses({ act: () => -1 }, "returns -1");
  refuses({ act() {} }, "returns undefined");
  refuses({ act: () => Math.round(Math.random()) }, "act(0) calls Math.random");
  refuses({ learn: () => Promise.resolve() }, "learn returns a promise");
  refuses({ learn: ({ state }) => state.length }, "learn throws TypeError");
  refuses({ values: () => [0, NaN, 0] }, "may have diverged");
  refuses({ values: () => [0, 1e30, 0] }, "the controller diverged within 10 steps");
  refuses({ values: () => [0, 0] }, "each of 3 actions");
  refuses({ values: undefined }, "no method values");
  const sound = createLearner(mdp, { controller: { ...sarsa(mdp), values: () => [1, 2, -Infinity] } });
  assertEquals(sound.values(1), [1, 2, -Infinity]);
  assertThrows(() => sound.weights, RangeError, "keeps its own");
});
