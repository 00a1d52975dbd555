/** Runs PASA as the paper analyses it along one trajectory, and records its split vector. */
import { positionsFor } from "../../aggregation/cells/order.ts";
import { pasaEntries } from "../../aggregation/pasa/settings.ts";
import { createPasa, type StandAlonePasa } from "../../aggregation/pasa/stand-alone.ts";
import { MdpWorld } from "../../learning/world.ts";
import type { Mdp } from "../../mdp/mdp.ts";
import type { Policy } from "../../mdp/policy.ts";
import { wrongValue } from "../../support/errors.ts";
import { repeatInterruptibly } from "../../support/interrupt.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Random, randomStream } from "../../support/random.ts";
import { cellEntries, type CellOptions } from "../conditions.ts";

/** How to run PASA, and what counts as having settled. */
export interface SettlingOptions extends CellOptions {
  /** ς: one number, or one for each cell. Default 1e-4. */
  rate?: number | ArrayLike<number>;
  /** ν. Default 1,000. */
  period?: number;
  /** The steps under one policy. The second half of them is judged, so T is half of this. Default 1,000,000. */
  steps?: number;
  /** τ, the number of steps for which ρ must stay as it is. Default 10,000. */
  window?: number;
  /** ε, the share of windows that may fail. Default 0.05. */
  risk?: number;
}

export const settlingEntries = {
  ...cellEntries,
  rate: v.optional(pasaEntries.rate, 1e-4),
  period: v.optional(check.wholeNumber(1), 1000),
  steps: v.optional(check.wholeNumber(1), 1e6),
  window: v.optional(check.wholeNumber(1), 1e4),
  risk: v.optional(check.probability, 0.05),
};

type Settings =
  & CellOptions
  & Pick<SettlingOptions, "rate">
  & Record<"period" | "steps" | "window" | "threshold", number>;

/** A stretch of regenerations over which ρ stayed the same. */
export interface Stay {
  /** The step at which it began, counted from the call of `follow`. */
  readonly from: number;
  to: number;
  readonly splits: Int32Array;
}

export class SplitTracker {
  readonly positionOf: Int32Array | undefined;
  readonly #pasa: StandAlonePasa;
  readonly #world: MdpWorld;
  readonly #random: Random;
  #state: number;

  constructor(mdp: Mdp, readonly settings: Settings, label: number, failure: string) {
    const { cells, baseCells, base, order = "natural", seed = 1, rate, threshold, period, steps, window } = settings;
    if (4 * Math.max(window, period) > steps) {
      throw wrongValue(`${failure}: steps is ${steps}, expected at least four times the window and the period`);
    }
    this.positionOf = positionsFor(mdp.states, order, seed, failure);
    this.#pasa = createPasa({ states: mdp.states, cells, baseCells, base, form: "analysed", rate, threshold, period });
    this.#world = new MdpWorld(mdp);
    this.#random = randomStream(seed, "watch", label);
    this.#state = this.#world.reset(this.#random);
  }

  #step({ actions, probability }: Policy): boolean {
    const world = this.#world;
    const random = this.#random;
    const state = this.#state;
    let action = 0;
    for (let a = 0, rest = random.next(); a < actions && rest >= 0; rest -= probability[state * actions + a++]) {
      if (probability[state * actions + a] > 0) action = a;
    }
    world.step(state, action, random);
    this.#state = world.terminated ? world.reset(random) : world.next;
    return this.#pasa.observe(this.positionOf ? this.positionOf[state] : state);
  }

  /** Goes on under `policy`, and returns the split vectors in turn. */
  async follow(policy: Policy): Promise<Stay[]> {
    const { steps } = this.settings;
    const stays: Stay[] = [{ from: 0, to: steps, splits: this.#pasa.splits }];
    let step = 0;
    await repeatInterruptibly(() => {
      for (const end = Math.min(steps, step + 10_000); step < end;) {
        step++;
        if (!this.#step(policy) || step === steps) continue;
        stays.at(-1)!.to = step;
        stays.push({ from: step, to: steps, splits: this.#pasa.splits });
      }
      return step < steps;
    }, () => `Stopped at step ${step}`);
    return stays;
  }

  /** The share of the windows in the run's second half that lie wholly within one of these stays. */
  fixedShare(stays: readonly Stay[]): number {
    const { steps, window } = this.settings;
    const room = stays.reduce((sum, { from, to }) => sum + Math.max(0, to - Math.max(from, steps / 2) - window), 0);
    return room / (steps / 2 - window);
  }
}
