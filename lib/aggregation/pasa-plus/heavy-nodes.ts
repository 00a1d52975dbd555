/**
 * Finds the hierarchical heavy hitters of a sketch. Going up the halving tree, a node becomes a cell when the share of
 * visits in it that no cell below has claimed reaches a bar.
 */
import type { CellLayout } from "../cells/layout.ts";
import { nodeKey, type TreeNode } from "./nested-cells.ts";
import type { VisitSketch } from "./visit-sketch.ts";

/** A cell's share counts this many times over, so that sampling noise does not unseat it. */
const INCUMBENT_FAVOUR = 4;

/** A node with the share of visits that its cell would have. */
export interface HeavyNode extends TreeNode {
  readonly share: number;
}

/** The part of the halving tree where a sketch's positions part ways, children before parents. */
export class HeavyNodes {
  #count = 0;
  readonly #from: Float64Array;
  readonly #to: Float64Array;
  readonly #parent: Int32Array;
  readonly #own: Float64Array;
  readonly #favour: Float64Array;
  readonly #unclaimed: Float64Array;

  constructor(private readonly sketch: VisitSketch, private readonly base: CellLayout) {
    const doubles = (): Float64Array => new Float64Array(2 * sketch.positions.length);
    [this.#from, this.#to, this.#own, this.#favour, this.#unclaimed] = Array.from({ length: 5 }, doubles);
    this.#parent = new Int32Array(this.#from.length);
  }

  /** Reads the sketch anew. `incumbents` has the keys of the nodes that are cells now. */
  rebuild(incumbents: Set<number>): void {
    const { positions, shares, length } = this.sketch;
    const add = (from: number, to: number, own: number, isIncumbent: boolean): number => {
      const node = this.#count++;
      this.#from[node] = from;
      this.#to[node] = to;
      this.#own[node] = own;
      this.#favour[node] = isIncumbent ? INCUMBENT_FAVOUR : 1;
      return node;
    };
    const grow = (first: number, end: number, from: number, to: number): number => {
      const lowest = positions[first];
      const highest = positions[end - 1];
      if (end - first === 1) return add(lowest, lowest + 1, shares[first], incumbents.has(nodeKey(lowest, lowest + 1)));
      let middle = nodeKey(from, to);
      for (; highest < middle || lowest >= middle; middle = nodeKey(from, to)) {
        if (highest < middle) to = middle;
        else from = middle;
      }
      let cut = first + 1;
      while (positions[cut] < middle) cut++;
      const lower = grow(first, cut, from, middle);
      const upper = grow(cut, end, middle, to);
      const node = add(from, to, 0, incumbents.has(middle));
      this.#parent[lower] = node;
      this.#parent[upper] = node;
      return node;
    };
    this.#count = 0;
    const { starts } = this.base;
    for (let i = 0, first = 0, end = 0; first < length; i++, first = end) {
      while (end < length && positions[end] < starts[i + 1]) end++;
      if (end === first) continue;
      const top = grow(first, end, starts[i], starts[i + 1]);
      // What is unclaimed at the top goes to the base cell, which is a cell in any case.
      this.#parent[top] = top;
      if (this.#to[top] - this.#from[top] === starts[i + 1] - starts[i]) this.#favour[top] = 0;
    }
  }

  /** The nodes inside the base cells that become cells at this bar, or nothing if they are more than `most`. */
  reaching(bar: number, most: number): HeavyNode[] | undefined {
    const unclaimed = this.#unclaimed;
    const nodes: HeavyNode[] = [];
    unclaimed.set(this.#own.subarray(0, this.#count));
    for (let node = 0; node < this.#count; node++) {
      const share = unclaimed[node];
      const from = this.#from[node];
      const to = this.#to[node];
      if (share * this.#favour[node] < bar) unclaimed[this.#parent[node]] += share;
      else if (nodes.push({ from, to, share }) > most) return undefined;
    }
    return nodes;
  }
}
