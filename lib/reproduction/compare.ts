/** Sets the stored results beside the paper's figures. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Experiment, readExperiment } from "../experiment/results/experiment.ts";
import { type Measure, MEASURES } from "../experiment/results/measures.ts";
import { pairsOf } from "../experiment/results/summaries.ts";
import { readJsonFile } from "../formats/read.ts";
import { wrongValue } from "../support/errors.ts";
import { bootstrap, type Estimate, mean, meanEstimate, standardDeviation } from "../support/statistics.ts";
import { type FigureVerdict, judgeClaim, judgeFigure, judgeOverhead, NORMAL_QUANTILE } from "./verdict.ts";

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

export interface Published {
  readonly version: number;
  readonly trials: number;
  readonly rewards: readonly (PublishedRow & { microseconds: [number, number]; overhead: number })[];
  readonly errors: readonly PublishedRow[];
  readonly claims: readonly { id: string; better: string; worse: string }[];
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

export interface Reproduction {
  /** `share` is the mean share of the exact optimum. */
  readonly rows: (Row & { share?: number })[];
  /** Claims that one agent earns more than another; ours is the paired difference. */
  readonly claims: Row<string>[];
  /** What PASA adds to the time of a step, in percent, with the times of SARSA-P and SARSA-F. */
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

/** Both agents' means, then SARSA-P's lead: the difference in reward, or the reduction of √MSE in percent. */
function rowsOf(
  row: PublishedRow,
  experiment: Experiment,
  measure: Measure,
  paperTrials: number,
): Reproduction["rows"] {
  const agents = ["pasa", row.baseline ?? "fixed"] as const;
  const sample = pairs(experiment, measure, ...agents);
  const count = sample.length;
  const lead = meanEstimate(gaps(sample));
  const judged = (
    name: string,
    published: number,
    rounding: number,
    estimate: Estimate,
    spread: number,
    half?: number,
  ): Row => {
    const standardError = half === undefined ? spread / Math.sqrt(paperTrials) : half / NORMAL_QUANTILE;
    const verdict = judgeFigure(
      { value: estimate.mean, standardError: spread / Math.sqrt(count) },
      { value: published, standardError, rounding, lead: row.pasa - row.fixed },
      lead,
    );
    return { id: `${row.id}/${name}`, published, ...ours(estimate, count, experiment), verdict };
  };
  const shares = measure === "reward" ? pairs(experiment, "share", ...agents) : [];
  const means = [row.pasa, row.fixed].map((published, i) => {
    const values = column(sample, i);
    return {
      ...judged(
        agents[i],
        published,
        row.unit / 2,
        meanEstimate(values),
        standardDeviation(values),
        row.halfWidths?.[i],
      ),
      ...shares.length > 0 && { share: mean(column(shares, i)) },
    };
  });
  if (measure === "reward") {
    const published = Number((row.pasa - row.fixed).toPrecision(10));
    return [...means, judged("lead", published, row.unit, lead, standardDeviation(gaps(sample)))];
  }
  // Two printed reductions do not follow from their own columns, so all are taken from the columns.
  const published = Number((100 * (1 - row.pasa / row.fixed)).toFixed(1));
  const reduction = bootstrap(sample, (resample) => 100 * (1 - ratioOfMeans(resample)));
  const [low, high] = reduction.ci95 ?? [NaN, NaN];
  return [
    ...means,
    judged("reduction", published, 0.05, reduction, Math.sqrt(count) * (high - low) / 2 / NORMAL_QUANTILE),
  ];
}

export function compareWithPaper(published: Published, resultOf: (id: string) => Experiment): Reproduction {
  return {
    rows: [
      ...published.rewards.flatMap((row) => rowsOf(row, resultOf(row.id), "reward", published.trials)),
      ...published.errors.flatMap((row) => rowsOf(row, resultOf(row.id), "rootMse", published.trials)),
    ],
    claims: published.claims.map(({ id, better, worse }) => {
      const differences = gaps(pairs(resultOf(id), "reward", better, worse));
      const lead = meanEstimate(differences);
      const measured = ours(lead, differences.length, resultOf(id));
      return { id: `${id}/${better}-over-${worse}`, published: "above 0", ...measured, verdict: judgeClaim(lead) };
    }),
    timings: published.rewards.map(({ id, baseline, overhead, microseconds }) => {
      const sample = pairs(resultOf(id), "nanoseconds", "pasa", baseline);
      const percent = bootstrap(sample, (resample) => 100 * (ratioOfMeans(resample) - 1));
      return {
        id: `${id}/overhead`,
        published: overhead,
        ...ours(percent, sample.length, resultOf(id)),
        verdict: judgeOverhead(percent.mean),
        publishedNanoseconds: microseconds.map((time) => Math.round(1000 * time)),
        nanoseconds: [0, 1].map((i) => mean(column(sample, i))),
      };
    }),
  };
}

/** Reads `published.json` and `results/` in `folder`. Experiments without a file are left out and named in `missing`. */
export async function readReproduction(folder: string): Promise<Reproduction & { missing: string[] }> {
  const path = join(folder, "published.json");
  const published = await readJsonFile(path) as Published;
  if (published?.version !== 1) {
    throw wrongValue(`Cannot read ${path}: its version is ${published?.version}, expected 1`);
  }
  const results = new Map<string, Experiment>();
  const missing = [];
  for (const { id } of [...published.rewards, ...published.errors]) {
    const file = join(folder, "results", `${id}.json`);
    if (existsSync(file)) results.set(id, await readExperiment(file));
    else missing.push(id);
  }
  if (results.size === 0) throw wrongValue(`Cannot find any stored result in ${join(folder, "results")}`);
  const found = <T extends { id: string }>(rows: readonly T[]): T[] => rows.filter(({ id }) => results.has(id));
  const { rewards, errors, claims } = published;
  const stored = { ...published, rewards: found(rewards), errors: found(errors), claims: found(claims) };
  return { ...compareWithPaper(stored, (id) => results.get(id)!), missing };
}

/** How many rows have each verdict, in words. */
export function tally(rows: readonly Row<unknown>[]): string {
  const verdicts: FigureVerdict[] = ["reproduced", "same direction", "not reproduced"];
  return verdicts.map((verdict) => `${rows.filter((row) => row.verdict === verdict).length} ${verdict}`).join(", ");
}
