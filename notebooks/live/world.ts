/** The front page's Gridworld and the runs on it. Nothing here needs a browser. */
import { type Agent, bestAverageReward, createLearner, type GridPoint, gridworld, type Learner } from "@pasa/pasa/core";

export const SIDE = 16;

/** Lists of states. `starts[i]` is where reaching `rewards[i]` sends the agent. */
export interface Layout {
  readonly rewards: readonly number[];
  readonly starts: readonly number[];
  readonly walls: readonly number[];
}

export interface Setting {
  readonly agent: keyof typeof AGENTS;
  readonly cells: number;
  /** Whether cells gather far-flung states, as in the paper, and not neighbours. */
  readonly isScattered: boolean;
  readonly seed: number;
}

/** Each agent keeps its default settings, and runs for as long as those need. */
export const AGENTS = {
  "pasa": { name: "SARSA-P: PASA's cells", color: "#1f5fd0", steps: 3e8 },
  "fixed": { name: "SARSA-F: fixed cells", color: "#d62728", steps: 3e8 },
  "tabular": { name: "SARSA with a table", color: "#777777", steps: 3e8 },
  "pasa-plus": { name: "PASA+", color: "#009e73", steps: 3e8 },
  "pasa-cache": { name: "PASA cache", color: "#0b7a9e", steps: 3e6 },
  "error-cache": { name: "Error cache", color: "#c2185b", steps: 3e6 },
} satisfies Partial<Record<Agent, object>>;

export const FIRST_STEPS = 1e3;
const POINTS_PER_DECADE = 8;
const EPSILON = 0.01;

const stateAt = (x: number, y: number): number => y * SIDE + x;
export const pointOf = (state: number): GridPoint => [state % SIDE, Math.floor(state / SIDE)];

export const FIRST_LAYOUT: Layout = {
  rewards: [stateAt(12, 3), stateAt(3, 12), stateAt(13, 13)],
  starts: [stateAt(5, 5), stateAt(2, 2), stateAt(7, 10)],
  walls: [...[3, 4, 5, 6, 7].map((y) => stateAt(9, y)), ...[9, 10, 11, 12, 13].map((y) => stateAt(10, y))],
};

export const FIRST_SETTING: Setting = { agent: "pasa", cells: 64, isScattered: false, seed: 1 };

/** Positions that interleave the bits of x and y, so that halving a run of them halves a square of the grid. */
const NEIGHBOURLY_ORDER = Array.from({ length: SIDE * SIDE }, (_, state) => {
  const [x, y] = pointOf(state);
  return [0, 1, 2, 3].reduce(
    (position, bit) => position | (x >> bit & 1) << 2 * bit | (y >> bit & 1) << 2 * bit + 1,
    0,
  );
});

/** One learner on one layout, with its share of the optimum so far. */
export class Run {
  readonly learner: Learner;
  readonly setting: Setting;
  /** The best long-run reward per step of any policy that explores as much as the learner does in the end. */
  readonly optimum: number;
  readonly curve: { steps: number; share: number }[] = [];
  #last = { steps: 0, totalReward: 0 };

  constructor({ rewards, starts, walls }: Layout, setting: Setting) {
    const { agent, cells, isScattered, seed } = setting;
    const world = gridworld({
      size: SIDE,
      rewards: rewards.map(pointOf),
      starts: starts.map(pointOf),
      walls: walls.map(pointOf),
      initial: pointOf(starts[0]),
    });
    const order = isScattered ? "random" : NEIGHBOURLY_ORDER;
    const own = agent === "tabular" ? {} : { cells, order } as const;
    const planned = agent.endsWith("cache") ? { plannedSteps: AGENTS[agent].steps } : {};
    this.learner = createLearner(world, { agent, seed, ...own, ...planned });
    this.setting = setting;
    this.optimum = bestAverageReward(world, { epsilon: EPSILON });
  }

  get isOver(): boolean {
    return this.learner.steps >= AGENTS[this.setting.agent].steps;
  }

  /** Takes at most this many steps, and stops at the curve's next point. Gives whether it got there. */
  advance(most: number = Infinity): boolean {
    const { learner, curve, optimum } = this;
    const due = Math.min(
      AGENTS[this.setting.agent].steps,
      Math.round(FIRST_STEPS * 10 ** (curve.length / POINTS_PER_DECADE)),
    );
    learner.run(Math.min(most, due - learner.steps));
    if (learner.steps < due) return false;
    const { steps, totalReward } = learner;
    const reward = (totalReward - this.#last.totalReward) / (steps - this.#last.steps);
    curve.push({ steps, share: optimum > 0 ? reward / optimum : 0 });
    this.#last = { steps, totalReward };
    return true;
  }
}

/** The layout with the reward or the starts at `from` moved to `to`, if that point is free. */
export function moved(layout: Layout, from: number, to: number): Layout {
  if (Object.values(layout).flat().includes(to)) return layout;
  const move = (state: number): number => state === from ? to : state;
  return { ...layout, rewards: layout.rewards.map(move), starts: layout.starts.map(move) };
}

export const isMovable = ({ rewards, starts }: Layout, state: number): boolean =>
  [...rewards, ...starts].includes(state);

/** The layout with a wall at `state`, or without. */
export function walled(layout: Layout, state: number, hasWall: boolean): Layout {
  if (isMovable(layout, state) || layout.walls.includes(state) === hasWall) return layout;
  return { ...layout, walls: hasWall ? [...layout.walls, state] : layout.walls.filter((wall) => wall !== state) };
}
