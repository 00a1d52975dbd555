/** The view of each kind of result. */
import type { Kind } from "../../support/showable.ts";
import { boundCheckView } from "./bound-check.ts";
import * as cells from "./cells.ts";
import * as exact from "./exact.ts";
import * as experiments from "./experiments.ts";
import * as bounds from "./theory-bounds.ts";
import * as cellChecks from "./theory-cells.ts";
import * as checks from "./theory-checks.ts";
import * as maps from "./theory-maps.ts";
import type { Viewer } from "./viewer.ts";

export const VIEWS: Readonly<Record<Kind, Viewer<never>>> = {
  "partition": cells.partitionView,
  "pasa": cells.pasaView,
  "learner": cells.learnerView,
  "simulator-check": cells.simulatorCheckView,
  "mdp": exact.mdpView,
  "policy": exact.policyView,
  "evaluation": exact.evaluationView,
  "scores": exact.scoresView,
  "solution": exact.solutionView,
  "advice": exact.adviceView,
  "experiment": experiments.experimentView,
  "experiment-summary": experiments.experimentSummaryView,
  "experiment-curves": experiments.experimentCurvesView,
  "experiment-comparison": experiments.experimentComparisonView,
  "error-bounds-check": bounds.errorBoundsCheckView,
  "family-bounds-check": bounds.familyBoundsCheckView,
  "cell-guarantee": bounds.cellGuaranteeView,
  "continuous-bounds-check": bounds.continuousBoundsCheckView,
  "approach": bounds.approachView,
  "naive-bound-check": bounds.naiveBoundCheckView,
  "uniform-prior-check": bounds.uniformPriorCheckView,
  "example-check": bounds.exampleCheckView,
  "complexity-check": cellChecks.complexityCheckView,
  "convergence-check": cellChecks.convergenceCheckView,
  "singletons-check": cellChecks.singletonsCheckView,
  "family-singletons-check": cellChecks.familySingletonsCheckView,
  "merged-cells-check": cellChecks.mergedCellsCheckView,
  "check": checks.checkView,
  "check-summary": checks.checkSummaryView,
  "search-result": checks.searchResultView,
  "bound-check": boundCheckView,
  "confirmation": checks.confirmationView,
  "cycle-moments-check": maps.cycleMomentsCheckView,
  "cyclic-states-check": maps.cyclicStatesCheckView,
  "small-set-check": maps.smallSetCheckView,
  "fixed-cells-check": maps.fixedCellsCheckView,
  "optimal-cycles-check": maps.optimalCyclesCheckView,
};
