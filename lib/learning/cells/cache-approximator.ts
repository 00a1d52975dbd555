/** Cells from a cache of states, which may seat the state of any step just before its update. */
import type { StateCache } from "../../aggregation/cache/state-cache.ts";
import type { Knowledge } from "../loop.ts";
import { CellApproximator } from "./cell-approximator.ts";
import type { CellSetup } from "./cell-weights.ts";

export class CacheApproximator extends CellApproximator {
  readonly #cache: StateCache;

  constructor(setup: CellSetup, cache: StateCache, saved?: Knowledge) {
    super(setup, saved);
    this.#cache = cache;
  }

  override update(action: number, step: number, reward: number, ahead: number): void {
    const base = this.#cache.baseCellAt(this.position);
    const surplus = reward + this.setup.settings.gamma * ahead - this.weightOf(base, action);
    if (this.#cache.visit(this.position, this.cell, surplus)) this.#startSeat(base);
    super.update(action, step, reward, ahead);
  }

  #startSeat(base: number): void {
    const { actions } = this.setup.world;
    const theta = this.theta();
    this.changeCells();
    for (let action = 0; action < actions; action++) {
      theta[this.cell * actions + action] = theta[base * actions + action];
      this.visitSteps?.restart(this.cell * actions + action);
    }
  }

  protected override cellAt(position: number): number {
    return this.#cache.cellAt(position);
  }
}
