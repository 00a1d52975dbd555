/** Tile coding: fixed partitions that follow the structure of Gridworld and of the logistics problem. */
import { type Partition, partitionFromCells } from "../aggregation/cells/partition.ts";
import { wrongShape } from "../support/errors.ts";
import * as check from "../support/options.ts";
import type { Gridworld } from "./gridworld.ts";
import { CAPACITIES, loadOf, type Logistics, LOGISTICS_STATES, stockOf, truckOf } from "./logistics.ts";

const FAILURE = "Cannot build the tiles";

/** Bands of rows, each cut into tiles; a band's share of the tiles is its share of the rows. */
function gridTiles(size: number, cells: number): Int32Array {
  const bands = Math.round(Math.sqrt(cells));
  const cellOf = new Int32Array(size * size);
  for (let band = 0; band < bands; band++) {
    const top = Math.floor(band * size / bands);
    const bottom = Math.floor((band + 1) * size / bands);
    const first = Math.floor(top * cells / size);
    const tiles = Math.floor(bottom * cells / size) - first;
    for (let y = top; y < bottom; y++) {
      for (let x = 0; x < size; x++) cellOf[y * size + x] = first + Math.floor(x * tiles / size);
    }
  }
  return cellOf;
}

/** The truck's place and load stay exact; the widest stock interval is narrowed for as long as the cells suffice. */
function logisticsTiles(cells: number): Int32Array {
  const places = CAPACITIES.length;
  const intervals = CAPACITIES.map(() => 1);
  const width = (place: number): number => (CAPACITIES[place] + 1) / intervals[place];
  for (let used = 2 * places;;) {
    const fitting = [...intervals.keys()].filter((p) => width(p) > 1 && used + used / intervals[p] <= cells);
    if (fitting.length === 0) break;
    const widest = fitting.reduce((best, place) => width(place) > width(best) ? place : best);
    used += used / intervals[widest]++;
  }
  return Int32Array.from({ length: LOGISTICS_STATES }, (_, state) => {
    let cell = 0;
    for (let place = 0; place < places; place++) {
      const stock = Math.min(stockOf(state, place), CAPACITIES[place]);
      cell = cell * intervals[place] + Math.floor(stock * intervals[place] / (CAPACITIES[place] + 1));
    }
    return (cell * places + Math.min(truckOf(state), places - 1)) * 2 + loadOf(state);
  });
}

/**
 * Tiles of at most `cells` cells: near-equal squares on a Gridworld, equal intervals of stock in logistics.
 *
 * @example
 * ```ts
 * import { gridworld, tilePartition } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { cellOf } = tilePartition(gridworld({ size: 4, rewards: 1 }), { cells: 4 });
 * assertEquals([...cellOf], [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]);
 * ```
 */
export function tilePartition(problem: Gridworld | Logistics, options: { cells: number }): Partition {
  const { grid, costs } = (problem ?? {}) as Partial<Gridworld & Logistics>;
  if (!grid && !costs) throw wrongShape(`${FAILURE}: the model has no layout, expected a Gridworld or logistics`);
  const least = grid ? 1 : 2 * CAPACITIES.length;
  const { cells } = check.parseOptions({ cells: check.wholeNumber(least, problem.states) }, options, FAILURE);
  const cellOf = grid ? gridTiles(grid.size, cells) : logisticsTiles(cells);
  // A band that has more tiles than columns leaves some numbers unused.
  const numbers = new Map([...new Set(cellOf)].sort((a, b) => a - b).map((cell, i) => [cell, i]));
  return partitionFromCells(cellOf.map((cell) => numbers.get(cell)!));
}
