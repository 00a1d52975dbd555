/** A small problem in exact fractions. It shares no arithmetic with `lib/exact`, so it checks that too. */
import { add, type Fraction, fraction, lusolve, subtract } from "npm:mathjs@15.3.0";
import type { Evaluation } from "../../exact/evaluate.ts";
import { END, SCATTER } from "../../mdp/mdp.ts";

export const ZERO: Fraction = fraction(0);
export const ONE: Fraction = fraction(1);

/** The number as the decimal that was meant: 0.1 is 1/10, and 1 − 0.996 is 1/250. */
export function decimal(value: number): Fraction {
  const [digits, exponent] = value.toExponential(14).split("e");
  return fraction(digits).mul(fraction(10).pow(Number(exponent)));
}

/** The nearest number, also where the numerator and the denominator are too large for one. */
export function toNumber({ s, n, d }: Fraction): number {
  const shift = 64 + 4 * (d.toString(16).length - n.toString(16).length);
  return Number(s * ((n << BigInt(shift)) / d)) * 2 ** -shift;
}

export const sum = (terms: readonly Fraction[]): Fraction => terms.reduce((a, b) => add(a, b), ZERO);
export const most = (terms: readonly Fraction[]): Fraction => terms.reduce((a, b) => b.compare(a) > 0 ? b : a, ZERO);
export const square = (value: Fraction): Fraction => value.mul(value);
export const dot = (a: readonly Fraction[], b: readonly Fraction[]): Fraction => sum(a.map((x, i) => x.mul(b[i])));

export function distribution(weights: ArrayLike<number>): Fraction[] {
  const terms = Array.from(weights, decimal);
  const total = sum(terms);
  return total.equals(0) ? terms : terms.map((term) => term.div(total));
}

/** Solves matrix·x = right. */
export function solve(matrix: Fraction[][], right: Fraction[]): Fraction[] {
  if (right.length === 0) return [];
  return (lusolve(matrix as never, right as never) as unknown as Fraction[][]).map(([value]) => fraction(value));
}

/** Solves x = reward + γ·next·x. */
export function discountedValues(next: Fraction[][], reward: Fraction[], gamma: Fraction): Fraction[] {
  return solve(next.map((row, i) => row.map((p, j) => subtract(i === j ? ONE : ZERO, gamma.mul(p)))), reward);
}

/** One state-action pair. */
export interface ExactPair {
  readonly state: number;
  readonly chance: Fraction;
  readonly reward: Fraction;
  readonly variance: Fraction;
  /** By next state; what is missing from 1 ends the episode. */
  readonly next: Fraction[];
  /** By next state, with ended episodes started again. */
  readonly onward: Fraction[];
}

/** The pairs in the order s·A + a. One that is not available leads nowhere. */
export function exactPairs({ mdp, policy }: Pick<Evaluation, "mdp" | "policy">): ExactPair[] {
  const { states, actions, offsets } = mdp;
  const initial = distribution(mdp.initial);
  const scatter = distribution(mdp.scatter ?? []);
  return Array.from(mdp.reward, (reward, pair) => {
    const state = Math.floor(pair / actions);
    const next = Array<Fraction>(states).fill(ZERO);
    let ends = ZERO;
    distribution(mdp.probability.subarray(offsets[pair], offsets[pair + 1])).forEach((chance, i) => {
      const target = mdp.next[offsets[pair] + i];
      if (target === END) ends = ends.add(chance);
      else if (target === SCATTER) {
        for (const [s, share] of scatter.entries()) next[s] = next[s].add(chance.mul(share));
      } else next[target] = next[target].add(chance);
    });
    return {
      state,
      chance: distribution(policy.probability.subarray(state * actions, (state + 1) * actions))[pair % actions],
      reward: decimal(reward),
      variance: decimal(mdp.rewardVariance?.[pair] ?? 0),
      next,
      onward: next.map((chance, s) => chance.add(ends.mul(initial[s]))),
    };
  });
}

/** ψ for the recurrent class with these states. */
export function exactStationary(pairs: readonly ExactPair[], members: readonly number[]): Fraction[] {
  const flow = (from: number, to: number): Fraction =>
    sum(pairs.filter(({ state }) => state === from).map(({ chance, onward }) => chance.mul(onward[to])));
  // The first balance equation follows from the others, so the sum of ψ takes its place.
  const balance = members.map((to, i) => members.map((from) => i ? flow(from, to).sub(from === to ? 1 : 0) : ONE));
  const shares = solve(balance, members.map((_, i) => i ? ZERO : ONE));
  return pairs[0].next.map((_, s) => shares[members.indexOf(s)] ?? ZERO);
}

/** By pair: SARSA's limit with these cells, under the visit shares `visits`. */
export function exactLimit(pairs: ExactPair[], visits: Fraction[], cellOf: Int32Array, gamma: Fraction): Fraction[] {
  const actions = pairs.length / cellOf.length;
  const weightOf = pairs.map(({ state }, pair) => cellOf[state] * actions + pair % actions);
  const groups = [...Map.groupBy(pairs.keys(), (pair) => weightOf[pair]).values()];
  const mean = (group: number[], of: (pair: ExactPair) => Fraction): Fraction => {
    const total = sum(group.map((pair) => visits[pair]));
    return total.equals(0) ? ZERO : sum(group.map((pair) => visits[pair].mul(of(pairs[pair])))).div(total);
  };
  const into = (group: number[]) => ({ next }: ExactPair): Fraction =>
    sum(group.map((pair) => next[pairs[pair].state].mul(pairs[pair].chance)));
  const transitions = groups.map((from) => groups.map((to) => mean(from, into(to))));
  const weights = discountedValues(transitions, groups.map((group) => mean(group, ({ reward }) => reward)), gamma);
  return pairs.map((_, pair) => weights[groups.findIndex((group) => group.includes(pair))]);
}
