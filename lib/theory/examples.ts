/** The paper's five examples (Section 3.5), each with its claims measured on one grid. */
import type { Partition } from "../aggregation/cells/partition.ts";
import { exampleGrid, type ExampleGridOptions } from "../environments/examples/grids.ts";
import { garnet } from "../environments/garnet.ts";
import { solve } from "../exact/control/solve.ts";
import { evaluate, type Evaluation } from "../exact/evaluate.ts";
import type { Scores } from "../exact/score.ts";
import type { Mdp } from "../mdp/mdp.ts";
import { randomPolicy } from "../mdp/policy.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { randomStream, type Seed } from "../support/random.ts";
import { sampleMean } from "../support/statistics.ts";
import { scoreTolerance } from "./bounds/formulas.ts";
import { type RivalScores, rivalScores } from "./bounds/rivals.ts";
import { type Check, type Draft, makeCheck } from "./check.ts";
import { budgetOf, byVisits, dominantSets } from "./conditions.ts";
import { followPath } from "./random-maps/random-maps.ts";
import { cycleSetDrafts } from "./random-maps/uniform-prior.ts";
import { samplingTolerance } from "./samples.ts";
import { scoresAtLimit } from "./weights.ts";

/** The examples in the paper's order. */
export type ExampleName = "walled room" | "random policy" | "random restart" | "maze" | "uniform prior";

/** What {@link checkExample} returns. */
export interface ExampleCheck extends Check {
  /** The problem and the policy. */
  readonly exact: Evaluation;
  /** PASA's limit. */
  readonly partition: Partition;
  /** The size of the smallest set with min ψ > 1 − h, which is the least that the main theorem can use. */
  readonly smallestSet: number;
  /** The scores at the limit of SARSA-P, and of SARSA-F with as many cells. */
  readonly measured: RivalScores;
}

interface Settings {
  size: number;
  room?: number;
  seed: Seed;
}

type Example = { exact: Evaluation; cells: number; drafts: Draft[] };

const gamma = 0.9;
const PATHS = 10_000;
/** Our reading of "with a high probability". */
const HIGH_PROBABILITY = 0.9;

/** The examples' rule for X: log₂N² cells for each of `count` states. */
const cellsFor = (count: number, size: number): number => Math.min(size ** 2, Math.ceil(count * Math.log2(size ** 2)));

const limitOf = (exact: Evaluation, cells: number): Partition =>
  budgetOf(exact.stationary, { cells, baseCells: 1 }).partition;

function vanishes(result: string, quantity: string, exact: Evaluation, cells: number, score: keyof Scores): Draft {
  const measured = scoresAtLimit(exact, limitOf(exact, cells))[score];
  return { result, quantity, measured, bound: 0, tolerance: scoreTolerance({ gamma, rewardMax: 1 }) };
}

/** The horizon of the solve spans the longest path, so that even far from the goal the best action stands out. */
function optimally(mdp: Mdp): Evaluation {
  return evaluate(mdp, solve(mdp, { gamma: 1 - 1 / mdp.states }).policy, { gamma });
}

const topShare = ({ stationary }: Evaluation, count: number): number =>
  byVisits(stationary).slice(0, count).reduce((sum, s) => sum + stationary[s], 0);

function walledRoom({ size, room, seed }: Settings): Example {
  const world = exampleGrid("walled room", { size, room, seed });
  const cells = cellsFor(size ** 2 - world.grid.walls.length, size);
  const [exact, certain] = [1, 0].map((epsilon) => evaluate(world, randomPolicy(world, { epsilon, seed }), { gamma }));
  const result = "Example 1, walled room";
  const drafts: Draft[] = [
    vanishes(`${result}: MSE and L`, "MSE, uniform policy", exact, cells, "mse"),
    vanishes(`${result}: MSE and L`, "L, uniform policy", exact, cells, "bellman"),
    // The paper promises this only under constraints on R, which it leaves open.
    { ...vanishes(`${result}: L̃, any policy`, "L̃, uniform policy", exact, cells, "td"), refutable: false },
    vanishes(`${result}: L̃, deterministic policy`, "L̃, deterministic policy", certain, cells, "td"),
  ];
  return { exact, cells, drafts };
}

