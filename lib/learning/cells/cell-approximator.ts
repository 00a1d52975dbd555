/** Cells for the readable loop. Q̂(s, a) is θ(c, a) for the cell c of s, so an update moves one weight. */
import { CellFinder } from "../../aggregation/cells/cell-finder.ts";
import { Recorder, RECORDER_CAPACITY } from "../../aggregation/recorder.ts";
import type { CellLayout } from "../../aggregation/cells/layout.ts";
import type { Knowledge } from "../loop.ts";
import type { Approximator } from "../readable-loop.ts";
import { firstCounts, VisitSteps } from "../visit-steps.ts";
import { type CellSetup, CellWeights, firstWeights } from "./cell-weights.ts";
import { Traces } from "./traces.ts";

export class CellApproximator extends CellWeights implements Approximator {
  readonly stride = RECORDER_CAPACITY;
  readonly values: Float64Array;
  protected position = 0;
  protected cell = 0;
  protected readonly visitSteps?: VisitSteps;
  #nextPosition = 0;
  #nextCell = 0;
  readonly #theta: Float64Array;
  readonly #traces?: Traces;
  readonly #finder: CellFinder;
  readonly #recorder?: Recorder;

  constructor(setup: CellSetup, saved?: Knowledge) {
    super(setup);
    const { gamma, lambda, cells } = setup.settings;
    this.values = new Float64Array(setup.world.actions);
    this.#theta = firstWeights(setup, saved);
    const counts = firstCounts(setup.settings, this.#theta.length, saved);
    if (counts) this.visitSteps = new VisitSteps(counts, setup.world.actions, setup.settings);
    this.#finder = new CellFinder(cells);
    if (setup.adapter.sees !== "nothing") this.#recorder = new Recorder();
    if (lambda > 0) this.#traces = new Traces(saved?.traces ?? [], gamma * lambda);
  }

  lookAt(state: number): void {
    const { values } = this;
    this.#nextPosition = this.positionOf(state);
    this.#nextCell = this.cellAt(this.#nextPosition);
    const row = this.#nextCell * values.length;
    for (let action = 0; action < values.length; action++) values[action] = this.#theta[row + action];
  }

  update(action: number, usualStep: number, reward: number, ahead: number): void {
    const { gamma } = this.setup.settings;
    const theta = this.#theta;
    const slot = this.#slotOf(this.cell, action);
    const step = this.visitSteps ? this.visitSteps.forWeight(slot, usualStep) : usualStep;
    const error = reward + gamma * ahead - theta[slot];
    if (this.#traces) this.#traces.update(theta, this.position, action, slot, step, error);
    // θ + step · error, arranged as in the kernel, so that fewer operations wait for `ahead`.
    else theta[slot] = (1 - step) * theta[slot] + step * reward + step * gamma * ahead;
    this.#recorder?.record(this.position, this.cell, action, error);
  }

  clearTraces(): void {
    this.#traces?.clear();
  }

  moveOn(): void {
    this.position = this.#nextPosition;
    this.cell = this.#nextCell;
  }

  endBatch(): void {
    if (!this.#recorder) return;
    this.adapter.observe(this.#recorder);
    this.#recorder.length = 0;
  }

  protected override cellAt(position: number): number {
    return this.#finder.cellAt(this.adapter.layout, position);
  }

  #slotOf(cell: number, action: number): number {
    return cell * this.values.length + action;
  }

  protected theta(): Float64Array {
    return this.#theta;
  }

  protected weightOf(cell: number, action: number): number {
    return this.#theta[this.#slotOf(cell, action)];
  }

  override save(): Knowledge {
    return { ...super.save(), traces: this.#traces?.snapshot() ?? [], counts: this.visitSteps?.save() };
  }

  protected changeCells(before?: CellLayout): void {
    if (before) this.visitSteps?.carry(before, this.adapter.layout);
    this.cell = this.cellAt(this.position);
    this.#nextCell = this.cellAt(this.#nextPosition);
    this.#traces?.relocate((position, action) => this.#slotOf(this.cellAt(position), action));
  }
}
