/** One run: ties a loop to its adapter and its schedules. */
import type { SavedAdapter } from "../aggregation/adapter.ts";
import { positionsFor } from "../aggregation/cells/order.ts";
import { wrongValue } from "../support/errors.ts";
import { randomStream } from "../support/random.ts";
import { adapterFor } from "./agents.ts";
import { KernelLoop } from "./kernel/kernel-loop.ts";
import { planMemory } from "./kernel/memory.ts";
import type { Loop, LoopSetup, LoopState, Rates } from "./loop.ts";
import { firstState, ReadableLoop } from "./readable-loop.ts";
import { policyTables } from "./sampling.ts";
import { nextChange, valueAt } from "./schedule.ts";
import { FAILURE, type LearnerSettings } from "./settings.ts";
import { MdpWorld, type World } from "./world.ts";

/** All that changes during a run. */
export interface Progress {
  readonly steps: number;
  readonly loop: LoopState;
  readonly weights: Float64Array;
  readonly adapter: SavedAdapter;
}

function fastestLoop(setup: LoopSetup, weights: Float64Array, rates: Rates, at: LoopState): Loop {
  const { world, settings } = setup;
  if (world instanceof MdpWorld && settings.rule === "sarsa" && settings.lambda === 0) {
    const plan = planMemory({ ...setup, world });
    if (plan) return new KernelLoop({ ...setup, world }, plan, weights, rates, at);
  }
  return new ReadableLoop(setup, weights, rates, at);
}

export class Run {
  steps: number;
  readonly setup: LoopSetup;
  readonly loop: Loop;
  /** Set when a step failed halfway, after which the run can no longer be repeated. */
  #fault?: unknown;

  constructor(world: World, readonly settings: LearnerSettings, readable: boolean, saved?: Progress) {
    const adapter = adapterFor(settings, world, readable);
    if (saved) adapter.restore(saved.adapter);
    const setup = {
      world,
      settings,
      adapter,
      positionOf: positionsFor(world.states, settings.order, settings.orderSeed, FAILURE),
      policy: settings.policy && policyTables(settings.policy),
    };
    this.setup = setup;
    this.steps = saved?.steps ?? 0;
    const rates = this.#rates();
    const weights = saved?.weights ?? new Float64Array(settings.cells * world.actions).fill(settings.initialWeight);
    const at = saved?.loop ?? firstState(setup, weights, rates, randomStream(settings.seed, "learner"));
    this.loop = readable ? new ReadableLoop(setup, weights, rates, at) : fastestLoop(setup, weights, rates, at);
  }

  #rates(): Rates {
    const { stepSize, epsilon } = this.settings;
    const { policy } = this.setup;
    return {
      stepSize: valueAt(stepSize, this.steps),
      exploration: policy ? 1 - policy.usualChance : valueAt(epsilon, this.steps),
    };
  }

  /** Goes on to step `end`, or to the next point at which something is due. */
  advanceTowards(end: number): void {
    if (this.#fault) throw this.#fault;
    const { loop, settings, steps } = this;
    const { adapter } = this.setup;
    const regeneration = steps - steps % adapter.period + adapter.period;
    const retuning = Math.min(nextChange(settings.stepSize, steps), nextChange(settings.epsilon, steps));
    const stop = Math.min(end, regeneration, retuning, steps + loop.stride);
    try {
      adapter.observe(loop.advance(stop - steps));
    } catch (error) {
      this.#fault = error;
      throw error;
    }
    this.steps = stop;
    if (stop === retuning) loop.setRates(this.#rates());
    if (stop === regeneration) {
      const before = adapter.layout;
      if (adapter.regenerate()) loop.changeCells(before);
    }
  }

  /** A copy of θ, if all of it is finite. */
  weights(): Float64Array {
    const weights = this.loop.weights();
    let sum = this.loop.totalReward * 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * 0;
    if (sum === 0) return weights;
    throw wrongValue(
      `Cannot go on learning: the weights diverged within ${this.steps} steps; lower stepSize or lambda, ` +
        "or scale the rewards down",
    );
  }

  progress(): Progress {
    if (this.#fault) throw this.#fault;
    return {
      steps: this.steps,
      loop: this.loop.snapshot(),
      weights: this.weights(),
      adapter: this.setup.adapter.save(),
    };
  }
}
