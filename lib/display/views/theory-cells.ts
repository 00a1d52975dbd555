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
  const caption =
    "The mean operations in a step and the numbers stored, for S states in X cells, with PASA and without.";
  return [table(lines, { caption })];
});

export const convergenceCheckView: Viewer<theory.ConvergenceCheck> = withClaims(({ history, phases, splits }) => {
  const stride = Math.ceil(history.length / MOST_POINTS);
  const shown = history.filter((_, i) => i % stride === 0 || i >= history.length - 2);
  const length = history.at(-1)!.step / phases.length;
  const spans = phases.map((_, i) => ({ from: i * length, to: (i + 1) * length, name: `Policy ${i + 1}` }));
  const rows = phases.map(({ settledAfter, meanStay, fixedShare }, phase) => ({
    Policy: phase + 1,
    "Steps until first in ρ̃": settledAfter ?? "never",
    "Mean stay": meanStay,
    "Share of windows fixed in ρ̃": fixedShare,
  }));
  const progress = figure((Plot) => ({
    height: 220,
    x: { label: "Steps", tickFormat: formatCount },
    y: { label: "Leading splits that are right", domain: [0, splits], grid: true, interval: 1, inset: 8 },
    marks: [
      Plot.rect(spans.filter((_, i) => i % 2), { x1: "from", x2: "to", fill: "#888", fillOpacity: 0.15 }),
      Plot.text(spans, { x: ({ from, to }) => (from + to) / 2, text: "name", frameAnchor: "middle" }),
      Plot.line(shown, { x: "step", y: "rightSplits", curve: "step-after", stroke: agentColor("pasa") }),
    ],
  }), {
    caption:
      `How many splits, from the first on, take the most visited cell that can be split. At ${splits}, ρ is in ρ̃.`,
  });
  const caption = "How soon and how firmly ρ settles. The mean stay is the steps between changes of ρ. " +
    "It and the share of windows are taken over the second half of each policy's steps.";
  return [progress, table(rows, { caption })];
});

export const singletonsCheckView: Viewer<theory.SingletonsCheck> = withClaims(({ rows }) => {
  const lastPromised = rows.findLastIndex(({ printed, corrected }) => printed || corrected);
  return [table(rows.slice(0, lastPromised + 5).filter(({ share }) => share > 0), {
    caption: "The most visited states, by their share of time ψ. Each that is promised its own cell should have one.",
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
    const caption = "The family. No member spends more than φ of its time outside its set I, and Y holds the states " +
      "of I with ψ > 2ϑ. The last column counts the members with ρ fixed and Y isolated in every window.";
    return [table([{
      Members: members.length,
      φ: outside,
      ϑ: threshold,
      "Smallest Y": Math.min(...sizes),
      "Largest Y": Math.max(...sizes),
      "Members fixed throughout": members.filter(({ fixedShare }) => fixedShare === 1).length,
    }], { caption })];
  },
);

export const mergedCellsCheckView: Viewer<theory.MergedCellsCheck> = withClaims(({ states, cells }) => [
  table([{
    "|I|": states.length,
    "|I|⌈log₂S⌉": cells.printed,
    "PASA needs": cells.pasa,
    "With merging": cells.merged,
  }], { caption: "Cells that give each state of I its own: as many as the paper asks for, and the fewest that do." }),
]);
