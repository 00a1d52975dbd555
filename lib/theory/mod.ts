export { type Approach, approachLimit, type ApproachOptions } from "./bounds/approach.ts";
export { type Assumption, type Check, type Claim, type ClaimForm, type ClaimVerdict, withBounds } from "./check.ts";
export { checkComplexity, type ComplexityCheck, type ComplexityOptions } from "./cells/complexity.ts";
export type { CellOptions } from "./conditions.ts";
export type { Confirmation, ConfirmationOptions } from "./fractions/confirmation.ts";
export { confirmInFractions } from "./fractions/confirm.ts";
export {
  checkContinuousBounds,
  type ContinuousBoundsCheck,
  type ContinuousBoundsOptions,
} from "./bounds/continuous-bounds.ts";
export { checkConvergence, type ConvergenceCheck } from "./cells/convergence.ts";
export { type Counterexample, counterexample, type CounterexampleName } from "./bounds/counterexamples.ts";
export { checkCycleMoments, cycleMoments, type CycleMomentsCheck } from "./random-maps/cycle-moments.ts";
export { checkCyclicStates, type CyclicStatesCheck } from "./random-maps/cyclic-states.ts";
export { checkErrorBounds, type ErrorBoundsCheck, type ErrorBoundsOptions } from "./bounds/error-bounds.ts";
export { checkExample, type ExampleCheck, type ExampleName } from "./examples.ts";
export { checkFamilyBounds, type FamilyBoundsCheck, type FamilyBoundsOptions } from "./bounds/family-bounds.ts";
export {
  checkFamilySingletons,
  type FamilySingletonsCheck,
  type FamilySingletonsOptions,
} from "./cells/family-singletons.ts";
export { type CellGuarantee, fewestCells } from "./bounds/fewest-cells.ts";
export { checkFixedCells, type FixedCellsCheck } from "./random-maps/fixed-cells.ts";
export { checkMergedCells, type MergedCellsCheck, type MergedCellsOptions } from "./cells/merged-cells.ts";
export { checkNaiveBound, type NaiveBoundCheck } from "./bounds/naive-bound.ts";
export { checkOptimalCycles, type OptimalCyclesCheck } from "./random-maps/optimal-cycles.ts";
export { type PriorSearchOptions, searchPriors } from "./search/prior-search.ts";
export { checkPrior, type PriorCheck, type PriorKind } from "./random-maps/priors.ts";
export type { Moments, SizeOptions } from "./random-maps/random-maps.ts";
export type { RivalScores } from "./bounds/rivals.ts";
export { searchBounds, type SearchOptions, type SearchResult } from "./search/search.ts";
export { checkSingletons, type SingletonsCheck } from "./cells/singletons.ts";
export { checkSmallSet, type SmallSetCheck, type SmallSetOptions } from "./random-maps/small-set.ts";
export { type ErratumWeight, type ResultSummary, summarizeChecks, type SummaryOptions } from "./summary.ts";
export type { SampleMean } from "../support/statistics.ts";
export type { FamilySetOptions } from "./family.ts";
export type { ModelTerms } from "./terms.ts";
export { checkUniformPrior, type UniformPriorCheck } from "./random-maps/uniform-prior.ts";
export type { SettlingOptions } from "./cells/split-tracker.ts";
