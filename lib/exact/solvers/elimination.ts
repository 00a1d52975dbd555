/**
 * Sparse Gaussian elimination without subtraction, so its accuracy does not depend on how weakly a chain is coupled.
 * Each round removes a set of unconnected nodes that cause little fill, and sends their inflow on to their successors.
 * It needs no plan, so it suits small chains and irregular ones. Lattices fill it in, and go to ../fronts instead.
 */
import { largest, normalise, scale } from "../../support/vectors.ts";
import { type Chain, ChainBuilder, outflows, select } from "../chains/chain.ts";
import type { Work } from "../work.ts";

/** A node with less outflow than this is kept to the end: dividing by it could overflow. */
const SMALLEST_PIVOT = 1e-280;
/** More than any flow that was lost to underflow. */
const UNDERFLOW = 1e-300;
const MAX_EDGES = 2 ** 25;
/** From this share of all possible edges, a full matrix is faster. */
const FILLED = 0.15;
/** What an edge costs in a sparse round, in steps on a full matrix. */
const SPARSE_COST = 10;

/** Edges between nodes, by their first numbering. */
class Edges {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly weight: number[] = [];

  push(from: number, to: number, weight: number): void {
    this.from.push(from);
    this.to.push(to);
    this.weight.push(weight);
  }
}

/** The nodes that one round removed, with their outflows and the edges into and out of them. */
interface Round {
  readonly nodes: Int32Array;
  readonly pivots: ArrayLike<number>;
  readonly into: Edges;
  readonly outOf: Edges;
}

/** Marks nodes that share no edge, from the quarter that would cause the least fill. */
function chooseNodes({ size, offsets, target }: Chain, total: Float64Array): Uint8Array {
  const inDegree = new Int32Array(size);
  for (let e = 0; e < target.length; e++) inDegree[target[e]]++;
  const keys = new Float64Array(size);
  let candidates = 0;
  for (let i = 0; i < size; i++) {
    const fill = Math.min(inDegree[i] * (offsets[i + 1] - offsets[i]), 2 ** 26);
    if (total[i] >= SMALLEST_PIVOT) keys[candidates++] = fill * size + i;
  }
  const chosen = new Uint8Array(size);
  const blocked = new Uint8Array(size);
  const sorted = keys.subarray(0, candidates).sort();
  const costliest = (Math.floor(sorted[Math.floor(candidates / 4)] / size) + 1) * size;
  for (let k = 0; k < candidates && sorted[k] < costliest; k++) {
    const i = sorted[k] % size;
    for (let e = offsets[i]; e < offsets[i + 1] && !blocked[i]; e++) blocked[i] = chosen[target[e]];
    if (blocked[i]) continue;
    chosen[i] = 1;
    for (let e = offsets[i]; e < offsets[i + 1]; e++) blocked[target[e]] = 1;
  }
  return chosen;
}

function removeNodes(chain: Chain, names: Int32Array): { round: Round; rest: Chain; names: Int32Array } {
  const { size, offsets, target, weight, leak } = chain;
  const total = outflows(chain);
  const chosen = chooseNodes(chain, total);
  const kept = select(size, (i) => !chosen[i]);
  const removed = select(size, (i) => chosen[i] === 1).nodes;
  const position = kept.position;
  const into = new Edges();
  const outOf = new Edges();
  const builder = new ChainBuilder(kept.nodes.length, Math.ceil(1.25 * target.length));
  for (let i = 0; i < size; i++) {
    if (chosen[i]) {
      for (let e = offsets[i]; e < offsets[i + 1]; e++) outOf.push(names[i], names[target[e]], weight[e]);
      continue;
    }
    let lost = leak[i];
    for (let e = offsets[i]; e < offsets[i + 1]; e++) {
      const k = target[e];
      if (!chosen[k]) {
        builder.add(position[k], weight[e]);
        continue;
      }
      into.push(names[i], names[k], weight[e]);
      const share = weight[e] / total[k];
      for (let f = offsets[k]; f < offsets[k + 1]; f++) builder.add(position[target[f]], share * weight[f]);
      lost += share * leak[k];
    }
    builder.endNode(lost);
  }
  const pivots = new Float64Array(removed.length);
  for (let k = 0; k < removed.length; k++) pivots[k] = total[removed[k]];
  const round = { nodes: removed.map((i) => names[i]), pivots, into, outOf };
  return { round, rest: builder.build(), names: kept.nodes.map((i) => names[i]) };
}

