/** Overlapping tile coding, as in Sutton and Barto, Reinforcement Learning, 2nd edition, section 9.5.4. */
import { requireLength } from "../mdp/distribution.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import type { Basis } from "./basis.ts";
import { builtIn, requireFewFeatures } from "./built-in.ts";
import { type BasisSpace, spaceSchema, type UnitCube, unitCube } from "./unit-cube.ts";

const FAILURE = "Cannot build the tile coding";

/** What {@link tileCoding} takes. */
export interface TileCodingOptions {
  /** What the tiles cover. */
  space: BasisSpace;
  /** The number of grids, which is the number of active features. Default 8. */
  tilings?: number;
  /** The number of tiles that span an axis: one number for all axes, or one for each. Default 8. */
  tiles?: number | readonly number[];
}

/** What the kernel needs to find the tiles itself. All but `shifts` are by axis, and that is by tiling and axis. */
export interface Tilings {
  readonly cube: UnitCube;
  readonly tiles: readonly number[];
  readonly lengths: readonly number[];
  readonly shifts: readonly (readonly number[])[];
}

const tilingsByBasis = new WeakMap<Basis, Tilings>();

export function tilingsOf(basis: Basis): Tilings | undefined {
  return tilingsByBasis.get(basis);
}

const count = check.wholeNumber(1);
const entries = {
  space: spaceSchema,
  tilings: v.optional(count, 8),
  tiles: v.optional(v.lazy((tiles) => Array.isArray(tiles) ? v.array(count) : count), 8),
};

/**
 * Several grids over one space, each shifted by a part of a tile. An observation has the feature 1 for its tile in each
 * grid. Grid t is shifted by t·(1, 3, 5, …)/`tilings` tiles, so that the shifts do not line up along the diagonal.
 * With more than one grid, each has one more tile on every axis to cover the shift.
 *
 * @param options The space, and how finely to tile it.
 * @returns A fixed basis.
 * @throws {RangeError} If it would have more than 2²⁴ features.
 * @example
 * ```ts
 * import { mountainCar, tileCoding } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(tileCoding({ space: mountainCar().space, tilings: 4, tiles: 9 }).size, 4 * 10 * 10);
 * ```
 */
export function tileCoding(options: TileCodingOptions): Basis {
  const given = check.parseOptions(entries, options, FAILURE);
  const cube = unitCube(given.space, FAILURE);
  const { space, axes, pointOf } = cube;
  const { tilings } = given;
  const tiles = typeof given.tiles === "number" ? new Array<number>(axes).fill(given.tiles) : given.tiles;
  requireLength(tiles, axes, "tiles", FAILURE);
  const lengths = tiles.map((spanning) => tilings > 1 ? spanning + 1 : spanning);
  const size = lengths.reduce((product, length) => product * length, tilings);
  requireFewFeatures(size, FAILURE);
  const shifts = Array.from(
    { length: tilings },
    (_, t) => tiles.map((_, axis) => t * (2 * axis + 1) % tilings / tilings),
  );
  const basis = builtIn({
    size,
    features(observation, add): void {
      const point = pointOf(observation);
      for (let tiling = 0; tiling < tilings; tiling++) {
        let index = tiling;
        for (let axis = 0; axis < axes; axis++) {
          const tile = Math.floor(point[axis] * tiles[axis] + shifts[tiling][axis]);
          index = index * lengths[axis] + Math.min(tile, lengths[axis] - 1);
        }
        add(index);
      }
    },
  }, { spec: { kind: "tile-coding", space, tilings, tiles }, covers: space });
  tilingsByBasis.set(basis, { cube, tiles, lengths, shifts });
  return basis;
}
