/** How the checks of the error bounds and of the examples show in a notebook. */
import { SCORE_NAMES } from "../../theory/bounds/formulas.ts";
import type * as theory from "../../theory/mod.ts";
import { agentColor, agentLabel } from "../agents.ts";
import { figure } from "../figures/figure.ts";
import { gridFigure } from "../figures/grid.ts";
import { formatCount, formatNumber } from "../format.ts";
import { type Table, table } from "../tables/table.ts";
import { withClaims } from "./theory-checks.ts";
import type { Viewer } from "./viewer.ts";

/** A logarithmic axis that labels only some powers of ten. */
export function logAxis(label: string | null, tickFormat: (value: number) => string = formatNumber): object {
  const isPower = (value: number): boolean => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  return { type: "log", label, ticks: 5, tickFormat: (value: number) => isPower(value) ? tickFormat(value) : "" };
}

function termsTable(check: theory.ErrorBoundsCheck | theory.ContinuousBoundsCheck): Table {
  const { states, h, deltaP, deltaR, deltaPolicy, deltaSet, rewardMax, gamma, partition } = check;
  const deltas = { "δ_P": deltaP, "δ_R": deltaR, "δ_π": deltaPolicy, "δ_I": deltaSet };
  return table([{
    X: partition.cells,
    "|I|": states.length,
    h: formatNumber(h, 7),
    ...deltas,
    R_m: rewardMax,
    γ: `${gamma}`,
  }], { caption: "The terms of the bounds." });
}

function agentScores({ pasa, fixedInOrder, fixedAtRandom, draws }: theory.RivalScores, caption: string): Table {
  const rows = [
    { agent: agentLabel("pasa"), ...pasa },
    { agent: `${agentLabel("fixed")}, states in order`, ...fixedInOrder },
    { agent: `${agentLabel("fixed")}, mean of ${draws} random orders`, ...fixedAtRandom },
  ];
  return table(rows, { caption, columns: { agent: "At its limit", ...Object.fromEntries(SCORE_NAMES) } });
}

export const errorBoundsCheckView: Viewer<theory.ErrorBoundsCheck> = withClaims((check) => [termsTable(check)]);

export const familyBoundsCheckView: Viewer<theory.FamilyBoundsCheck> = withClaims(({ members, outside, h }) => [
  table([{ Members: members.length, φ: outside, "h′": h }], { caption: "The family." }),
]);

export const cellGuaranteeView: Viewer<theory.CellGuarantee> = ({ states, cells, baseCells, printedCells, bounds }) => {
  const limits = Object.fromEntries(SCORE_NAMES.map(([score, name]) => [`Bound on ${name}`, bounds[score]]));
  const sizes = { "|I|": states.length, X: cells, "X₀": baseCells, "X as printed": printedCells };
  return table([{ ...sizes, ...limits }], { caption: "The fewest cells that guarantee the error." });
};

export const continuousBoundsCheckView: Viewer<theory.ContinuousBoundsCheck> = withClaims((check) => {
  const { stationary, partition: { cellOf }, baseline, baselineError, excess, excessError } = check;
  const atoms = Array.from(stationary, (share, atom) => ({ share, atom })).filter(({ share }) => share > 0);
  const least = atoms.reduce((low, { share }) => Math.min(low, share), 1) / 3;
  const edges = [...cellOf.keys()].filter((atom) => atom > 0 && cellOf[atom] !== cellOf[atom - 1]);
  const rows = SCORE_NAMES.map(([score, Score]) => ({
    Score,
    Baseline: baseline[score],
    "Its error": baselineError[score],
    Excess: excess[score],
    "Error of the excess": excessError[score],
  }));
  return [
    figure((Plot) => ({
      height: 220,
      x: { label: "Atomic cell", domain: [0, cellOf.length] },
      y: { ...logAxis("ψ"), domain: [least, 1] },
      marks: [
        Plot.rectY(atoms, { x1: "atom", x2: ({ atom }) => atom + 1, y1: least, y2: "share", fill: "#fdb45c" }),
        Plot.ruleX(edges, { stroke: agentColor("pasa") }),
      ],
    }), { caption: "The share of time in each atomic cell, with the borders of PASA's cells in blue." }),
    termsTable(check),
    table(rows, { caption: "Each error is the change when the grid is half as fine.", digits: 3 }),
  ];
});

export const approachView: Viewer<theory.Approach> = ({ check, curve }) =>
  figure((Plot) =>
    SCORE_NAMES.map(([score, title]) => {
      const levels = [["exact limit", check.measured[score]], ["bound as printed", check.bounds[score]]] as const;
      return {
        title,
        height: 240,
        x: { ...logAxis("Steps", formatCount), ticks: 3 },
        y: { ...logAxis(null, (value) => value.toExponential(0)), inset: 12 },
        color: {
          domain: ["run", ...levels.map(([name]) => name)],
          range: [agentColor("pasa"), "#111", "#e69f00"],
          legend: true,
        },
        marks: [
          Plot.line(curve.filter((point) => point[score] > 0), { x: "steps", y: score, stroke: () => "run" }),
          Plot.ruleY(levels.filter(([, y]) => y > 0), {
            y: ([, y]) => y,
            stroke: ([name]) => name,
            strokeDasharray: "4 3",
          }),
        ],
      };
    }), { caption: "One run of SARSA-P, scored exactly." });

export const naiveBoundCheckView: Viewer<theory.NaiveBoundCheck> = withClaims(({ rows, naiveBound }) => [
  table(
    rows.map(({ switchChance, twoStates, rareAction }) => ({
      p: switchChance,
      MSE: twoStates.mse / naiveBound,
      "L under ψπ": twoStates.bellman / naiveBound,
      "L with a rare action": rareAction.bellman / naiveBound,
      "L̃ with a rare action": rareAction.td / naiveBound,
    })),
    { caption: "Scores as shares of the naive bound M²." },
  ),
]);

export const uniformPriorCheckView: Viewer<theory.UniformPriorCheck> = withClaims(({ measured, cells }) => [
  agentScores(measured, `With X = ${formatNumber(cells)} cells.`),
]);

export const exampleCheckView: Viewer<theory.ExampleCheck> = withClaims((
  { exact, partition, smallestSet, measured },
) => [
  gridFigure(exact, partition, { caption: "Where the agent spends its time, and the cells at PASA's limit." }),
  agentScores(
    measured,
    `S = ${formatNumber(partition.states)}, X = ${formatNumber(partition.cells)}. ` +
      `The smallest set with min ψ > 1 − h has size ${formatNumber(smallestSet)}.`,
  ),
]);
