/** Notices weights that diverge long before they overflow, and names the likely cause. */
import { wrongValue } from "../../support/errors.ts";
import { LEARNING_FAILURE, type LearningSettings } from "../loop.ts";

/** An error this many times the largest value that the rewards allow is no passing overshoot. */
const ABSURD = 1e9;

/** Stands for 1/(1 − γ) where there is no discount. */
const LONGEST_EPISODE = 1e6;

export class DivergenceWatch {
  largestReward = 0;
  /** The largest step·‖φ‖² so far: the share of its own error that one update took from an estimate. */
  largestGain = 0;
  readonly #floor: number;

  constructor(private readonly settings: LearningSettings) {
    this.#floor = Math.max(1, Math.abs(settings.initialWeight));
  }

  /** The least error that counts as divergence. */
  get largestError(): number {
    return ABSURD * (this.#floor + this.largestReward * Math.min(1 / (1 - this.settings.gamma), LONGEST_EPISODE));
  }

  check(error: number, reward: number, gain: number): void {
    if (Math.abs(reward) > this.largestReward) this.largestReward = Math.abs(reward);
    if (gain > this.largestGain) this.largestGain = gain;
    if (Math.abs(error) < this.largestError) return;
    throw wrongValue(`${LEARNING_FAILURE}: ${this.explanation()}`);
  }

  explanation(): string {
    const { weighted, lambda, rule } = this.settings;
    const gain = Number(this.largestGain.toPrecision(3));
    const remedy = `lower stepSize${lambda > 0 ? " or lambda" : ""}${weighted ? ", or set weighted: false" : ""}`;
    if (gain > 1) {
      const step = weighted ? "stepSize / π(a | s)" : "stepSize";
      return `the weights diverged, as updates overshoot: ${step} times the features' squared length reached ` +
        `${gain}, expected at most 1; ${remedy}`;
    }
    const offPolicy = rule === "q-learning" ? "Q-learning" : weighted ? "weighting by 1/π" : undefined;
    const warning = offPolicy ? `. With features that overlap, ${offPolicy} can diverge at any step size` : "";
    return `the weights diverged; ${remedy}${warning}`;
  }
}
