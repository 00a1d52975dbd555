/** One face for models and simulators: states are numbers, and a step leaves its result in fields. */
import { atomicCells } from "../aggregation/cells/atomic-cells.ts";
import { MAX_POSITIONS } from "../aggregation/cells/layout.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { END, isAvailable, isMdp, type Mdp, SCATTER } from "../mdp/mdp.ts";
import * as check from "../support/options.ts";
import type { Random } from "../support/random.ts";
import type { Observation, Simulator } from "../mdp/simulator.ts";
import { type OutcomeTables, outcomeTables, pick } from "./sampling.ts";

export interface World {
  readonly states: number;
  readonly actions: number;
  /** Whether some state lacks some action. */
  readonly restricted: boolean;
  next: number;
  reward: number;
  terminated: boolean;
  truncated: boolean;
  offers(state: number, action: number): boolean;
  /** The state of an observation. */
  stateOf(observation: Observation): number;
  reset(random: Random): number;
  step(state: number, action: number, random: Random): void;
}

function requireState(observation: Observation, states: number): number {
  if (Number.isInteger(observation) && +observation >= 0 && +observation < states) return +observation;
  throw wrongValue(`Cannot place the observation ${describe(observation)}: expected a state from 0 to ${states - 1}`);
}

export class MdpWorld implements World {
  readonly states: number;
  readonly actions: number;
  readonly restricted: boolean;
  readonly tables: OutcomeTables;
  next = 0;
  reward = 0;
  terminated = false;
  truncated = false;

  constructor(readonly mdp: Mdp) {
    this.states = mdp.states;
    this.actions = mdp.actions;
    this.tables = outcomeTables(mdp);
    let pair = 0;
    while (pair < mdp.reward.length && isAvailable(mdp, pair)) pair++;
    this.restricted = pair < mdp.reward.length;
  }

  offers(state: number, action: number): boolean {
    return !this.restricted || isAvailable(this.mdp, state * this.actions + action);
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
  readonly restricted = false;
  readonly stateOf: (observation: Observation) => number;
  next = 0;
  reward = 0;
  terminated = false;
  truncated = false;

  constructor(readonly simulator: Simulator, failure: string) {
    const { space, actions } = simulator;
    this.actions = check.parseValue(check.wholeNumber(1, 2 ** 16), "actions", actions, failure);
    if ("states" in space) {
      this.states = check.parseValue(check.wholeNumber(1, MAX_POSITIONS), "space.states", space.states, failure);
      this.stateOf = (observation) => requireState(observation, this.states);
    } else {
      const { count, indexOf } = atomicCells(space);
      this.states = count;
      this.stateOf = indexOf as (observation: Observation) => number;
    }
  }

  offers(): boolean {
    return true;
  }

  reset(random: Random): number {
    return this.stateOf(this.simulator.reset(random));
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
    this.next = this.stateOf(result.observation);
  }
}

export function worldOf(problem: Mdp | Simulator, failure: string): MdpWorld | SimulatorWorld {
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
