/**
 * Confirms in O(X) that a regeneration would leave ρ as it is, which is the usual case.
 *
 * Between two splits of its own a cell has one estimate. No split moves if no such estimate exceeds, by more than
 * the threshold, that of the least visited cell that is split while it stands.
 */
import type { Splitter } from "../cells/halving.ts";
import { comparable, comparisonScale, shouldMoveSplit } from "./rules.ts";
import type { PasaSettings } from "./settings.ts";

export class SplitCheck {
  /** By split: the estimate of its cell, and later the least of those from there on. */
  readonly #votes: Float64Array;
  /** By cell: the first split at which its current estimate stands. */
  readonly #since: Int32Array;
  /** The cells that can still be split at the end. */
  readonly #open: Int32Array;
  #openCount = 0;

  constructor(
    private readonly cells: Splitter,
    private readonly splits: Int32Array,
    private readonly settings: PasaSettings,
  ) {
    this.#votes = new Float64Array(splits.length + 1);
    this.#since = new Int32Array(settings.cells);
    this.#open = new Int32Array(settings.cells);
    this.refresh();
  }

  /** To be called when the cells have changed. */
  refresh(): void {
    this.#openCount = 0;
    for (let cell = 0; cell < this.cells.count; cell++) {
      if (this.cells.canSplit(cell)) this.#open[this.#openCount++] = cell;
    }
  }

  /** If true, ρ stands and `shares` holds u. If false, ρ may or may not change. */
  confirms(estimates: Float64Array, shares: Float64Array): boolean {
    const { splits, settings } = this;
    const { baseCells } = settings;
    const votes = this.#votes;
    const since = this.#since.fill(0);
    const scale = comparisonScale(estimates, baseCells);
    shares.set(estimates);
    let weakest = Infinity;
    let patience = 8 * settings.cells;
    for (let k = 0; k < splits.length; k++) {
      const cell = splits[k];
      const vote = comparable(shares[cell], scale);
      votes[k] = vote;
      if (vote < weakest) weakest = vote;
      // The weakest split so far may have come before this estimate stood; only then is a search needed.
      if (shouldMoveSplit(weakest, vote, scale, settings)) {
        patience -= k - since[cell];
        if (patience < 0) return false;
        for (let j = since[cell]; j < k; j++) if (shouldMoveSplit(votes[j], vote, scale, settings)) return false;
      }
      shares[cell] -= shares[baseCells + k];
      since[cell] = k + 1;
      since[baseCells + k] = k + 1;
    }
    votes[splits.length] = Infinity;
    for (let k = splits.length - 1; k >= 0; k--) if (votes[k + 1] < votes[k]) votes[k] = votes[k + 1];
    for (let i = 0; i < this.#openCount; i++) {
      const cell = this.#open[i];
      if (shouldMoveSplit(votes[since[cell]], comparable(shares[cell], scale), scale, settings)) return false;
    }
    return true;
  }
}
