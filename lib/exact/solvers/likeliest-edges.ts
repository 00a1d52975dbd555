/**
 * Splits a chain's jump probabilities as F + E, where F keeps each node's likeliest edge.
 *
 * F is a functional graph, trees that drain into cycles, so I − F is solved exactly in linear time. For a nearly
 * deterministic chain E is small and a few corrections by it are enough.
 */
import type { Chain } from "../chains/chain.ts";

/** From this many edges to a node, going by nodes is faster than going by edges. Both give the same bits. */
const LONG_ROW = 2;

/** The likeliest edges of a chain, ready to solve with. */
export class LikeliestEdges {
  readonly size: number;
  /** By node: its leak plus the weights of its edges. */
  readonly outflow: Float64Array;
  /** By place in the order: where the node's likeliest edge leads; to itself if it has none. */
  readonly #successor: Int32Array;
  /** By place in the order: the probability of that edge. */
  readonly #share: Float64Array;
  /** Tree nodes, each before its successor, and then the cycles one by one. */
  readonly #order: Int32Array;
  /** Where each cycle starts in the order, and where the last one ends. */
  readonly #cycleStarts: number[] = [];
  /** By cycle: the chance to leave it within one lap. */
  readonly #escape: number[] = [];
  /** E, edge by edge. */
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #probability: Float64Array;
  /** By node: where its edges in E end. */
  readonly #rowEnds: Int32Array;

  constructor({ size, offsets, target, weight, leak }: Chain) {
    this.size = size;
    this.outflow = new Float64Array(size);
    const successor = new Int32Array(size);
    const share = new Float64Array(size);
    const from = new Int32Array(target.length);
    const to = new Int32Array(target.length);
    const probability = new Float64Array(target.length);
    const unshared = new Float64Array(size);
    this.#rowEnds = new Int32Array(size);
    let others = 0;
    for (let i = 0; i < size; i++) {
      let best = -1;
      let most = 0;
      let rest = leak[i];
      for (let e = offsets[i]; e < offsets[i + 1]; e++) {
        if (weight[e] <= most) rest += weight[e];
        else {
          rest += most;
          most = weight[e];
          best = e;
        }
      }
      const total = rest + most;
      this.outflow[i] = total;
      successor[i] = best < 0 ? i : target[best];
      share[i] = most / total;
      unshared[i] = rest / total;
      for (let e = offsets[i]; e < offsets[i + 1]; e++) {
        if (e === best) continue;
        from[others] = i;
        to[others] = target[e];
        probability[others++] = weight[e] / total;
      }
      this.#rowEnds[i] = others;
    }
    this.#from = from.subarray(0, others);
    this.#to = to.subarray(0, others);
    this.#probability = probability.subarray(0, others);
    const order = this.#findOrder(successor, share, unshared);
    this.#order = order;
    this.#successor = new Int32Array(size);
    this.#share = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      this.#successor[k] = successor[order[k]];
      this.#share[k] = share[order[k]];
    }
  }

  #findOrder(successor: Int32Array, share: Float64Array, unshared: Float64Array): Int32Array {
    const size = this.size;
    const order = new Int32Array(size);
    const waiting = new Int32Array(size);
    for (let i = 0; i < size; i++) waiting[successor[i]]++;
    let count = 0;
    for (let i = 0; i < size; i++) if (waiting[i] === 0) order[count++] = i;
    for (let k = 0; k < count; k++) if (--waiting[successor[order[k]]] === 0) order[count++] = successor[order[k]];
    for (let first = 0; first < size; first++) {
      if (waiting[first] === 0) continue;
      this.#cycleStarts.push(count);
      let escape = 0;
      let reach = 1;
      for (let i = first; waiting[i] > 0; i = successor[i]) {
        waiting[i] = 0;
        order[count++] = i;
        escape += reach * unshared[i];
        reach *= share[i];
      }
      this.#escape.push(escape);
    }
    this.#cycleStarts.push(size);
    return order;
  }

  /** Whether F is the whole chain. */
  get isComplete(): boolean {
    return this.#from.length === 0;
  }

  /** Replaces `x` with (I − F)⁻¹x. */
  collect(x: Float64Array): void {
    const order = this.#order;
    const successor = this.#successor;
    const share = this.#share;
    const starts = this.#cycleStarts;
    for (let c = 0; c < this.#escape.length; c++) {
      let lap = 0;
      for (let k = starts[c + 1] - 1; k >= starts[c]; k--) lap = x[order[k]] + share[k] * lap;
      x[order[starts[c]]] = lap / this.#escape[c];
      for (let k = starts[c + 1] - 1; k > starts[c]; k--) x[order[k]] += share[k] * x[successor[k]];
    }
    for (let k = starts[0] - 1; k >= 0; k--) x[order[k]] += share[k] * x[successor[k]];
  }

  /** Replaces the row vector `x` with x(I − F)⁻¹. */
  drain(x: Float64Array): void {
    const order = this.#order;
    const successor = this.#successor;
    const share = this.#share;
    const starts = this.#cycleStarts;
    for (let k = 0, trees = starts[0]; k < trees; k++) x[successor[k]] += share[k] * x[order[k]];
    for (let c = 0; c < this.#escape.length; c++) {
      let lap = 0;
      for (let k = starts[c] + 1; k < starts[c + 1]; k++) lap = (lap + x[order[k]]) * share[k];
      x[order[starts[c]]] = (x[order[starts[c]]] + lap) / this.#escape[c];
      for (let k = starts[c]; k < starts[c + 1] - 1; k++) x[successor[k]] += share[k] * x[order[k]];
    }
  }

  /** Subtracts Ex from `result`. */
  subtractRest(x: Float64Array, result: Float64Array): void {
    const from = this.#from;
    const to = this.#to;
    const probability = this.#probability;
    if (from.length < LONG_ROW * this.size) {
      for (let e = 0; e < from.length; e++) result[from[e]] -= probability[e] * x[to[e]];
      return;
    }
    const ends = this.#rowEnds;
    for (let i = 0, e = 0; i < ends.length; i++) {
      let rest = result[i];
      for (const end = ends[i]; e < end; e++) rest -= probability[e] * x[to[e]];
      result[i] = rest;
    }
  }

  /** Adds xE to `result`. */
  addRestFlow(x: Float64Array, result: Float64Array): void {
    const from = this.#from;
    const to = this.#to;
    const probability = this.#probability;
    for (let e = 0; e < from.length; e++) result[to[e]] += probability[e] * x[from[e]];
  }

  /** Groups the nodes by the cycle that they drain into. */
  basins(): { count: number; basinOf: Int32Array } {
    const order = this.#order;
    const starts = this.#cycleStarts;
    const basinOf = new Int32Array(this.size);
    for (let c = 0; c < this.#escape.length; c++) for (let k = starts[c]; k < starts[c + 1]; k++) basinOf[order[k]] = c;
    for (let k = starts[0] - 1; k >= 0; k--) basinOf[order[k]] = basinOf[this.#successor[k]];
    return { count: this.#escape.length, basinOf };
  }
}
