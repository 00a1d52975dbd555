import { assertEquals, assertGreater, assertStringIncludes, assertThrows } from "@std/assert";
import { cartPole, checkSimulator, mountainCar } from "../../../mod.ts";

/** A random walk round a ring, cut short every 20 steps. `alter` changes each step's result. */
function ring(alter = (result) => result) {
  let state = 0;
  let age = 0;
  return {
    actions: 2,
    space: { states: 50 },
    reset: () => (age = 0, state = 0),
    step(action, random) {
      state = (state + action + random.below(3)) % 50;
      return alter({ observation: state, reward: state, terminated: false, truncated: ++age === 20 });
    },
    save: () => ({ state, age }),
    restore: (saved) => ({ state, age } = saved),
  };
}

const STEPS = { steps: 510 };

Deno.test("Sound simulators pass without a warning, and their episodes are counted", () => {
  assertEquals({ ...checkSimulator(ring(), STEPS) }, { steps: 510, terminated: 0, truncated: 25, warnings: [] });
  assertEquals({ ...checkSimulator(mountainCar()) }, { steps: 10_000, terminated: 0, truncated: 50, warnings: [] });
  assertGreater(checkSimulator(cartPole(), STEPS).terminated, 10);
});

Deno.test("Each usual mistake in a simulator is named", () => {
  const box = (space) => ({ ...cartPole(), space: { ...cartPole().space, ...space } });
  const mistakes = [
    [ring, "it is a function"],
    [{ ...ring(), actions: ["left", "right"] }, "actions is"],
    [{ ...ring(), space: 50 }, "space is 50, expected { states } or { low, high, bits }"],
    [{ ...ring(), restore: undefined }, "restore is undefined"],
    [box({ low: [0, -Infinity, 0, 0] }), "unbounded axis"],
    [box({ high: [1, 1] }), "space.high"],
    [box({ bits: 14 }), "from 1 to 13"],
    [{ ...cartPole(), reset: () => [0, 0] }, "expected an array of 4 finite numbers"],
    [{ ...ring(), reset: () => [0, {}] }, "expected the observation alone"],
    [{ ...ring(), reset: () => 0 }, "reset leaves some state"],
    [ring((result) => Promise.resolve(result)), "not to be async"],
    [ring(Object.values), "expected { observation, reward, terminated, truncated }"],
    [ring(({ observation, reward }) => ({ observation, reward, done: false })), "returns done"],
    [ring((result) => ({ ...result, observation: result.observation + 50 })), "from 0 to 49"],
    [ring((result) => ({ ...result, reward: NaN, terminated: 0 })), "a finite number; step's terminated is 0"],
    [ring((result) => ({ ...result, reward: Math.random() })), "Math.random"],
    [ring((result) => result.missing.field), "step throws TypeError"],
    [{ ...ring(), restore() {} }, "save leaves out some state"],
    [{ ...ring(), save() {} }, "save returns nothing"],
  ];
  for (const [simulator, cause] of mistakes) assertThrows(() => checkSimulator(simulator, STEPS), RangeError, cause);
});

Deno.test("A time limit that terminates, and a box that is too small, get warnings", () => {
  const late = ring((result) => ({ ...result, terminated: result.truncated, truncated: false }));
  assertStringIncludes(checkSimulator(late, STEPS).warnings[0], "25 episodes terminate at step 20");
  const narrow = { ...mountainCar(), space: { low: [-1.2, 0], high: [0.6, 0.07], bits: 4 } };
  assertStringIncludes(checkSimulator(narrow, STEPS).warnings[0], "outside 0 to 0.07 on axis 1");
});
