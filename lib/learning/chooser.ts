/** Chooses actions: ε-greedy in the estimate, or from a fixed policy. */
import type { Random } from "../support/random.ts";
import type { LoopSetup } from "./loop.ts";
import type { Outlook } from "./rules/rule.ts";
import { drawWait, pick, waitScale } from "./sampling.ts";

/** After a choice it is the outlook on the state in which it chose. */
export class Chooser implements Outlook {
  available: readonly number[] = [];
  chosen = 0;
  /** π(a | s) of the latest choice. */
  chance = 1;
  /** Exploratory choices come at geometric gaps, which saves a draw on every other step. */
  wait = 0;
  #state = 0;
  #best = 0;
  #firstBest = 0;
  /** How many actions count as greedy. */
  #tied = 0;

  /** Before each choice, `values` must hold the estimate for each action in that state. */
  constructor(
    private readonly setup: LoopSetup,
    readonly values: Float64Array,
    private readonly random: Random,
    private exploration: number,
  ) {}

  redrawWait(): void {
    this.wait = drawWait(this.random.next(), waitScale(this.exploration));
  }

  setExploration(exploration: number): void {
    if (exploration === this.exploration) return;
    this.exploration = exploration;
    this.redrawWait();
  }

  choose(state: number): number {
    const explores = this.wait === 0;
    if (explores) this.redrawWait();
    else this.wait--;
    this.#state = state;
    this.available = this.setup.world.actionsIn(state);
    if (!this.setup.policy) this.#findGreedy();
    this.chosen = this.setup.policy ? this.#fromPolicy(explores) : explores ? this.#explore() : this.#greedy();
    this.chance = this.chanceOf(this.chosen);
    return this.chosen;
  }

  chanceOf(action: number): number {
    const { world, policy } = this.setup;
    if (policy) return policy.probability[this.#state * world.actions + action];
    const isGreedy = this.#tied > 1 ? this.values[action] === this.#best : action === this.#firstBest;
    return (isGreedy ? (1 - this.exploration) / this.#tied : 0) + this.exploration / this.available.length;
  }

  #fromPolicy(explores: boolean): number {
    const { usual, unusual } = this.setup.policy!;
    if (!explores) return usual[this.#state];
    const first = this.#state * this.setup.world.actions;
    return pick(unusual, first, first + this.setup.world.actions, this.random.next()) - first;
  }

  #explore(): number {
    return this.available[this.random.below(this.available.length)];
  }

  #greedy(): number {
    return this.#tied === 1 ? this.#firstBest : this.#anyOfTied();
  }

  #anyOfTied(): number {
    const { values, available } = this;
    let passedOver = this.random.below(this.#tied);
    for (let i = 0; i < available.length; i++) {
      if (values[available[i]] !== this.#best) continue;
      if (passedOver === 0) return available[i];
      passedOver--;
    }
    return this.#firstBest;
  }

  #findGreedy(): void {
    const { values, available } = this;
    let firstBest = available[0];
    let tied = 1;
    for (let i = 1; i < available.length; i++) {
      const action = available[i];
      if (values[action] > values[firstBest]) {
        firstBest = action;
        tied = 1;
      } else if (values[action] === values[firstBest]) tied++;
    }
    this.#firstBest = firstBest;
    this.#best = values[firstBest];
    this.#tied = this.setup.settings.ties === "first" ? 1 : tied;
  }
}
