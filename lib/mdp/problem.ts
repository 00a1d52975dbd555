/** What models and simulators have in common. */
import { wrongValue } from "../support/errors.ts";
import { v, wholeNumber } from "../support/options.ts";
import { isMdp, type Mdp } from "./mdp.ts";
import type { Simulator, Space } from "./simulator.ts";

export type Problem = Mdp | Simulator;

/** What a problem's observations look like. A model that lies on a grid, as a Gridworld does, has that shape. */
export function spaceOf(problem: Problem): Space {
  if (!isMdp(problem)) return problem.space;
  const { states, grid, shape = grid && [grid.size, grid.size] } = problem as Mdp & { grid?: { size: number } };
  return shape ? { states, shape } : { states };
}

export const shapeSchema: v.GenericSchema<number[]> = v.pipe(
  v.array(wholeNumber(1), "a grid's lengths, such as [rows, columns]"),
  v.minLength(1, "at least one length"),
);

/** Throws unless a grid of this shape has as many points as there are states. */
export function requireShapeFits(shape: readonly number[], states: number, failure: string): void {
  const points = shape.reduce((product, length) => product * length, 1);
  if (points === states) return;
  throw wrongValue(`${failure}: the shape ${shape.join(" × ")} has ${points} points, expected ${states}, one a state`);
}
