/** Drives the kernel's gliding loop, `sarsa.as`. */
import type { Batch } from "../../aggregation/adapter.ts";
import { type CellLayout, overlay } from "../../aggregation/cells/layout.ts";
import { type CellSetup, CellWeights } from "../cells/cell-weights.ts";
import type { Knowledge, Loop, LoopState, Rates } from "../loop.ts";
import type { MdpWorld } from "../world.ts";
import { changeRates, type Kernel, memoryOf, runState, startKernel, writeRun } from "./instance.ts";
import { LOG_CAPACITY, type MemoryPlan, RECORD, writeProblem } from "./memory.ts";

/** Gathering counts reads every cell, so it waits until they are needed, or could overflow. */
const MOST_UNSEEN = 2 ** 30;

export class KernelLoop extends CellWeights<MdpWorld> implements Loop, Batch {
  readonly stride: number;
  readonly estimate = this;
  length = 0;
  readonly #kernel: Kernel;
  readonly #advance: (steps: number) => void;
  readonly #loggedWords: number;
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #theta: Float64Array;

  /** `theta` stays in use as working space. */
  constructor(
    setup: CellSetup<MdpWorld>,
    private readonly plan: MemoryPlan,
    theta: Float64Array,
    rates: Rates,
    at: LoopState,
  ) {
    super(setup);
    this.#theta = theta;
    const { sees, layout } = setup.adapter;
    const { stateShift, pairs, entryOf, stepLog } = plan;
    const memory = memoryOf(plan.bytes);
    const { buffer } = memory;
    const addresses = Object.fromEntries(plan.tables.map(({ name, address }) => [name, address]));
    const actionMask = 2 ** stateShift - 1;
    const kernel = startKernel(memory, setup, { ...addresses, stateShift, actionMask, pairs, entryOf, stepLog });
    this.#kernel = kernel;
    this.#words = new Int32Array(buffer);
    this.#doubles = new Float64Array(buffer);
    this.#advance = {
      nothing: kernel.advanceUnseen,
      counts: kernel.advanceCounting,
      positions: kernel.advanceTracking,
      steps: kernel.advanceLogging,
    }[sees];
    // V8 swaps in optimised code between calls only, so no call may run for long.
    this.stride = sees === "steps" || sees === "positions" ? LOG_CAPACITY : 2 ** 16;
    this.#loggedWords = sees === "steps" ? 4 : 1;
    writeProblem(buffer, plan, setup);
    kernel.pair.value = pairs + (at.state << stateShift) + at.action * RECORD;
    writeRun(kernel, setup, rates, at);
    this.#writeWeights();
    layout.cellOf.forEach((cell, i) => this.#assign(layout.starts[i], layout.starts[i + 1], cell));
  }

  get totalReward(): number {
    return this.#kernel.totalReward.value;
  }

  get episodes(): number {
    return this.#kernel.episodes.value;
  }

  advance(steps: number): void {
    this.#advance(steps);
    this.length += steps;
    if (this.adapter.sees !== "counts" || this.length > MOST_UNSEEN) this.#showSteps();
  }

  #showSteps(): void {
    this.adapter.observe(this);
    this.length = 0;
  }

  override adapt(): void {
    this.#showSteps();
    super.adapt();
  }

  override save(): Knowledge {
    this.#showSteps();
    return super.save();
  }

  addCountsTo(counts: Float64Array): void {
    const words = this.#words;
    const stride = this.plan.rowBytes >> 2;
    for (let cell = 0, at = this.plan.rows >> 2; cell < counts.length; cell++, at += stride) {
      counts[cell] += words[at];
      words[at] = 0;
    }
  }

  position(step: number): number {
    const state = (this.#logged(step, 0) - this.plan.pairs) >> this.plan.stateShift;
    return this.positionOf(state);
  }

  cell(step: number): number {
    return (this.#logged(step, 1) - this.plan.rows) / this.plan.rowBytes | 0;
  }

  action(step: number): number {
    return (this.#logged(step, 0) & ((1 << this.plan.stateShift) - 1)) >> 4;
  }

  error(step: number): number {
    return this.#doubles[(this.plan.stepLog >> 3) + 2 * step + 1];
  }

  #logged(step: number, word: number): number {
    return this.#words[(this.plan.stepLog >> 2) + this.#loggedWords * step + word];
  }

  setRates(rates: Rates): void {
    changeRates(this.#kernel, this.setup, rates);
  }

  protected changeCells(before: CellLayout): void {
    if (this.setup.settings.carryWeights) this.#writeWeights();
    overlay(before, this.adapter.layout, (from, to, oldCell, newCell) => {
      if (oldCell !== newCell) this.#assign(from, to, newCell);
    });
  }

  #assign(from: number, to: number, cell: number): void {
    const { rowTable, rows, rowBytes } = this.plan;
    this.#words.fill(rows + cell * rowBytes, (rowTable >> 2) + from, (rowTable >> 2) + to);
  }

  protected theta(): Float64Array {
    const theta = this.#theta;
    const { actions } = this.setup.world;
    const doubles = this.#doubles;
    for (let i = 0, at = (this.plan.rows >> 3) + 2; i < theta.length; at += 2) {
      for (let a = 0; a < actions; a++, at += 2) theta[i++] = doubles[at];
    }
    return theta;
  }

  /** Under a fixed policy no weight has to prove itself greedy, so its bars are −∞. */
  #writeWeights(): void {
    const theta = this.#theta;
    const { world: { actions }, policy } = this.setup;
    const doubles = this.#doubles;
    const bar = policy ? -Infinity : Infinity;
    for (let i = 0, row = this.plan.rows; i < theta.length; row += this.plan.rowBytes) {
      this.#words[(row >> 2) + 1] = row;
      for (let a = 0, at = (row >> 3) + 2; a < actions; a++, at += 2) {
        doubles[at] = theta[i++];
        doubles[at + 1] = bar;
      }
    }
  }

  protected weightOf(cell: number, action: number): number {
    return this.#doubles[(this.plan.rows + cell * this.plan.rowBytes + (action + 1) * RECORD) >> 3];
  }

  snapshot(): LoopState {
    const pair = this.#kernel.pair.value;
    const { pairs, stateShift } = this.plan;
    return { state: (pair - pairs) >> stateShift, action: pair % 2 ** stateShift / RECORD, ...runState(this.#kernel) };
  }
}
