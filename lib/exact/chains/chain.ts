/**
 * A sparse Markov chain that may leak, in the form that every solver here works on.
 *
 * Node i moves to another node j with weight wᵢⱼ and leaves the chain with weight `leak[i]`. Self-loops are left out,
 * and 1 − Pᵢᵢ is always found as the sum of the other weights. No subtraction is needed, so a coupling of 1e-12 keeps
 * all its digits (the idea of Grassmann, Taksar and Heyman).
 */

/** Weights between `size` nodes. The edges of node i are those from `offsets[i]` up to `offsets[i + 1]`. */
export interface Chain {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly target: Int32Array;
  readonly weight: Float64Array;
  readonly leak: Float64Array;
}

/** Collects a chain node by node, adding up repeated edges. */
export class ChainBuilder {
  readonly #offsets: Int32Array;
  readonly #leak: Float64Array;
  readonly #latestTo: Int32Array;
  #target: Int32Array;
  #weight: Float64Array;
  #node = 0;
  #first = 0;
  #edges = 0;

  constructor(size: number, expectedEdges: number) {
    this.#offsets = new Int32Array(size + 1);
    this.#leak = new Float64Array(size);
    this.#latestTo = new Int32Array(size).fill(-1);
    this.#target = new Int32Array(expectedEdges + 1);
    this.#weight = new Float64Array(expectedEdges + 1);
  }

  /** Adds an edge from the current node. */
  add(target: number, weight: number): void {
    if (target === this.#node || weight === 0) return;
    const twin = this.#latestTo[target];
    if (twin >= this.#first) {
      this.#weight[twin] += weight;
      return;
    }
    if (this.#edges === this.#target.length) this.#grow();
    this.#latestTo[target] = this.#edges;
    this.#target[this.#edges] = target;
    this.#weight[this.#edges++] = weight;
  }

  /** Moves on to the next node. */
  endNode(leak = 0): void {
    this.#leak[this.#node++] = leak;
    this.#offsets[this.#node] = this.#edges;
    this.#first = this.#edges;
  }

  build(): Chain {
    return {
      size: this.#leak.length,
      offsets: this.#offsets,
      target: this.#target.subarray(0, this.#edges),
      weight: this.#weight.subarray(0, this.#edges),
      leak: this.#leak,
    };
  }

  #grow(): void {
    const target = new Int32Array(2 * this.#edges);
    const weight = new Float64Array(2 * this.#edges);
    target.set(this.#target);
    weight.set(this.#weight);
    this.#target = target;
    this.#weight = weight;
  }
}

/** By node: its leak plus the weights of its edges. */
export function outflows({ size, offsets, weight, leak }: Chain): Float64Array {
  const total = leak.slice();
  for (let i = 0; i < size; i++) for (let e = offsets[i]; e < offsets[i + 1]; e++) total[i] += weight[e];
  return total;
}

/** The nodes that lead straight to node i are `sources` from `starts[i]` up to `starts[i + 1]`. */
export interface Predecessors {
  readonly starts: Int32Array;
  readonly sources: Int32Array;
}

export function reversed({ size, offsets, target }: Pick<Chain, "size" | "offsets" | "target">): Predecessors {
  const starts = new Int32Array(size + 1);
  const sources = new Int32Array(target.length);
  for (let e = 0; e < target.length; e++) starts[target[e]]++;
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  for (let i = 0; i < size; i++) for (let e = offsets[i]; e < offsets[i + 1]; e++) sources[--starts[target[e]]] = i;
  return { starts, sources };
}

/** The chain on `nodes` alone, where `position[j]` is node j's place among them. Edges to place −1 become leaks. */
export function restrict(chain: Chain, nodes: Int32Array, position: Int32Array): Chain {
  let edges = 0;
  for (let k = 0; k < nodes.length; k++) edges += chain.offsets[nodes[k] + 1] - chain.offsets[nodes[k]];
  const offsets = new Int32Array(nodes.length + 1);
  const leak = new Float64Array(nodes.length);
  const target = new Int32Array(edges);
  const weight = new Float64Array(edges);
  edges = 0;
  for (let k = 0; k < nodes.length; k++) {
    leak[k] = chain.leak[nodes[k]];
    for (let e = chain.offsets[nodes[k]]; e < chain.offsets[nodes[k] + 1]; e++) {
      const place = position[chain.target[e]];
      if (place < 0) leak[k] += chain.weight[e];
      else {
        target[edges] = place;
        weight[edges++] = chain.weight[e];
      }
    }
    offsets[k + 1] = edges;
  }
  return { size: nodes.length, offsets, target: target.subarray(0, edges), weight: weight.subarray(0, edges), leak };
}

/** The nodes below `size` that pass `test`, and each node's place among them or −1. */
export function select(size: number, test: (node: number) => boolean): { nodes: Int32Array; position: Int32Array } {
  const nodes = new Int32Array(size);
  const position = new Int32Array(size).fill(-1);
  let count = 0;
  for (let i = 0; i < size; i++) {
    if (!test(i)) continue;
    position[i] = count;
    nodes[count++] = i;
  }
  return { nodes: nodes.subarray(0, count), position };
}
