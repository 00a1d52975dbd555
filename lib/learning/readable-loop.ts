/**
 * Temporal-difference learning, written to be read. It serves every rule, every world, and both cells and features.
 * Each step takes the action a in the state s, sees the reward r and the next state s′, chooses a′, and updates
 *
 *   θ ← θ + step · (r + γU − Q̂(s, a)) · ∇Q̂(s, a).
 *
 * The rule gives U, the approximator holds θ, and `step` is η, or η / π(a | s) if updates are weighted.
 */
import { type Random, randomStream, resumeStream } from "../support/random.ts";
import { Chooser } from "./chooser.ts";
import type { Loop, LoopSetup, LoopState, Rates, ValueFunction } from "./loop.ts";
import type { Rule } from "./rules/rule.ts";
import { RULES } from "./rules/table.ts";

/** An estimate that the loop can update. It keeps two states in view: s, and the one last looked at. */
export interface Approximator extends ValueFunction {
  /** The most steps between two calls of `endBatch`. */
  readonly stride: number;
  /** Q̂ by action in the state last looked at. */
  readonly values: Float64Array;
  lookAt(state: number): void;
  /** Moves Q̂(s, action) towards `reward` + γ·`ahead`. */
  update(action: number, step: number, reward: number, ahead: number): void;
  clearTraces(): void;
  /** Makes the state last looked at the new s. */
  moveOn(): void;
  endBatch?(): void;
}

/** The state of a run before its first step. All actions have the same value then. */
export function firstState(setup: LoopSetup, rates: Rates): LoopState {
  const random = randomStream(setup.settings.seed, "learner");
  const chooser = new Chooser(setup, new Float64Array(setup.world.actions), random, rates.exploration);
  chooser.redrawWait();
  const state = setup.world.reset(random);
  const action = chooser.choose(state);
  const { chance, wait } = chooser;
  return { state, action, chance, wait, random: random.state(), totalReward: 0, episodes: 0 };
}

export class ReadableLoop implements Loop {
  readonly stride: number;
  // A field that starts as a number is updated in place; any other is boxed anew at each step.
  totalReward = 0;
  episodes = 0;
  #state = 0;
  #stepSize = 0;
  readonly #random: Random;
  readonly #chooser: Chooser;
  readonly #rule: Rule;

  constructor(private readonly setup: LoopSetup, readonly estimate: Approximator, rates: Rates, at: LoopState) {
    this.stride = estimate.stride;
    this.totalReward = at.totalReward;
    this.episodes = at.episodes;
    this.#state = at.state;
    this.#stepSize = rates.stepSize;
    this.#rule = RULES[setup.settings.rule];
    this.#random = resumeStream(at.random);
    this.#chooser = new Chooser(setup, estimate.values, this.#random, rates.exploration);
    this.#chooser.chosen = at.action;
    this.#chooser.chance = at.chance;
    this.#chooser.wait = at.wait;
    estimate.lookAt(at.state);
    estimate.moveOn();
  }

  advance(steps: number): void {
    for (let t = 0; t < steps; t++) this.#step();
    this.estimate.endBatch?.();
  }

  #step(): void {
    const { world, settings } = this.setup;
    const { estimate } = this;
    const chooser = this.#chooser;
    const action = chooser.chosen;
    const step = settings.weighted ? this.#stepSize / chooser.chance : this.#stepSize;
    world.step(this.#state, action, this.#random);
    const ended = world.terminated || world.truncated;

    // A truncated task would have gone on, so its last state keeps its value.
    let ahead = 0;
    if (!world.terminated) {
      this.#arriveAt(world.next);
      ahead = this.#rule.valueAhead(chooser);
    }
    if (ended) this.#arriveAt(world.reset(this.#random));

    estimate.update(action, step, world.reward, ahead);
    if (settings.lambda > 0 && (ended || this.#rule.keepsTraces?.(chooser) === false)) estimate.clearTraces();
    estimate.moveOn();
    this.totalReward += world.reward;
    if (ended) this.episodes++;
  }

  #arriveAt(state: number): void {
    this.#state = state;
    this.estimate.lookAt(state);
    this.#chooser.choose(state);
  }

  setRates({ stepSize, exploration }: Rates): void {
    this.#stepSize = stepSize;
    this.#chooser.setExploration(exploration);
  }

  snapshot(): LoopState {
    const { totalReward, episodes } = this;
    const { chosen: action, chance, wait } = this.#chooser;
    return { state: this.#state, action, chance, wait, random: this.#random.state(), totalReward, episodes };
  }
}
