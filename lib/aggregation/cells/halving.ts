/**
 * Building cells by halving. Splitting cell j leaves it the lower half and gives the upper half the next free number,
 * so a base partition and a split vector ρ define a partition.
 */
import { blankLayout, type CellLayout, equalLayout } from "./layout.ts";
import { Tournament } from "./tournament.ts";

/** How the base cells are made: by repeated halving, as in the paper's experiments, or with equal sizes. */
export type BaseRule = "halved" | "equal";

/** Cells in the course of being split. */
export class Splitter {
  /** How many cells there are so far. */
  count = 0;
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** By cell: its right-hand neighbour. */
  readonly #neighbour: Int32Array;
  readonly #base: CellLayout;

  constructor(base: CellLayout, readonly capacity: number) {
    this.#base = base;
    this.from = new Float64Array(capacity);
    this.to = new Float64Array(capacity);
    this.#neighbour = new Int32Array(capacity);
    this.restart();
  }

  /** Returns to the base partition. */
  restart(): void {
    const { starts, cellOf, cells } = this.#base;
    for (let i = 0; i < cells; i++) {
      const cell = cellOf[i];
      this.from[cell] = starts[i];
      this.to[cell] = starts[i + 1];
      this.#neighbour[cell] = i + 1 < cells ? cellOf[i + 1] : -1;
    }
    this.count = cells;
  }

  canSplit(cell: number): boolean {
    return this.to[cell] - this.from[cell] > 1;
  }

  /** Halves a cell and returns the number of its upper half, which is the larger of an odd pair. */
  split(cell: number): number {
    const created = this.count++;
    const middle = this.from[cell] + Math.floor((this.to[cell] - this.from[cell]) / 2);
    this.from[created] = middle;
    this.to[created] = this.to[cell];
    this.to[cell] = middle;
    this.#neighbour[created] = this.#neighbour[cell];
    this.#neighbour[cell] = created;
    return created;
  }

  /** The cells as they stand, written into `into` if that is given. */
  layout(into: CellLayout = blankLayout(this.capacity, this.count)): CellLayout {
    for (let i = 0, cell = this.#base.cellOf[0]; i < this.count; i++, cell = this.#neighbour[cell]) {
      into.starts[i] = this.from[cell];
      into.cellOf[i] = cell;
    }
    into.starts[this.count] = this.#base.starts[this.#base.cells];
    return into;
  }
}

/** The base partition Ξ₀. Halving goes through cells 0; 0, 1; 0, 1, 2, 3; … and passes over singletons. */
export function baseLayout(size: number, cells: number, rule: BaseRule): CellLayout {
  if (rule === "equal") return equalLayout(size, cells);
  const splitter = new Splitter(equalLayout(size, 1), cells);
  while (splitter.count < cells) {
    for (let cell = 0, round = splitter.count; cell < round && splitter.count < cells; cell++) {
      if (splitter.canSplit(cell)) splitter.split(cell);
    }
  }
  return splitter.layout();
}

/** ⌈log₂⌉ of the largest base cell: the most splits that one state needs to be alone. */
export function splitDepth({ starts, cellOf }: CellLayout): number {
  return Math.ceil(Math.log2(cellOf.reduce((most, _, i) => Math.max(most, starts[i + 1] - starts[i]), 1)));
}

/** Splits the heaviest splittable cell until the splitter is full, and returns the split vector. */
export function splitGreedily(splitter: Splitter, weigh: (from: number, to: number) => number): Int32Array {
  const heaviest = new Tournament(splitter.capacity);
  const enter = (cell: number): void =>
    heaviest.set(cell, splitter.canSplit(cell) ? weigh(splitter.from[cell], splitter.to[cell]) : -Infinity);
  for (let cell = 0; cell < splitter.count; cell++) enter(cell);
  return new Int32Array(splitter.capacity - splitter.count).map(() => {
    const cell = heaviest.winner();
    enter(splitter.split(cell));
    enter(cell);
    return cell;
  });
}
