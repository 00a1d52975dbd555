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
function logAxis(label: string | null, tickFormat: (value: number) => string = formatNumber): object {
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
  }], {
    caption: "The terms of the bounds. The set I holds the share h of the time. δ_P, δ_π and δ_I are the largest " +
      "chances of an unusual successor, of an unusual action and of leaving I; δ_R and R_m are the largest variance " +
      "and size of a reward.",
  });
}

function agentScores({ pasa, fixedInOrder, fixedAtRandom, draws }: theory.RivalScores, setting: string): Table {
  const rows = [
    { agent: agentLabel("pasa"), ...pasa },
    { agent: `${agentLabel("fixed")}, states in order`, ...fixedInOrder },
    { agent: `${agentLabel("fixed")}, mean of ${draws} random orders`, ...fixedAtRandom },
  ];
  const caption = `Exact errors with PASA's cells and with as many fixed ones; lower is better. ${setting}`;
  return table(rows, { caption, columns: { agent: "At its limit", ...Object.fromEntries(SCORE_NAMES) } });
}

export const errorBoundsCheckView: Viewer<theory.ErrorBoundsCheck> = withClaims((check) => [termsTable(check)]);

export const familyBoundsCheckView: Viewer<theory.FamilyBoundsCheck> = withClaims(({ members, outside, h }) => [
  table([{ Members: members.length, φ: outside, "h′": formatNumber(h, 7) }], {
    caption: "The family. No member spends more than φ of its time outside its set I, and the bounds use h′ for h.",
  }),
]);

export const cellGuaranteeView: Viewer<theory.CellGuarantee> = ({ states, cells, baseCells, printedCells, bounds }) => {
  const limits = Object.fromEntries(SCORE_NAMES.map(([score, name]) => [`Bound on ${name}`, bounds[score]]));
  const sizes = { "|I|": states.length, X: cells, "X₀": baseCells, "X as printed": printedCells };
  return table([{ ...sizes, ...limits }], {
    caption: "The fewest cells X, of which X₀ are base cells, that guarantee the error by the corrected bounds, " +
      "beside what the printed condition asks for the same set I.",
  });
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
    }), {
      caption: "The share of time ψ in each atomic cell, on a log scale. Blue lines are the borders of PASA's cells.",
    }),
    termsTable(check),
    table(rows, {
      caption: "The baseline is the score with a weight for every atomic cell, and the excess is what PASA's cells " +
        "add. Each error is the change when the grid is half as fine.",
      digits: 3,
    }),
  ];
});

export const approachView: Viewer<theory.Approach> = ({ check, curve }) => {
  // A logarithmic axis has no place for 0.
  const drawn = SCORE_NAMES.filter(([score]) => curve.filter((point) => point[score] > 0).length > 1);
  if (drawn.length === 0) {
    return table(curve.slice(-1), {
      caption: "The exact scores at the end of one run of SARSA-P. Too few were above 0 to draw a curve.",
      columns: { steps: "Steps", ...Object.fromEntries(SCORE_NAMES) },
    });
  }
  return figure((Plot) =>
    drawn.map(([score, title]) => {
      const levels = [["exact limit", check.measured[score]], ["bound as printed", check.bounds[score]]] as const;
      return {
        title,
        height: 240,
        x: { ...logAxis("Steps", formatCount), ticks: 3 },
        y: { ...logAxis(null, (value) => value.toExponential(0)), nice: true, inset: 6 },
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
    }), {
    caption: "The exact scores along one run of SARSA-P, with dashes at their limits and at the printed bounds. " +
      "The scales are logarithmic, so what is 0 is left out.",
  });
};

export const naiveBoundCheckView: Viewer<theory.NaiveBoundCheck> = withClaims(({ rows, naiveBound }) => [
  table(
    rows.map(({ switchChance, twoStates, rareAction }) => ({
      p: switchChance,
      MSE: twoStates.mse / naiveBound,
      "L under ψπ": twoStates.bellman / naiveBound,
      "L with a rare action": rareAction.bellman / naiveBound,
      "L̃ with a rare action": rareAction.td / naiveBound,
    })),
    {
      caption: "Scores of a fixed cell that holds two states, as shares of the naive bound M². Down the rows the " +
        "chance p of switching between them shrinks. The footnote's limits are 1 for MSE, and 1/2 for L and L̃.",
    },
  ),
]);

export const uniformPriorCheckView: Viewer<theory.UniformPriorCheck> = withClaims(({ measured, cells }) => [
  agentScores(measured, `X = ${formatNumber(cells)}.`),
]);

export const exampleCheckView: Viewer<theory.ExampleCheck> = withClaims((
  { exact, partition, smallestSet, measured },
) => [
  gridFigure(exact, partition, {
    caption: "Where the agent spends its time, and the cells at PASA's limit. A dot marks a state " +
      "with at least 0.1% of the time; dots that share a cell share their value estimates.",
  }),
  agentScores(
    measured,
    `S = ${formatNumber(partition.states)}, X = ${formatNumber(partition.cells)}. ` +
      `The smallest set with min ψ > 1 − h has size ${formatNumber(smallestSet)}.`,
  ),
]);
