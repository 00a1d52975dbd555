/** The numbers that a trial can be judged by. */
import { mean } from "../../support/statistics.ts";
import { recordedSteps, type ScoreCurves, stepsBeforeLastFifth } from "../planning/job.ts";
import type { TrialResult } from "./trials.ts";

/**
 * One number for each trial. Over its last fifth: the reward per step, its share of the exact optimum, the reward or
 * the steps per episode, or a mean exact error (MSE, its root, L, L̃ or the projected Bellman error).
 * After it: the mean return of greedy episodes. Over all of it: the CPU time of a step.
 */
export type Measure =
  | "reward"
  | "share"
  | "return"
  | "episodeLength"
  | "greedy"
  | "mse"
  | "rootMse"
  | "bellman"
  | "td"
  | "projected"
  | "nanoseconds";

export interface MeasureRule {
  readonly title: string;
  /** What some trial must have recorded. */
  readonly needs?: "optimum" | "scores" | "projected" | "episodes" | "greedy";
  readonly lowerIsBetter?: boolean;
  /** Nothing if the trial has no such number. */
  of(trial: TrialResult): number | undefined;
  /** The value in each part of the trial. */
  curve?(trial: TrialResult): number[] | undefined;
}

/** Where nothing can be earned, a share has no meaning. */
function shareOf(reward: number, optimum = 0): number | undefined {
  return optimum > 1e-12 ? reward / optimum : undefined;
}

function score(name: keyof ScoreCurves, title: string, transform = (value: number): number => value): MeasureRule {
  return {
    title,
    needs: name === "projected" ? name : "scores",
    lowerIsBetter: true,
    of: ({ scores }) => scores?.[name] && transform(mean(scores[name].slice(Math.floor(0.8 * scores[name].length)))),
    curve: ({ scores }) => scores?.[name]?.map(transform),
  };
}

/** A stretch in which no episode ends counts as one episode. */
function perEpisode(title: string, perStep: (reward: number) => number): MeasureRule {
  return {
    title,
    needs: "episodes",
    of: ({ reward, steps, episodes }) =>
      perStep(reward) * (steps - stepsBeforeLastFifth(steps)) / (episodes?.lastFifth || 1),
    curve: ({ curve, steps, episodes }) =>
      recordedSteps(steps, curve.length)
        .map((end, i, ends) => perStep(curve[i]) * (end - (ends[i - 1] ?? 0)) / (episodes?.curve[i] || 1)),
  };
}

export const MEASURES: Readonly<Record<Measure, MeasureRule>> = {
  reward: { title: "Reward per step", of: (trial) => trial.reward, curve: (trial) => trial.curve },
  share: {
    title: "Share of the optimum",
    needs: "optimum",
    of: ({ reward, optimum }) => shareOf(reward, optimum),
    curve: ({ curve, optimum }) => shareOf(1, optimum) ? curve.map((reward) => reward / optimum!) : undefined,
  },
  return: perEpisode("Reward per episode", (reward) => reward),
  episodeLength: perEpisode("Steps per episode", () => 1),
  greedy: { title: "Return of a greedy episode", needs: "greedy", of: (trial) => trial.greedy },
  mse: score("mse", "MSE"),
  rootMse: score("mse", "√MSE", Math.sqrt),
  bellman: score("bellman", "L"),
  td: score("td", "L̃"),
  projected: score("projected", "Projected Bellman error"),
  nanoseconds: { title: "ns per step", lowerIsBetter: true, of: ({ seconds, steps }) => 1e9 * seconds / steps },
};
