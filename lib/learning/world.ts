/** One face for models and simulators: states are numbers, and a step leaves its result in fields. */
import { atomicCells } from "../aggregation/cells/atomic-cells.ts";
import { MAX_POSITIONS } from "../aggregation/cells/layout.ts";
import { END, isAvailable, isMdp, type Mdp, SCATTER } from "../mdp/mdp.ts";
import type { Problem } from "../mdp/problem.ts";
import type { Observation, Simulator } from "../mdp/simulator.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import type { Random } from "../support/random.ts";
import { type OutcomeTables, outcomeTables, pick } from "./sampling.ts";

export interface World {
  readonly problem: Problem;
  readonly states: number;
  readonly actions: number;
  next: number;
  reward: number;
  terminated: boolean;
  truncated: boolean;
  /** The actions that a state offers. */
  actionsIn(state: number): readonly number[];
  /** The state of an observation. */
  stateOf(observation: Observation): number;
  /** The observation of the state that the latest `reset` or `step` led to. The caller may keep it. */
  observationOf(state: number): Observation;
  reset(random: Random): number;
  step(state: number, action: number, random: Random): void;
}

function requireState(observation: Observation, states: number): number {
  if (Number.isInteger(observation) && +observation >= 0 && +observation < states) return +observation;
  throw wrongValue(`Cannot place the observation ${describe(observation)}: expected a state from 0 to ${states - 1}`);
}

const upTo = (count: number): readonly number[] => Array.from({ length: count }, (_, i) => i);

export class MdpWorld implements World {
  readonly states: number;
  readonly actions: number;
  /** Whether some state lacks some action. */
  readonly restricted: boolean;
  readonly tables: OutcomeTables;
  next = 0;
  reward = 0;
  terminated = false;
  truncated = false;
  readonly #everyAction: readonly number[];
  /** By state, once visited. States that offer the same actions share one of `#lists`. */
  #offered?: (readonly number[])[];
  readonly #lists = new Map<string, readonly number[]>();

  constructor(readonly mdp: Mdp) {
    this.#everyAction = upTo(mdp.actions);
    this.states = mdp.states;
    this.actions = mdp.actions;
    this.tables = outcomeTables(mdp);
    let pair = 0;
    while (pair < mdp.reward.length && isAvailable(mdp, pair)) pair++;
    this.restricted = pair < mdp.reward.length;
  }

  get problem(): Mdp {
    return this.mdp;
  }

  actionsIn(state: number): readonly number[] {
    if (!this.restricted) return this.#everyAction;
    this.#offered ??= new Array(this.states);
    this.#offered[state] ??= this.#listActions(state);
    return this.#offered[state];
  }

  #listActions(state: number): readonly number[] {
    const list = this.#everyAction.filter((action) => isAvailable(this.mdp, state * this.actions + action));
    const key = list.join();
    if (!this.#lists.has(key)) this.#lists.set(key, list);
    return this.#lists.get(key)!;
  }

  observationOf(state: number): number {
    return state;
  }

  stateOf(observation: Observation): number {
    return requireState(observation, this.states);
  }

  reset(random: Random): number {
    return pick(this.tables.initial, 0, this.states, random.next());
  }

  step(state: number, action: number, random: Random): void {
    const { mdp, tables } = this;
    const pair = state * this.actions + action;
    const first = mdp.offsets[pair];
    const end = mdp.offsets[pair + 1];
    const outcome = end - first > 1 ? pick(tables.outcomes, first, end, random.next()) : first;
    this.reward = mdp.outcomeReward ? mdp.outcomeReward[outcome] : mdp.reward[pair];
    // Noise of ±σ has the stated variance and keeps rewards bounded, as the paper's theorems assume.
    const variance = mdp.rewardVariance ? mdp.rewardVariance[pair] : 0;
    if (variance > 0) this.reward += random.next() < 0.5 ? -Math.sqrt(variance) : Math.sqrt(variance);
    const target = mdp.next[outcome];
    this.terminated = target === END;
    this.next = target === SCATTER ? pick(tables.scatter, 0, this.states, random.next()) : target;
  }
}

export class SimulatorWorld implements World {
  readonly states: number;
  readonly actions: number;
  readonly stateOf: (observation: Observation) => number;
  next = 0;
  reward = 0;
  terminated = false;
  truncated = false;
  /** The latest observation. The simulator may reuse its array. */
  latest: Observation = 0;
  readonly #everyAction: readonly number[];

  constructor(readonly simulator: Simulator, failure: string) {
    const { space, actions } = simulator;
    this.actions = check.parseValue(check.wholeNumber(1, 2 ** 16), "actions", actions, failure);
    this.#everyAction = upTo(actions);
    if ("states" in space) {
      this.states = check.parseValue(check.wholeNumber(1, MAX_POSITIONS), "space.states", space.states, failure);
      this.stateOf = (observation) => requireState(observation, this.states);
    } else {
      const { count, indexOf } = atomicCells(space);
      this.states = count;
      this.stateOf = indexOf as (observation: Observation) => number;
    }
  }

  get problem(): Simulator {
    return this.simulator;
  }

  actionsIn(): readonly number[] {
    return this.#everyAction;
  }

  observationOf(): Observation {
    const { latest } = this;
    if (typeof latest === "number") return latest;
    const copy = [];
    for (let axis = 0; axis < latest.length; axis++) copy.push(latest[axis]);
    return copy;
  }

  reset(random: Random): number {
    this.latest = this.simulator.reset(random);
    return this.stateOf(this.latest);
  }

  step(_state: number, action: number, random: Random): void {
    const result = this.simulator.step(action, random);
    const flagsSound = typeof result?.terminated === "boolean" && typeof result.truncated === "boolean";
    if (!flagsSound || !Number.isFinite(result.reward)) {
      throw wrongShape(
        `Cannot go on learning: the simulator's step gave ${describe(result)}, ` +
          "expected an observation, a finite reward, and terminated and truncated as true or false",
      );
    }
    this.reward = result.reward;
    this.terminated = result.terminated;
    this.truncated = result.truncated;
    this.latest = result.observation;
    this.next = this.stateOf(this.latest);
  }
}

/** The numbers of states and actions, without the work of preparing a model to be run. */
export function sizesOf(problem: Problem, failure: string): { states: number; actions: number } {
  return isMdp(problem) ? problem : worldOf(problem, failure);
}

export function worldOf(problem: Problem, failure: string): World {
  if (isMdp(problem)) return new MdpWorld(problem);
  if (typeof problem?.step === "function" && typeof problem.reset === "function" && problem.space instanceof Object) {
    return new SimulatorWorld(problem, failure);
  }
  throw wrongShape(
    `${failure}: the problem is ${
      describe(problem)
    }, expected an MDP or a simulator with actions, space, reset and step`,
  );
}
