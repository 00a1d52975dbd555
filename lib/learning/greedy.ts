/** What a learner does when it stops exploring: its greedy policy, and the return of its greedy episodes. */
import { isMdp, type Mdp } from "../mdp/mdp.ts";
import type { Problem } from "../mdp/problem.ts";
import type { Observation, Simulator } from "../mdp/simulator.ts";
import { wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { randomStream, type Seed } from "../support/random.ts";
import { type Estimate, meanEstimate } from "../support/statistics.ts";
import type { Run } from "./run.ts";
import { SimulatorWorld, type World, worldOf } from "./world.ts";

export const GREEDY_FAILURE = "Cannot play greedy episodes";

/** Options of {@link greedyReturn}. */
export interface GreedyOptions {
  /** Default 100. */
  episodes?: number;
  /** An episode that has not ended by then is cut off. Default 1,000 for a model, and 10,000 for a simulator. */
  maxSteps?: number;
  /** Seeds the episodes. Default 1. */
  seed?: Seed;
  /** Where to play. Default: the learner's own problem, which for a simulator needs `save` and `restore`. */
  problem?: Mdp | Simulator;
}

/** The mean undiscounted return of some episodes, with Student's 95% interval. */
export interface GreedyReturn extends Estimate {
  /** By episode: the sum of its rewards. */
  readonly returns: readonly number[];
  /** How many episodes were cut off at `maxSteps`. Their rewards up to there count. */
  readonly unfinished: number;
  /** The observations of the first episode. It lacks the end of a model's episode, which is no state. */
  readonly path: readonly Observation[];
}

export const episodeEntries = {
  episodes: v.optional(check.wholeNumber(1, 1e6), 100),
  maxSteps: v.optional(check.wholeNumber(1)),
};
const entries = { ...episodeEntries, seed: v.optional(check.seed, 1), problem: v.optional(v.custom<Problem>(Boolean)) };

/** The first of the best available actions. The value of action a is at `offset` + a. */
export function greedyAction(values: ArrayLike<number>, available: readonly number[], offset = 0): number {
  return available.reduce((best, action) => values[offset + action] > values[offset + best] ? action : best);
}

function play(run: Run, world: World, episodes: number, maxSteps: number, seed: Seed): GreedyReturn {
  const random = randomStream(seed, "greedy");
  const returns = [];
  const path: Observation[] = [];
  let unfinished = 0;
  for (let episode = 0; episode < episodes; episode++) {
    let state = world.reset(random);
    let total = 0;
    let isOver = false;
    for (let step = 0; step < maxSteps && !isOver; step++) {
      const observation = world.observationOf(state);
      if (episode === 0) path.push(observation);
      const values = run.valuesAt(run.world.stateOf(observation), observation);
      world.step(state, greedyAction(values, world.actionsIn(state)), random);
      state = world.next;
      total += world.reward;
      isOver = world.terminated || world.truncated;
    }
    if (episode === 0 && state >= 0) path.push(world.observationOf(state));
    if (!isOver) unfinished++;
    returns.push(total);
  }
  return { ...meanEstimate(returns), returns, unfinished, path };
}

/** Lends the learner's simulator to `work`, and puts it back in the middle of its episode. */
function borrowing<T>(world: SimulatorWorld, work: () => T): T {
  const { simulator } = world;
  if (!simulator.save || !simulator.restore) {
    throw wrongShape(
      `${GREEDY_FAILURE}: the learner is in the middle of an episode, and its simulator has no methods save and ` +
        "restore; pass a new simulator as { problem }",
    );
  }
  // The simulator may reuse the array of its latest observation.
  world.latest = world.observationOf();
  const saved = structuredClone(simulator.save());
  try {
    return work();
  } finally {
    simulator.restore(saved);
  }
}

export function playGreedily(run: Run, options?: GreedyOptions): GreedyReturn {
  const own = run.world;
  const { episodes, maxSteps, seed, problem = own.problem } = check.parseOptions(entries, options, GREEDY_FAILURE);
  const world = worldOf(problem, GREEDY_FAILURE);
  if (world.actions !== own.actions) {
    throw wrongValue(`${GREEDY_FAILURE}: the problem has ${world.actions} actions, expected ${own.actions}`);
  }
  const work = (): GreedyReturn => play(run, world, episodes, maxSteps ?? (isMdp(problem) ? 1000 : 10_000), seed);
  return own instanceof SimulatorWorld && problem === own.problem ? borrowing(own, work) : work();
}
