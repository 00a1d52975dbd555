/** The learner that users hold. */
import { atomicCells, type Box } from "../aggregation/cells/atomic-cells.ts";
import { type Interval, intervalsOf, partitionOfLayout } from "../aggregation/cells/layout.ts";
import type { Partition } from "../aggregation/cells/partition.ts";
import { Forest } from "../features/forest/forest.ts";
import { isMdp, MAX_PAIRS, MAX_STATES, type Mdp } from "../mdp/mdp.ts";
import { type Policy, policyFromActions } from "../mdp/policy.ts";
import { type Problem, spaceOf } from "../mdp/problem.ts";
import type { Observation, Simulator } from "../mdp/simulator.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { repeatInterruptibly } from "../support/interrupt.ts";
import { lazy } from "../support/lazy.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { showable } from "../support/showable.ts";
import { warn } from "../support/terminal.ts";
import type { Agent } from "./agents/table.ts";
import { GREEDY_FAILURE, greedyAction, type GreedyOptions, type GreedyReturn, playGreedily } from "./greedy.ts";
import type { Cells } from "./loop.ts";
import { aboutCells, aboutPick, aboutRun } from "./notices.ts";
import type { LearnerOptions } from "./options.ts";
import { Rereads } from "./rereads.ts";
import { Run } from "./run.ts";
import { RESTORE_FAILURE, restoreRun, type SavedLearner, saveRun } from "./saved.ts";
import { FAILURE, resolveLearnerOptions } from "./settings.ts";
import { trainingDisplay } from "./training-display.ts";
import { worldOf } from "./world.ts";

/** What happened in one stretch of steps. */
export interface Stretch {
  /** How many steps it had. */
  readonly steps: number;
  /** The mean reward of a step; 0 if there was none. */
  readonly reward: number;
  /** How many episodes ended in it. */
  readonly episodes: number;
}

/** A part of a box that has its own weights. */
export interface CellBox extends Box {
  /** The cell or feature. */
  readonly cell: number;
  /** The tree of a forest's leaf; otherwise 0. The boxes of one tree do not overlap. */
  readonly tree: number;
}

/** A learner in the middle of one endless run. How the run is cut into stretches changes no bit of it. */
export interface Learner {
  /** The name of its agent. For `"auto"`, it is the agent that was picked. */
  readonly agent: Agent;
  /** Its options, with the defaults filled in. */
  readonly options: LearnerOptions;
  /** S, or the number of atomic cells. */
  readonly states: number;
  /** A. */
  readonly actions: number;
  /** X: the number of cells or features. 0 for a controller. */
  readonly cells: number;
  /** The steps so far. */
  readonly steps: number;
  /** The sum of all rewards so far. */
  readonly totalReward: number;
  /** The episodes that have ended so far. */
  readonly episodes: number;
  /** A copy of θ, at index cell·A + a or feature·A + a. A controller keeps its own, so for one this throws. */
  readonly weights: Float64Array;
  /** The estimate Q̂, at index s·A + a. */
  readonly q: Float64Array;
  /** For a model: the policy that takes the first of the best available actions. */
  readonly policy: Policy;
  /** What `"auto"` picked, and any plain sign that the number of cells does not suit the problem. */
  readonly notices: readonly string[];
  /** Each state's cell. Like `intervals`, it throws for a basis or a controller. */
  readonly partition: Partition;
  /** A copy of ρ, if the agent is `"pasa"`. */
  readonly splits: Int32Array | undefined;
  /** The cells as runs of positions in the state order; for state spaces of any size. */
  intervals(): Interval[];
  /** For a box: its cells, or the leaves of the forest. A cell may take several boxes. */
  boxes(): CellBox[];
  /** Q̂ for each action at one observation. */
  values(observation: Observation): number[];
  /** Takes more steps and blocks until they are done. */
  run(steps: number): Stretch;
  /**
   * Takes more steps. Stop, Ctrl-C or `signal` rejects the promise and leaves the learner ready to go on.
   * Until the promise settles, `train` and `run` are refused. It prints each of `notices` once, or tells `onNotice`.
   * After half a second it shows a bar, and in a notebook its curve so far, unless `progress` is false.
   */
  train(
    steps: number,
    options?: { signal?: AbortSignal; onNotice?: (notice: string) => void; progress?: boolean },
  ): Promise<Stretch>;
  /** All that {@link restoreLearner} needs to go on from here, as JSON data. */
  save(): SavedLearner;
}

const stepsSchema = check.wholeNumber(0);
const trainEntries = {
  signal: v.optional(check.abortSignal),
  onNotice: v.optional(v.function("a function")),
  progress: v.optional(check.flag, true),
};

