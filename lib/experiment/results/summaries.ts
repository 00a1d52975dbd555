/** Statistics of an experiment's trials, for each agent at each point of the grid. */
import { bootstrap, type Estimate, interquartileMean, mean, meanEstimate } from "../../support/statistics.ts";
import { type Options, recordedSteps } from "../planning/job.ts";
import type { MeasureRule } from "./measures.ts";
import type { TrialResult } from "./trials.ts";

/** One agent at one point of the grid. `mean` and `ci95` are the mean over trials, with Student's interval. */
export interface Summary extends Estimate {
  /** The grid's values here. */
  readonly point: Readonly<Record<string, unknown>>;
  /** The agent's label. */
  readonly agent: string;
  /** The number of trials that have the measure. */
  readonly trials: number;
  /** The mean of the middle half of the trials, with a bootstrap interval. */
  readonly interquartileMean: Estimate;
}

/** Two agents at one point of the grid, paired by trial. */
export interface Comparison {
  /** The grid's values here. */
  readonly point: Readonly<Record<string, unknown>>;
  /** The first agent's label. */
  readonly agent: string;
  /** The second agent's label. */
  readonly baseline: string;
  /** The number of pairs. */
  readonly trials: number;
  /** The mean of agent − baseline, with Student's interval. */
  readonly difference: Estimate;
  /** The chance that the agent does better on a trial's environment, a tie counting half; bootstrap interval. */
  readonly improvement: Estimate;
}

/** The mean over trials in one part of the run, with Student's interval. */
export interface CurvePoint extends Estimate {
  /** The grid's values here. */
  readonly point: Readonly<Record<string, unknown>>;
  /** The agent's label. */
  readonly agent: string;
  /** The step at which the part ends. */
  readonly step: number;
}

/** Groups in order of first appearance. */
export function groupedBy<T>(items: readonly T[], key: (item: T) => unknown): T[][] {
  return [...Map.groupBy(items, (item) => JSON.stringify(key(item))).values()];
}

function byPointAndAgent(trials: readonly TrialResult[], rule: MeasureRule): TrialResult[][] {
  const groups = groupedBy(trials, ({ point, agent }) => [point, agent]);
  return groups.map((group) => group.filter((trial) => rule.of(trial) !== undefined)).filter(({ length }) => length);
}

export function summarize(trials: readonly TrialResult[], rule: MeasureRule): Summary[] {
  return byPointAndAgent(trials, rule).map((group) => {
    const [{ point, agent }] = group;
    const values = group.map((trial) => rule.of(trial)!);
    const middle = bootstrap(values, interquartileMean);
    return { point, agent, trials: values.length, ...meanEstimate(values), interquartileMean: middle };
  });
}

/** The values of two agents in each trial that both have. */
export function pairsOf(trials: readonly TrialResult[], rule: MeasureRule, ...agents: [string, string]): number[][] {
  const valueOf = (group: TrialResult[], agent: string): number | undefined =>
    group.filter((trial) => trial.agent === agent).map(rule.of)[0];
  return groupedBy(trials, ({ trial }) => trial)
    .map((group) => agents.map((agent) => valueOf(group, agent)))
    .filter((pair): pair is number[] => !pair.includes(undefined));
}

export function compare(
  trials: readonly TrialResult[],
  rule: MeasureRule,
  agent: string,
  baseline: string,
): Comparison[] {
  return groupedBy(trials, ({ point }) => point).flatMap((group) => {
    const point: Options = group[0].point;
    const gaps = pairsOf(group, rule, agent, baseline).map(([ours, theirs]) => ours - theirs);
    if (gaps.length === 0) return [];
    const wins = gaps.map((gap) => (1 + Math.sign(rule.lowerIsBetter ? -gap : gap)) / 2);
    return {
      point,
      agent,
      baseline,
      trials: gaps.length,
      difference: meanEstimate(gaps),
      improvement: bootstrap(wins, mean),
    };
  });
}

export function meanCurves(trials: readonly TrialResult[], rule: MeasureRule): CurvePoint[] {
  return byPointAndAgent(trials, rule).flatMap((group) => {
    const [{ point, agent, steps }] = group;
    const curves = group.map((trial) => rule.curve!(trial)!);
    return recordedSteps(steps, curves[0].length)
      .map((step, i) => ({ point, agent, step, ...meanEstimate(curves.map((curve) => curve[i])) }));
  });
}
