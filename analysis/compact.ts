/** An experiment's file, small enough to keep in the repository. */
import type { Experiment, TrialResult } from "../mod.ts";

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The reward keeps every bit, so that a rerun can be checked against it. Curves keep what a plot or a mean needs. */
export function compactTrial(trial: TrialResult): TrialResult {
  const { curve, scores, optimum, seconds } = trial;
  const short = (values: number[], digits: number): number[] => values.map((value) => rounded(value, digits));
  return {
    ...trial,
    curve: short(curve, 3),
    ...scores && { scores: { mse: short(scores.mse, 4), bellman: short(scores.bellman, 4), td: short(scores.td, 4) } },
    ...optimum !== undefined && { optimum: rounded(optimum, 6) },
    seconds: rounded(seconds, 3),
  };
}

/** JSON that `readExperiment` reads, with one trial to a line. */
export function compactText(experiment: Experiment): string {
  const { trials, ...head } = JSON.parse(JSON.stringify(experiment));
  const lines = trials.map((trial: TrialResult) => JSON.stringify(compactTrial(trial)));
  return `${JSON.stringify({ ...head, notices: [] }).slice(0, -1)},"trials":[\n${lines.join(",\n")}\n]}\n`;
}

/** The name of an experiment's file. The caches' ten thousand trials are compressed, to keep the folder small. */
export function fileOf(name: string): string {
  return /^(caches|rivals)-/.test(name) ? `${name}.json.gz` : `${name}.json`;
}
