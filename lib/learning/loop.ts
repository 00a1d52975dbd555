/** What the readable loop and the kernel have in common. Either can take over from the other's state. */
import type { Adapter, Batch } from "../aggregation/adapter.ts";
import type { CellLayout } from "../aggregation/cells/layout.ts";
import type { RandomState } from "../support/random.ts";
import type { PolicyTables } from "./sampling.ts";
import type { LearningSettings } from "./settings.ts";
import type { Trace } from "./traces.ts";
import type { World } from "./world.ts";

/** What a loop works on. */
export interface LoopSetup<W extends World = World> {
  readonly world: W;
  readonly settings: LearningSettings;
  readonly adapter: Adapter;
  /** Absent for the natural order. */
  readonly positionOf?: Int32Array;
  /** Absent for control. */
  readonly policy?: PolicyTables;
}

/** The values that schedules set. */
export interface Rates {
  readonly stepSize: number;
  /** The chance of an exploratory choice: ε, or for a fixed policy its δ. */
  readonly exploration: number;
}

/** Where a run stands between two steps, weights apart. */
export interface LoopState {
  readonly state: number;
  /** The action already chosen for `state`. */
  readonly action: number;
  /** π(action | state) as it was at that choice. */
  readonly chance: number;
  /** How many ordinary choices come before the next exploratory one. */
  readonly wait: number;
  readonly random: RandomState;
  readonly totalReward: number;
  readonly episodes: number;
  readonly traces: readonly Trace[];
}

export interface Loop {
  /** The most steps that one call of `advance` may take. */
  readonly stride: number;
  readonly totalReward: number;
  readonly episodes: number;
  /** Takes steps with the current cells and returns what the adapter may see of them. */
  advance(steps: number): Batch;
  /** Draws a new wait if the chance of exploring changed. */
  setRates(rates: Rates): void;
  /** Switches to the adapter's new layout. */
  changeCells(before: CellLayout): void;
  /** A copy of θ, at index cell·A + a. */
  weights(): Float64Array;
  snapshot(): LoopState;
}
