/** One weight for each cell and action: what the readable loop and the kernel share of that estimate. */
import type { Adapter } from "../../aggregation/adapter.ts";
import { WeightCarrier } from "../../aggregation/cells/carry.ts";
import { cellAt, type CellLayout } from "../../aggregation/cells/layout.ts";
import { largest } from "../../support/vectors.ts";
import type { Cells, Knowledge, LoopSetup, ValueFunction } from "../loop.ts";
import type { World } from "../world.ts";

/** What a loop over cells works on. */
export type CellSetup<W extends World = World> =
  & LoopSetup<{ readonly cells: number; readonly carryWeights: boolean }, W>
  & Cells;

export function firstWeights({ world, settings }: CellSetup, saved?: Knowledge): Float64Array {
  return saved?.weights ?? new Float64Array(settings.cells * world.actions).fill(settings.initialWeight);
}

export abstract class CellWeights<W extends World = World> implements ValueFunction {
  readonly period: number;
  readonly cells: Cells;
  protected readonly adapter: Adapter;
  #carrier?: WeightCarrier;

  constructor(protected readonly setup: CellSetup<W>) {
    this.cells = setup;
    this.adapter = setup.adapter;
    this.period = setup.adapter.period;
  }

  /** θ, which `changeCells` will take up again. */
  protected abstract theta(): Float64Array;
  protected abstract weightOf(cell: number, action: number): number;
  /** Switches to the adapter's new layout. */
  protected abstract changeCells(before: CellLayout): void;

  protected positionOf(state: number): number {
    return this.setup.positionOf ? this.setup.positionOf[state] : state;
  }

  protected cellAt(position: number): number {
    return cellAt(this.adapter.layout, position);
  }

  adapt(): void {
    const { adapter } = this;
    const { world, settings } = this.setup;
    // A cache changes no cell between batches, and its layout is costly to make.
    const before = adapter.sees === "nothing" ? undefined : adapter.layout;
    if (!adapter.regenerate() || !before) return;
    if (settings.carryWeights) {
      this.#carrier ??= new WeightCarrier(before.cells, world.actions);
      this.#carrier.carry(this.theta(), before, adapter.layout, adapter.formerDensity);
    }
    this.changeCells(before);
  }

  valuesAt(state: number): number[] {
    const cell = this.cellAt(this.positionOf(state));
    return Array.from({ length: this.setup.world.actions }, (_, action) => this.weightOf(cell, action));
  }

  weights(): Float64Array {
    return this.theta().slice();
  }

  fault(steps: number): string | undefined {
    if (Number.isFinite(largest(this.theta()))) return undefined;
    return `the weights diverged within ${steps} steps; lower stepSize or lambda, or scale the rewards down`;
  }

  save(): Knowledge {
    return { weights: this.weights(), traces: [], adapter: this.adapter.save() };
  }
}
