/**
 * The small problems that the search walks over. Each pair has a usual successor, a side successor that it takes with
 * some chance, and a reward of ±1. A tiny chance of going anywhere gives every problem one recurrent class.
 */
import { type Mdp, SCATTER } from "../../mdp/mdp.ts";
import type { Policy } from "../../mdp/policy.ts";
import type { Random } from "../../support/random.ts";

export interface SmallProblem {
  /** 1 − γ. */
  readonly horizonRate: number;
  /** By pair. */
  readonly usual: number[];
  readonly side: number[];
  readonly sideChance: number[];
  readonly reward: number[];
  /** By state: the chance of the second action, if there is one. */
  readonly exploration: number[];
}

export const ANYWHERE = 1e-12;

/** Chances keep two digits, so that a find is easy to write down and to turn into fractions. */
function chance(value: number, least: number): number {
  const bounded = Math.min(0.5, Math.max(least, value));
  const unit = 10 ** (1 - Math.floor(Math.log10(bounded)));
  return Math.round(bounded * unit) / unit;
}

/** A random problem in which the `sticky` states mostly stay put, so that the assumptions hold or nearly so. */
export function randomProblem(
  states: number,
  actions: number,
  sticky: readonly number[],
  random: Random,
): SmallProblem {
  const byPair = (make: (state: number, isSticky: boolean) => number): number[] =>
    Array.from({ length: states * actions }, (_, pair) => {
      const state = Math.floor(pair / actions);
      return make(state, pair % actions === 0 && sticky.includes(state));
    });
  const horizonRate = chance(10 ** (-1 - 4 * random.next()), 1e-5);
  const rare = chance(horizonRate / 10, 1e-8);
  return {
    horizonRate,
    usual: byPair((state, isSticky) => isSticky ? state : random.below(states)),
    side: byPair(() => random.below(states)),
    sideChance: byPair((_, isSticky) => isSticky ? rare : chance(10 ** (-3 * random.next()), 1e-8)),
    reward: byPair((state, isSticky) => (isSticky ? state === sticky[0] : random.below(2)) ? 1 : -1),
    exploration: Array<number>(states).fill(actions > 1 ? rare : 0),
  };
}

/** The problem with one or a few entries changed. */
export function nearbyProblem(problem: SmallProblem, random: Random): SmallProblem {
  const next = { ...problem };
  const states = problem.exploration.length;
  const shaken = (value: number, least: number): number =>
    chance(value * 10 ** ((2 * random.next() - 1) * random.next()), least);
  do {
    const pair = random.below(problem.usual.length);
    const state = pair % states;
    const kind = random.next();
    if (kind < 0.3) next.usual = next.usual.with(pair, random.below(states));
    else if (kind < 0.5) next.side = next.side.with(pair, random.below(states));
    else if (kind < 0.6) next.reward = next.reward.with(pair, -next.reward[pair]);
    else if (kind < 0.65) next.horizonRate = shaken(next.horizonRate, 1e-5);
    else if (kind < 0.75 && next.exploration[state] > 0) {
      next.exploration = next.exploration.with(state, shaken(next.exploration[state], 1e-8));
    } else next.sideChance = next.sideChance.with(pair, shaken(next.sideChance[pair], 1e-8));
  } while (random.next() < 0.4);
  return next;
}

/** One model and policy, overwritten for each problem, because the search looks at a million of them. */
export class ProblemBuffer {
  readonly mdp: Mdp;
  readonly policy: Policy;

  constructor(states: number, actions: number) {
    const pairs = states * actions;
    const uniform = new Float64Array(states).fill(1 / states);
    this.mdp = {
      states,
      actions,
      offsets: Int32Array.from({ length: pairs + 1 }, (_, pair) => 3 * pair),
      next: new Int32Array(3 * pairs).fill(SCATTER),
      probability: new Float64Array(3 * pairs).fill(ANYWHERE),
      reward: new Float64Array(pairs),
      initial: uniform,
      scatter: uniform,
    };
    this.policy = { states, actions, probability: new Float64Array(pairs) };
  }

  load({ usual, side, sideChance, reward, exploration }: SmallProblem): this {
    const { mdp, policy } = this;
    for (let pair = 0; pair < usual.length; pair++) {
      const second = exploration[Math.floor(pair / mdp.actions)];
      mdp.next[3 * pair] = usual[pair];
      mdp.next[3 * pair + 1] = side[pair];
      mdp.probability[3 * pair] = 1 - sideChance[pair] - ANYWHERE;
      mdp.probability[3 * pair + 1] = sideChance[pair];
      mdp.reward[pair] = reward[pair];
      policy.probability[pair] = pair % mdp.actions ? second : 1 - second;
    }
    return this;
  }
}
