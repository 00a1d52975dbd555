/** The caches on the paper's problems in a hundredth of its steps, and against rivals that have the same learner. */
import { ownDefaults } from "../../lib/learning/settings.ts";
import type { AgentSpec, Experiment, ExperimentSpec, Measure } from "../../mod.ts";
import { PAPER } from "../paper.ts";
import { atThreeTimeScales, bestFirst } from "../beyond/contests.ts";

const STEPS = 5e6;
const CACHES = ["error-cache", "pasa-cache"] as const;
const RIVALS = ["pasa", "pasa-plus", "count-split", "error-split", "fixed"] as const;

const threeSuccessors: ExperimentSpec = {
  environment: { kind: "garnet", states: 1000, zeta: 30, branching: 3 },
  learner: { cells: 140 },
  trials: 100,
  seed: "three-successors",
  record: { optimum: true },
};

/** The paper's rows keep their seeds, so their trials pair with its stored ones. No tuning used those seeds. */
export const ROWS: ReadonlyMap<string, ExperimentSpec> = new Map([...PAPER, ["three-successors", threeSuccessors]]);

/** The rows on which all methods are ranked, with their titles. */
export const RANKED: ReadonlyMap<string, string> = new Map([
  ["garnet-8000-3", "GARNET S=8000, ζ=3"],
  ["garnet-1000-30", "GARNET S=1000, ζ=30"],
  ["gridworld-24", "Gridworld r=24"],
  ["logistics", "Logistics"],
  ["three-successors", "GARNET S=1000, three successors"],
  ["mse-1000-0.01", "GARNET S=1000, fixed policy"],
]);

export const measureOf = (row: string): Measure => ROWS.get(row)!.policy ? "rootMse" : "share";

function shortened(row: string, agents: AgentSpec[]): ExperimentSpec {
  const spec = ROWS.get(row)!;
  return { ...spec, agents, steps: STEPS, record: { ...spec.record, points: 5 } };
}

/** The learner that one of the caches brings. */
function learnerOf(cache: typeof CACHES[number], row: string): AgentSpec {
  const { rule, epsilon, stepSize, stepByVisits, weighted } = ownDefaults(cache, { plannedSteps: STEPS })!;
  return { rule: ROWS.get(row)!.policy ? "expected-sarsa" : rule, epsilon, stepSize, stepByVisits, weighted };
}

/** Both caches. Where they are compared with SARSA-P at equal steps, it runs too. */
export function cacheSpec(row: string): ExperimentSpec {
  const rivals = RANKED.has(row) || ROWS.get(row)!.policy ? ["pasa" as const] : [];
  return shortened(row, [...CACHES, ...rivals].map((agent) => ({ agent })));
}

/** Each rival with either cache's learner and, if it has a time scale, with three of those. */
export function tuningSpec(row: string): ExperimentSpec {
  const { learner: { cells = 0 } = {}, policy } = ROWS.get(row)!;
  const shapers = atThreeTimeScales(STEPS, cells, Math.ceil(cells / 8), STEPS / 1000);
  // The two learners differ only in ε, which a fixed policy ignores.
  const agents = CACHES.slice(0, policy ? 1 : 2).flatMap((cache) =>
    [...shapers, { agent: "pasa-plus" }, { agent: "fixed" }].map((each) => ({ ...each, ...learnerOf(cache, row) }))
  ).map((each, i) => ({ ...each, label: `${each.agent} ${i + 1}` }) as AgentSpec);
  return { ...shortened(row, agents), trials: 8, seed: `tune-quick-${row}` };
}

/** The best setting of each rival and a table, all with the caches' learner; and two agents with the paper's. */
export function rivalSpec(row: string, tuning: Experiment): ExperimentSpec {
  const settings = bestFirst(tuning, measureOf(row));
  const paperLearner = { rule: "sarsa", epsilon: 0.01, stepSize: 3e-4, stepByVisits: false, weighted: true } as const;
  return shortened(row, [
    ...RIVALS.map((agent) => ({ ...settings.find((each) => each.agent === agent)!, label: `${agent}, quick` })),
    { agent: "tabular", ...learnerOf("error-cache", row), label: "tabular, quick" },
    { agent: "tabular" },
    { agent: "error-cache", ...paperLearner, label: "error-cache, slow" },
  ]);
}
