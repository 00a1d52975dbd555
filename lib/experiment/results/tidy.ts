/** Trials as tidy rows: one observation to a row, one variable to a column. */
import { type Options, recordedSteps } from "../planning/job.ts";
import { MEASURES } from "./measures.ts";
import type { TrialResult } from "./trials.ts";

const EXACT_MEASURES = ["share", "mse", "bellman", "td", "projected"] as const;

export function trialRows(trials: readonly TrialResult[]): Options[] {
  return trials.map((result) => {
    const { point, agent, trial, steps, reward, episodes, optimum, seconds } = result;
    const measures = EXACT_MEASURES.map((name) => [name, MEASURES[name].of(result)]);
    return {
      ...point,
      agent,
      trial,
      steps,
      reward,
      episodes: episodes?.lastFifth,
      optimum,
      ...Object.fromEntries(measures),
      seconds,
      return: episodes && MEASURES.return.of(result),
      greedy: result.greedy,
    };
  });
}

export function curveRows(trials: readonly TrialResult[]): Options[] {
  return trials.flatMap(({ point, agent, trial, steps, curve, episodes, scores }) =>
    recordedSteps(steps, curve.length).map((step, i) => {
      const errors = {
        mse: scores?.mse[i],
        bellman: scores?.bellman[i],
        td: scores?.td[i],
        projected: scores?.projected?.[i],
      };
      return { ...point, agent, trial, step, reward: curve[i], episodes: episodes?.curve[i], ...errors };
    })
  );
}

/** A column that is empty throughout is left out. */
export async function tidyCsv(rows: readonly Options[]): Promise<string> {
  const { csvText } = await import("../../support/csv.ts");
  const names = [...new Set(rows.flatMap(Object.keys))].filter((name) => rows.some((row) => row[name] !== undefined));
  const cell = (value: unknown): unknown => typeof value === "object" ? JSON.stringify(value) : value;
  return csvText([names, ...rows.map((row) => names.map((name) => cell(row[name])))]);
}
