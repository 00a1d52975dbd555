/** A tree that halves a cube across each axis in turn. Its leaves are features, and they can be split and merged. */
import { restoreArrays, saveArrays, type SavedAdapter, type StateArrays } from "../../aggregation/adapter.ts";
import type { Box } from "../../aggregation/cells/atomic-cells.ts";
import { wrongValue } from "../../support/errors.ts";
import { clamp } from "../../support/vectors.ts";

/** The cube's side. Wherever it is shifted to, it covers the unit cube. */
const SIDE = 2;
/** Without a limit, a point that is visited again and again, such as a fixed start, would take all leaves. */
const MOST_HALVINGS = 16;

export class Tree {
  /** The leaves in use are numbered from 0 up to this. */
  leaves = 1;
  /** By node: the first of its two children, or ~leaf. Node 0 is the root. */
  readonly below: Int32Array;
  /** By node: the axis that it cuts, and where. */
  readonly axis: Int32Array;
  readonly cut: Float64Array;
  readonly #parent: Int32Array;
  /** By leaf. */
  readonly #nodeOf: Int32Array;

  /** `corner` is the cube's lowest point. */
  constructor(
    readonly capacity: number,
    readonly corner: readonly number[],
    private readonly firstAxis: number,
  ) {
    const nodes = 2 * capacity - 1;
    this.below = new Int32Array(nodes).fill(~0, 0, 1);
    this.axis = new Int32Array(nodes).fill(firstAxis, 0, 1);
    this.cut = new Float64Array(nodes);
    this.#parent = new Int32Array(nodes);
    this.#nodeOf = new Int32Array(capacity);
  }

  leafAt(point: Float64Array): number {
    const below = this.below;
    const cut = this.cut;
    let node = 0;
    // Working out the axis keeps its load from waiting for the node.
    for (let axis = this.firstAxis; below[node] > 0; axis = axis + 1 === point.length ? 0 : axis + 1) {
      node = below[node] + +(point[axis] >= cut[node]);
    }
    return ~below[node];
  }

  #boxOf(leaf: number): Box {
    const low = [...this.corner];
    const high = low.map((bound) => bound + SIDE);
    for (let node = this.#nodeOf[leaf]; node > 0; node = this.#parent[node]) {
      const parent = this.#parent[node];
      const axis = this.axis[parent];
      if (node === this.below[parent]) high[axis] = Math.min(high[axis], this.cut[parent]);
      else low[axis] = Math.max(low[axis], this.cut[parent]);
    }
    return { low, high };
  }

  /** The part of the unit cube that a leaf covers. It may be empty. */
  coveredBy(leaf: number): Box {
    const { low, high } = this.#boxOf(leaf);
    const inside = (x: number): number => clamp(x, 0, 1);
    return { low: low.map(inside), high: high.map(inside) };
  }

  canSplit(leaf: number): boolean {
    const { low, high } = this.#boxOf(leaf);
    const axis = this.axis[this.#nodeOf[leaf]];
    return high[axis] - low[axis] > 1.5 * SIDE / 2 ** MOST_HALVINGS;
  }

  /** The other half of the leaf's parent, if this is the lower half and both are leaves. */
  upperTwinOf(leaf: number): number | undefined {
    const node = this.#nodeOf[leaf];
    return node % 2 === 1 && this.below[node + 1] < 0 ? ~this.below[node + 1] : undefined;
  }

  /** Halves a leaf, and returns the new leaf that is its upper half. */
  grow(leaf: number): number {
    const upper = this.leaves;
    this.leaves++;
    this.#split(leaf, upper, 2 * upper - 1);
    return upper;
  }

  /** Halves the leaves that cover most, until there are this many. */
  growEvenly(leaves: number): void {
    while (this.leaves < leaves) {
      const bySize = Array.from({ length: this.leaves }, (_, leaf) => {
        const { low, high } = this.coveredBy(leaf);
        return { leaf, volume: high.reduce((product, bound, axis) => product * (bound - low[axis]), 1) };
      }).sort((a, b) => b.volume - a.volume);
      for (const { leaf, volume } of bySize) if (this.leaves < leaves && 2 * volume > bySize[0].volume) this.grow(leaf);
    }
  }

  /** Merges `lower` with its upper twin, which then becomes the upper half of `leaf`. */
  move(lower: number, leaf: number): void {
    const children = this.#nodeOf[lower];
    const freed = ~this.below[children + 1];
    this.#place(lower, this.#parent[children]);
    this.#split(leaf, freed, children);
  }

  #split(leaf: number, upper: number, children: number): void {
    const node = this.#nodeOf[leaf];
    const axis = this.axis[node];
    const { low, high } = this.#boxOf(leaf);
    this.cut[node] = (low[axis] + high[axis]) / 2;
    this.below[node] = children;
    this.#parent.fill(node, children, children + 2);
    this.axis.fill((axis + 1) % low.length, children, children + 2);
    this.#place(leaf, children);
    this.#place(upper, children + 1);
  }

  #place(leaf: number, node: number): void {
    this.below[node] = ~leaf;
    this.#nodeOf[leaf] = node;
  }

  #arrays(): StateArrays {
    return { below: this.below, axis: this.axis, cut: this.cut };
  }

  save(): SavedAdapter {
    return saveArrays(this.#arrays());
  }

  restore(saved: SavedAdapter): void {
    restoreArrays(this.#arrays(), saved);
    const nodes = new Set([0]);
    const leaves = new Set<number>();
    for (const node of nodes) {
      const below = this.below[node];
      const isSound = below < 0
        ? ~below < this.capacity && !leaves.has(~below)
        : below % 2 === 1 && below < this.below.length && !nodes.has(below) && this.axis[node] in this.corner;
      if (!isSound) throw wrongValue(`Node ${node} of a tree leads to ${below}, which is no new node or leaf`);
      if (below < 0) {
        leaves.add(~below);
        this.#nodeOf[~below] = node;
      } else {
        nodes.add(below).add(below + 1);
        this.#parent.fill(node, below, below + 2);
      }
    }
    this.leaves = leaves.size;
  }
}
