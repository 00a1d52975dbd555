/** The Fourier cosine basis, as in Sutton and Barto, Reinforcement Learning, 2nd edition, section 9.5.2. */
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import type { Basis } from "./basis.ts";
import { builtIn, requireFewFeatures } from "./built-in.ts";
import { type BasisSpace, spaceSchema, unitCube } from "./unit-cube.ts";

const FAILURE = "Cannot build the Fourier basis";

/** What {@link fourierBasis} takes. */
export interface FourierOptions {
  /** What the waves cover. */
  space: BasisSpace;
  /** The highest frequency along an axis. Default 3. */
  order?: number;
}

const entries = { space: spaceSchema, order: v.optional(check.wholeNumber(0), 3) };

/**
 * The features cos(π c·x), where x is the observation scaled to the unit cube and each entry of c runs from 0 to
 * `order`, the last one fastest. Feature 0 is the constant 1.
 *
 * @param options The space and the order.
 * @returns A fixed basis of (`order` + 1)^axes features.
 * @throws {RangeError} If it would have more than 2²⁴ features.
 * @example
 * ```ts
 * import { fourierBasis, mountainCar } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(fourierBasis({ space: mountainCar().space, order: 5 }).size, 36);
 * ```
 */
export function fourierBasis(options: FourierOptions): Basis {
  const { order, ...given } = check.parseOptions(entries, options, FAILURE);
  const { space, axes, pointOf } = unitCube(given.space, FAILURE);
  const size = (order + 1) ** axes;
  requireFewFeatures(size, FAILURE);
  return builtIn({
    size,
    features(observation, add): void {
      const point = pointOf(observation);
      for (let index = 0; index < size; index++) {
        let phase = 0;
        let rest = index;
        for (let axis = axes - 1; axis >= 0; axis--) {
          phase += rest % (order + 1) * point[axis];
          rest = Math.floor(rest / (order + 1));
        }
        add(index, Math.cos(Math.PI * phase));
      }
    },
  }, { spec: { kind: "fourier", space, order }, covers: space });
}
