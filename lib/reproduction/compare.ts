/** Sets the stored results beside the paper's figures. */
import type { Experiment } from "../experiment/results/experiment.ts";
import { type Measure, MEASURES } from "../experiment/results/measures.ts";
import { pairsOf } from "../experiment/results/summaries.ts";
import { bootstrap, type Estimate, mean, meanEstimate, standardDeviation } from "../support/statistics.ts";
import { LARGEST_PUBLISHED_OVERHEAD } from "./overhead.ts";
import {
  type ExperimentVerdict,
  type FigureVerdict,
  judgeClaim,
  judgeExperiment,
  judgeGain,
  judgeLevel,
  NORMAL_QUANTILE,
  toleranceOf,
} from "./verdict.ts";

interface PublishedRow {
  readonly id: string;
  readonly pasa: number;
  readonly fixed: number;
  /** The last printed digit's place. */
  readonly unit: number;
  /** Our agent that the paper's SARSA-F column stands for. Default "fixed". */
  readonly baseline?: string;
  /** Of the printed 95% intervals. */
  readonly halfWidths?: readonly [number, number];
}

interface Claim {
  readonly id: string;
  readonly better: string;
  readonly worse: string;
}

export interface Published {
  readonly trials: number;
  readonly rewards: readonly (PublishedRow & { microseconds: [number, number]; overhead: number })[];
  readonly errors: readonly PublishedRow[];
  readonly claims: readonly Claim[];
}

/** `id` is the experiment's name, a slash, and the agent or the quantity. */
export interface Row<Figure = number> {
  readonly id: string;
  readonly published: Figure;
  readonly reproduced: number;
  readonly ci95: Estimate["ci95"];
  readonly trials: number;
  readonly steps: number;
  readonly verdict: FigureVerdict;
}

export interface FigureRow extends Row {
  /** How far ours may lie from the published figure. */
  readonly tolerance: number;
  /** The mean share of the exact optimum. */
  readonly share?: number;
  /** Marks a gain, which we compute from the paper's two means. It is no published figure. */
  readonly derived?: true;
}

export interface JudgedExperiment {
  readonly id: string;
  readonly verdict: ExperimentVerdict;
  /** Of SARSA-P and SARSA-F. */
  readonly means: FigureRow[];
  /** SARSA-P's lead in reward, or its reduction of √MSE in percent. */
  readonly gain: FigureRow;
  /** The order of the two published means, then what the paper's text says. */
  readonly rankings: Row<string>[];
}

export interface PaperComparison {
  readonly experiments: JudgedExperiment[];
  /** Each experiment's means and gain. */
  readonly rows: FigureRow[];
  /** The rankings that the paper gives without figures. */
  readonly claims: Row<string>[];
  /** SARSA-P's extra time in the stored trials, in percent. Each agent went its own way, so this is not PASA's cost. */
  readonly timings: (Row & { publishedNanoseconds: number[]; nanoseconds: number[] })[];
}

function pairs({ trials }: Experiment, measure: Measure, first: string, second = "fixed"): number[][] {
  return pairsOf(trials, MEASURES[measure], first, second);
}

const column = (sample: readonly number[][], index: number): number[] => sample.map((pair) => pair[index]);
const gaps = (sample: readonly number[][]): number[] => sample.map(([first, second]) => first - second);
const ratioOfMeans = (sample: readonly number[][]): number => mean(column(sample, 0)) / mean(column(sample, 1));

function ours(
  { mean, ci95 }: Estimate,
  trials: number,
  { spec }: Experiment,
): Omit<Row, "id" | "published" | "verdict"> {
  return { reproduced: mean, ci95, trials, steps: spec.steps };
}

