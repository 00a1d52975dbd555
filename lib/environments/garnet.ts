/**
 * GARNET problems: each pair leads to states drawn uniformly, and a few pairs pay S.
 *
 * With branching b and noise δ, a pair has b distinct successors whose chances are the gaps between b − 1 uniform cuts
 * of [0, 1], scaled by 1 − δ; with chance δ the next state is uniform. The paper's experiments take b = 1 and δ = 0.
 */
import { buildMdp } from "../mdp/build.ts";
import { MAX_OUTCOMES, MAX_PAIRS, MAX_STATES, type Mdp } from "../mdp/mdp.ts";
import { wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { type Random, randomStream, type Seed } from "../support/random.ts";

const FAILURE = "Cannot build the GARNET problem";

/** The paper's X for each S. */
export const PAPER_CELLS: ReadonlyMap<number, number> = new Map([
  [250, 70],
  [500, 100],
  [1000, 140],
  [2000, 200],
  [4000, 280],
  [8000, 380],
]);

/** What {@link garnet} takes. */
export interface GarnetOptions {
  /** S. */
  states: number;
  /** A. Default 2. */
  actions?: number;
  /** ζ, which sets how many pairs pay. Default 30, or less if that would make every pair pay. */
  zeta?: number;
  /** The chance that a pair pays: ζ/(S·A) for `"per-pair"` (default), so that ζ pairs pay on average, or ζ/S. */
  rewardChance?: "per-pair" | "per-state";
  /** δ, the chance that a step goes to a uniformly random state. Default 0. */
  delta?: number;
  /** The number of successors of each pair. Default 1. */
  branching?: number;
  /** Default 1. */
  seed?: Seed;
}

const garnetEntries: v.ObjectEntries = {
  states: check.wholeNumber(1, MAX_STATES),
  actions: v.optional(check.wholeNumber(1, MAX_PAIRS), 2),
  zeta: v.optional(check.numberWhere((zeta) => zeta >= 0, "a number of at least 0")),
  rewardChance: v.optional(check.oneOf(["per-pair", "per-state"]), "per-pair"),
  delta: v.optional(check.probability, 0),
  branching: v.optional(check.wholeNumber(1), 1),
  seed: v.optional(check.seed, 1),
};

/** Checks the options and fills in defaults. */
export function resolveGarnet(options: unknown): Required<GarnetOptions> {
  const given = check.parseOptions(garnetEntries, options, FAILURE) as Required<GarnetOptions>;
  const { states, actions, branching } = given;
  const zeta = given.zeta ?? Math.min(30, states / 2);
  const most = given.rewardChance === "per-pair" ? states * actions : states;
  if (zeta > most) throw wrongValue(`${FAILURE}: zeta is ${zeta}, expected at most ${most}, where every pair pays`);
  if (branching > states) throw wrongValue(`${FAILURE}: branching is ${branching}, expected at most ${states} states`);
  if (states * actions * branching > MAX_OUTCOMES) {
    throw wrongValue(`${FAILURE}: it has ${states * actions * branching} outcomes, expected at most ${MAX_OUTCOMES}`);
  }
  return { ...given, zeta };
}

/** Floyd's method: `count` distinct states in `count` draws. */
function distinctStates(states: number, count: number, random: Random): Set<number> {
  const chosen = new Set<number>();
  for (let top = states - count; top < states; top++) {
    const state = random.below(top + 1);
    chosen.add(chosen.has(state) ? top : state);
  }
  return chosen;
}

/**
 * Draws a GARNET problem. The start state is random too.
 *
 * @example
 * ```ts
 * import { garnet } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = garnet({ states: 250, zeta: 30, seed: 1 });
 * assertEquals(new Set(mdp.reward), new Set([0, 250]));
 * ```
 */
export function garnet(options: GarnetOptions): Mdp {
  const { states, actions, zeta, rewardChance, delta, branching, seed } = resolveGarnet(options);
  const chance = zeta / (rewardChance === "per-pair" ? states * actions : states);
  const successors = randomStream(seed, "garnet", "successors");
  const rewards = randomStream(seed, "garnet", "rewards");
  return buildMdp({
    states,
    actions,
    initial: randomStream(seed, "garnet", "start").below(states),
    outcomes(_state, _action, add): void {
      const reward = rewards.next() < chance ? states : 0;
      if (branching === 1) add(successors.below(states), 1 - delta, reward);
      else {
        const cuts = Float64Array.from({ length: branching + 1 }, (_, i) => i < 2 ? i : successors.next()).sort();
        let i = 0;
        for (const next of distinctStates(states, branching, successors)) {
          add(next, (1 - delta) * (cuts[i + 1] - cuts[i++]), reward);
        }
      }
      if (delta > 0) add("scatter", delta, reward);
    },
  });
}
