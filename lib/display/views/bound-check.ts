/** How the check of a user's bound shows in a notebook. */
import { isAvailable } from "../../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../../mdp/names.ts";
import type { BoundCheck, BoundProblem } from "../../theory/search/mod.ts";
import { crosses } from "../../theory/search/reading.ts";
import { summarizeChecks } from "../../theory/summary.ts";
import { literalCaption } from "../caption.ts";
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
    caption: `The problems tried, and those that did not count. ${stopped ? "Stopped early. " : ""}${
      literalCaption(reason)
    }`,
    verdicts: summarizeChecks([check]).map(summaryLine),
  });
}

/** One number for each problem, so that a crossing shows however small its sides are. None if no sides are finite. */
function sidesFigures({ samples, claims: [claim] }: BoundCheck): Figure[] {
  const finite = samples.filter(({ measured, bound }) => Number.isFinite(measured - bound));
  if (finite.length === 0) return [];
  const isRatio = finite.every(({ measured, bound }) => bound > 0 && Number.isFinite(measured / bound));
  const all = finite.map((sides, i) => ({
    number: i + 1,
    y: isRatio ? sides.measured / sides.bound : sides.measured - sides.bound,
    crossed: crosses(sides),
  }));
  const highest = all.reduce((a, b) => b.y > a.y ? b : a);
  const every = Math.ceil(all.length / MOST_DOTS);
  const dots = all.filter((dot, i) => i % every === 0 || dot === highest);
  const shown = every > 1 ? ` One in ${every} is drawn, and the highest.` : "";
  return [figure((Plot) => ({
    height: 260,
    x: {
      label: "Problem, in the order met",
      inset: 8,
      tickFormat: (x: number) => Number.isInteger(x) ? formatNumber(x) : "",
    },
    y: {
      label: isRatio ? "Measured / bound" : "Measured − bound",
      inset: 8,
      tickFormat: (y: number) => formatNumber(y),
    },
    marks: [
      Plot.ruleY([isRatio ? 1 : 0], { stroke: "#888" }),
      Plot.dot(dots, {
        x: "number",
        y: "y",
        r: 2.5,
        fill: ({ crossed }) => crossed ? "#d1495b" : "#1f5fbf",
        fillOpacity: 0.7,
      }),
    ],
  }), {
    caption: `${literalCaption(claim.result)}: a dot for each problem sampled, or each record of a search.${shown} ` +
      "The line is the bound, and a dot is red if it crosses that in floating point.",
  })];
}

function problemTable(problem: BoundProblem): Table {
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
  const caption = `The counterexample in full, with γ = ${gamma}${literalCaption(extras.join(""))}. ` +
    "Start is the chance of starting there.";
  return table(rows, { caption, digits: DIGITS });
}

function violationParts(problem: BoundProblem): (Table | Figure)[] {
  const { exact: { mdp }, partition } = problem;
  const caption = "The counterexample. Arrows carry probabilities, and the states of one cell share a colour.";
  const diagram = fitsDiagram(mdp) ? [transitionFigure(mdp, { caption, partition })] : [];
  return [...diagram, problemTable(problem)];
}

export const boundCheckView: Viewer<BoundCheck> = (check) => {
  const { problem, claims: [claim] } = check;
  return [
    countsTable(check),
    ...problem ? sidesFigures(check) : [],
    ...problem && claim.verdict === "violated" ? violationParts(problem) : [],
    // The counts already say how many problems met the assumptions.
    ...[checkView({ ...check, assumptions: [] })].flat(),
  ];
};
