/** The grids of the paper's first four examples (Section 3.5). */
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { randomStream, type Seed } from "../../support/random.ts";
import { type GridPoint, type Gridworld, gridworld } from "../gridworld.ts";

/** What {@link exampleGrid} takes. */
export interface ExampleGridOptions {
  /** N, the length of a side, from 3 to 1,023. A maze needs N = 3 + 4k. Default 31. */
  size?: number;
  /** n, the number of points in the walled room, at least 2. Default 12, or N² if that is less. */
  room?: number;
  /** Default 1. */
  seed?: Seed;
}

/** The layouts that {@link exampleGrid} knows. */
export type ExampleGridName = "walled room" | "open" | "random restart" | "maze" | "maze without walls";

const FAILURE = "Cannot build the example";
const NAMES = ["walled room", "open", "random restart", "maze", "maze without walls"] as const;

const exampleGridEntries = {
  size: v.optional(check.wholeNumber(3, 1023), 31),
  room: v.optional(check.wholeNumber(2)),
  seed: v.optional(check.seed, 1),
};

function pointsOf(size: number): GridPoint[] {
  return Array.from({ length: size * size }, (_, s) => [s % size, Math.floor(s / size)]);
}

/** A connected room that a random walk digs out. */
function walledRoom(size: number, points: number, seed: Seed): Gridworld {
  if (points > size * size) throw wrongValue(`${FAILURE}: room is ${points}, expected at most ${size * size} points`);
  const random = randomStream(seed, "walled room");
  const initial = [random.below(size), random.below(size)] as const;
  const room = new Set<number>();
  for (const at = [...initial]; room.add(at[1] * size + at[0]).size < points;) {
    const axis = random.below(2);
    at[axis] = Math.min(size - 1, Math.max(0, at[axis] + 2 * random.below(2) - 1));
  }
  return paid(gridworld({ size, rewards: 0, walls: pointsOf(size).filter((_, s) => !room.has(s)), initial }), seed);
}

/** The first two examples leave the rewards open; here each pair's is drawn once, uniformly from [−1, 1]. */
function paid(world: Gridworld, seed: Seed): Gridworld {
  const random = randomStream(seed, "example rewards");
  return Object.assign(world, { reward: world.reward.map(() => 2 * random.next() - 1) });
}

function maze(size: number, walled: boolean): Gridworld {
  if (walled && size % 4 !== 3) throw wrongValue(`${FAILURE}: size is ${size}, expected 3, 7, 11, … for the maze`);
  const bottom = size - 1;
  const isWall = ([x, y]: GridPoint): boolean => x % 2 === 1 && y !== (x % 4 === 1 ? 0 : bottom);
  const walls = walled ? pointsOf(size).filter(isWall) : [];
  return gridworld({ size, walls, rewards: [[bottom, bottom]], starts: [[0, bottom]], initial: [0, bottom] });
}

/**
 * A grid from the paper's examples: a small `"walled room"`, an `"open"` grid, a goal with a `"random restart"`, or the
 * serpentine `"maze"` from the bottom left corner to the bottom right, also as a `"maze without walls"`.
 *
 * @example
 * ```ts
 * import { exampleGrid } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(exampleGrid("maze", { size: 7 }).grid.walls.length, 18);
 * ```
 */
export function exampleGrid(name: ExampleGridName, options?: ExampleGridOptions): Gridworld {
  check.parseValue(check.oneOf(NAMES), "the name", name, FAILURE);
  const { size, room = Math.min(12, size * size), seed } = check.parseOptions(exampleGridEntries, options, FAILURE);
  if (name === "walled room") return walledRoom(size, room, seed);
  if (name === "open") return paid(gridworld({ size, rewards: 0, seed }), seed);
  if (name === "random restart") return gridworld({ size, rewards: 1, randomRestarts: true, seed });
  return maze(size, name === "maze");
}
