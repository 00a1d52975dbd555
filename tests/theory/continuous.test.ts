import { assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { checkContinuousBounds, randomStream, thermostat } from "../../mod.ts";
import { verdicts } from "./problems.ts";

const anywhere = {
  low: 0,
  high: 1,
  actions: 1,
  outcomes: (_x, _a, add) => add(0, 1, 1),
  reward: (x) => x,
  policy: () => [1],
};

Deno.test("with a linear reward and uniform jumps the baseline is 1/(12D²), within the stated error", () => {
  const { baseline, baselineError, excess } = checkContinuousBounds(anywhere, {
    gamma: 0.5,
    atoms: 8,
    cells: 4,
    baseCells: 2,
  });
  assertGreater(baselineError.mse, 0);
  assertAlmostEquals(baseline.mse, 1 / 768, baselineError.mse);
  assertAlmostEquals(baseline.bellman, 1 / 768, baselineError.bellman);
  assertAlmostEquals(baseline.td, 1 / 768 + (1 / 12 - 1 / 768) / 4, baselineError.td);
  assertAlmostEquals(excess.mse, 1 / 192 - 1 / 768);
});

Deno.test("the thermostat's h and L̃₀ agree with SARSA on the real process", () => {
  const process = thermostat({ noise: 0.02, draught: 0.05, epsilon: 0.1 });
  const atoms = 8;
  const gamma = 0.5;
  const { baseline, h, states } = checkContinuousBounds(process, { gamma, atoms, cells: 7, states: [2, 5] });
  const random = randomStream(1);
  const weights = new Float64Array(2 * atoms);
  const steps = 600_000;
  let x = 0.5;
  let action = 0;
  let squares = 0;
  let inside = 0;
  for (let step = -steps; step < steps; step++) {
    let next;
    let rest = random.next();
    process.outcomes(x, action, (from, to, chance) => {
      if (rest >= 0 && (rest -= chance) < 0) next = from + (to - from) * random.next();
    });
    const nextAction = +(random.next() >= process.policy(next)[0]);
    const at = 2 * Math.floor(x * atoms) + action;
    const error = process.reward(x, action) + gamma * weights[2 * Math.floor(next * atoms) + nextAction] - weights[at];
    weights[at] += (step < 0 ? 0.01 : 0.001) * error;
    if (step >= 0) [squares, inside] = [squares + error ** 2, inside + states.includes(at >> 1)];
    [x, action] = [next, nextAction];
  }
  assertAlmostEquals(inside / steps, h, 0.005);
  assertAlmostEquals(squares / steps, baseline.td, 0.02 * baseline.td);
});

Deno.test("the bounds follow the printed formulas", () => {
  const check = checkContinuousBounds(thermostat(), { gamma: 0.8, atoms: 16, cells: 10, baseCells: 2, resolution: 16 });
  const { h, deltaSet, bounds } = check;
  const lambda = (1 - check.deltaP) * (1 - check.deltaPolicy);
  const scale = 25 * check.rewardMax ** 2;
  assertAlmostEquals(bounds.mse, (4 * (1 - h) + 33 * deltaSet / 0.2) * scale);
  assertAlmostEquals(bounds.bellman, (4 * (1 - h) + 29 * (1 - lambda)) * scale);
  assertAlmostEquals(bounds.td, (2 * (1 - h) + 1 + 2 * lambda - 3 * lambda ** 2) * 2 * scale);
  assertEquals(new Set(verdicts(check)), new Set(["holds"]));
});

Deno.test("the noisy thermostat's bound on L is trivial, and the calm one's catches cells that confuse I", () => {
  // The two atomic cells of I come last, in a base cell that two splits cannot take apart.
  const order = Object.assign([...Array(64).keys()], { 21: 62, 62: 21, 42: 63, 63: 42 });
  const options = { gamma: 0.8, atoms: 64, resolution: 8, states: [21, 42], cells: 12, baseCells: 10, order };
  const bellman = (noise, more) => checkContinuousBounds(thermostat({ noise }), { ...options, ...more }).claims[2];
  assertEquals([bellman(0.002).trivial, bellman(0).trivial], [true, false]);
  const actionWeights = Array(128).fill(0.5);
  assertEquals(bellman(0, { actionWeights }).verdict, "violated");
  assertEquals(bellman(0, { actionWeights, baseCells: 1 }).verdict, "holds");
});

Deno.test("w̃ weighs each atomic cell's actions, and one that is never taken adds nothing to the excess", () => {
  const steeper = { ...anywhere, actions: 2, reward: (x, action) => action ? 2 * x : x, policy: () => [0.5, 0.5] };
  const options = { gamma: 0.5, atoms: 2, cells: 2, baseCells: 1, states: [0, 1], actionWeights: [1, 0, 0, 0.5] };
  const { baseline, baselineError } = checkContinuousBounds(steeper, options);
  assertAlmostEquals(baseline.bellman, (1 + 0.5 * 4) / 2 / 48, baselineError.bellman);
  const { claims } = checkContinuousBounds({ ...steeper, policy: () => [1, 0] }, options);
  assertEquals(claims.map(({ measured, verdict }) => [measured, verdict]), Array(6).fill([0, "holds"]));
  assertThrows(() => checkContinuousBounds(steeper, { ...options, actionWeights: [1, 0] }), Error, "actionWeights");
});

Deno.test("a policy that varies within an atomic cell voids the bounds on L and L̃", () => {
  const { claims } = checkContinuousBounds(thermostat(), { gamma: 0.8, atoms: 15, cells: 10, resolution: 8 });
  assertEquals(claims.map(({ unmet }) => unmet.length), [0, 0, 1, 1, 1, 1]);
});

Deno.test("a faulty process is refused with the cause", () => {
  const check = (changes) => () => checkContinuousBounds({ ...anywhere, ...changes }, { gamma: 0.5, atoms: 4 });
  assertThrows(check({ outcomes: (x, _, add) => add(x, x + 1, 1) }), RangeError, "within [0, 1]");
  assertThrows(check({ outcomes: (x, _, add) => add(x, x, 0.5) }), RangeError, "sum to 0.5");
  assertThrows(check({ reward: () => NaN }), RangeError, "reward");
  assertThrows(check({ high: 0 }), RangeError, "low is 0");
  assertThrows(check({ policy: undefined }), TypeError, "policy");
});
