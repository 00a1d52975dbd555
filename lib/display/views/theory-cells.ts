/** How the checks of PASA's cost, convergence and cells show in a notebook. */
import type * as theory from "../../theory/mod.ts";
import { agentColor } from "../agents.ts";
import { figure } from "../figures/figure.ts";
import { formatCount, formatNumber } from "../format.ts";
import { table } from "../tables/table.ts";
import { withClaims } from "./theory-checks.ts";
import type { Viewer } from "./viewer.ts";

const MOST_POINTS = 600;

export const complexityCheckView: Viewer<theory.ComplexityCheck> = withClaims(({ rows }) => {
  const [adaptive, fixed] = ["pasa", "fixed"].map((name) => rows.filter(({ agent }) => agent === name));
  const lines = adaptive.map(({ states, cells, operations, numbers }, i) => ({
    S: states >= 1e6 ? `2^${formatNumber(Math.log2(states), 3)}` : states,
    X: cells,
    Operations: operations,
    "Operations without PASA": fixed[i].operations,
    Numbers: numbers,
    "Numbers without PASA": fixed[i].numbers,
  }));
  return [table(lines, { caption: "The operations in a step, and the numbers kept." })];
});

export const convergenceCheckView: Viewer<theory.ConvergenceCheck> = withClaims(({ history, phases, splits }) => {
  const stride = Math.ceil(history.length / MOST_POINTS);
  const shown = history.filter((_, i) => i % stride === 0 || i >= history.length - 2);
  const changes = history.filter(({ phase }, i) => i > 0 && phase !== history[i - 1].phase);
  const rows = phases.map(({ settledAfter, meanStay, fixedShare }, phase) => ({
    Policy: phase + 1,
    "Steps until first in ρ̃": settledAfter ?? "never",
    "Mean stay": meanStay,
    "Share of windows fixed in ρ̃": fixedShare,
  }));
  return [
    figure((Plot) => ({
      height: 220,
      x: { label: "Steps", tickFormat: formatCount },
      y: { label: "Leading splits that are right", domain: [0, splits], grid: true, interval: 1 },
      marks: [
        Plot.ruleX(changes, { x: "step", strokeDasharray: "4 3" }),
        Plot.line(shown, { x: "step", y: "rightSplits", curve: "step-after", stroke: agentColor("pasa") }),
      ],
    }), {
      caption: `ρ is in ρ̃ when all ${splits} splits are right.${changes.length ? " Dashes mark a new policy." : ""}`,
    }),
    table(rows, { caption: "How soon and how firmly ρ settles." }),
  ];
});

export const singletonsCheckView: Viewer<theory.SingletonsCheck> = withClaims(({ rows }) => {
  const lastPromised = rows.findLastIndex(({ printed, corrected }) => printed || corrected);
  return [table(rows.slice(0, lastPromised + 5), {
    caption: "The most visited states.",
    columns: {
      state: "State",
      share: "ψ",
      printed: "Promised as printed",
      corrected: "Promised as corrected",
      isolated: "Has its own cell",
    },
  })];
});

export const familySingletonsCheckView: Viewer<theory.FamilySingletonsCheck> = withClaims(
  ({ members, outside, threshold }) => {
    const sizes = members.map(({ promised }) => promised.length);
    return [table([{
      Members: members.length,
      φ: outside,
      ϑ: threshold,
      "Smallest Y": Math.min(...sizes),
      "Largest Y": Math.max(...sizes),
      "Members fixed throughout": members.filter(({ fixedShare }) => fixedShare === 1).length,
    }], { caption: "The family, and the sets Y that must be isolated." })];
  },
);

export const mergedCellsCheckView: Viewer<theory.MergedCellsCheck> = withClaims(({ states, cells }) => [
  table([{
    "|I|": states.length,
    "|I|⌈log₂S⌉": cells.printed,
    "PASA needs": cells.pasa,
    "With merging": cells.merged,
  }], { caption: "The fewest cells that isolate I." }),
]);
