/** How the checks of the results on random maps show in a notebook. */
import type * as theory from "../../theory/mod.ts";
import { figure } from "../figures/figure.ts";
import { formatCount, formatNumber } from "../format.ts";
import { table } from "../tables/table.ts";
import { withClaims } from "./theory-checks.ts";
import type { Viewer } from "./viewer.ts";

const EXACT = "#111111";
const PRINTED = "#e69f00";
const OURS = "#009e73";

export const cycleMomentsCheckView: Viewer<theory.CycleMomentsCheck> = withClaims(({ rows }) => {
  const names = [["printed", "as printed"], ["corrected", "as corrected"], ["exact", "exact"]] as const;
  const ratios = rows.flatMap((row) =>
    names.map(([key, name]) => ({ name, S: row.states, y: row[key].variance / row.states }))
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
    table(lines, {
      caption: "The mean and variance of the first cycle's length C₁: exact, by the formulas, and sampled, with 95% " +
        `intervals from ${formatNumber(rows[0].samples)} paths at each size.`,
    }),
    figure((Plot) => ({
      height: 240,
      x: { type: "log", label: "States S" },
      y: { label: "Var(C₁)/S", grid: true, inset: 8 },
      color: { domain: names.map(([, name]) => name), range: [PRINTED, OURS, EXACT], legend: true },
      marks: [
        // A log scale's own format would leave most sizes without a label.
        Plot.axisX(rows.map(({ states }) => states), { text: formatCount }),
        Plot.line(ratios, { x: "S", y: "y", z: "name", stroke: "name", marker: "dot" }),
      ],
    }), {
      caption: "The exact variance of C₁ over S, beside the two constants. As S grows it tends to the corrected one.",
    }),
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
    {
      caption: "The mean and variance of C, the number of states on cycles: exact, by the formulas for large S, " +
        "and sampled, with 95% intervals.",
    },
  ),
]);

export const smallSetCheckView: Viewer<theory.SmallSetCheck> = withClaims(({ rows }) => [
  table(rows, {
    caption: "The size of I against what the lemma allows. The last two columns count the sampled maps whose I is " +
      "too large, and give the exact chance of that.",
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
    {
      caption: "The exact chance that X equal fixed cells, as many as the corollary gives PASA, keep all states of I " +
        "apart. The remark needs it to rise with S.",
    },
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
  }), {
    caption: "The chance that the agent's cycle has at most so many states: exact for an arbitrary policy, and " +
      "sampled, with a 95% band, for an optimal one. The remark needs the optimal policy's curve on top everywhere.",
  })];
});