function randomPolicyExample({ size, seed }: Settings): Example {
  const world = exampleGrid("open", { size, seed });
  const random = randomStream(seed, "random policies");
  const successor = (s: number): number => world.next[s * world.actions + random.below(world.actions)];
  const paths = Array.from({ length: PATHS }, () => followPath(random.below(world.states), successor));
  const visited = sampleMean(paths.map(({ path }) => path));
  const short = sampleMean(paths.map(({ cycle }) => +(cycle <= 5)));
  const result = "Example 2, random policy";
  const drafts: Draft[] = [{
    result,
    quantity: `mean states visited before a repeat, ${PATHS} policies`,
    measured: visited.mean,
    bound: 5,
    tolerance: samplingTolerance(visited),
  }, {
    result,
    quantity: "share of them whose cycle has at most 5 states",
    measured: short.mean,
    relation: "≥",
    bound: HIGH_PROBABILITY,
    refutable: false,
    passOrFail: true,
  }];
  return {
    exact: evaluate(world, randomPolicy(world, { epsilon: 0, seed }), { gamma }),
    cells: cellsFor(5, size),
    drafts,
  };
}

function randomRestart({ size, seed }: Settings): Example {
  const world = exampleGrid("random restart", { size, seed });
  const exact = optimally(world);
  const reward = exact.averageReward;
  const floor = reward / (world.states - 1);
  const result = "Example 3, random restart";
  const least = exact.stationary.reduce((low, share, s) => s === world.grid.rewards[0] ? low : Math.min(low, share), 1);
  const drafts: Draft[] = [
    { result, quantity: "least ψ, against β/(S − 1)", measured: least, relation: "≥", bound: floor },
    {
      result,
      quantity: `h of the best n = ${size} states, against nβ/(S − 1) + 1 − β`,
      measured: topShare(exact, size),
      bound: size * floor + 1 - reward,
      trivialBound: 1,
    },
  ];
  return { exact, cells: cellsFor(size / 2, size), drafts };
}

function maze({ size }: Settings): Example {
  const exact = optimally(exampleGrid("maze", { size }));
  const open = optimally(exampleGrid("maze without walls", { size }));
  const result = "Example 4, maze";
  const quantity = `h of the best n = ${size} states, against 2n/S`;
  const drafts = [
    { result, quantity, measured: topShare(exact, size), bound: 2 / size },
    vanishes(result, "MSE without the walls, X = √S log₂S", open, cellsFor(size, size), "mse"),
  ];
  return { exact, cells: cellsFor(size / 2, size), drafts };
}

function uniformPrior({ size, seed }: Settings): Example {
  const delta = 1e-3 / size ** 3;
  const mdp = garnet({ states: size ** 2, zeta: size ** 2, delta, seed });
  const exact = evaluate(mdp, randomPolicy(mdp, { epsilon: delta, seed }), { gamma });
  const { states, drafts } = cycleSetDrafts(exact, "Example 5, uniform prior", 1.5, 1e-3);
  return { exact, cells: cellsFor(states.length, size), drafts };
}

const EXAMPLES: Record<ExampleName, (settings: Settings) => Example> = {
  "walled room": walledRoom,
  "random policy": randomPolicyExample,
  "random restart": randomRestart,
  "maze": maze,
  "uniform prior": uniformPrior,
};

/**
 * Measures the claims of one of the paper's examples on a grid of up to 127 × 127, with γ = 0.9 and one base cell.
 * In a notebook it draws ψ and PASA's cells.
 *
 * @example
 * ```ts
 * import { checkExample } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(checkExample("maze", { size: 7 }).smallestSet, 30);
 * ```
 */
export function checkExample(name: ExampleName, options?: ExampleGridOptions): ExampleCheck {
  const failure = "Cannot check the example";
  check.parseValue(check.oneOf(Object.keys(EXAMPLES)), "the name", name, failure);
  const entries = {
    size: v.optional(check.wholeNumber(3, 127), 31),
    room: v.optional(check.wholeNumber(2)),
    seed: v.optional(check.seed, 1),
  };
  const settings = check.parseOptions(entries, options, failure);
  const { exact, cells, drafts } = EXAMPLES[name](settings);
  const partition = limitOf(exact, cells);
  return makeCheck("example-check", drafts, {
    exact,
    partition,
    smallestSet: dominantSets(exact.stationary)[0].length,
    measured: rivalScores(exact, partition, 20),
  });
}
