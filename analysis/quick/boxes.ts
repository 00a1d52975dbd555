/** The forest on the three control tasks: as `auto` runs it, and with few features against even tile coding. */
import { ownDefaults } from "../../lib/learning/settings.ts";
import type { AgentSpec, Experiment, ExperimentSpec } from "../../mod.ts";
import { bestFirst } from "../beyond/contests.ts";

const STEPS = 1e6;
const FEW = 512;

/** Each task's title, Gymnasium's threshold for it, and tile codings with about `FEW` features, as [tilings, tiles]. */
export const TASKS = {
  "mountain-car": { title: "MountainCar", solved: -110, tilings: [[8, 7], [4, 10], [5, 9]] },
  "cart-pole": { title: "CartPole", solved: 475, tilings: [[2, 3], [6, 2], [32, 1]] },
  "acrobot": { title: "Acrobot", solved: -100, tilings: [[2, 3], [6, 2], [32, 1]] },
} as const;

export type Task = keyof typeof TASKS;

function specOf(kind: Task, agents: AgentSpec[], trials: number, seed: string): ExperimentSpec {
  return { environment: { kind }, agents, trials, steps: STEPS, seed, record: { points: 10, greedy: true } };
}

export function autoSpec(task: Task): ExperimentSpec {
  return specOf(task, [{ agent: "auto" }], 10, `auto-${task}`);
}

/** Each tile coding with the forest's learner, and with three times its step size. */
export function tileTuningSpec(task: Task): ExperimentSpec {
  const agents = TASKS[task].tilings.flatMap(([tilings, tiles]) =>
    [1, 3].map((factor): AgentSpec => {
      const learner = ownDefaults("pasa-forest", { plannedSteps: STEPS, trees: tilings / factor })!;
      const { gamma, lambda, epsilon, stepSize, weighted } = learner;
      const label = `${tilings} tilings of ${tiles}, step × ${factor}`;
      const basis = { kind: "tile-coding", tilings, tiles } as const;
      return { label, basis, gamma, lambda, epsilon, stepSize, weighted, traces: "replacing" };
    })
  );
  return specOf(task, agents, 3, `tune-tiles-${task}`);
}

export function scarceSpec(task: Task, tuning: Experiment): ExperimentSpec {
  const [tiles] = bestFirst(tuning, "greedy");
  return specOf(task, [{ agent: "pasa-forest", cells: FEW }, { ...tiles, label: "Tile coding" }], 30, `scarce-${task}`);
}