function figuresOf(
  row: PublishedRow,
  experiment: Experiment,
  measure: Measure,
  paperTrials: number,
): Pick<JudgedExperiment, "means" | "gain"> {
  const agents = ["pasa", row.baseline ?? "fixed"] as const;
  const sample = pairs(experiment, measure, ...agents);
  const count = sample.length;
  // Where the paper prints no interval, its trials are taken to spread as ours do.
  const allowed = (spread: number, rounding: number, half?: number): number =>
    toleranceOf(
      spread / Math.sqrt(count),
      half === undefined ? spread / Math.sqrt(paperTrials) : half / NORMAL_QUANTILE,
      rounding,
    );
  const judged = (
    judge: typeof judgeLevel,
    name: string,
    published: number,
    estimate: Estimate,
    tolerance: number,
  ): FigureRow => {
    const verdict = judge(estimate, published, tolerance);
    return { id: `${row.id}/${name}`, published, ...ours(estimate, count, experiment), tolerance, verdict };
  };
  const shares = measure === "reward" ? pairs(experiment, "share", ...agents) : [];
  const means = [row.pasa, row.fixed].map((published, i) => {
    const values = column(sample, i);
    const tolerance = allowed(standardDeviation(values), row.unit / 2, row.halfWidths?.[i]);
    return {
      ...judged(judgeLevel, agents[i], published, meanEstimate(values), tolerance),
      ...shares.length > 0 && { share: mean(column(shares, i)) },
    };
  });
  if (measure === "reward") {
    const published = Number((row.pasa - row.fixed).toPrecision(10));
    const tolerance = allowed(standardDeviation(gaps(sample)), row.unit);
    const lead = meanEstimate(gaps(sample));
    return { means, gain: { ...judged(judgeGain, "lead", published, lead, tolerance), derived: true } };
  }
  // Two printed reductions do not follow from their own columns, so all are taken from the columns.
  const published = Number((100 * (1 - row.pasa / row.fixed)).toFixed(1));
  const reduction = bootstrap(sample, (resample) => 100 * (1 - ratioOfMeans(resample)));
  const [low, high] = reduction.ci95 ?? [NaN, NaN];
  const tolerance = allowed(Math.sqrt(count) * (high - low) / 2 / NORMAL_QUANTILE, 0.05);
  return { means, gain: { ...judged(judgeGain, "reduction", published, reduction, tolerance), derived: true } };
}

function rankingOf({ id, better, worse }: Claim, experiment: Experiment, measure: Measure): Row<string> {
  const [higher, lower] = MEASURES[measure].lowerIsBetter ? [worse, better] : [better, worse];
  const differences = gaps(pairs(experiment, measure, higher, lower));
  const lead = meanEstimate(differences);
  const measured = ours(lead, differences.length, experiment);
  return { id: `${id}/${better}-over-${worse}`, published: "above 0", ...measured, verdict: judgeClaim(lead) };
}

/** The paper tabulates the better of its SARSA-F variants, so it ranks SARSA-P above the other one too. */
function claimsAbout({ id, pasa, fixed, baseline = "fixed" }: PublishedRow, measure: Measure, all: Published): Claim[] {
  const pasaWins = MEASURES[measure].lowerIsBetter ? pasa < fixed : pasa > fixed;
  const [better, worse] = pasaWins ? ["pasa", baseline] : [baseline, "pasa"];
  const stated = all.claims.filter((claim) => claim.id === id);
  const implied = stated.filter((claim) => claim.better === baseline).map((claim) => ({ ...claim, better: "pasa" }));
  return [{ id, better, worse }, ...implied, ...stated];
}

export function compareWithPaper(published: Published, resultOf: (id: string) => Experiment): PaperComparison {
  const judged = (row: PublishedRow, measure: Measure): JudgedExperiment => {
    const experiment = resultOf(row.id);
    const { means, gain } = figuresOf(row, experiment, measure, published.trials);
    const rankings = claimsAbout(row, measure, published).map((claim) => rankingOf(claim, experiment, measure));
    return { id: row.id, verdict: judgeExperiment(means, rankings, gain), means, gain, rankings };
  };
  const experiments = [
    ...published.rewards.map((row) => judged(row, "reward")),
    ...published.errors.map((row) => judged(row, "rootMse")),
  ];
  return {
    experiments,
    rows: experiments.flatMap(({ means, gain }) => [...means, gain]),
    claims: published.claims.map((claim) => rankingOf(claim, resultOf(claim.id), "reward")),
    timings: published.rewards.map(({ id, baseline, overhead, microseconds }) => {
      const sample = pairs(resultOf(id), "nanoseconds", "pasa", baseline);
      const percent = bootstrap(sample, (resample) => 100 * (ratioOfMeans(resample) - 1));
      return {
        id: `${id}/overhead`,
        published: overhead,
        ...ours(percent, sample.length, resultOf(id)),
        verdict: percent.mean >= 0 && percent.mean <= LARGEST_PUBLISHED_OVERHEAD ? "reproduced" : "not reproduced",
        publishedNanoseconds: microseconds.map((time) => Math.round(1000 * time)),
        nanoseconds: [0, 1].map((i) => mean(column(sample, i))),
      };
    }),
  };
}
