/** How the check of a user's bound shows in a notebook. */
import { isAvailable } from "../../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../../mdp/names.ts";
import type { BoundCheck, BoundProblem } from "../../theory/search/mod.ts";
import { crosses } from "../../theory/search/reading.ts";
import { summarizeChecks } from "../../theory/summary.ts";
import { type Figure, figure } from "../figures/figure.ts";
import { fitsDiagram, targetLabel, transitionFigure } from "../figures/transitions.ts";
import { formatNumber } from "../format.ts";
import { type Table, table } from "../tables/table.ts";
import { checkView, summaryLine } from "./theory-checks.ts";
import type { Viewer } from "./viewer.ts";

const MOST_DOTS = 1000;
/** Enough for any number that shrinking leaves. */
const DIGITS = 7;

/** It carries the verdict, for a report's opening table. */
function countsTable(check: BoundCheck): Table {
  const { tried, missed, failed, stopped, reason, unshrunk } = check;
  const counts = {
    "Problems": tried,
    "Missed the assumptions": missed,
    "NaN or refused": failed,
    ...unshrunk && unshrunk.bound > 0 && { "Tightness before shrinking": unshrunk.measured / unshrunk.bound },
  };
  return table([counts], {
    caption: stopped ? `Stopped early. ${reason}` : reason,
    verdicts: summarizeChecks([check]).map(summaryLine),
  });
}

function sidesFigure({ samples, claims: [claim] }: BoundCheck): Figure {
  const every = Math.ceil(samples.length / MOST_DOTS);
  const dots = [...samples.filter((_, i) => i % every === 0), claim]
    .filter(({ measured, bound }) => Number.isFinite(measured - bound));
  const values = [0, ...dots.flatMap(({ measured, bound }) => [measured, bound])];
  const domain = [Math.min(...values), Math.max(...values)];
  const axis = {
    type: "sqrt",
    domain,
    ticks: 6,
    tickFormat: (value: number) => formatNumber(value),
    inset: 8,
  } as const;
  const shown = every > 1 ? `, for one problem in ${every}` : "";
  return figure((Plot) => ({
    width: 420,
    height: 360,
    x: { ...axis, label: "Bound" },
    y: { ...axis, label: "Measured" },
    marks: [
      Plot.line(domain.map((value) => [value, value]), { stroke: "#888" }),
      Plot.dot(dots, {
        x: "bound",
        y: "measured",
        r: 2,
        fill: (dot) => crosses(dot) ? "#d1495b" : "#1f5fbf",
        fillOpacity: 0.5,
      }),
      Plot.dot([claim], { x: "bound", y: "measured", r: 6, stroke: "#111" }),
    ],
  }), {
    caption: `${claim.result}: measured against bound on square-root scales${shown}. ` +
      "Red dots cross it in floating point. The ring marks the problem that the verdict rests on.",
  });
}

function problemTable(problem: BoundProblem, caption: string): Table {
  const { exact: { mdp, policy, gamma }, partition, features } = problem;
  const extras = Object.entries(problem).filter(([, value]) => typeof value === "number")
    .map(([name, value]) => `, ${name} = ${formatNumber(value, DIGITS)}`);
  const rows = [...mdp.reward.keys()].filter((pair) => isAvailable(mdp, pair)).map((pair) => {
    const s = Math.floor(pair / mdp.actions);
    const first = mdp.offsets[pair];
    const outcomes = [...mdp.next.subarray(first, mdp.offsets[pair + 1])];
    return {
      "State": stateLabel(mdp, s),
      ...features ? { "Features": features[s] } : {},
      ...partition.cells > 1 && { "Cell": partition.cellOf[s] },
      "Start": mdp.initial[s],
      ...mdp.actions > 1 && { "Action": actionLabel(mdp, pair % mdp.actions), "π": policy.probability[pair] },
      "Reward": mdp.reward[pair],
      "Next state (probability)": outcomes.map((next, i) =>
        `${targetLabel(mdp, next)} (${formatNumber(mdp.probability[first + i], DIGITS)})`
      ),
    };
  });
  return table(rows, { caption: `${caption}, with γ = ${gamma}${extras.join("")}.`, digits: DIGITS });
}

function violationParts(problem: BoundProblem): (Table | Figure)[] {
  const { exact: { mdp }, partition } = problem;
  const caption = "The counterexample. Arrows carry probabilities, and the states of one cell share a colour.";
  const diagram = fitsDiagram(mdp) ? [transitionFigure(mdp, { caption, partition })] : [];
  return [...diagram, problemTable(problem, "The counterexample")];
}

export const boundCheckView: Viewer<BoundCheck> = (check) => {
  const { problem, claims: [claim] } = check;
  return [
    countsTable(check),
    ...problem ? [sidesFigure(check)] : [],
    ...problem && claim.verdict === "violated" ? violationParts(problem) : [],
    ...[checkView(check)].flat(),
  ];
};
