/** A user's own simulator or basis in a learner, against a loop that is written by hand for it and checks nothing. */
import { startRun } from "../../lib/learning/learner.ts";
import type { Run } from "../../lib/learning/run.ts";
import { type Basis, garnet, type Mdp, type Random, randomStream, type Simulator } from "../../mod.ts";
import { secondsToRun } from "./c-loops.ts";
import { type Benchmark, cpuSeconds } from "./measure.ts";

const TRIALS = 5;
const STEPS = 3e6;
const MOST_TIMES = 2;
const LEARNING = { gamma: 0.98, epsilon: 0.05, stepSize: 0.02, weighted: false };
const { gamma, epsilon, stepSize } = LEARNING;

/** Two queues and a server: a step that costs next to nothing, so that the learner's own cost shows. */
function queues(): Simulator {
  let first = 0;
  let second = 0;
  return {
    actions: 2,
    space: { states: 32 * 32 },
    reset: () => 0,
    step(action, random) {
      const event = random.next();
      if (event < 0.2) first = Math.min(31, first + 1);
      else if (event < 0.4) second = Math.min(31, second + 1);
      else if (action === 0) first = Math.max(0, first - 1);
      else second = Math.max(0, second - 1);
      return { observation: 32 * first + second, reward: -first - 2 * second, terminated: false, truncated: false };
    },
  };
}

/** A pendulum to swing up. */
function pendulum(): Simulator {
  let angle = 0;
  let speed = 0;
  return {
    actions: 3,
    space: { low: [0, -8], high: [2 * Math.PI, 8], bits: 5 },
    reset: () => [angle, speed],
    step(action) {
      speed = Math.max(-8, Math.min(8, speed + 0.05 * (6 * (action - 1) - 15 * Math.sin(angle))));
      angle += 0.05 * speed;
      angle -= 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
      return { observation: [angle, speed], reward: -Math.abs(angle - Math.PI), terminated: false, truncated: false };
    },
  };
}

const pendulumCell = (point: number[]): number =>
  32 * Math.min(31, point[0] / (2 * Math.PI) * 32 | 0) + Math.min(31, (point[1] + 8) * 2 | 0);

/** Four ways to group the states, each with 64 groups. */
const hashed: Basis = {
  size: 256,
  features(state, add): void {
    for (let k = 0; k < 4; k++) add(64 * k + (Math.imul(state as number, 2 * k + 0x9e3779b1 * (k + 1)) >>> 26));
  },
};

/** Faster than the module's own stream, which is a library's. */
class QuickStream implements Random {
  readonly #words: Int32Array;

  constructor(seed: number) {
    this.#words = Int32Array.from(randomStream(seed).state());
  }

  next(): number {
    const words = this.#words;
    const mixed = words[0] ^ words[0] << 11;
    words[0] = words[1];
    words[1] = words[2];
    words[2] = words[3];
    words[3] ^= words[3] >> 19 ^ mixed ^ mixed >> 8;
    return (words[3] >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return this.next() * count | 0;
  }

  state(): never {
    throw new Error("It is never saved");
  }
}

function choose(values: Float64Array, first: number, actions: number, random: Random): number {
  if (random.next() < epsilon) return random.below(actions);
  let best = 0;
  for (let action = 1; action < actions; action++) if (values[first + action] > values[first + best]) best = action;
  return best;
}

/** SARSA with a table. The two simulators' loops stand apart, so that V8 fits each to its own. */
function queuesByHand(seed: number): void {
  const world = queues();
  const random = new QuickStream(seed);
  const q = new Float64Array(2 * 1024);
  for (let t = 0, pair = 0; t < STEPS; t++) {
    const { observation, reward } = world.step(pair & 1, random);
    const first = 2 * (observation as number);
    const next = first + choose(q, first, 2, random);
    q[pair] += stepSize * (reward + gamma * q[next] - q[pair]);
    pair = next;
  }
}

function pendulumByHand(seed: number): void {
  const world = pendulum();
  const random = new QuickStream(seed);
  const q = new Float64Array(3 * 1024);
  for (let t = 0, pair = 0, action = 0; t < STEPS; t++) {
    const { observation, reward } = world.step(action, random);
    const first = 3 * pendulumCell(observation as number[]);
    action = choose(q, first, 3, random);
    q[pair] += stepSize * (reward + gamma * q[first + action] - q[pair]);
    pair = first + action;
  }
}

const model = (seed: number): Mdp => garnet({ states: 1000, zeta: 30, branching: 3, seed });

function basisByHand({ offsets, next, probability, reward }: Mdp, seed: number): void {
  const random = new QuickStream(seed);
  const theta = new Float64Array(2 * hashed.size);
  const values = new Float64Array(2);
  const active = new Int32Array(4);
  const upcoming = new Int32Array(4);
  let count = 0;
  const add = (index: number): void => {
    upcoming[count++] = 2 * index;
    values[0] += theta[2 * index];
    values[1] += theta[2 * index + 1];
  };
  for (let t = 0, pair = 0; t < STEPS; t++) {
    let outcome = offsets[pair];
    for (let left = random.next() - probability[outcome]; left > 0 && outcome + 1 < offsets[pair + 1];) {
      left -= probability[++outcome];
    }
    count = 0;
    values[0] = 0;
    values[1] = 0;
    hashed.features(next[outcome], add);
    const action = choose(values, 0, 2, random);
    let error = reward[pair] + gamma * values[action];
    for (let k = 0; k < 4; k++) error -= theta[active[k] + (pair & 1)];
    for (let k = 0; k < 4; k++) theta[active[k] + (pair & 1)] += stepSize * error;
    for (let k = 0; k < 4; k++) active[k] = upcoming[k];
    pair = 2 * next[outcome] + action;
  }
}

/** Each gives a learner, and the same work by hand. */
const RACES: Record<string, (seed: number) => [Run, () => void]> = {
  "A simulator of two queues": (
    seed,
  ) => [startRun(queues(), { ...LEARNING, agent: "tabular", seed }), () => queuesByHand(seed)],
  "A simulator of a pendulum": (
    seed,
  ) => [startRun(pendulum(), { ...LEARNING, agent: "tabular", seed }), () => pendulumByHand(seed)],
  "A basis with four active features": (seed) => {
    const mdp = model(seed);
    return [startRun(mdp, { ...LEARNING, basis: hashed, seed }), () => basisByHand(mdp, seed)];
  },
};

export function ownCodeBenchmarks(): Benchmark[] {
  return Object.entries(RACES).map(([name, start]) => {
    // The first two trials let V8 optimise.
    const times = Array.from({ length: 2 + TRIALS }, (_, seed) => {
      const [run, byHand] = start(seed);
      return [secondsToRun(run, STEPS), cpuSeconds(byHand)];
    }).slice(2);
    const [ours, hand] = [0, 1].map((side) => times.reduce((sum, pair) => sum + pair[side], 0) / TRIALS / STEPS * 1e9);
    return {
      work: `${name}, against a loop written for it`,
      measured: `${(ours / hand).toFixed(2)}× the time (${ours.toFixed(1)} against ${hand.toFixed(1)} ns a step)`,
      target: `at most ${MOST_TIMES}×`,
      met: ours <= MOST_TIMES * hand,
    };
  });
}
