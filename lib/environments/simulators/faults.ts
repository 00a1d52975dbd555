/** What can be wrong with one thing that a simulator has or returns. Each function lists the faults in words. */
import type { Space } from "../../mdp/simulator.ts";
import { describe } from "../../support/errors.ts";
import { isList } from "../../support/options.ts";

type Loose = Record<string, unknown>;

const MOST_BITS = 52;
const MOST_ACTIONS = 2 ** 16;

function isCount(value: unknown, most: number): value is number {
  return Number.isInteger(value) && (value as number) >= 1 && (value as number) <= most;
}

function isPoint(value: unknown): value is ArrayLike<number> {
  return isList(value) && value.length > 0 && Array.from(value).every(Number.isFinite);
}

function unless(sound: boolean, name: string, value: unknown, wanted: string): string[] {
  return sound ? [] : [`${name} is ${describe(value)}, expected ${wanted}`];
}

function spaceFaults(space: unknown): string[] {
  if (typeof space !== "object" || space === null || !("states" in space || "low" in space)) {
    return unless(false, "space", space, "{ states } or { low, high, bits }");
  }
  const { states, low, high, bits } = space as Loose;
  if ("states" in space) {
    return unless(isCount(states, 2 ** MOST_BITS), "space.states", states, "a whole number from 1 to 2^52");
  }
  if (!isPoint(low)) return unless(false, "space.low", low, "finite numbers; give an unbounded axis its usual range");
  const above = isPoint(high) && high.length === low.length && Array.from(high).every((bound, i) => bound > low[i]);
  const most = Math.floor(MOST_BITS / low.length);
  return [
    ...unless(above, "space.high", high, `${low.length} finite numbers, each above its low`),
    ...unless(isCount(bits, most), "space.bits", bits, `a whole number from 1 to ${most}`),
  ];
}

export function shapeFaults(simulator: unknown): string[] {
  if (typeof simulator === "function") return ["it is a function, expected the simulator that the function returns"];
  if (typeof simulator !== "object" || simulator === null) return unless(false, "it", simulator, "an object");
  const given = simulator as Loose;
  const saves = given.save !== undefined || given.restore !== undefined;
  return [
    ...unless(
      isCount(given.actions, MOST_ACTIONS),
      "actions",
      given.actions,
      `their number, from 1 to ${MOST_ACTIONS}`,
    ),
    ...spaceFaults(given.space),
    ...["reset", "step", ...saves ? ["save", "restore"] : []]
      .flatMap((name) => unless(typeof given[name] === "function", name, given[name], "a function")),
  ];
}

function observationFaults(observation: unknown, space: Space, name: string): string[] {
  if ("states" in space) {
    const sound = typeof observation === "number" && isCount(observation + 1, space.states);
    return unless(sound, name, observation, `a whole number from 0 to ${space.states - 1}`);
  }
  const axes = space.low.length;
  return unless(
    isPoint(observation) && observation.length === axes,
    name,
    observation,
    `an array of ${axes} finite numbers`,
  );
}

export function resetFaults(result: unknown, space: Space): string[] {
  if (result instanceof Promise) return ["reset returns a promise, expected it not to be async"];
  if (Array.isArray(result) && result.length === 2 && typeof result[1] === "object") {
    return ["reset returns [observation, info], expected the observation alone"];
  }
  return observationFaults(result, space, "reset's observation");
}

export function stepFaults(result: unknown, space: Space): string[] {
  if (result instanceof Promise) return ["step returns a promise, expected it not to be async"];
  if (typeof result !== "object" || result === null || isList(result)) {
    return unless(false, "step's result", result, "{ observation, reward, terminated, truncated }");
  }
  const given = result as Loose;
  const ends = "done" in given && !("terminated" in given)
    ? ["step returns done, expected terminated (the task is over) and truncated (the episode was cut short)"]
    : ["terminated", "truncated"]
      .flatMap((name) => unless(typeof given[name] === "boolean", `step's ${name}`, given[name], "true or false"));
  return [
    ...observationFaults(given.observation, space, "step's observation"),
    ...unless(Number.isFinite(given.reward), "step's reward", given.reward, "a finite number"),
    ...ends,
  ];
}
