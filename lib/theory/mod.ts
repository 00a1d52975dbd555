export { type Approach, approachLimit, type ApproachOptions } from "./approach.ts";
export { type Assumption, type Check, type Claim, type ClaimForm, type ClaimVerdict, withBounds } from "./check.ts";
export { checkComplexity, type ComplexityCheck, type ComplexityOptions } from "./complexity.ts";
export type { CellOptions } from "./conditions.ts";
export { type Confirmation, type ConfirmationOptions, confirmInFractions } from "./confirm.ts";
export {
  checkContinuousBounds,
  type ContinuousBoundsCheck,
  type ContinuousBoundsOptions,
} from "./continuous-bounds.ts";
export { checkConvergence, type ConvergenceCheck } from "./convergence.ts";
export { type Counterexample, counterexample, type CounterexampleName } from "./counterexamples.ts";
export { checkCycleMoments, cycleMoments, type CycleMomentsCheck } from "./cycle-moments.ts";
export { checkCyclicStates, type CyclicStatesCheck } from "./cyclic-states.ts";
export { checkErrorBounds, type ErrorBoundsCheck, type ErrorBoundsOptions } from "./error-bounds.ts";
export { checkExample, type ExampleCheck, type ExampleName } from "./examples.ts";
export { checkFamilyBounds, type FamilyBoundsCheck, type FamilyBoundsOptions } from "./family-bounds.ts";
export {
  checkFamilySingletons,
  type FamilySingletonsCheck,
  type FamilySingletonsOptions,
} from "./family-singletons.ts";
export { type CellGuarantee, fewestCells } from "./fewest-cells.ts";
export { checkFixedCells, type FixedCellsCheck } from "./fixed-cells.ts";
export { checkMergedCells, type MergedCellsCheck, type MergedCellsOptions } from "./merged-cells.ts";
export { checkNaiveBound, type NaiveBoundCheck } from "./naive-bound.ts";
export { checkOptimalCycles, type OptimalCyclesCheck } from "./optimal-cycles.ts";
export { type PriorSearchOptions, searchPriors } from "./prior-search.ts";
export { checkPrior, type PriorCheck, type PriorKind } from "./priors.ts";
export type { Moments, SizeOptions } from "./random-maps.ts";
export type { RivalScores } from "./rivals.ts";
export { searchBounds, type SearchOptions, type SearchResult } from "./search.ts";
export { checkSingletons, type SingletonsCheck } from "./singletons.ts";
export { checkSmallSet, type SmallSetCheck, type SmallSetOptions } from "./small-set.ts";
export { type ResultSummary, summarizeChecks } from "./summary.ts";
export { checkUniformPrior, type UniformPriorCheck } from "./uniform-prior.ts";
export type { SettlingOptions } from "./watch.ts";
