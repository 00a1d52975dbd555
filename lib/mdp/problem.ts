/** What models and simulators have in common. */
import { isMdp, type Mdp } from "./mdp.ts";
import type { Simulator, Space } from "./simulator.ts";

export type Problem = Mdp | Simulator;

/** What a problem's observations look like. A model that lies on a grid, as a Gridworld does, has that shape. */
export function spaceOf(problem: Problem): Space {
  if (!isMdp(problem)) return problem.space;
  const { states, grid } = problem as Mdp & { grid?: { size: number } };
  return grid ? { states, shape: [grid.size, grid.size] } : { states };
}
