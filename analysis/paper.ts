/** The paper's experiments at its own scale. Each one's name is its seed, and the name of its file in `results/`. */
import { PAPER_CELLS } from "../lib/environments/garnet.ts";
import type { ExperimentSpec } from "../mod.ts";

const SCALE = { trials: 100, steps: 5e8 };

type Entry = [name: string, spec: ExperimentSpec];

function control(
  environment: ExperimentSpec["environment"],
  cells: number,
  agents: ExperimentSpec["agents"],
): ExperimentSpec {
  return { environment, agents, learner: { cells }, ...SCALE, record: { points: 50, optimum: true } };
}

const garnet = [30, 3].flatMap((zeta) =>
  [...PAPER_CELLS].map(([states, cells]): Entry => [
    `garnet-${states}-${zeta}`,
    control({ kind: "garnet", states, zeta }, cells, ["pasa", "fixed", "tabular"]),
  ])
);

const gridworld = (rewards: number, randomRestarts: boolean): ExperimentSpec =>
  control({ kind: "gridworld", rewards, randomRestarts }, 140, ["pasa", "fixed", "tiles", "tabular"]);

const errors = [0.01, 0.001].flatMap((epsilon) =>
  [250, 500, 1000].map((states): Entry => [`mse-${states}-${epsilon}`, {
    environment: { kind: "garnet", states, zeta: 30 },
    agents: ["pasa", "fixed"],
    learner: { cells: PAPER_CELLS.get(states) },
    policy: { epsilon },
    ...SCALE,
    record: { points: 25, scores: true },
  }])
);

const entries: Entry[] = [
  ["logistics", control({ kind: "logistics" }, 140, ["pasa", "fixed", "tiles"])],
  ["gridworld-24", gridworld(24, false)],
  ["gridworld-8", gridworld(8, false)],
  ["gridworld-24-restarts", gridworld(24, true)],
  ...garnet,
  ...errors,
];

export const PAPER: ReadonlyMap<string, ExperimentSpec> = new Map(
  entries.map(([name, spec]) => [name, { ...spec, seed: name }]),
);
