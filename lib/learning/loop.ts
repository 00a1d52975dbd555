/** What every way of taking steps has in common. The readable loop and the kernel can take over from each other. */
import type { Adapter, SavedAdapter } from "../aggregation/adapter.ts";
import type { Basis } from "../features/basis.ts";
import type { Policy } from "../mdp/policy.ts";
import type { Observation } from "../mdp/simulator.ts";
import type { RandomState, Seed } from "../support/random.ts";
import type { Trace } from "./cells/traces.ts";
import type { RuleName } from "./rules/table.ts";
import type { PolicyTables } from "./sampling.ts";
import type { Schedule } from "./schedule.ts";
import type { World } from "./world.ts";

/** Opens the message of any fault during a run. */
export const LEARNING_FAILURE = "Cannot go on learning";

/** The settings that do not depend on the agent. */
export interface LearningSettings {
  readonly policy?: Policy;
  readonly rule: RuleName;
  readonly lambda: number;
  readonly gamma: number;
  readonly epsilon: number | Schedule;
  readonly stepSize: number | Schedule;
  readonly stepByVisits?: boolean | number;
  readonly weighted: boolean;
  readonly ties: "random" | "first";
  readonly initialWeight: number;
  readonly seed: Seed;
  /** Present if the agent's defaults depend on it. */
  readonly plannedSteps?: number;
}

/** What a loop works on. */
export interface LoopSetup<Settings = unknown, W extends World = World> {
  readonly world: W;
  readonly settings: LearningSettings & Settings;
  /** Absent for control. */
  readonly policy?: PolicyTables;
}

/** The values that schedules set. */
export interface Rates {
  readonly stepSize: number;
  /** The chance of an exploratory choice: ε, or for a fixed policy its δ. */
  readonly exploration: number;
}

/** Where a run stands between two steps, what it has learnt apart. */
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
}

/** What a run has learnt, as it is saved. */
export interface Knowledge {
  readonly weights: Float64Array;
  /** These two are for agents with cells. */
  readonly traces: readonly Trace[];
  readonly adapter: SavedAdapter;
  /** For other agents: the rest of their state, as JSON data. */
  readonly own?: unknown;
  /** With steps by visits: each weight's updates. */
  readonly counts?: number[];
}

/** How a loop begins. */
export interface Start {
  readonly rates: Rates;
  /** Whether to use the plain versions of the loop and of PASA. */
  readonly readable: boolean;
  /** Absent before the first step. */
  readonly saved?: { readonly loop: LoopState; readonly knowledge: Knowledge };
}

/** The cells of an agent that has them. */
export interface Cells {
  readonly adapter: Adapter;
  /** By state: its place in the order. Absent for the natural order. */
  readonly positionOf?: Int32Array;
}

/** The estimate Q̂, as it is seen between steps. */
export interface ValueFunction {
  readonly cells?: Cells;
  readonly basis?: Basis;
  /** The number of steps between calls of `adapt`. */
  readonly period: number;
  /** Lets the cells or features change. */
  adapt(): void;
  /** Q̂ by action. */
  valuesAt(state: number, observation: Observation): number[];
  /** A copy of θ, at index feature·A + a. */
  weights(): Float64Array;
  /** Why the estimate can no longer be trusted after this many steps, if that is so. */
  fault(steps: number): string | undefined;
  save(): Knowledge;
}

export interface Loop {
  /** The most steps that one call of `advance` may take. */
  readonly stride: number;
  readonly totalReward: number;
  readonly episodes: number;
  readonly estimate: ValueFunction;
  /** Takes steps with the cells or features as they are. */
  advance(steps: number): void;
  setRates(rates: Rates): void;
  snapshot(): LoopState;
}
