/** Trials as tidy rows: one observation to a row, one variable to a column. */
import type { TrialResult } from "./trials.ts";
import { type Options, recordedSteps } from "../planning/job.ts";
import { MEASURES } from "./measures.ts";

export function trialRows(trials: readonly TrialResult[]): Options[] {
  return trials.map((result) => {
    const { point, agent, trial, steps, reward, episodes, optimum, seconds } = result;
    const [share, mse, bellman, td] = (["share", "mse", "bellman", "td"] as const).map((m) => MEASURES[m].of(result));
    return {
      ...point,
      agent,
      trial,
      steps,
      reward,
      episodes: episodes?.lastFifth,
      optimum,
      share,
      mse,
      bellman,
      td,
      seconds,
    };
  });
}

export function curveRows(trials: readonly TrialResult[]): Options[] {
  return trials.flatMap(({ point, agent, trial, steps, curve, episodes, scores }) =>
    recordedSteps(steps, curve.length).map((step, i) => {
      const [mse, bellman, td] = [scores?.mse[i], scores?.bellman[i], scores?.td[i]];
      return { ...point, agent, trial, step, reward: curve[i], episodes: episodes?.curve[i], mse, bellman, td };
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
