/** A finished experiment: its trials, their statistics and their files. */
import { nameOf } from "../../formats/files.ts";
import { readJsonFile } from "../../formats/read.ts";
import { describe, wrongShape, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { noteSeed } from "../../support/random.ts";
import { type Kind, showable } from "../../support/showable.ts";
import { writeAtomically } from "../../support/write-file.ts";
import { specForFile, specFromFile } from "../planning/paths.ts";
import type { FullSpec } from "../planning/spec.ts";
import { type Measure, type MeasureRule, MEASURES } from "./measures.ts";
import { compare, type Comparison, type CurvePoint, meanCurves, summarize, type Summary } from "./summaries.ts";
import { curveRows, tidyCsv, trialRows } from "./tidy.ts";
import type { Failure, TrialResult } from "./trials.ts";

const FORMAT = "pasa-experiment";
const VERSION = 1;

/** Chooses what to judge trials by. */
export interface MeasureOption {
  /** Default: `"mse"` if scores were recorded, `"return"` if every step of every episode paid alike, else `"reward"`. */
  measure?: Measure;
}

/** An experiment's results as plain data. */
export interface ExperimentData {
  /** The spec that made them. */
  readonly spec: FullSpec;
  /** By point, then trial, then agent. */
  readonly trials: readonly TrialResult[];
  /** The trials that failed. */
  readonly failures: readonly Failure[];
  /** What deserves a look, such as a trap in the model or a damaged file in the store. */
  readonly notices: readonly string[];
}

/** An experiment's results. They show as a table and curves when they end a cell. */
export interface Experiment extends ExperimentData {
  /** Each agent's mean and interquartile mean, at each point of the grid. */
  summary(options?: MeasureOption): Summary[];
  /** The paired difference and the probability of improvement, at each point of the grid. */
  compare(agent: string, baseline: string, options?: MeasureOption): Comparison[];
  /** Each agent's mean learning curve, as rows for a plot. */
  curves(options?: MeasureOption): CurvePoint[];
  /** Tidy CSV with a row for each trial or, with `rows: "curves"`, for each part of each trial. */
  toCsv(options?: { rows?: "trials" | "curves" }): Promise<string>;
  /** Writes a `.csv` file, or a `.json` file that {@link readExperiment} reads. */
  save(path: string, options?: { rows?: "trials" | "curves" }): Promise<void>;
}

/** At γ = 1 the aim is the total. Where every step pays the same, as in MountainCar, only episodes tell agents apart. */
export function defaultMeasure({ spec, trials }: ExperimentData): Measure {
  if (spec.record.scores) return "mse";
  // A running total of a reward such as 0.1 is rounded at every step.
  const paysEvenly = trials.every(({ curve, steps }) => {
    const rounding = (steps + trials[0].steps) * Number.EPSILON * Math.abs(trials[0].reward);
    return curve.every((reward) => Math.abs(reward - trials[0].reward) <= rounding);
  });
  const isTotal = spec.agents.every(({ gamma = spec.learner?.gamma }) => gamma === 1);
  // Its steps pay alike but for the last.
  const isAcrobot = (spec.environment as { kind?: string } | undefined)?.kind === "acrobot";
  const isByEpisode = isTotal || isAcrobot || (paysEvenly && trials[0]?.reward !== 0);
  return isByEpisode && trials.some(({ episodes }) => episodes) ? "return" : "reward";
}

function ruleFor(data: ExperimentData, options: unknown, failure: string): MeasureRule {
  const entries = { measure: v.optional(check.oneOf(Object.keys(MEASURES) as Measure[]), () => defaultMeasure(data)) };
  const { measure } = check.parseOptions(entries, options, failure);
  const { needs } = MEASURES[measure];
  if (!needs || data.trials.some((trial) => needs in trial || needs in (trial.scores ?? {}))) return MEASURES[measure];
  throw wrongValue(
    `${failure}: "${measure}" needs ${needs === "episodes" ? "episodes that end" : `record: { ${needs}: true }`}`,
  );
}

/** Rows that show in a notebook under their measure's name. */
function measured<Row>(rows: Row[], rule: MeasureRule, kind: Kind): Row[] {
  return showable(Object.defineProperty(rows, "rule", { value: rule }), kind);
}

export function experimentOf(data: ExperimentData): Experiment {
  const { spec, trials } = data;
  noteSeed(spec.seed);
  const methods: Omit<Experiment, keyof ExperimentData> & { toJSON(): object } = {
    summary(options) {
      const rule = ruleFor(data, options, "Cannot summarize the trials");
      return measured(summarize(trials, rule), rule, "experiment-summary");
    },
    compare(agent, baseline, options) {
      const failure = "Cannot compare the agents";
      const label = check.oneOf(spec.agents.map(({ label }) => label));
      check.parseOptions({ agent: label, baseline: label }, { agent, baseline }, failure);
      const rule = ruleFor(data, options, failure);
      return measured(compare(trials, rule, agent, baseline), rule, "experiment-comparison");
    },
    curves(options) {
      const failure = "Cannot make the curves";
      const rule = ruleFor(data, options, failure);
      if (!rule.curve) {
        throw wrongValue(`${failure}: "${options?.measure}" is recorded once a trial, so it has no curve`);
      }
      const curves = Object.defineProperty(meanCurves(trials, rule), "trials", { value: trials });
      return measured(curves, rule, "experiment-curves");
    },
    async toCsv(options) {
      const entries = { rows: v.optional(check.oneOf(["trials", "curves"]), "trials") };
      const { rows } = check.parseOptions(entries, options, "Cannot write the CSV");
      return await tidyCsv(rows === "trials" ? trialRows(trials) : curveRows(trials));
    },
    async save(path, options) {
      const extension = savedExtension(path);
      const text = extension === "csv"
        ? await methods.toCsv(options)
        : `${JSON.stringify({ ...methods.toJSON(), spec: specForFile(spec, path) })}\n`;
      try {
        writeAtomically(path, text);
      } catch (error) {
        throw wrongValue(`Cannot save the experiment to "${path}": ${(error as Error).message}`, { cause: error });
      }
    },
    toJSON: () => ({ format: FORMAT, version: VERSION, ...data }),
  };
  const hidden = Object.fromEntries(Object.entries(methods).map(([name, value]) => [name, { value }]));
  return showable(Object.defineProperties({ ...data }, hidden) as Experiment, "experiment");
}

/** The format that `save` would write to this path. */
export function savedExtension(path: unknown): string {
  const extension = typeof path === "string" && path.toLowerCase().match(/\.(csv|json)$/)?.[1];
  if (extension) return extension;
  throw wrongValue(`Cannot save the experiment: the path is ${describe(path)}, expected a .csv or .json file`);
}

const numbers = v.array(v.number());
const savedEntries = {
  format: v.string(),
  version: v.number(),
  spec: v.looseObject({ agents: v.array(v.looseObject({ label: v.string() })), record: v.looseObject({}) }),
  trials: v.array(v.looseObject({
    point: v.looseObject({}),
    agent: v.string(),
    trial: v.number(),
    steps: v.number(),
    reward: v.number(),
    curve: numbers,
    scores: v.optional(v.object({ mse: numbers, bellman: numbers, td: numbers, projected: v.optional(numbers) })),
    greedy: v.optional(v.number()),
    seconds: v.number(),
  })),
  failures: v.array(v.looseObject({ message: v.string() })),
  notices: v.array(v.string()),
};

/**
 * Reads the `.json` file that an experiment's `save` wrote.
 *
 * @example
 * ```ts
 * import { readExperiment, runExperiment } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const spec = { environment: { kind: "garnet", states: 250 }, trials: 2, steps: 1e4 } as const;
 * const experiment = await runExperiment(spec, { progress: false });
 * const path = await Deno.makeTempFile({ suffix: ".json" });
 * await experiment.save(path);
 * assertEquals((await readExperiment(path)).summary(), experiment.summary());
 * await Deno.remove(path);
 * ```
 */
export async function readExperiment(path: string | URL): Promise<Experiment> {
  const name = nameOf(path, "Cannot read the experiment");
  const failure = `Cannot read ${name}`;
  const saved = await readJsonFile(name) as Record<string, unknown> | null;
  if (saved?.format !== FORMAT) throw wrongShape(`${failure}: it is not a file that an experiment's save wrote`);
  if (saved.version !== VERSION) {
    throw wrongValue(`${failure}: its format is version ${describe(saved.version)}, expected ${VERSION}; upgrade PASA`);
  }
  const { format: _, version: __, ...data } = check.parseOptions(savedEntries, saved, failure);
  return experimentOf({ ...data, spec: specFromFile(data.spec, name) } as unknown as ExperimentData);
}
