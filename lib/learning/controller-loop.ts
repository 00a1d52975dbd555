/** Runs a user's controller, and checks what it gives. */
import type { Observation } from "../mdp/simulator.ts";
import { describe, wrongValue } from "../support/errors.ts";
import { isList } from "../support/options.ts";
import { type Random, randomStream, resumeStream } from "../support/random.ts";
import { blame, callUser, Misconduct, requireSynchronous } from "../support/user-code.ts";
import { Chooser } from "./chooser.ts";
import type { Controller } from "./controller.ts";
import {
  type Knowledge,
  LEARNING_FAILURE,
  type Loop,
  type LoopSetup,
  type LoopState,
  type Start,
  type ValueFunction,
} from "./loop.ts";
import { OwnState } from "./own-state.ts";

/** No discount or episode makes a value this many times the largest reward. */
const ABSURD = 1e15;

export class ControllerLoop implements Loop, ValueFunction {
  /** Few, since a user's code may be slow and a run can only be stopped between batches. */
  readonly stride = 64;
  readonly period = Infinity;
  readonly estimate = this;
  totalReward = 0;
  episodes = 0;
  #state = 0;
  #observation: Observation = 0;
  #action = 0;
  #largestReward = 0;
  readonly #controller: Controller;
  readonly #random: Random;
  readonly #own: OwnState;
  /** Follows a fixed policy with the same draws as every other agent, so all see one trajectory. */
  readonly #follower?: Chooser;

  constructor(private readonly setup: LoopSetup<{ readonly controller: Controller }>, { rates, saved }: Start) {
    const { world, settings, policy } = setup;
    this.#controller = settings.controller;
    this.#own = new OwnState(settings.controller, "controller", settings.seed);
    this.#random = saved ? resumeStream(saved.loop.random) : randomStream(settings.seed, "learner");
    if (policy) this.#follower = new Chooser(setup, new Float64Array(world.actions), this.#random, rates.exploration);
    if (saved) this.#resume(saved.loop, saved.knowledge);
    else {
      this.#follower?.redrawWait();
      this.#arriveAt(world.reset(this.#random));
    }
  }

  #resume(at: LoopState, { own }: Knowledge): void {
    this.totalReward = at.totalReward;
    this.episodes = at.episodes;
    this.#state = at.state;
    this.#observation = this.setup.world.observationOf(at.state);
    this.#action = at.action;
    if (this.#follower) this.#follower.wait = at.wait;
    this.#own.restore(own, () => this.#currentValues());
  }

  advance(steps: number): void {
    for (let t = 0; t < steps; t++) this.#step();
  }

  #step(): void {
    const { world } = this.setup;
    const observation = this.#observation;
    const action = this.#action;
    world.step(this.#state, action, this.#random);
    const { reward, terminated, truncated } = world;
    if (!terminated) this.#arriveAt(world.next);
    else if (world.next >= 0) this.#observation = world.observationOf(world.next);
    const step = {
      observation,
      action,
      reward,
      next: this.#observation,
      nextAction: this.#action,
      terminated,
      truncated,
      nextAvailable: terminated ? [] : [...world.actionsIn(this.#state)],
    };
    try {
      requireSynchronous(this.#controller.learn(step, this.#own.random));
    } catch (error) {
      throw blame(LEARNING_FAILURE, "the controller's learn", error);
    }
    this.totalReward += reward;
    this.#largestReward = Math.max(this.#largestReward, Math.abs(reward));
    if (!terminated && !truncated) return;
    this.episodes++;
    this.#arriveAt(world.reset(this.#random));
  }

  #arriveAt(state: number): void {
    this.#state = state;
    this.#observation = this.setup.world.observationOf(state);
    this.#action = this.#follower ? this.#follower.choose(state) : this.#act();
  }

  #act(): number {
    const available = this.setup.world.actionsIn(this.#state);
    try {
      const action = requireSynchronous(this.#controller.act(this.#observation, this.#random, [...available]));
      if (available.includes(action)) return action;
      throw new Misconduct(`returns ${describe(action)}, expected one of the available actions ${describe(available)}`);
    } catch (error) {
      throw blame(LEARNING_FAILURE, `the controller's act(${describe(this.#observation)})`, error);
    }
  }

  setRates(): void {}

  adapt(): void {}

  valuesAt(state: number, observation: Observation): number[] {
    const { world } = this.setup;
    return callUser("Cannot read the estimate", `the controller's values(${describe(observation)})`, () => {
      const given = requireSynchronous(this.#controller.values(observation));
      const available = world.actionsIn(state);
      if (!isList(given) || given.length !== world.actions) {
        throw new Misconduct(
          `returns ${describe(given)}, expected an array with a value for each of ${world.actions} actions`,
        );
      }
      if (available.every((action) => Number.isFinite(given[action]))) return Array.from(given);
      throw new Misconduct(`returns ${describe(given)}, expected finite numbers; its weights may have diverged`);
    });
  }

  weights(): Float64Array {
    throw wrongValue("Cannot read the weights: a controller keeps its own; use q or values(observation)");
  }

  /** Those of the available actions. */
  #currentValues(): number[] {
    const values = this.valuesAt(this.#state, this.#observation);
    return this.setup.world.actionsIn(this.#state).map((action) => values[action]);
  }

  /** A controller whose weights have diverged may go on acting, so its values are tried. */
  fault(steps: number): string | undefined {
    const values = this.#currentValues();
    // After a restore no reward has been seen yet.
    if (this.#largestReward === 0 || values.every((value) => Math.abs(value) < ABSURD * (1 + this.#largestReward))) {
      return undefined;
    }
    return `the controller diverged within ${steps} steps: its values(${describe(this.#observation)}) are ${
      describe(values)
    }`;
  }

  save(): Knowledge {
    return { weights: new Float64Array(), traces: [], adapter: {}, own: this.#own.save(true, this.#currentValues()) };
  }

  snapshot(): LoopState {
    const { totalReward, episodes } = this;
    const wait = this.#follower?.wait ?? 0;
    return {
      state: this.#state,
      action: this.#action,
      chance: 1,
      wait,
      random: this.#random.state(),
      totalReward,
      episodes,
    };
  }
}
