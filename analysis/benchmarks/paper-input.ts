/** The macros and the input with which `c/paper.c` runs the trial that a new learner is about to run. */
import { baseLayout } from "../../lib/aggregation/cells/halving.ts";
import { equalLayout } from "../../lib/aggregation/cells/layout.ts";
import type { PasaSettings } from "../../lib/aggregation/pasa/settings.ts";
import type { LearningSettings } from "../../lib/learning/loop.ts";
import type { Run } from "../../lib/learning/run.ts";
import type { Mdp } from "../../mod.ts";
import type { Yardstick } from "./c-loops.ts";

/** States are numbered by their positions. */
export function paperYardstick({ world, loop, settings: given }: Run, steps: number): Yardstick {
  const settings = given as LearningSettings & Partial<PasaSettings>;
  const mdp = world.problem as Mdp;
  const { states, actions } = mdp;
  const { adapter: { splits, layout: { cells } }, positionOf = new Int32Array() } = loop.estimate.cells!;
  const { baseCells = cells, period = 50_000, rate = 0, threshold = 0 } = settings;
  const { state, action, chance, wait, random } = loop.snapshot();
  const { starts, cellOf } = splits ? baseLayout(states, baseCells, "halved") : equalLayout(states, cells);
  const base: number[][] = [];
  for (const [i, cell] of cellOf.entries()) base[cell] = [starts[i], starts[i + 1], cellOf[i + 1] ?? -1];
  const head = [
    ...[states, cells, baseCells, period, rate, threshold, settings.gamma, settings.epsilon, settings.stepSize, steps],
    ...[positionOf[state], action, chance, wait, ...random, ...base.flat(), ...splits ?? []],
  ] as number[];
  const input = new Float64Array(head.length + 2 * states * actions);
  input.set(head);
  mdp.next.forEach((next, pair) => {
    const at = head.length + 2 * (positionOf[Math.floor(pair / actions)] * actions + pair % actions);
    input[at] = positionOf[next];
    input[at + 1] = mdp.reward[pair];
  });
  return { source: "paper.c", macros: { A: actions, ADAPT: splits ? 1 : 0 }, input };
}
