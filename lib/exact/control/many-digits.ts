/**
 * Policy iteration in as many binary digits as a small model needs, for when doubles cannot tell actions apart. It uses
 * a discount so near 1 that the optimal policy also has the best average reward (Blackwell optimality).
 */
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { largest, smallest } from "../../support/vectors.ts";
import { HUBS, nodeOf } from "../chains/policy-chain.ts";
import { softPolicy } from "./policy-iteration.ts";

const MAX_STATES = 400;
/** Multiplications of 64-bit words before it gives up; some seconds. */
const BUDGET = 4e9;

/** Sparse: by node, the chance of moving there. */
type Moves = Map<number, bigint>;

/** Numbers as whole multiples of 2^−`digits`. */
class FixedPoint {
  readonly #digits: bigint;
  work = 0;

  constructor(readonly digits: number) {
    this.#digits = BigInt(digits);
  }

  of(x: number): bigint {
    if (x === 0) return 0n;
    // Two factors, since one alone could overflow.
    const shift = 54 - Math.floor(Math.log2(Math.abs(x)));
    return BigInt(x * 2 ** (shift >> 1) * 2 ** (shift - (shift >> 1))) << BigInt(this.digits - shift);
  }

  times(x: bigint, y: bigint): bigint {
    this.work += (this.digits / 64) ** 2;
    return x * y >> this.#digits;
  }

  over(x: bigint, y: bigint): bigint {
    return (x << this.#digits) / y;
  }
}

/** The binary digits of the longest time that any policy can take to get anywhere, and of the spread of the rewards. */
function digitsNeeded(mdp: Mdp, epsilon: number): number {
  const { states, actions, offsets, probability, reward, initial, scatter = initial } = mdp;
  let digits = 64 + Math.abs(Math.log2(largest(reward) || 1)) + Math.max(0, -Math.log2(smallest(reward)));
  digits -= Math.log2(smallest(initial)) + Math.log2(smallest(scatter));
  for (let s = 0; s < states; s++) {
    digits -= Math.log2(smallest(probability.subarray(offsets[s * actions], offsets[(s + 1) * actions])));
    if (epsilon > 0) digits -= Math.log2(epsilon / actions);
  }
  return Math.ceil(digits);
}

function addMove(moves: Moves, node: number, chance: bigint): void {
  moves.set(node, (moves.get(node) ?? 0n) + chance);
}

/** Solves leakᵢ·xᵢ + Σⱼ wᵢⱼ(xᵢ − xⱼ) = bᵢ by elimination, and uses up its arguments. */
function eliminate(rows: Moves[], leak: bigint[], b: bigint[], numbers: FixedPoint): bigint[] | undefined {
  const outflow = [];
  for (const [k, source] of rows.entries()) {
    source.delete(k);
    outflow.push([...source.values()].reduce((sum, chance) => sum + chance, leak[k]));
    for (let i = k + 1; i < rows.length; i++) {
      if (!rows[i].has(k)) continue;
      const share = numbers.over(rows[i].get(k)!, outflow[k]);
      rows[i].delete(k);
      for (const [j, chance] of source) addMove(rows[i], j, numbers.times(share, chance));
      leak[i] += numbers.times(share, leak[k]);
      b[i] += numbers.times(share, b[k]);
      if (numbers.work > BUDGET) return undefined;
    }
  }
  for (let k = rows.length - 1; k >= 0; k--) {
    for (const [j, chance] of rows[k]) b[k] += numbers.times(chance, b[j]);
    b[k] = numbers.over(b[k], outflow[k]);
  }
  return b;
}

/** By node: the values of a policy that leaks `leak` in each step. */
function valuesOf(mdp: Mdp, policy: Float64Array, leak: bigint, numbers: FixedPoint): bigint[] | undefined {
  const { states, actions, offsets, next, probability, reward, initial, scatter = initial } = mdp;
  const rows = Array.from({ length: states + HUBS }, (): Moves => new Map());
  const b = rows.map(() => 0n);
  for (const [pair, share] of policy.entries()) {
    if (share === 0) continue;
    const s = Math.floor(pair / actions);
    b[s] += numbers.times(numbers.of(share), numbers.of(reward[pair]));
    for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
      addMove(rows[s], nodeOf(next[o], states), numbers.times(numbers.of(share), numbers.of(probability[o])));
    }
  }
  for (const [hub, landing] of [initial, scatter].entries()) {
    for (const [s, chance] of landing.entries()) if (chance > 0) addMove(rows[states + hub], s, numbers.of(chance));
  }
  return eliminate(rows, rows.map((_, node) => node < states ? leak : 0n), b, numbers);
}

/** Improves `choices` to those with the best average reward from every state. Undefined if that is too much work. */
export function bestInManyDigits(mdp: Mdp, start: Int32Array, epsilon: number): Int32Array | undefined {
  const { states, actions, offsets, next, probability, reward } = mdp;
  if (states > MAX_STATES) return undefined;
  // With n digits: the leak is 2^−n, values reach 2^2n, and a lead must show down to 2^−2n.
  const needed = digitsNeeded(mdp, epsilon);
  const numbers = new FixedPoint(6 * needed);
  const leak = 1n << BigInt(5 * needed);
  const margin = 1n << BigInt(4 * needed);
  const choices = start.slice();
  for (let isChanged = true; isChanged;) {
    const values = valuesOf(mdp, softPolicy(mdp, choices, epsilon), leak, numbers);
    if (!values) return undefined;
    const worth = (s: number, pair: number): bigint => {
      let sum = numbers.of(reward[pair]);
      for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
        sum += numbers.times(numbers.of(probability[o]), values[nodeOf(next[o], states)] - values[s]);
      }
      return sum;
    };
    isChanged = false;
    for (let s = 0; s < states; s++) {
      for (let a = 0, first = s * actions; a < actions; a++) {
        if (!isAvailable(mdp, first + a) || worth(s, first + a) <= worth(s, first + choices[s]) + margin) continue;
        choices[s] = a;
        isChanged = true;
      }
    }
  }
  return choices;
}
