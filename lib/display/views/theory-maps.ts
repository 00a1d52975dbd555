/** How the checks of the results on random maps show in a notebook. */
import type * as theory from "../../theory/mod.ts";
import { figure } from "../figures/figure.ts";
import { formatCount } from "../format.ts";
import { table } from "../tables/table.ts";
import { logAxis } from "./theory-bounds.ts";
import { withClaims } from "./theory-checks.ts";
import type { Viewer } from "./viewer.ts";

const EXACT = "#111111";
const PRINTED = "#e69f00";
const OURS = "#009e73";

export const cycleMomentsCheckView: Viewer<theory.CycleMomentsCheck> = withClaims(({ rows }) => {
  const wordings = ["exact", "printed", "corrected"] as const;
  const ratios = rows.flatMap((row) =>
    wordings.map((name) => ({ name, S: row.states, y: row[name].variance / row.states }))
  );
  const lines = rows.map(({ states, exact, printed, corrected, sampled }) => ({
    S: states,
    "Mean: exact": exact.mean,
    "√(πS/8)": printed.mean,
    "Mean: sampled": sampled.mean,
    "Variance: exact": exact.variance,
    "As printed": printed.variance,
    "As corrected": corrected.variance,
    "Variance: sampled": sampled.variance,
  }));
  return [
    table(lines, { caption: `C₁, with 95% intervals from ${formatCount(rows[0].samples)} paths at each size.` }),
    figure((Plot) => ({
      height: 240,
      x: logAxis("S", formatCount),
      y: { label: "Var(C₁)/S", grid: true },
      color: { domain: wordings, range: [EXACT, PRINTED, OURS], legend: true },
      marks: [Plot.line(ratios, { x: "S", y: "y", z: "name", stroke: "name", marker: "dot" })],
    }), { caption: "The exact variance against the two constants." }),
  ];
});

export const cyclicStatesCheckView: Viewer<theory.CyclicStatesCheck> = withClaims(({ rows }) => [
  table(
    rows.map(({ states, exact, asymptotic, samples, sampled }) => ({
      S: states,
      Maps: samples,
      "Mean: exact": exact.mean,
      "√(πS/2)": asymptotic.mean,
      "Mean: sampled": sampled.mean,
      "Variance: exact": exact.variance,
      "(2 − π/2)S": asymptotic.variance,
      "Variance: sampled": sampled.variance,
    })),
    { caption: "C, with 95% intervals." },
  ),
]);

export const smallSetCheckView: Viewer<theory.SmallSetCheck> = withClaims(({ rows }) => [
  table(rows, {
    caption: "The size of I, sampled and by its exact law.",
    columns: {
      states: "S",
      meanSize: "Mean |I|",
      allowedSize: "Allowed |I|",
      samples: "Maps sampled",
      largestSampled: "Largest |I| seen",
      sampledFailures: "Too large",
      failureChance: "Exact chance",
    },
  }),
]);

export const fixedCellsCheckView: Viewer<theory.FixedCellsCheck> = withClaims(({ rows }) => [
  table(
    rows.map(({ states, cells, chance }) => ({
      S: states,
      X: cells,
      "X/S": cells / states,
      "Chance that I is separated": chance,
    })),
    { caption: "Equal fixed cells, as many as the corollary gives PASA." },
  ),
]);

export const optimalCyclesCheckView: Viewer<theory.OptimalCyclesCheck> = withClaims(({ rows }) => {
  const points = rows.map(({ length, optimal: { mean, ci95: [low, high] }, arbitrary }) => ({
    length,
    mean,
    low,
    high,
    arbitrary,
  }));
  return [figure((Plot) => ({
    height: 240,
    x: { label: "States in the cycle, at most" },
    y: { label: "Chance", domain: [0, 1], clamp: true, grid: true },
    color: { domain: ["arbitrary policy", "optimal policy"], range: [EXACT, OURS], legend: true },
    marks: [
      Plot.areaY(points, { x: "length", y1: "low", y2: "high", fill: OURS, fillOpacity: 0.2 }),
      Plot.line(points, { x: "length", y: "mean", stroke: () => "optimal policy" }),
      Plot.line(points, { x: "length", y: "arbitrary", stroke: () => "arbitrary policy" }),
    ],
  }), { caption: "The remark needs the optimal policy's curve, shown with its 95% band, to lie on top everywhere." })];
});