export class RunningLearner implements Learner {
  readonly agent: Agent;
  readonly states: number;
  readonly actions: number;
  readonly cells: number;
  readonly #run: Run;
  readonly #rereads = new Rereads();
  readonly #firstNotices: () => string[];
  readonly #told = new Set<string>();
  #isTraining = false;

  /** `asked` are the options that the run was started with. */
  constructor(run: Run, { agent, cells }: LearnerOptions = {}) {
    const { world: { problem }, settings } = run;
    this.#firstNotices = lazy(() => [...aboutPick({ agent, cells }, problem), ...aboutCells(settings, problem)]);
    this.agent = run.settings.agent;
    this.states = run.world.states;
    this.actions = run.world.actions;
    this.cells = run.settings.cells ?? 0;
    this.#run = run;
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

  get notices(): string[] {
    return [...this.#firstNotices(), ...aboutRun(this.#run)];
  }

  get weights(): Float64Array {
    return this.#rereads.read("weights", this.steps, this.cells * this.actions, () => this.#copyWeights());
  }

  get q(): Float64Array {
    return this.#rereads.read("q", this.steps, this.states * this.actions, () => this.#listValues());
  }

  get partition(): Partition {
    return this.#rereads.read("partition", this.steps, this.states, () => this.#listCells());
  }

  get policy(): Policy {
    return this.#rereads.read("policy", this.steps, this.states * this.actions, () => this.#greedyPolicy());
  }

  #copyWeights(): Float64Array {
    this.#run.requireSound();
    return this.#run.loop.estimate.weights();
  }

  #listValues(): Float64Array {
    const { states, actions } = this;
    const { loop, world } = this.#run;
    this.#requireListable();
    const q = new Float64Array(states * actions);
    if (loop.estimate.cells) {
      const weights = this.#copyWeights();
      const { cellOf } = this.#listCells();
      for (let s = 0, pair = 0; s < states; s++) {
        for (let a = 0; a < actions; a++, pair++) q[pair] = weights[cellOf[s] * actions + a];
      }
      return q;
    }
    if (!("states" in spaceOf(world.problem))) {
      throw wrongValue("Cannot list the points of a box: use values(observation)");
    }
    for (let s = 0; s < states; s++) q.set(this.#run.valuesAt(s, s), s * actions);
    return q;
  }

  #greedyPolicy(): Policy {
    const { world } = this.#run;
    if (!isMdp(world.problem)) {
      throw wrongValue("Cannot list the policy of a simulator: use greedyReturn(learner) or values(observation)");
    }
    const q = this.#listValues();
    const choices = Int32Array.from(
      { length: this.states },
      (_, s) => greedyAction(q, world.actionsIn(s), s * this.actions),
    );
    return policyFromActions(world.problem, choices);
  }

