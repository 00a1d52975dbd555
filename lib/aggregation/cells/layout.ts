/**
 * Partitions as runs of consecutive positions. A position is a state's place in the chosen order.
 * A layout takes O(intervals) memory however many states there are.
 */
import { type Partition, partitionFromCells } from "./partition.ts";

/** The most states that an ordered state space may have: all positions and midpoints stay exact in a double. */
export const MAX_POSITIONS = 2 ** 52;

/** Sorted intervals that cover all positions, each with its cell. A cell may have several intervals, or none. */
export interface CellLayout {
  readonly cells: number;
  /** Interval i runs from `starts[i]` up to `starts[i + 1]`; the last entry is the number of positions. */
  readonly starts: Float64Array;
  /** By interval. */
  readonly cellOf: Int32Array;
}

/** A run of positions, `from` included and `to` not, and the cell that holds it. */
export interface Interval {
  /** The first position. */
  readonly from: number;
  /** The position after the last. */
  readonly to: number;
  /** The cell. */
  readonly cell: number;
}

/** A layout with room for this many intervals, to be filled in. */
export function blankLayout(cells: number, intervals: number = cells): CellLayout {
  return { cells, starts: new Float64Array(intervals + 1), cellOf: new Int32Array(intervals) };
}

/** The number of positions. */
export function sizeOf(layout: CellLayout): number {
  return layout.starts[layout.cellOf.length];
}

/** The index of the interval that holds a position, by bisection. */
export function intervalAt({ starts, cellOf }: CellLayout, position: number): number {
  let low = 0;
  let high = cellOf.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (starts[middle] <= position) low = middle;
    else high = middle;
  }
  return low;
}

/** The cell that holds a position. */
export function cellAt(layout: CellLayout, position: number): number {
  return layout.cellOf[intervalAt(layout, position)];
}

/** Cells whose sizes differ by at most one. */
export function equalLayout(size: number, cells: number): CellLayout {
  const layout = blankLayout(cells);
  const whole = Math.floor(size / cells);
  const spare = size % cells;
  for (let cell = 0; cell < cells; cell++) {
    layout.starts[cell] = cell * whole + Math.min(cell, spare);
    layout.cellOf[cell] = cell;
  }
  layout.starts[cells] = size;
  return layout;
}

/** The layout of a partition in the states' own order. */
export function layoutOfPartition({ cells, cellOf }: Partition): CellLayout {
  const starts = [];
  for (let s = 0; s < cellOf.length; s++) if (s === 0 || cellOf[s] !== cellOf[s - 1]) starts.push(s);
  return {
    cells,
    cellOf: Int32Array.from(starts, (s) => cellOf[s]),
    starts: Float64Array.from([...starts, cellOf.length]),
  };
}

/** Each state's cell. `positionOf` is absent for the natural order. */
export function partitionOfLayout(layout: CellLayout, positionOf?: Int32Array): Partition {
  const byPosition = new Int32Array(sizeOf(layout));
  layout.cellOf.forEach((cell, i) => byPosition.fill(cell, layout.starts[i], layout.starts[i + 1]));
  const partition = partitionFromCells(positionOf ? positionOf.map((position) => byPosition[position]) : byPosition);
  return Object.assign(partition, { cells: layout.cells });
}

/** The layout as plain objects. */
export function intervalsOf({ starts, cellOf }: CellLayout): Interval[] {
  return Array.from(cellOf, (cell, i) => ({ from: starts[i], to: starts[i + 1], cell }));
}

/** Calls `visit` for each run of positions that lies within one interval of both layouts, in order. */
export function overlay(
  before: CellLayout,
  after: CellLayout,
  visit: (from: number, to: number, oldCell: number, newCell: number) => void,
): void {
  const size = sizeOf(before);
  for (let from = 0, i = 0, j = 0; from < size;) {
    const oldEnd = before.starts[i + 1];
    const newEnd = after.starts[j + 1];
    const to = oldEnd < newEnd ? oldEnd : newEnd;
    visit(from, to, before.cellOf[i], after.cellOf[j]);
    if (oldEnd === to) i++;
    if (newEnd === to) j++;
    from = to;
  }
}
