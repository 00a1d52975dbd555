/** Step sizes by visit count: a weight's n-th update has the step n^−power, or the learner's step size if that is more. */
import { type CellLayout, overlay } from "../aggregation/cells/layout.ts";
import type { ActiveFeatures } from "../features/active-features.ts";
import { wrongValue } from "../support/errors.ts";
import type { Knowledge, LearningSettings } from "./loop.ts";

export class VisitSteps {
  /** By index into θ: its updates so far. */
  readonly #counts: Float64Array;
  readonly #power: number;

  constructor(counts: Float64Array, private readonly actions: number, { stepByVisits }: LearningSettings) {
    this.#counts = counts;
    this.#power = Number(stepByVisits);
  }

  #stepAt(count: number): number {
    return this.#power === 1 ? 1 / count : Math.pow(count, -this.#power);
  }

  /** Counts an update of one weight, and gives its step. */
  forWeight(slot: number, least: number): number {
    this.#counts[slot]++;
    return Math.max(least, this.#stepAt(this.#counts[slot]));
  }

  /** The same for several features. The least used one sets n, and dividing by ‖φ‖² keeps a step from overshooting. */
  forFeatures(features: ActiveFeatures, action: number, least: number): number {
    let fewest = Infinity;
    for (let i = 0; i < features.count; i++) {
      const slot = features.indices[i] * this.actions + action;
      this.#counts[slot]++;
      fewest = Math.min(fewest, this.#counts[slot]);
    }
    const length = features.squaredLength();
    return length > 0 ? Math.max(least, this.#stepAt(fewest) / length) : least;
  }

  restart(slot: number): void {
    this.#counts[slot] = 0;
  }

  /** Each old cell's counts are shared out by the states that the new cells take, so a small new cell learns fast. */
  carry(before: CellLayout, after: CellLayout): void {
    const { actions } = this;
    const sizes = new Float64Array(before.cells);
    overlay(before, after, (from, to, oldCell) => {
      sizes[oldCell] += to - from;
    });
    const former = this.#counts.slice();
    this.#counts.fill(0);
    overlay(before, after, (from, to, oldCell, newCell) => {
      const share = (to - from) / sizes[oldCell];
      for (let a = 0; a < actions; a++) this.#counts[newCell * actions + a] += share * former[oldCell * actions + a];
    });
  }

  save(): number[] {
    return Array.from(this.#counts);
  }
}

/** The counts to start from; nothing unless the settings ask for such steps. */
export function firstCounts(settings: LearningSettings, weights: number, saved?: Knowledge): Float64Array | undefined {
  if (!settings.stepByVisits) return undefined;
  if (!saved) return new Float64Array(weights);
  if (saved.counts?.length === weights) return Float64Array.from(saved.counts);
  throw wrongValue(`It has ${saved.counts?.length ?? 0} visit counts, expected ${weights}`);
}
