/** The macros and the input with which `c/general.c` runs the trial that a new learner is about to run. */
import { StateCache } from "../../lib/aggregation/cache/state-cache.ts";
import { partitionOfLayout } from "../../lib/aggregation/cells/layout.ts";
import { Forest } from "../../lib/features/forest/forest.ts";
import { tilingsOf } from "../../lib/features/tile-coding.ts";
import { KERNEL_RULES } from "../../lib/learning/kernel/instance.ts";
import type { Run } from "../../lib/learning/run.ts";
import { nextChange, valueAt } from "../../lib/learning/schedule.ts";
import { MdpWorld } from "../../lib/learning/world.ts";
import type { Yardstick } from "./c-loops.ts";

const ESTIMATES = ["fixed", "pasa-cache", "error-cache", "linear", "pasa-forest"];

/** A model's pairs by position, or else where MountainCar stands. */
function worldInput({ world, loop }: Run): number[] {
  if (!(world instanceof MdpWorld)) return Array.from(world.observationOf(0) as number[]);
  const { mdp: { actions, offsets, next, reward }, tables } = world;
  const positionOf = loop.estimate.cells!.positionOf!;
  const byPosition: number[][] = [];
  reward.forEach((paid, pair) => {
    const [first, end] = [offsets[pair], offsets[pair + 1]];
    const targets = Array.from(next.subarray(first, end), (state) => positionOf[state]);
    const place = positionOf[Math.floor(pair / actions)] * actions + pair % actions;
    byPosition[place] = [paid, ...tables.outcomes.subarray(first, end - 1), ...targets];
  });
  return byPosition.flat();
}

function estimateInput({ loop: { estimate: { cells, basis } }, settings }: Run): number[] {
  if (cells?.adapter instanceof StateCache) return [cells.adapter.baseCells, ...cells.adapter.random.state()];
  const tilings = basis && tilingsOf(basis);
  if (tilings) return [tilings.shifts.length, tilings.tiles[0], ...tilings.shifts.flat()];
  if (!(basis instanceof Forest)) return [];
  const trees = basis.trees.flatMap(({ capacity, leaves, corner, cut, below, axis }) => {
    const nodes = Array.from({ length: 2 * leaves - 1 }, (_, node) => [cut[node], below[node], axis[node]]);
    return [capacity, leaves, ...corner, ...nodes.flat()];
  });
  return [basis.trees.length, settings.plannedSteps!, basis.period, ...trees];
}

function stagesOf({ settings: { stepSize, epsilon }, loop: { estimate: { period } } }: Run, steps: number): number[][] {
  const stages = [];
  for (let from = 0; from < steps;) {
    const to = Math.min(steps, from - from % period + period, nextChange(stepSize, from), nextChange(epsilon, from));
    stages.push([to - from, valueAt(stepSize, from), valueAt(epsilon, from), +(to % period === 0)]);
    from = to;
  }
  return stages;
}

export function generalYardstick(run: Run, steps: number): Yardstick {
  const { world, settings, loop } = run;
  const { cells } = loop.estimate;
  const { state, action, chance, wait, random } = loop.snapshot();
  const stages = stagesOf(run, steps);
  const input = [
    [world.states, settings.cells!, settings.gamma, settings.lambda],
    [cells?.positionOf?.[state] ?? state, action, chance, wait, ...random],
    cells ? Array.from(partitionOfLayout(cells.adapter.layout).cellOf) : [],
    worldInput(run),
    estimateInput(run),
    [stages.length, ...stages.flat()],
  ];
  const macros = {
    A: world.actions,
    RULE: KERNEL_RULES.indexOf(settings.rule),
    SUCCESSORS: world instanceof MdpWorld ? world.mdp.offsets[1] : 0,
    ESTIMATE: ESTIMATES.indexOf(settings.agent),
    TRACES: +(settings.lambda > 0),
    WEIGHTED: +settings.weighted,
    BY_VISITS: +Boolean(settings.stepByVisits),
  };
  return { source: "general.c", macros, input: Float64Array.from(input.flat()) };
}
