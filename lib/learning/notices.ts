/** What a user should know about a learner: what `auto` picked, and whether its cells are plainly too few or too many. */
import { VACANT } from "../aggregation/cache/seat-table.ts";
import { StateCache } from "../aggregation/cache/state-cache.ts";
import { statesHolding } from "../exact/summaries.ts";
import { END, isMdp, type Mdp, SCATTER } from "../mdp/mdp.ts";
import { type Problem, spaceOf } from "../mdp/problem.ts";
import { AGENTS } from "./agents/table.ts";
import type { LearnerOptions } from "./options.ts";
import type { Run } from "./run.ts";
import type { LearnerSettings } from "./settings.ts";

/** With fewer cells along each axis, little can be told apart. */
const FEWEST_PER_AXIS = 4;
/** A cache that seats fewer of its visits is too small for its policy. */
const LEAST_HIT_RATE = 0.5;

/** The share of the plan after which little exploration is left, and the multiple of it that is plainly too long. */
const SETTLED = 0.8;
const OVERRUN = 3;

export function aboutPick({ agent, cells }: Pick<LearnerOptions, "agent" | "cells">, problem: Problem): string[] {
  const picked = AGENTS[agent!]?.pick?.(cells, spaceOf(problem), problem.actions);
  return picked ? [`"${agent}" picked "${picked.agent}", as ${picked.reason}`] : [];
}

/** How many states hold nine tenths of the restarts. Any policy has to act in all of them. */
function restartStates({ next, probability, initial, scatter }: Mdp): number {
  const spread = (landing: Float64Array): number => statesHolding(landing, [0.9])[0].states;
  const scatters = next.some((target, outcome) => target === SCATTER && probability[outcome] >= 0.5);
  return Math.max(next.includes(END) ? spread(initial) : 0, scatters ? spread(scatter!) : 0);
}

/** What shows before the first step. Cells or features that the user designed are left alone. */
export function aboutCells({ agent, cells = 0, order, partition }: LearnerSettings, problem: Problem): string[] {
  if (partition || ["tabular", "linear", "controller"].includes(agent)) return [];
  const space = spaceOf(problem);
  const remedy = agent === "pasa-forest" ? "raise cells" : 'raise cells, or leave them to the agent "auto"';
  if (!("states" in space)) {
    if (agent.endsWith("-cache")) return ['A cache does not generalise between points of a box; try "pasa-forest"'];
    const axes = space.low.length;
    const isFew = cells < Math.min(FEWEST_PER_AXIS ** axes, 4096);
    return isFew ? [`${cells} cells are too few for a box of ${axes} axes; ${remedy}`] : [];
  }
  if (cells === space.states) {
    return [`There is a cell for each of the ${cells} states, so aggregation saves nothing; "auto" would use a table`];
  }
  // In any other order, states that share a cell may be alike.
  const restarts = isMdp(problem) && order === "random" ? restartStates(problem) : 0;
  return restarts > cells
    ? [`${cells} cells are too few, as the task restarts in ${restarts} states or more; ${remedy}`]
    : [];
}

/** A cache is judged late in its plan, as early exploration goes everywhere. */
function aboutSeats({ loop, steps, settings: { plannedSteps, cells } }: Run): string[] {
  const cache = loop.estimate.cells?.adapter;
  if (!(cache instanceof StateCache) || steps < Math.max(SETTLED * plannedSteps!, cache.period)) return [];
  // Seats that go by error are not meant to catch the most visits.
  if (cache.priority === "error" || cache.hitRate >= LEAST_HIT_RATE || cache.holders.includes(VACANT)) return [];
  return [`Most recent steps were in states that have no seat, so ${cells} cells may be too few; raise cells`];
}

function aboutPlan({ steps, settings: { plannedSteps = Infinity } }: Run): string[] {
  if (steps < OVERRUN * plannedSteps) return [];
  return [`The run is far longer than its plannedSteps of ${plannedSteps}, after which it explores and learns little`];
}

/** What shows only as the run goes on. */
export function aboutRun(run: Run): string[] {
  return [...aboutSeats(run), ...aboutPlan(run)];
}
