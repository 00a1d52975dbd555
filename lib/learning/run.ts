/** One run: ties a loop to its schedules and to the period of its cells or features. */
import type { Observation } from "../mdp/simulator.ts";
import { wrongValue } from "../support/errors.ts";
import { blame, Misconduct, withoutMathRandom } from "../support/user-code.ts";
import { AGENTS } from "./agents/table.ts";
import { type Knowledge, LEARNING_FAILURE, type Loop, type LoopState, type Rates } from "./loop.ts";
import { type PolicyTables, policyTables } from "./sampling.ts";
import { nextChange, valueAt } from "./schedule.ts";
import type { LearnerSettings } from "./settings.ts";
import type { World } from "./world.ts";

/** So many weights can be checked in about the time that the shortest call of `run` takes. */
const WEIGHTS_PER_STEP = 256;

/** All that changes during a run. */
export interface Snapshot {
  readonly steps: number;
  readonly loop: LoopState;
  readonly knowledge: Knowledge;
}

export class Run {
  steps: number;
  readonly loop: Loop;
  readonly #policy?: PolicyTables;
  /** Set when a step failed halfway, after which the run can no longer be repeated. */
  #fault?: unknown;
  /** The step at which the weights were last found sound. */
  #checkedAt = -Infinity;

  constructor(readonly world: World, readonly settings: LearnerSettings, readable: boolean, saved?: Snapshot) {
    this.steps = saved?.steps ?? 0;
    this.#policy = settings.policy && policyTables(settings.policy);
    const setup = { world, settings, policy: this.#policy };
    this.loop = this.#guarded(() => AGENTS[settings.agent].start(setup, { rates: this.#rates(), readable, saved }));
  }

  #guarded<T>(work: () => T): T {
    if (!AGENTS[this.settings.agent].runsUserCode) return work();
    try {
      return withoutMathRandom(work);
    } catch (error) {
      // The agent's own code has been blamed by now.
      throw error instanceof Misconduct ? blame(LEARNING_FAILURE, "the simulator", error) : error;
    }
  }

  #rates(): Rates {
    const { stepSize, epsilon } = this.settings;
    return {
      stepSize: valueAt(stepSize, this.steps),
      exploration: this.#policy ? 1 - this.#policy.usualChance : valueAt(epsilon, this.steps),
    };
  }

  /** Goes on to step `end`, or to the next point at which something is due. */
  advanceTowards(end: number): void {
    if (this.#fault) throw this.#fault;
    try {
      this.#guarded(() => this.#advance(end));
    } catch (error) {
      this.#fault = error;
      throw error;
    }
  }

  #advance(end: number): void {
    const { loop, settings, steps } = this;
    const { period } = loop.estimate;
    const adaptation = steps - steps % period + period;
    const retuning = Math.min(nextChange(settings.stepSize, steps), nextChange(settings.epsilon, steps));
    const stop = Math.min(end, adaptation, retuning, steps + loop.stride);
    loop.advance(stop - steps);
    this.steps = stop;
    if (stop === retuning) loop.setRates(this.#rates());
    if (stop === adaptation) loop.estimate.adapt();
  }

  /** Throws if the run has diverged. */
  requireSound(): void {
    const overflow = Number.isFinite(this.loop.totalReward)
      ? undefined
      : "the total reward diverged; scale rewards down";
    const fault = this.#guarded(() => this.loop.estimate.fault(this.steps)) ?? overflow;
    if (fault) throw wrongValue(`${LEARNING_FAILURE}: ${fault}`);
    this.#checkedAt = this.steps;
  }

  /** The same, but it reads the weights only if the steps since it last did have cost more than that. */
  requireSoundIfDue(): void {
    const isDue = WEIGHTS_PER_STEP * (this.steps - this.#checkedAt) >= (this.settings.cells ?? 0) * this.world.actions;
    if (isDue || !Number.isFinite(this.loop.totalReward)) this.requireSound();
  }

  valuesAt(state: number, observation: Observation): number[] {
    const values = this.#guarded(() => this.loop.estimate.valuesAt(state, observation));
    if (!values.every(Number.isFinite)) this.requireSound();
    return values;
  }

  snapshot(): Snapshot {
    if (this.#fault) throw this.#fault;
    this.requireSound();
    return { steps: this.steps, loop: this.loop.snapshot(), knowledge: this.loop.estimate.save() };
  }
}
