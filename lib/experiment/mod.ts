export {
  type Experiment,
  type ExperimentData,
  type Failure,
  type MeasureOption,
  readExperiment,
  type TrialName,
  type TrialResult,
} from "./experiment.ts";
export type { Measurements, ScoreCurves } from "./job.ts";
export type { Measure } from "./measures.ts";
export type { Progress } from "./progress.ts";
export { runExperiment, type RunOptions } from "./run.ts";
export type {
  AgentName,
  AgentOptions,
  AgentSpec,
  EnvironmentSpec,
  ExperimentSpec,
  FullSpec,
  Recording,
} from "./spec.ts";
export type { Estimate } from "./statistics.ts";
export type { Comparison, CurvePoint, Summary } from "./summaries.ts";
