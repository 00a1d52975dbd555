/** What the stored contests show, as rows for tables and plots. */
import { agentLabel } from "../../lib/display/agents.ts";
import { MEASURES } from "../../lib/experiment/results/measures.ts";
import { compare } from "../../lib/experiment/results/summaries.ts";
import { meanEstimate } from "../../lib/support/statistics.ts";
import type { Estimate, Measure } from "../../mod.ts";
import { PAPER } from "../paper.ts";
import { stored } from "../stored.ts";
import { CONTESTS, ranked } from "./contests.ts";
import type { SettlingResults } from "./settling.ts";

/** One method on one problem. */
export interface Standing {
  problem: string;
  method: string;
  /** 1 for the best mean. */
  rank: number;
  score: Estimate;
  /** The paired difference from PASA+. */
  againstPlus?: Estimate;
  nanoseconds: number;
}

/** A contest's methods from best to worst. */
export async function standings(name: string): Promise<Standing[]> {
  const { title, measure } = CONTESTS.get(name)!;
  const experiment = await stored(`rank-${name}`);
  const costs = experiment.summary({ measure: "nanoseconds" });
  return ranked(experiment, measure).map(({ agent, mean, ci95 }, i) => ({
    problem: title,
    method: agentLabel(agent),
    rank: i + 1,
    score: { mean, ci95 },
    againstPlus: agent === "pasa-plus" ? undefined : experiment.compare(agent, "pasa-plus", { measure })[0].difference,
    nanoseconds: costs.find((cost) => cost.agent === agent)!.mean,
  }));
}

/** PASA+ beside the paper's SARSA-P on the same problems. */
export interface Duel {
  row: string;
  measure: string;
  trials: number;
  plus: Estimate;
  /** The mean of SARSA-P over those trials. */
  pasa: number;
  difference: Estimate;
  outcome: "better" | "worse" | "no clear difference";
}

/** The stored PASA+ experiment `own` against the paper's experiment `row`, paired by trial. */
export async function duel(row: string, own: string = `plus-${row}`): Promise<Duel> {
  const [paper, ours] = await Promise.all([stored(row), stored(own)]);
  const measure: Measure = paper.spec.record.scores ? "rootMse" : "reward";
  const rule = MEASURES[measure];
  const [{ trials, difference }] = compare([...ours.trials, ...paper.trials], rule, "pasa-plus", "pasa");
  const [{ mean, ci95 }] = ours.summary({ measure });
  const [low, high] = difference.ci95!;
  const outcome = low <= 0 && high >= 0 ? "no clear difference" : low > 0 !== !!rule.lowerIsBetter ? "better" : "worse";
  return { row, measure: rule.title, trials, plus: { mean, ci95 }, pasa: mean - difference.mean, difference, outcome };
}

/** A duel for each row of the paper's two tables. */
export function duels(): Promise<Duel[]> {
  return Promise.all([...PAPER.keys()].map((row) => duel(row)));
}

/** Steps to a stable partition. All three figures are geometric means over trials. */
export interface Settling {
  states: number;
  level: number;
  pasa: number;
  plus: number;
  ratio: Estimate;
  /** The trials in which PASA was still changing at the end, so that its figure is too low. */
  unsettled: number;
}

export async function settling(): Promise<Settling[]> {
  const text = await Deno.readTextFile(new URL("../results/settling.json", import.meta.url));
  const { spec, trials }: SettlingResults = JSON.parse(text);
  const geometric = (values: number[]): Estimate => {
    const { mean, ci95 } = meanEstimate(values.map(Math.log));
    return { mean: Math.exp(mean), ci95: ci95 && [Math.exp(ci95[0]), Math.exp(ci95[1])] };
  };
  return spec.problems.flatMap(({ states }) =>
    spec.levels.map((level, i) => {
      const own = trials.filter((trial) => trial.states === states);
      return {
        states,
        level,
        pasa: geometric(own.map(({ pasa }) => pasa[i])).mean,
        plus: geometric(own.map(({ plus }) => plus[i])).mean,
        ratio: geometric(own.map(({ pasa, plus }) => plus[i] / pasa[i])),
        unsettled: own.filter(({ pasa }) => pasa[i] === spec.steps).length,
      };
    })
  );
}
