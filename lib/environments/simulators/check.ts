/** Plays a custom simulator with random actions and names what it gets wrong. */
import type { Observation, Simulator } from "../../mdp/simulator.ts";
import { Faults, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Random, randomStream, resumeStream, type Seed } from "../../support/random.ts";
import { showable } from "../../support/showable.ts";
import { resetFaults, shapeFaults, stepFaults } from "./faults.ts";

/** What {@link checkSimulator} saw of a sound simulator. */
export interface SimulatorCheck {
  /** The steps played. */
  readonly steps: number;
  /** The episodes that terminated. */
  readonly terminated: number;
  /** The episodes that were only truncated. */
  readonly truncated: number;
  /** What is allowed but often a mistake. */
  readonly warnings: readonly string[];
}

/** One step as it happened, copied, since a simulator may reuse its arrays. */
interface Played {
  readonly observation: number[];
  readonly reward: number;
  readonly terminated: boolean;
  readonly truncated: boolean;
}

const FAILURE = "The simulator is not sound";
/** So many episodes that terminate at the same step, with none later, look like a time limit. */
const TELLING_EPISODES = 5;

const entries = { steps: v.optional(check.wholeNumber(2, 1e6), 10_000), seed: v.optional(check.seed, 1) };

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

function refuse(found: readonly string[], where: string = ""): void {
  if (found.length === 0) return;
  const faults = new Faults();
  for (const fault of found) faults.add(fault);
  faults.throwIfAny(FAILURE + where);
}

function called<T>(name: string, where: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw Object.assign(wrongValue(`${FAILURE}${where}: ${name} throws ${cause}`), { cause });
  }
}

const copied = (observation: Observation): number[] =>
  typeof observation === "number" ? [observation] : Array.from(observation);

function reset(simulator: Simulator, random: Random): number[] {
  const observation = called("reset", "", () => simulator.reset(random));
  refuse(resetFaults(observation, simulator.space));
  return copied(observation);
}

/** Goes on from where the simulator is, starting a new episode after each that ends. */
function play(simulator: Simulator, steps: number, random: Random): Played[] {
  return Array.from({ length: steps }, (_, index) => {
    const action = random.below(simulator.actions);
    const where = ` at step ${index + 1}, action ${action}`;
    const result = called("step", where, () => simulator.step(action, random));
    refuse(stepFaults(result, simulator.space), where);
    const { reward, terminated, truncated } = result;
    const observation = copied(result.observation);
    if (terminated || truncated) reset(simulator, random);
    return { observation, reward, terminated, truncated };
  });
}

function savingFaults(simulator: Simulator, steps: number, random: Random): string[] {
  const saved = called("save", "", () => simulator.save!());
  const text = called("JSON.stringify of what save returns", "", () => JSON.stringify(saved));
  if (text === undefined) return ["save returns nothing, expected JSON data"];
  const position = random.state();
  const before = play(simulator, steps, random);
  // Moves off the saved state even if the play came back to it, so that a restore that does nothing shows.
  play(simulator, 1 + random.below(steps), random);
  called("restore", "", () => simulator.restore!(JSON.parse(text)));
  if (isSame(play(simulator, steps, resumeStream(position)), before)) return [];
  return ["after restore it goes on differently, so save leaves out some state or returns what JSON cannot hold"];
}

function timeLimitWarnings(played: readonly Played[]): string[] {
  const ends = played.flatMap(({ terminated, truncated }, index) => terminated || truncated ? [index] : []);
  const lengths = ends.map((end, i) => end - (ends[i - 1] ?? -1));
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  const atLongest = ends.filter((_, i) => lengths[i] === longest).map((end) => played[end]);
  if (longest === 1 || atLongest.length < TELLING_EPISODES || !atLongest.every(({ terminated }) => terminated)) {
    return [];
  }
  return [
    `${atLongest.length} episodes terminate at step ${longest} and none later. If that is a time limit, ` +
    "set truncated and not terminated, or the learner takes those states to be worth nothing",
  ];
}

function boxWarnings(played: readonly Played[], { space }: Simulator): string[] {
  if ("states" in space) return [];
  const seen = played.filter(({ terminated }) => !terminated);
  return Array.from(space.low).flatMap((low, axis) => {
    const high = space.high[axis];
    const outside = seen.filter(({ observation }) => observation[axis] < low || observation[axis] > high).length;
    if (outside === 0) return [];
    return `In ${outside} of ${seen.length} steps the observation is outside ${low} to ${high} on axis ${axis}, ` +
      "and counts as the nearest point inside";
  });
}

/**
 * Plays `steps` random steps (10,000 by default) and throws an error that names what the simulator gets wrong: its
 * shape, its results, randomness from elsewhere than the given stream, or state that `reset` or `save` misses.
 *
 * @example
 * ```ts
 * import { checkSimulator, mountainCar } from "@pasa/pasa";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(checkSimulator(mountainCar()).warnings, []);
 * const step = () => ({ observation: 2, reward: 0, terminated: false, truncated: false });
 * const broken = { actions: 1, space: { states: 2 }, reset: () => 0, step };
 * assertThrows(() => checkSimulator(broken), RangeError, "observation is 2, expected a whole number from 0 to 1");
 * ```
 */
export function checkSimulator(simulator: Simulator, options?: { steps?: number; seed?: Seed }): SimulatorCheck {
  const { steps, seed } = check.parseOptions(entries, options, "Cannot check the simulator");
  refuse(shapeFaults(simulator));
  const [first, second] = [0, 1].map(() => {
    const random = randomStream(seed, "check");
    return { start: reset(simulator, random), played: play(simulator, steps, random) };
  });
  if (!isSame(first, second)) {
    refuse([
      "two runs from one seed differ, so it draws from something other than the given stream (Math.random, " +
      "the clock) or reset leaves some state as it was",
    ]);
  }
  if (simulator.save) refuse(savingFaults(simulator, steps, randomStream(seed, "check saving")));
  const { played } = first;
  return showable({
    steps,
    terminated: played.filter(({ terminated }) => terminated).length,
    truncated: played.filter(({ terminated, truncated }) => truncated && !terminated).length,
    warnings: [...timeLimitWarnings(played), ...boxWarnings(played, simulator)],
  }, "simulator-check");
}