  #requireListable(): void {
    if (this.states <= MAX_STATES && this.states * this.actions <= MAX_PAIRS) return;
    throw wrongValue(`Cannot list ${this.states} states one by one: use intervals() and values(observation)`);
  }

  #ownCells(): Cells {
    const { loop: { estimate: { cells, basis } }, world } = this.#run;
    if (cells) return cells;
    const other = basis instanceof Forest ? "boxes() or " : "states" in spaceOf(world.problem) ? "q or " : "";
    throw wrongValue(`Cannot list the cells: the agent "${this.agent}" has none; use ${other}values(observation)`);
  }

  #listCells(): Partition {
    const { adapter, positionOf } = this.#ownCells();
    this.#requireListable();
    return partitionOfLayout(adapter.layout, positionOf);
  }

  get splits(): Int32Array | undefined {
    return this.#run.loop.estimate.cells?.adapter.splits?.slice();
  }

  intervals(): Interval[] {
    return intervalsOf(this.#ownCells().adapter.layout);
  }

  boxes(): CellBox[] {
    const { loop: { estimate }, world, settings } = this.#run;
    if (estimate.basis instanceof Forest) return estimate.basis.boxes();
    const space = spaceOf(world.problem);
    if ("states" in space) throw wrongValue("Cannot list boxes: the problem has numbered states; use intervals()");
    const intervals = this.intervals();
    if (settings.order !== "natural") {
      throw wrongValue('Cannot list boxes: cells are boxes only in the order "natural"');
    }
    const { boxesOf } = atomicCells(space);
    return intervals.flatMap(({ from, to, cell }) => boxesOf(from, to).map((box) => ({ ...box, cell, tree: 0 })));
  }

  values(observation: Observation): number[] {
    return this.#run.valuesAt(this.#run.world.stateOf(observation), observation);
  }

  run(steps: number): Stretch {
    const { proceed, summary } = this.#begin(steps);
    while (proceed()) continue;
    return summary();
  }

  async train(steps: number, options?: Parameters<Learner["train"]>[1]): Promise<Stretch> {
    const { signal, onNotice = warn, progress } = check.parseOptions(trainEntries, options, "Cannot run the learner");
    const { proceed, summary } = this.#begin(steps);
    this.#tellNotices(onNotice);
    const display = progress ? trainingDisplay(this, steps) : undefined;
    const advance = (): boolean => {
      const hasMore = proceed();
      display?.update();
      return hasMore;
    };
    this.#isTraining = true;
    try {
      await repeatInterruptibly(
        advance,
        () => `Stopped at step ${this.steps}; the learner can go on from there`,
        signal,
      );
    } finally {
      await display?.end();
      this.#isTraining = false;
    }
    this.#tellNotices(onNotice);
    return summary();
  }

  #tellNotices(tell: (notice: string) => void): void {
    for (const notice of this.notices) {
      if (!this.#told.has(notice)) tell(notice);
      this.#told.add(notice);
    }
  }

  #begin(steps: number): { proceed: () => boolean; summary: () => Stretch } {
    check.parseValue(stepsSchema, "steps", steps, "Cannot run the learner");
    if (this.#isTraining) {
      throw wrongValue("Cannot run the learner: an earlier call of train is still under way; await it first");
    }
    const run = this.#run;
    const end = run.steps + steps;
    const { totalReward, episodes } = this;
    return {
      proceed(): boolean {
        if (run.steps < end) run.advanceTowards(end);
        return run.steps < end;
      },
      summary: (): Stretch => {
        run.requireSoundIfDue();
        return { steps, reward: (this.totalReward - totalReward) / (steps || 1), episodes: this.episodes - episodes };
      },
    };
  }

  save(): SavedLearner {
    return saveRun(this.#run);
  }

  static runOf(learner: RunningLearner): Run {
    return learner.#run;
  }
}

export function startRun(problem: Problem, options?: LearnerOptions): Run {
  const settings = resolveLearnerOptions(problem, options);
  return new Run(worldOf(problem, FAILURE), settings, options?.loop === "readable");
}

/**
 * Starts a learner on an MDP or a simulator: by default the paper's SARSA-P. A learner needs a simulator to itself.
 *
 * @param problem What to learn.
 * @param options The agent, or a `basis` or `controller` of your own, and how it learns.
 * @returns A learner that has taken no step yet.
 * @throws {TypeError | RangeError} If an option is unknown, or does not fit the problem or the other options.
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
  return new RunningLearner(startRun(problem, options), options);
}

/**
 * Goes on from a saved learner, bit for bit. `problem` must be the one that it was learning.
 *
 * @param problem The model, or a new simulator like the old one.
 * @param saved What the learner's `save` gave.
 * @param code A new `basis` or `controller` like the old one, if that was your own code.
 * @returns A learner at the step where it was saved.
 * @throws {TypeError | RangeError} If the data is damaged, or belongs to another problem or a later release.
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
export function restoreLearner(
  problem: Mdp | Simulator,
  saved: SavedLearner,
  code?: Pick<LearnerOptions, "basis" | "controller">,
): Learner {
  return new RunningLearner(restoreRun(worldOf(problem, RESTORE_FAILURE), saved, code));
}

/**
 * Plays episodes with the learner's greedy policy. The learner learns nothing from them, and its run is not disturbed.
 *
 * @param learner Whose policy to play.
 * @param options How many episodes, and where.
 * @returns The mean return with its interval, each episode's return, and the path of the first.
 * @throws {TypeError | RangeError} If an option is wrong, or the learner's own simulator cannot be put back as it was.
 * @example
 * ```ts
 * import { cartPole, createLearner, greedyReturn } from "@pasa/pasa";
 * import { assertGreater } from "@std/assert";
 *
 * const learner = createLearner(cartPole(), { agent: "auto", plannedSteps: 1e5 });
 * learner.run(1e5);
 * assertGreater(greedyReturn(learner, { episodes: 10 }).mean, 100);
 * ```
 */
export function greedyReturn(learner: Learner, options?: GreedyOptions): GreedyReturn {
  if (learner instanceof RunningLearner) return playGreedily(RunningLearner.runOf(learner), options);
  throw wrongShape(`${GREEDY_FAILURE}: the learner is ${describe(learner)}, expected one that createLearner made`);
}
