/** All methods side by side. Each rival is tuned for each problem on one seed, and then ranked on another. */
import type { AgentSpec, Experiment, ExperimentSpec, Measure } from "../../mod.ts";
import { courier } from "./courier.ts";

/** A problem, with what it is judged by. */
export interface Contest {
  readonly title: string;
  readonly measure: Measure;
  readonly spec: ExperimentSpec & { steps: number; learner: { cells: number } };
}

const STEPS = 5e7;
const record = { points: 5, optimum: true };

function control(title: string, environment: ExperimentSpec["environment"], cells: number): Contest {
  return { title, measure: "share", spec: { environment, learner: { cells }, steps: STEPS, record } };
}

function episodic(cells: number): Contest {
  const learner = { cells, epsilon: 0.05, stepSize: 0.05, weighted: false, gamma: 0.95 };
  const spec = { environment: courier(), learner, steps: 3e6, record };
  return { title: `Courier, X=${cells}`, measure: "share", spec };
}

export const CONTESTS: ReadonlyMap<string, Contest> = new Map([
  ["garnet-1000", control("GARNET S=1000, ζ=30", { kind: "garnet", states: 1000, zeta: 30 }, 140)],
  ["garnet-8000", control("GARNET S=8000, ζ=3", { kind: "garnet", states: 8000, zeta: 3 }, 380)],
  ["gridworld", control("Gridworld r=24", { kind: "gridworld", rewards: 24 }, 140)],
  ["logistics", control("Logistics", { kind: "logistics" }, 140)],
  ["courier-250", episodic(250)],
  ["courier-350", episodic(350)],
  ["mountain-car", {
    title: "MountainCar",
    measure: "return",
    spec: {
      environment: { kind: "mountain-car" },
      learner: { cells: 64, gamma: 0.99, stepSize: 0.05, weighted: false },
      steps: 1e6,
      record: { points: 5 },
    },
  }],
  ["evaluation", {
    title: "GARNET S=1000, fixed policy",
    measure: "rootMse",
    spec: {
      environment: { kind: "garnet", states: 1000, zeta: 30 },
      learner: { cells: 140 },
      policy: { epsilon: 0.01 },
      steps: STEPS,
      record: { points: 5, scores: true },
    },
  }],
]);

/** The adapters that have a time scale, each at three of those. `period` is PASA's. */
export function atThreeTimeScales(steps: number, cells: number, baseCells: number, period: number): AgentSpec[] {
  return [0.01, 0.1, 1].flatMap((slowness): AgentSpec[] => {
    const wait = Math.round(slowness * (steps / cells));
    return [
      { agent: "pasa", baseCells, period, rate: Number((1 / (slowness * steps)).toPrecision(3)) },
      { agent: "count-split", baseCells, splitAfter: wait, period: Math.min(wait, 10_000) },
      { agent: "error-split", baseCells, period: wait },
    ];
  });
}

/** Six settings for each of them: with few and with many base cells. */
function candidates({ spec: { steps, learner: { cells } } }: Contest): AgentSpec[] {
  const period = Math.min(50_000, steps / 200);
  return [1 / 8, 1 / 2].flatMap((share) => atThreeTimeScales(steps, cells, Math.floor(share * cells), period))
    .map((each, i) => ({ ...each, label: `${each.agent} ${Math.floor(i / 3) + 1}` }));
}

export function tuningSpec(name: string): ExperimentSpec {
  const contest = CONTESTS.get(name)!;
  const { spec } = contest;
  return { ...spec, agents: candidates(contest), trials: 10, seed: `tune-${name}` };
}

/** Means from best to worst. */
export function ranked(experiment: Experiment, measure: Measure): ReturnType<Experiment["summary"]> {
  const sign = measure === "rootMse" ? 1 : -1;
  return [...experiment.summary({ measure })].sort((a, b) => sign * (a.mean - b.mean));
}

/** The agents of a tuning, as its spec has them. */
export function bestFirst(tuning: Experiment, measure: Measure): AgentSpec[] {
  return ranked(tuning, measure).map(({ agent }) => tuning.spec.agents.find(({ label }) => label === agent)!);
}

export function rankingSpec(name: string, tuning: Experiment): ExperimentSpec {
  const { spec, measure } = CONTESTS.get(name)!;
  const settings = bestFirst(tuning, measure);
  const best = (agent: string): AgentSpec => settings.find((each) => each.agent === agent)!;
  const agents: AgentSpec[] = [
    { agent: "pasa-plus" },
    { agent: "pasa" },
    { ...best("pasa"), label: "SARSA-P, tuned" },
    { ...best("pasa"), agent: "pasa-merged", label: "pasa-merged" },
    { ...best("count-split"), label: "count-split" },
    { ...best("error-split"), label: "error-split" },
    { agent: "fixed" },
    { agent: "tabular" },
    ...name === "mountain-car" ? [] : [{ agent: "oracle", baseCells: best("pasa").baseCells } as const],
  ];
  return { ...spec, agents, trials: 24, seed: `rank-${name}` };
}
