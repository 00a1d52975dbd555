export { bestAverageReward } from "./control/average-reward.ts";
export { evaluateDirectly } from "./direct.ts";
export { evaluate, type Evaluation, type RecurrentClass } from "./evaluate.ts";
export type { Accuracy } from "./chains/values.ts";
export type { ProjectedScores, Scores } from "./score.ts";
export type { Stage } from "./control/horizon.ts";
export { type AverageSolution, type HorizonSolution, type Solution, solve } from "./control/solve.ts";
