// Values and gains in exact fractions, by trying every policy. It shares nothing with lib/exact.
import { fraction } from "npm:mathjs@15.3.0";
import { offered, outcomesOf, range } from "./reference.ts";

export function exactly(x) {
  let denominator = 1n;
  for (; !Number.isInteger(x); x *= 2) denominator *= 2n;
  return fraction(BigInt(x), denominator);
}

/** The nearest double, also where numerator and denominator overflow. */
export const toNumber = ({ s, n, d }) => Number(s * n * 10n ** 100n / d) / 1e100;

export const everyChoice = (mdp) =>
  range(mdp.states).reduce((lists, s) => lists.flatMap((list) => offered(mdp, s).map((a) => [...list, a])), [[]]);

/** Solves x = b + Px, where the chance of staying put is whatever the other chances leave. Undefined if singular. */
function solveExactly(moves, leaks, b) {
  const rows = moves.map((row, i) => {
    const outflow = row.reduce((sum, chance, j) => j === i ? sum : sum.add(chance), leaks[i]);
    return [...row.map((chance, j) => j === i ? outflow : chance.neg()), b[i]];
  });
  for (const [k, pivot] of rows.entries()) {
    if (pivot[k].equals(0)) return undefined;
    for (const row of rows.filter((row) => row !== pivot && !row[k].equals(0))) {
      const share = row[k].div(pivot[k]);
      pivot.forEach((entry, j) => row[j] = row[j].sub(share.mul(entry)));
    }
  }
  return rows.map((row, i) => row.at(-1).div(row[i]));
}

/** By state: the value of taking `choices`, for a discount given as a fraction. */
export function exactValues(mdp, choices, gamma, { restarts = false, reward = mdp.reward } = {}) {
  const pairs = choices.map((a, s) => s * mdp.actions + a);
  const moves = pairs.map(() => pairs.map(() => fraction(0)));
  const leaks = pairs.map(() => fraction(1).sub(gamma));
  pairs.forEach((pair, s) => {
    for (const { next, chance, ends } of outcomesOf(mdp, pair)) {
      if (ends && !restarts) leaks[s] = leaks[s].add(gamma.mul(exactly(chance)));
      else moves[s][next] = moves[s][next].add(gamma.mul(exactly(chance)));
    }
  });
  return solveExactly(moves, leaks, pairs.map((pair) => exactly(reward[pair])));
}

/** So little discount that none of the models here can tell. */
export const NEARLY_ONE = fraction(1).sub(fraction(1n, 2n ** 400n));

export function exactGains(mdp, choices, reward) {
  const values = exactValues(mdp, choices, NEARLY_ONE, { restarts: true, reward });
  return values.map((value) => value.mul(fraction(1).sub(NEARLY_ONE)));
}
