/** Chooses actions: ε-greedy in θ, or from a fixed policy. */
import type { Random } from "../support/random.ts";
import type { LoopSetup } from "./loop.ts";
import { drawWait, pick, waitScale } from "./sampling.ts";

export class Chooser {
  /** π(a | s) of the latest choice. */
  chance = 1;
  /** Exploratory choices come at geometric gaps, which saves a draw on every other step. */
  wait = 0;
  /** The largest weight among the available actions, as of the last `survey`. */
  best = 0;
  #tied = 0;
  #offered = 0;
  #firstBest = 0;

  constructor(
    private readonly setup: LoopSetup,
    private readonly theta: Float64Array,
    private readonly random: Random,
    public exploration: number,
  ) {}

  redrawWait(): void {
    this.wait = drawWait(this.random.next(), waitScale(this.exploration));
  }

  /** An action for a state whose weights start at `row`. */
  choose(state: number, row: number): number {
    const { world, policy } = this.setup;
    const explores = this.wait === 0;
    if (explores) this.redrawWait();
    else this.wait--;
    let action;
    if (policy) {
      const first = state * world.actions;
      action = explores
        ? pick(policy.unusual, first, first + world.actions, this.random.next()) - first
        : policy.usual[state];
    } else {
      this.survey(state, row);
      if (explores) action = this.#nth(state, row, this.random.below(this.#offered), -Infinity);
      else if (this.#tied > 1) action = this.#nth(state, row, this.random.below(this.#tied), this.best);
      else action = this.#firstBest;
    }
    this.chance = this.#chanceOf(state, row, action);
    return action;
  }

  /** Finds the best weight of a state, and how many actions share it. */
  survey(state: number, row: number): void {
    const { theta } = this;
    const { world, settings } = this.setup;
    let best = -Infinity;
    let tied = 0;
    let offered = 0;
    for (let action = 0; action < world.actions; action++) {
      if (world.restricted && !world.offers(state, action)) continue;
      if (offered++ === 0 || theta[row + action] > best) {
        best = theta[row + action];
        tied = 1;
        this.#firstBest = action;
      } else if (theta[row + action] === best) tied++;
    }
    this.best = best;
    this.#tied = settings.ties === "first" ? 1 : tied;
    this.#offered = offered;
  }

  /** Σₐ π(a | s) θ(s, a) for the state of the latest choice. */
  expectedWeight(state: number, row: number): number {
    const { world } = this.setup;
    let sum = 0;
    for (let action = 0; action < world.actions; action++) {
      if (world.offers(state, action)) sum += this.#chanceOf(state, row, action) * this.theta[row + action];
    }
    return sum;
  }

  #chanceOf(state: number, row: number, action: number): number {
    const { world, policy } = this.setup;
    if (policy) return policy.probability[state * world.actions + action];
    const isGreedy = this.#tied > 1 ? this.theta[row + action] === this.best : action === this.#firstBest;
    return (isGreedy ? (1 - this.exploration) / this.#tied : 0) + this.exploration / this.#offered;
  }

  /** Counting from 0, the n-th available action whose weight is at least `least`. */
  #nth(state: number, row: number, n: number, least: number): number {
    const { world } = this.setup;
    for (let action = 0; action < world.actions; action++) {
      if (world.offers(state, action) && this.theta[row + action] >= least && n-- === 0) return action;
    }
    return this.#firstBest;
  }
}
