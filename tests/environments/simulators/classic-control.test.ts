import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { existsSync } from "node:fs";
import { acrobot, cartPole, createLearner, mountainCar, randomStream, restoreLearner } from "../../../mod.ts";

const DATA = new URL("../../../../shared/data/", import.meta.url);

const TRAJECTORIES = [
  ["mountaincar.goal", mountainCar, 1e-15],
  ["mountaincar.200", mountainCar, 1e-15],
  ["cartpole.fall", cartPole, 1e-15],
  ["cartpole.200", cartPole, 1e-15],
  ["acrobot.goal", acrobot, 1e-14],
];

for (const [name, make, tolerance] of TRAJECTORIES) {
  Deno.test(`Each step of ${name} is Gymnasium's`, { ignore: !existsSync(DATA) }, () => {
    const { start, steps } = JSON.parse(Deno.readTextFileSync(new URL(`${name}.json`, DATA)));
    const replay = make({ start });
    replay.reset(randomStream(1));
    steps.forEach(({ action, state, reward, terminated, truncated }, index) => {
      const single = make({ start: steps[index - 1]?.state ?? start });
      single.reset(randomStream(1));
      single.step(action).observation.forEach((x, axis) => assertAlmostEquals(x, state[axis], tolerance));
      const { observation, ...rest } = replay.step(action);
      observation.forEach((x, axis) => assertAlmostEquals(x, state[axis], 1e-6));
      assertEquals(rest, { reward, terminated, truncated });
    });
  });
}

Deno.test("The car stops dead at the left wall and never passes its top speed", () => {
  const atWall = mountainCar({ start: [-1.19, -0.05] });
  const fast = mountainCar({ start: [-0.9, 0.07] });
  for (const car of [atWall, fast]) car.reset(randomStream(1));
  assertEquals(atWall.step(0).observation, [-1.2, 0]);
  assertEquals(fast.step(2).observation[1], 0.07);
});

Deno.test("A push on an upright pole gives the accelerations of the closed form", () => {
  const cart = cartPole({ start: [0, 0, 0, 0] });
  cart.reset(randomStream(1));
  // For a uniform rod of length 1: ẍ = F / (M + m/4) and θ̈ = −1.5 ẍ.
  const speed = 0.02 * 10 / (1 + 0.1 / 4);
  cart.step(1).observation.forEach((x, axis) => assertAlmostEquals(x, [0, speed, 0, -1.5 * speed][axis], 1e-15));
});

Deno.test("The acrobot keeps its energy while its motor is off", () => {
  const energy = ([upper, bend, spin, bendSpin]) => {
    const lowerSpin = spin + bendSpin;
    const squaredSpeeds = spin ** 2 / 4 + spin ** 2 + lowerSpin ** 2 / 4 + spin * lowerSpin * Math.cos(bend);
    return (squaredSpeeds + spin ** 2 + lowerSpin ** 2) / 2 -
      9.8 * (1.5 * Math.cos(upper) + Math.cos(upper + bend) / 2);
  };
  const links = acrobot({ start: [0.6, -0.5, 0, 0] });
  const first = energy(links.reset(randomStream(1)));
  for (let step = 0; step < 10; step++) assertAlmostEquals(energy(links.step(1).observation), first, 0.03);
});

Deno.test("The time limit truncates without terminating, and reset starts the count again", () => {
  const car = mountainCar({ maxSteps: 3 });
  const random = randomStream(1);
  for (let episode = 0; episode < 2; episode++) {
    const [position, velocity] = car.reset(random);
    assert(position >= -0.6 && position < -0.4 && velocity === 0);
    const ends = [1, 1, 1].map((action) => car.step(action)).map((step) => [step.terminated, step.truncated]);
    assertEquals(ends, [[false, false], [false, false], [false, true]]);
  }
});

Deno.test("A learner saved in the middle of an episode goes on bit for bit", () => {
  for (const make of [mountainCar, cartPole, acrobot]) {
    const learner = createLearner(make(), { cells: 32, period: 100, rate: 1e-3, stepSize: 0.1, weighted: false });
    learner.run(1234);
    const twin = restoreLearner(make(), JSON.parse(JSON.stringify(learner.save())));
    assertEquals(twin.run(3000), learner.run(3000));
    assertEquals(twin.weights, learner.weights);
  }
});

Deno.test("Misuse of a control task is named", () => {
  assertThrows(() => mountainCar().step(0), RangeError, "call reset first");
  assertThrows(() => cartPole().step(2), RangeError, "the action is 2, expected 0 to 1");
  assertThrows(() => cartPole({ bits: 14 }), RangeError, "from 1 to 13");
  assertThrows(() => cartPole({ start: [0, 0] }), RangeError, "expected 4 numbers");
  assertThrows(() => mountainCar({ maxStep: 5 }), TypeError, 'did you mean "maxSteps"');
  assertThrows(() => mountainCar().restore({ point: [1], age: 0 }), RangeError, "expected 2 numbers");
});
