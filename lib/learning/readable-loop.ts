/**
 * Temporal-difference learning over cells, written to be read. With c the cell of s and c′ that of s′,
 *
 *   θ(c, a) ← θ(c, a) + step · (r + γ · ahead − θ(c, a)),
 *
 * where `ahead` is θ(c′, a′) for SARSA, its maximum over a′ for Q-learning and its mean under π for Expected SARSA,
 * and `step` is η, or η / π(a | s) if updates are weighted. It serves every rule and every world.
 */
import type { Batch } from "../aggregation/adapter.ts";
import { WeightCarrier } from "../aggregation/cells/carry.ts";
import { CellFinder } from "../aggregation/cells/cell-finder.ts";
import type { CellLayout } from "../aggregation/cells/layout.ts";
import { Recorder, RECORDER_CAPACITY } from "../aggregation/recorder.ts";
import { type Random, resumeStream } from "../support/random.ts";
import { Chooser } from "./chooser.ts";
import type { Loop, LoopSetup, LoopState, Rates } from "./loop.ts";
import { Traces } from "./traces.ts";

/** The state of a run before its first step: the first state, and an action chosen for it. */
export function firstState(setup: LoopSetup, weights: Float64Array, rates: Rates, random: Random): LoopState {
  const chooser = new Chooser(setup, weights, random, rates.exploration);
  chooser.redrawWait();
  const state = setup.world.reset(random);
  const action = chooser.choose(state, 0); // All rows are alike at the start.
  const { chance, wait } = chooser;
  return { state, action, chance, wait, random: random.state(), totalReward: 0, episodes: 0, traces: [] };
}

export class ReadableLoop implements Loop {
  readonly stride = RECORDER_CAPACITY;
  totalReward = 0;
  episodes = 0;
  #state: number;
  #action: number;
  #stepSize: number;
  #carrier?: WeightCarrier;
  readonly #random: Random;
  readonly #chooser: Chooser;
  readonly #traces?: Traces;
  readonly #finder: CellFinder;
  readonly #recorder = new Recorder();

  constructor(private readonly setup: LoopSetup, private readonly theta: Float64Array, rates: Rates, at: LoopState) {
    const { settings, adapter } = setup;
    this.totalReward = at.totalReward;
    this.episodes = at.episodes;
    this.#state = at.state;
    this.#action = at.action;
    this.#stepSize = rates.stepSize;
    this.#random = resumeStream(at.random);
    this.#chooser = new Chooser(setup, theta, this.#random, rates.exploration);
    this.#chooser.chance = at.chance;
    this.#chooser.wait = at.wait;
    if (settings.lambda > 0) this.#traces = new Traces(at.traces, settings.gamma * settings.lambda);
    this.#finder = new CellFinder(adapter.layout.cells);
  }

  advance(steps: number): Batch {
    const { world, settings: { gamma, weighted } } = this.setup;
    const { actions } = world;
    const { theta } = this;
    const chooser = this.#chooser;
    const random = this.#random;
    this.#recorder.length = 0;
    let position = this.#positionOf(this.#state);
    let cell = this.#cellAt(position);
    for (let t = 0; t < steps; t++) {
      const action = this.#action;
      const slot = cell * actions + action;
      const step = weighted ? this.#stepSize / chooser.chance : this.#stepSize;
      world.step(this.#state, action, random);
      const ended = world.terminated || world.truncated;
      let ahead = 0;
      if (world.truncated && !world.terminated) {
        // The task would have gone on, so the last state keeps its value.
        const lastRow = this.#cellAt(this.#positionOf(world.next)) * actions;
        ahead = this.#valueAhead(world.next, lastRow, chooser.choose(world.next, lastRow));
      }
      const next = ended ? world.reset(random) : world.next;
      const nextPosition = this.#positionOf(next);
      const nextCell = this.#cellAt(nextPosition);
      const nextAction = chooser.choose(next, nextCell * actions);
      if (!ended) ahead = this.#valueAhead(next, nextCell * actions, nextAction);

      const error = world.reward + gamma * ahead - theta[slot];
      if (this.#traces) this.#traces.update(theta, position, action, slot, step, error);
      // θ + step · error, arranged so that fewer operations wait for `ahead`.
      else theta[slot] = (1 - step) * theta[slot] + step * world.reward + step * gamma * ahead;

      this.#recorder.record(position, cell, action, error);
      this.totalReward += world.reward;
      if (ended) {
        this.episodes++;
        this.#traces?.clear();
      }
      this.#state = next;
      this.#action = nextAction;
      position = nextPosition;
      cell = nextCell;
    }
    return this.#recorder;
  }

  #valueAhead(state: number, row: number, chosen: number): number {
    switch (this.setup.settings.rule) {
      case "sarsa":
        return this.theta[row + chosen];
      case "expected-sarsa":
        return this.#chooser.expectedWeight(state, row);
      case "q-learning":
        if (this.setup.policy) this.#chooser.survey(state, row);
        return this.#chooser.best;
    }
  }

  #positionOf(state: number): number {
    return this.setup.positionOf ? this.setup.positionOf[state] : state;
  }

  #cellAt(position: number): number {
    return this.#finder.cellAt(this.setup.adapter.layout, position);
  }

  setRates({ stepSize, exploration }: Rates): void {
    this.#stepSize = stepSize;
    if (exploration === this.#chooser.exploration) return;
    this.#chooser.exploration = exploration;
    this.#chooser.redrawWait();
  }

  changeCells(before: CellLayout): void {
    const { world: { actions }, adapter, settings } = this.setup;
    if (settings.carryWeights) {
      this.#carrier ??= new WeightCarrier(before.cells, actions);
      this.#carrier.carry(this.theta, before, adapter.layout, adapter.formerDensity);
    }
    this.#traces?.relocate((position, action) => this.#cellAt(position) * actions + action);
  }

  weights(): Float64Array {
    return this.theta.slice();
  }

  snapshot(): LoopState {
    const { totalReward, episodes } = this;
    const { chance, wait } = this.#chooser;
    const random = this.#random.state();
    const traces = this.#traces?.snapshot() ?? [];
    return { state: this.#state, action: this.#action, chance, wait, random, totalReward, episodes, traces };
  }
}
