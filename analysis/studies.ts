/** Smaller experiments around the paper's: ablations, sensitivity, and other readings of what did not reproduce. */
import { PAPER_CELLS } from "../lib/environments/garnet.ts";
import type { ExperimentSpec } from "../mod.ts";
import { PAPER } from "./paper.ts";

/** The ablation and the sweeps share this problem and its seed, and so their trials at the paper's settings. */
const GARNET: ExperimentSpec = {
  environment: { kind: "garnet", states: 4000, zeta: 30 },
  learner: { cells: 280 },
  trials: 20,
  steps: 2e8,
  seed: "garnet-studies",
  record: { points: 10, optimum: true },
};

/** The first trials of one of the paper's experiments, at full length, under other readings. */
function reread(name: string, trials: number, changes: Partial<ExperimentSpec>): ExperimentSpec {
  return { ...PAPER.get(name)!, trials, ...changes };
}

const LEARNER_READINGS = [{}, { order: "natural" }, { ties: "first" }, { initialWeight: 10 }, { rate: 1e-6 }];

export const STUDIES: ReadonlyMap<string, ExperimentSpec> = new Map<string, ExperimentSpec>([
  ["changes", {
    ...GARNET,
    agents: [
      "pasa",
      { label: "Without 1: weighting by 1/π", weighted: false },
      { label: "Without 2: relative threshold", relativeThreshold: false },
      { label: "Without 3: carried weights", carryWeights: false },
      { label: "Without 4: reused estimates", reuseEstimates: false },
      { label: "Without 5: batched counts", batched: false },
      { label: "Without all five", form: "analysed" },
      "fixed",
      { label: "SARSA-F without 1", agent: "fixed", weighted: false },
    ],
  }],
  ["cells", { ...GARNET, grid: { cells: [70, 140, 280, 560, 1120] } }],
  ["rate", { ...GARNET, grid: { rate: [1e-9, 1e-8, 1e-7, 1e-6, 1e-5] } }],
  ["period", { ...GARNET, grid: { period: [5e3, 5e4, 5e5, 5e6] } }],
  ["order", { ...GARNET, grid: { order: ["random", "natural"] } }],
  ["errors", {
    environment: { kind: "garnet", zeta: 30 },
    policy: {},
    grid: [0.01, 0.001].flatMap((epsilon) =>
      [2000, 4000, 8000].map((states) => ({
        "environment.states": states,
        cells: PAPER_CELLS.get(states),
        "policy.epsilon": epsilon,
      }))
    ),
    trials: 10,
    steps: 2e8,
    seed: "errors",
    record: { points: 10, scores: true },
  }],
  ["readings-restarts", reread("gridworld-24-restarts", 6, { agents: ["pasa", "fixed"], grid: LEARNER_READINGS })],
  [
    "readings-tabular",
    reread("gridworld-24", 8, {
      agents: ["pasa", "tabular"],
      grid: [...LEARNER_READINGS, { weighted: false }],
    }),
  ],
  [
    "readings-logistics",
    reread("logistics", 8, {
      agents: ["pasa"],
      grid: [
        ...LEARNER_READINGS,
        { "environment.transport": "directed" },
        { "environment.transport": "single" },
        { "environment.sales": "same-step" },
        { "environment.ordering": "at-depot" },
        { "environment.wasted": "charged" },
        { "environment.start": "random" },
        { "environment.unloading": "on-arrival" },
      ],
    }),
  ],
  // Chosen after the study above, in which these two readings brought SARSA-P nearest to the published figure.
  [
    "readings-depot",
    reread("logistics", 8, {
      grid: { "environment.ordering": ["at-depot"], "environment.unloading": ["action", "on-arrival"] },
    }),
  ],
  // The better of those two again, on problems that played no part in choosing it.
  [
    "readings-confirmation",
    reread("logistics", 16, {
      agents: ["pasa", "tiles"],
      grid: { "environment.ordering": ["at-depot"], "environment.unloading": ["on-arrival"] },
      seed: "readings-confirmation",
    }),
  ],
]);
