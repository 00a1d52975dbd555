/** The learner that users hold. */
import { cellAt, type Interval, intervalsOf, partitionOfLayout } from "../aggregation/cells/layout.ts";
import type { Partition } from "../aggregation/cells/partition.ts";
import { wrongValue } from "../support/errors.ts";
import { repeatInterruptibly } from "../support/interrupt.ts";
import { MAX_PAIRS, MAX_STATES, type Mdp } from "../mdp/mdp.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { showable } from "../support/showable.ts";
import type { Observation, Simulator } from "../mdp/simulator.ts";
import type { Agent, LearnerOptions } from "./options.ts";
import { Run } from "./run.ts";
import { RESTORE_FAILURE, restoreRun, type SavedLearner, saveRun } from "./saved.ts";
import { FAILURE, resolveLearnerOptions } from "./settings.ts";
import { MdpWorld, type SimulatorWorld, worldOf } from "./world.ts";

/** What happened in one stretch of steps. */
export interface Stretch {
  /** How many steps it had. */
  readonly steps: number;
  /** The mean reward of a step; 0 if there was none. */
  readonly reward: number;
  /** How many episodes ended in it. */
  readonly episodes: number;
}

/** A learner in the middle of one endless run. How the run is cut into stretches changes no bit of it. */
export interface Learner {
  /** What shapes its cells. */
  readonly agent: Agent;
  /** Its options, with the defaults filled in. */
  readonly options: LearnerOptions;
  /** S, or the number of atomic cells. */
  readonly states: number;
  /** A. */
  readonly actions: number;
  /** X. */
  readonly cells: number;
  /** The steps so far. */
  readonly steps: number;
  /** The sum of all rewards so far. */
  readonly totalReward: number;
  /** The episodes that have ended so far. */
  readonly episodes: number;
  /** A copy of θ, at index cell·A + a. */
  readonly weights: Float64Array;
  /** The estimate Q̂, at index s·A + a. */
  readonly q: Float64Array;
  /** Each state's cell. */
  readonly partition: Partition;
  /** A copy of ρ, if the agent is `"pasa"`. */
  readonly splits: Int32Array | undefined;
  /** The cells as runs of positions in the state order; for state spaces of any size. */
  intervals(): Interval[];
  /** Q̂ for each action at one observation. */
  values(observation: Observation): number[];
  /** Takes more steps and blocks until they are done. */
  run(steps: number): Stretch;
  /** Takes more steps. Stop, Ctrl-C or `signal` rejects the promise and leaves the learner ready to go on. */
  train(steps: number, options?: { signal?: AbortSignal }): Promise<Stretch>;
  /** All that {@link restoreLearner} needs to go on from here, as JSON data. */
  save(): SavedLearner;
}

class RunningLearner implements Learner {
  readonly agent: Agent;
  readonly states: number;
  readonly actions: number;
  readonly cells: number;
  readonly #run: Run;
  readonly #world: MdpWorld | SimulatorWorld;

  constructor(run: Run, world: MdpWorld | SimulatorWorld) {
    ({ agent: this.agent, cells: this.cells } = run.settings);
    ({ states: this.states, actions: this.actions } = world);
    this.#run = run;
    this.#world = world;
    showable(this, "learner");
  }

  get options(): LearnerOptions {
    return { ...this.#run.settings };
  }

  get steps(): number {
    return this.#run.steps;
  }

  get totalReward(): number {
    return this.#run.loop.totalReward;
  }

  get episodes(): number {
    return this.#run.loop.episodes;
  }

  get weights(): Float64Array {
    return this.#run.weights();
  }

  get q(): Float64Array {
    const { actions, weights } = this;
    const { cellOf } = this.partition;
    const q = new Float64Array(cellOf.length * actions);
    for (let s = 0, pair = 0; s < cellOf.length; s++) {
      for (let a = 0; a < actions; a++) q[pair++] = weights[cellOf[s] * actions + a];
    }
    return q;
  }

  get partition(): Partition {
    if (this.states > MAX_STATES || this.states * this.actions > MAX_PAIRS) {
      throw wrongValue(`Cannot list ${this.states} states one by one: use intervals() and values(observation)`);
    }
    return partitionOfLayout(this.#run.setup.adapter.layout, this.#run.setup.positionOf);
  }

  get splits(): Int32Array | undefined {
    return this.#run.setup.adapter.splits?.slice();
  }

  intervals(): Interval[] {
    return intervalsOf(this.#run.setup.adapter.layout);
  }

  values(observation: Observation): number[] {
    const { adapter, positionOf } = this.#run.setup;
    const state = this.#world.stateOf(observation);
    const row = cellAt(adapter.layout, positionOf?.[state] ?? state) * this.actions;
    return Array.from(this.weights.subarray(row, row + this.actions));
  }

  run(steps: number): Stretch {
    const { proceed, summary } = this.#begin(steps);
    while (proceed());
    return summary();
  }

  async train(steps: number, options?: { signal?: AbortSignal }): Promise<Stretch> {
    const entries = { signal: v.optional(v.instance(AbortSignal, "an AbortSignal")) };
    const { signal } = check.parseOptions(entries, options, "Cannot run the learner");
    const { proceed, summary } = this.#begin(steps);
    await repeatInterruptibly(proceed, () => `Stopped at step ${this.steps}; the learner can go on from there`, signal);
    return summary();
  }

  #begin(steps: number): { proceed: () => boolean; summary: () => Stretch } {
    check.parseValue(check.wholeNumber(0), "steps", steps, "Cannot run the learner");
    const run = this.#run;
    const end = run.steps + steps;
    const { totalReward, episodes } = this;
    return {
      proceed(): boolean {
        if (run.steps < end) run.advanceTowards(end);
        return run.steps < end;
      },
      summary: (): Stretch => {
        run.weights(); // Throws if they diverged.
        return { steps, reward: (this.totalReward - totalReward) / (steps || 1), episodes: this.episodes - episodes };
      },
    };
  }

  save(): SavedLearner {
    return saveRun(this.#run, this.#world);
  }
}

/**
 * Starts a learner on an MDP or a simulator: by default the paper's SARSA-P. A learner needs a simulator to itself.
 *
 * @example
 * ```ts
 * import { createLearner, mdpFromArrays } from "@pasa/pasa";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[1]]], R: [[1]] });
 * const learner = createLearner(mdp, { agent: "tabular", gamma: 0.5 });
 * await learner.train(1e6);
 * assertAlmostEquals(learner.q[0], 2, 1e-9);
 * ```
 */
export function createLearner(problem: Mdp | Simulator, options?: LearnerOptions): Learner {
  const world = worldOf(problem, FAILURE);
  const settings = resolveLearnerOptions(world instanceof MdpWorld ? world.mdp : world, options);
  return new RunningLearner(new Run(world, settings, options?.loop === "readable"), world);
}

/**
 * Goes on from a saved learner, bit for bit. `problem` must be the one that it was learning.
 *
 * @example
 * ```ts
 * import { createLearner, mdpFromArrays, restoreLearner } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] });
 * const learner = createLearner(mdp, { agent: "tabular" });
 * learner.run(500);
 * const twin = restoreLearner(mdp, JSON.parse(JSON.stringify(learner.save())));
 * assertEquals(twin.run(500), learner.run(500));
 * ```
 */
export function restoreLearner(problem: Mdp | Simulator, saved: SavedLearner): Learner {
  const world = worldOf(problem, RESTORE_FAILURE);
  return new RunningLearner(restoreRun(world, saved), world);
}
