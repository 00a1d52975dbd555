/**
 * Gridworld: an N × N grid on which the point (x, y) is state y·N + x, with y = 0 at the top.
 *
 * A move into a wall or off the grid stays put. A move into a reward position pays 1 and lands on that position's own
 * start position or, with random restarts, on any open point: one that is neither a wall nor a reward position.
 */
import { buildMdp } from "../mdp/build.ts";
import { MAX_STATES, type Mdp } from "../mdp/mdp.ts";
import { wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { permutation, randomStream, type Seed } from "../support/random.ts";

const FAILURE = "Cannot build the Gridworld";
const MOVES = { up: [0, -1], down: [0, 1], left: [-1, 0], right: [1, 0] };

/** A point `[x, y]` of the grid, counted from 0. */
export type GridPoint = readonly [number, number];

/** What {@link gridworld} takes. A count stands for that many points drawn uniformly. */
export interface GridworldOptions {
  /** N, the length of a side. Default 32. */
  size?: number;
  /** The reward positions, or their number r. Default 24. */
  rewards?: number | readonly GridPoint[];
  /** The start position of each reward position. Default: drawn, all distinct. */
  starts?: readonly GridPoint[];
  /** The walls, or their number. Default none. */
  walls?: number | readonly GridPoint[];
  /** Whether a reward sends the agent to a uniformly random open point. Default false. */
  randomRestarts?: boolean;
  /** Where the agent begins. Default: a random open point. */
  initial?: GridPoint;
  /** Default 1. */
  seed?: Seed;
}

/** A Gridworld's model, with its layout as states. */
export interface Gridworld extends Mdp {
  /** Where things are. `starts[i]` belongs to `rewards[i]`; random restarts leave it empty. */
  readonly grid: { size: number; walls: number[]; rewards: number[]; starts: number[] };
}

const point = v.custom<GridPoint>(
  (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isInteger),
  "a point [x, y] of whole numbers",
);
const points = v.array(point, "an array of points [x, y]");
const pointsOrCount = v.lazy((value) => typeof value === "number" ? check.wholeNumber(0) : points);

const gridworldEntries: v.ObjectEntries = {
  size: v.optional(check.wholeNumber(1, Math.sqrt(MAX_STATES)), 32),
  rewards: v.optional(pointsOrCount, 24),
  starts: v.optional(points),
  walls: v.optional(pointsOrCount, 0),
  randomRestarts: v.optional(check.flag, false),
  initial: v.optional(point),
  seed: v.optional(check.seed, 1),
};

type Resolved = GridworldOptions & Required<Omit<GridworldOptions, "starts" | "initial">>;

const countOf = (given: number | readonly GridPoint[]): number => typeof given === "number" ? given : given.length;
const listed = (given?: number | readonly GridPoint[]): readonly GridPoint[] => Array.isArray(given) ? given : [];

/** Checks the options and fills in defaults. */
export function resolveGridworld(options: unknown): Resolved {
  const given = check.parseOptions(gridworldEntries, options, FAILURE) as unknown as Resolved;
  const { size, rewards, starts, walls, randomRestarts, initial } = given;
  if (starts && randomRestarts) throw wrongValue(`${FAILURE}: starts are given, expected none with random restarts`);
  if (starts && starts.length !== countOf(rewards)) {
    throw wrongValue(
      `${FAILURE}: there are ${starts.length} starts, expected ${countOf(rewards)}, one for each reward`,
    );
  }
  const blocked = new Map<number, string>();
  const named = { wall: walls, reward: rewards, start: starts, "initial point": initial && [initial] };
  for (const [name, each] of Object.entries(named)) {
    for (const [x, y] of listed(each)) {
      const where = `${FAILURE}: the ${name} at [${x}, ${y}]`;
      if (Math.min(x, y) < 0 || Math.max(x, y) >= size) {
        throw wrongValue(`${where} is off the grid, expected coordinates from 0 to ${size - 1}`);
      }
      if (blocked.has(y * size + x)) throw wrongValue(`${where} is on a ${blocked.get(y * size + x)}`);
      if (name === "wall" || name === "reward") blocked.set(y * size + x, name);
    }
  }
  const kept = new Set([...listed(starts), ...(initial ? [initial] : [])].map(String)).size;
  const drawnStarts = starts || randomRestarts ? 0 : countOf(rewards);
  const needed = countOf(walls) + countOf(rewards) + Math.max(1, kept + drawnStarts);
  if (needed > size * size) {
    throw wrongValue(`${FAILURE}: walls, rewards and starts need ${needed} points, expected at most ${size * size}`);
  }
  return given;
}

function layOut({ size, rewards, starts, walls, randomRestarts, initial, seed }: Resolved): Gridworld["grid"] {
  const stateOf = ([x, y]: GridPoint): number => y * size + x;
  const taken = new Set([walls, rewards, starts, initial && [initial]].flatMap(listed).map(stateOf));
  const free = permutation(size * size, randomStream(seed, "gridworld", "layout")).filter((s) => !taken.has(s));
  let used = 0;
  const place = (given: number | readonly GridPoint[]): number[] => {
    if (typeof given !== "number") return given.map(stateOf);
    used += given;
    return [...free.subarray(used - given, used)];
  };
  return {
    size,
    rewards: place(rewards),
    starts: randomRestarts ? [] : place(starts ?? countOf(rewards)),
    walls: place(walls),
  };
}

/**
 * Draws a Gridworld. The actions are up, down, left and right.
 *
 * @example
 * ```ts
 * import { gridworld } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const world = gridworld({ size: 3, rewards: [[1, 0]], starts: [[2, 2]] });
 * const right = 3;
 * assertEquals([world.reward[right], world.next[right]], [1, 8]);
 * ```
 */
export function gridworld(options?: GridworldOptions): Gridworld {
  const given = resolveGridworld(options);
  const { size, randomRestarts, initial, seed } = given;
  const grid = layOut(given);
  const walls = new Set(grid.walls);
  const rewardAt = new Map(grid.rewards.map((state, i) => [state, i]));
  const open = Int32Array.from({ length: size * size }, (_, s) => s).filter((s) => !walls.has(s) && !rewardAt.has(s));
  const scatter = new Float64Array(size * size);
  for (const state of open) scatter[state] = 1 / open.length;
  const moves = Object.values(MOVES);
  const mdp = buildMdp({
    states: size * size,
    actions: moves.length,
    actionNames: Object.keys(MOVES),
    initial: initial
      ? initial[1] * size + initial[0]
      : open[randomStream(seed, "gridworld", "start").below(open.length)],
    scatter,
    outcomes(state, action, add): void {
      const x = state % size + moves[action][0];
      const y = Math.floor(state / size) + moves[action][1];
      const target = y * size + x;
      if (x < 0 || y < 0 || x >= size || y >= size || walls.has(target) || walls.has(state)) return add(state, 1);
      const found = rewardAt.get(target);
      if (found === undefined) add(target, 1);
      else add(randomRestarts ? "scatter" : grid.starts[found], 1, 1);
    },
  });
  return Object.assign(mdp, { grid });
}
