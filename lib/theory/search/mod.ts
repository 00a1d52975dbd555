export type { Bound, BoundProblem, GeneratedProblem, ProblemRanges, Sides } from "./bound.ts";
export { breakBound, checkBound } from "./check-bound.ts";
export type { BoundCheck } from "./conclusion.ts";
export { searchBoundsAsync } from "./search.ts";
export type { WatchOptions } from "./watch.ts";
