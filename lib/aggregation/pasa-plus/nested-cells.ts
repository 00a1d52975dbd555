/**
 * Cells as nested nodes of the halving tree: a cell is a node's interval less the chosen nodes inside it. A single state
 * then costs one cell however deep it lies, where splitting costs a cell for each level above it.
 */
import type { StateArrays } from "../adapter.ts";
import { blankLayout, type CellLayout, sizeOf } from "../cells/layout.ts";

/** An interval of the halving tree, `from` included and `to` not. */
export interface TreeNode {
  readonly from: number;
  readonly to: number;
}

/** A number that no other node has: its middle, or for a single state a negative one. */
export function nodeKey(from: number, to: number): number {
  return to - from > 1 ? from + Math.floor((to - from) / 2) : -1 - from;
}

export class NestedCells {
  /** By cell. The base cells come first and never change. A cell that is not in use is empty. */
  readonly #from: Float64Array;
  readonly #to: Float64Array;

  constructor(private readonly base: CellLayout, readonly cells: number) {
    this.#from = new Float64Array(cells);
    this.#to = new Float64Array(cells);
    for (const [i, cell] of base.cellOf.entries()) {
      this.#from[cell] = base.starts[i];
      this.#to[cell] = base.starts[i + 1];
    }
  }

  get state(): StateArrays {
    return { from: this.#from, to: this.#to };
  }

  #inUse(): number[] {
    const cells = [];
    for (let cell = this.base.cells; cell < this.cells; cell++) if (this.#to[cell] > 0) cells.push(cell);
    return cells;
  }

  /** The keys of the nodes inside the base cells that are cells. */
  keys(): Set<number> {
    return new Set(this.#inUse().map((cell) => nodeKey(this.#from[cell], this.#to[cell])));
  }

  /** Makes these nodes the cells inside the base cells; those that stay keep their numbers. */
  replace(nodes: TreeNode[]): void {
    const arriving = new Map(nodes.map((node) => [nodeKey(node.from, node.to), node]));
    const leaving = this.#inUse().filter((cell) => !arriving.delete(nodeKey(this.#from[cell], this.#to[cell])));
    for (const cell of leaving) {
      this.#from[cell] = 0;
      this.#to[cell] = 0;
    }
    let free = this.base.cells;
    for (const { from, to } of arriving.values()) {
      while (this.#to[free] > 0) free++;
      this.#from[free] = from;
      this.#to[free] = to;
    }
  }

  layout(): CellLayout {
    const from = this.#from;
    const to = this.#to;
    const outerFirst = [...this.base.cellOf, ...this.#inUse()].sort((a, b) => from[a] - from[b] || to[b] - to[a]);
    const { cells, starts, cellOf } = blankLayout(this.cells, 2 * this.cells);
    const open: number[] = [];
    let count = 0;
    const coverUpTo = (end: number): void => {
      while (starts[count] < end) {
        const cell = open[open.length - 1];
        if (to[cell] > starts[count]) {
          cellOf[count] = cell;
          starts[++count] = Math.min(to[cell], end);
        } else open.pop();
      }
    };
    for (const cell of outerFirst) {
      coverUpTo(from[cell]);
      open.push(cell);
    }
    coverUpTo(sizeOf(this.base));
    return { cells, starts: starts.subarray(0, count + 1), cellOf: cellOf.subarray(0, count) };
  }
}
