/** Maps the observations of a space to points of the unit cube. */
import { requireLength } from "../mdp/distribution.ts";
import { isMdp, type Mdp } from "../mdp/mdp.ts";
import { requireShapeFits, spaceOf } from "../mdp/problem.ts";
import type { BoxSpace, DiscreteSpace, Observation } from "../mdp/simulator.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { clamp } from "../support/vectors.ts";

/** What a basis covers: a box, numbered states that lie on a line or on a grid of some `shape`, or a model's states. */
export type BasisSpace = Pick<BoxSpace, "low" | "high"> | DiscreteSpace | Mdp;

export interface UnitCube {
  /** The space as plain data. */
  readonly space: BasisSpace;
  readonly axes: number;
  /** Writes it into `point`, or else into an array that the next call reuses. */
  pointOf(observation: Observation, point?: Float64Array): Float64Array;
}

export const spaceSchema: v.GenericSchema<BasisSpace> = v.custom<BasisSpace>(
  (value) => check.isRecord(value) && ("states" in value || "low" in value),
  "a model, { states, shape } or { low, high }",
);

/** Each state lies at the centre of its own part of the cube. */
function cubeOfStates(space: DiscreteSpace, failure: string): UnitCube {
  const states = check.parseValue(check.wholeNumber(1), "space.states", space.states, failure);
  const shape = check.parseValue(v.array(check.wholeNumber(1)), "space.shape", space.shape ?? [states], failure);
  requireShapeFits(shape, states, failure);
  const own = new Float64Array(shape.length);
  return {
    space: { states, shape },
    axes: shape.length,
    pointOf(state, point = own): Float64Array {
      if (typeof state !== "number" || !(state >= 0 && state < states)) {
        throw wrongValue(`Cannot place the observation ${describe(state)}: expected a state from 0 to ${states - 1}`);
      }
      let rest = state;
      for (let axis = shape.length - 1; axis >= 0; axis--) {
        point[axis] = (rest % shape[axis] + 0.5) / shape[axis];
        rest = Math.floor(rest / shape[axis]);
      }
      return point;
    },
  };
}

/** A point outside the box counts as the nearest one inside, and a number as a point with one axis. */
function cubeOfBox(space: Pick<BoxSpace, "low" | "high">, failure: string): UnitCube {
  const low = Array.from(check.parseValue(check.numberList, "space.low", space.low, failure));
  const high = Array.from(check.parseValue(check.numberList, "space.high", space.high, failure));
  const axes = low.length;
  requireLength(high, axes, "space.high", failure);
  if (axes === 0 || low.some((bound, axis) => bound >= high[axis])) {
    throw wrongValue(`${failure}: the box is ${describe({ low, high })}, expected each low below its high`);
  }
  const own = new Float64Array(axes);
  return {
    space: { low, high },
    axes,
    pointOf(observation, point = own): Float64Array {
      const given = typeof observation === "number" ? [observation] : observation;
      if (given?.length !== axes) {
        throw wrongShape(`Cannot place the observation ${describe(observation)}: expected a point of length ${axes}`);
      }
      for (let axis = 0; axis < axes; axis++) {
        point[axis] = clamp((given[axis] - low[axis]) / (high[axis] - low[axis]), 0, 1);
      }
      return point;
    },
  };
}

export function unitCube(given: BasisSpace, failure: string): UnitCube {
  const space = isMdp(given) ? spaceOf(given) : given;
  return "states" in space ? cubeOfStates(space, failure) : cubeOfBox(space, failure);
}
