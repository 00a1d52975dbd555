export { bestAverageReward } from "./control/average-reward.ts";
export { evaluateDirectly } from "./direct.ts";
export { evaluate, evaluateAsync, type Evaluation, type RecurrentClass } from "./evaluate.ts";
export type { Accuracy } from "./chains/values.ts";
export type { ProjectedScores, Scores } from "./score.ts";
export type { Stage } from "./control/horizon.ts";
export { type AverageSolution, type HorizonSolution, type Solution, solve, solveAsync } from "./control/solve.ts";
export type { SolveProgress, SolveWatchOptions } from "./watch.ts";