/** The same for a chain that has filled in: one node a round, in a full matrix. Returns the nodes that are left. */
function* removeDensely(chain: Chain, names: Int32Array, rounds: Round[]): Work<Int32Array> {
  const { size, offsets, target, weight, leak } = chain;
  const rows = Array.from({ length: size }, () => new Float64Array(size));
  const lost = leak.slice();
  for (let i = 0; i < size; i++) for (let e = offsets[i]; e < offsets[i + 1]; e++) rows[i][target[e]] = weight[e];
  const held: number[] = [];
  const others = (k: number): number[] => [...held, ...rows.slice(0, k).keys()];

  function remove(k: number): void {
    const source = rows[k];
    const remaining = others(k);
    const into = new Edges();
    const outOf = new Edges();
    const pivot = remaining.reduce((sum, j) => sum + source[j], lost[k]);
    if (pivot < SMALLEST_PIVOT) {
      held.push(k);
      return;
    }
    for (const i of remaining) {
      const row = rows[i];
      const share = row[k] / pivot;
      if (source[i] > 0) outOf.push(names[k], names[i], source[i]);
      if (share === 0) continue;
      into.push(names[i], names[k], row[k]);
      for (let j = 0; j < k; j++) row[j] += share * source[j];
      for (let h = 0; h < held.length; h++) row[held[h]] += share * source[held[h]];
      lost[i] += share * lost[k];
    }
    rounds.push({ nodes: names.subarray(k, k + 1), pivots: [pivot], into, outOf });
  }

  for (let k = size - 1; k >= 0; k--) {
    if (k % 64 === 63) yield { task: "Eliminating", fraction: 1 - (k / size) ** 3 };
    remove(k);
  }
  return Int32Array.from(held, (k) => names[k]);
}

/** Removes every node that can be removed, or gives up if that takes more than `budget` steps. */
function* eliminate(chain: Chain, budget: number): Work<{ rounds: Round[]; left: Int32Array } | undefined> {
  const rounds: Round[] = [];
  const nodes = chain.size;
  let names = select(chain.size, () => true).nodes;
  while (chain.size > 0) {
    const { size, target: { length: edges } } = chain;
    if (edges >= FILLED * size * size) {
      return size ** 3 / 3 > budget ? undefined : { rounds, left: yield* removeDensely(chain, names, rounds) };
    }
    budget -= SPARSE_COST * edges;
    if (edges > MAX_EDGES || budget < 0) return undefined;
    yield { task: "Eliminating", fraction: 1 - size / nodes };
    const step = removeNodes(chain, names);
    if (step.round.nodes.length === 0) break;
    rounds.push(step.round);
    ({ rest: chain, names } = step);
  }
  return { rounds, left: names };
}

/** Solves outflowᵢ·xᵢ − Σⱼ wᵢⱼxⱼ = bᵢ. Undefined if that takes more than `budget` or some node never leaks. */
export function* valuesByElimination(chain: Chain, b: Float64Array, budget: number): Work<Float64Array | undefined> {
  const result = yield* eliminate(chain, budget);
  if (!result || result.left.length > 0) return undefined;
  const x = b.slice();
  const outflow = new Float64Array(chain.size);
  for (const { nodes, pivots, into: { from, to, weight } } of result.rounds) {
    for (let k = 0; k < nodes.length; k++) outflow[nodes[k]] = pivots[k];
    for (let e = 0; e < from.length; e++) x[from[e]] += weight[e] / outflow[to[e]] * x[to[e]];
  }
  for (const { nodes, outOf: { from, to, weight } } of result.rounds.reverse()) {
    for (let e = 0; e < from.length; e++) x[from[e]] += weight[e] * x[to[e]];
    for (const node of nodes) x[node] /= outflow[node];
  }
  return x;
}

function spreadFrom(last: number, rounds: Round[], size: number, extraInflow: number): Float64Array {
  const x = new Float64Array(size);
  x[last] = 1;
  for (let r = rounds.length - 1; r >= 0; r--) {
    const { nodes, pivots, into: { from, to, weight } } = rounds[r];
    for (let e = 0; e < from.length; e++) x[to[e]] += x[from[e]] * weight[e];
    let most = 0;
    nodes.forEach((node, k) => {
      x[node] = (x[node] + extraInflow) / pivots[k];
      most = Math.max(most, x[node]);
    });
    if (most > 1e6) scale(x, 1 / most);
  }
  return normalise(x);
}

/**
 * The stationary distribution of an irreducible chain. Undefined if it takes more than `budget`, and "underflow" if it
 * hangs on couplings too weak for a double.
 */
export function* stationaryByElimination(chain: Chain, budget: number): Work<Float64Array | "underflow" | undefined> {
  const result = yield* eliminate(chain, budget);
  if (!result) return undefined;
  if (result.left.length > 1) return "underflow";
  const [x, ifNothingLost] = [0, UNDERFLOW].map((extra) =>
    spreadFrom(result.left[0], result.rounds, chain.size, extra)
  );
  return largest(ifNothingLost.map((value, i) => value - x[i])) < 1e-12 ? x : "underflow";
}
