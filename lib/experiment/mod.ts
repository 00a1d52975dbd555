export { type Experiment, type ExperimentData, type MeasureOption, readExperiment } from "./results/experiment.ts";
export type { Failure, TrialName, TrialResult } from "./results/trials.ts";
export type { AgentContext, AgentFactory } from "./planning/agent-module.ts";
export type { Measurements, ScoreCurves } from "./planning/job.ts";
export type { Measure } from "./results/measures.ts";
export type { Progress } from "./running/progress.ts";
export { runExperiment, type RunOptions } from "./run.ts";
export type {
  AgentName,
  AgentOptions,
  AgentSpec,
  EnvironmentSpec,
  ExperimentSpec,
  FullSpec,
  Recording,
} from "./planning/spec.ts";
export type { Estimate } from "../support/statistics.ts";
export type { Comparison, CurvePoint, Summary } from "./results/summaries.ts";
