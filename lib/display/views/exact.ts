/** How models, policies and exact results show in a notebook. */
import type { Evaluation } from "../../exact/evaluate.ts";
import type { ProjectedScores, Scores } from "../../exact/score.ts";
import {
  type AnySolution,
  busiestStates,
  facts,
  longRunFacts,
  longRunFailure,
  solutionFacts,
  solutionRows,
  valueFacts,
  valueRows,
} from "../../exact/summaries.ts";
import { trapWarning } from "../../exact/traps.ts";
import type { Advice, Recommendation } from "../../learning/mod.ts";
import { END, isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../../mdp/names.ts";
import type { Policy } from "../../mdp/policy.ts";
import { agentColor, agentScale } from "../agents.ts";
import { literalCaption } from "../caption.ts";
import { type Figure, figure } from "../figures/figure.ts";
import { mapIfAny } from "../figures/maps/value-map.ts";
import { fitsDiagram, transitionFigure } from "../figures/transitions.ts";
import { valuesByState } from "../figures/values-by-state.ts";
import { formatCount, formatNumber } from "../format.ts";
import { type Table, table } from "../tables/table.ts";
import type { Viewer } from "./viewer.ts";

const SHOWN_ROWS = 12;
const SHOWN_ACTIONS = 12;
/** A folded table has room for more. */
const FOLDED_ROWS = 100;

function firstOf(shown: number, all: number, what: string): string {
  return shown < all ? `The first ${shown} of ${formatNumber(all)} ${what}.` : `All ${what}.`;
}

function modelTable(mdp: Mdp): Table {
  const rewards = mdp.reward.filter((_, pair) => isAvailable(mdp, pair)).sort();
  const starts = mdp.initial.filter((chance) => chance > 0).length;
  return table(
    facts({
      "States": mdp.states,
      "Actions": mdp.actions,
      "Available pairs": rewards.length,
      "Expected rewards": `${formatNumber(rewards[0])} to ${formatNumber(rewards.at(-1)!)}`,
      "Start": starts === 1
        ? `state ${stateLabel(mdp, mdp.initial.indexOf(1))}`
        : `one of ${formatNumber(starts)} states`,
      "Episodes": mdp.next.includes(END) ? "end and restart" : "never end",
    }),
    { caption: "A finite MDP." },
  );
}

function transitionTable(mdp: Mdp): Table {
  const { actions, offsets, next } = mdp;
  const rows = [];
  const shown = next.length <= FOLDED_ROWS ? next.length : SHOWN_ROWS;
  for (let o = 0, pair = 0; o < shown; o++) {
    while (offsets[pair + 1] <= o) pair++;
    rows.push({
      "State": stateLabel(mdp, Math.floor(pair / actions)),
      "Action": actionLabel(mdp, pair % actions),
      "Next state": next[o] >= 0 ? stateLabel(mdp, next[o]) : next[o] === END ? "(end)" : "(drawn at random)",
      "Probability": mdp.probability[o],
      "Reward": mdp.outcomeReward?.[o] ?? mdp.reward[pair],
    });
  }
  return table(rows, { caption: firstOf(rows.length, next.length, "transitions"), fold: "Transitions" });
}

/** The share of time in the busiest states, against their number, at about 200 points. */
function concentrationFigure(stationary: Float64Array): Figure {
  const falling = stationary.toSorted().reverse();
  const points: { states: number; share: number }[] = [];
  let share = 0;
  falling.forEach((each, index) => {
    share += each;
    const isDue = index + 1 >= 1.04 * (points.at(-1)?.states ?? 0) || index + 1 === falling.length;
    if (isDue) points.push({ states: index + 1, share });
  });
  const even = points.map(({ states }) => ({ states, share: states / falling.length }));
  return figure((Plot) => ({
    height: 260,
    x: {
      type: "log",
      label: "Most visited states",
      domain: [1, Math.max(2, falling.length)],
      ticks: logTicks(falling.length),
      tickFormat: formatCount,
    },
    y: { label: "Share of time (%)", percent: true, domain: [0, 100], grid: true },
    marks: [
      Plot.lineY(even, { x: "states", y: "share", stroke: agentColor("tabular"), strokeDasharray: "4 3" }),
      Plot.lineY(points, { x: "states", y: "share", stroke: agentColor("pasa"), marker: points.length < 20 && "dot" }),
    ],
  }), { caption: "The share of time ψ that the most visited states hold. The dashed line is an even spread." });
}

/** 1, 2, 5, 10, … up to `most`; only the powers of ten if that makes too many. */
function logTicks(most: number): number[] {
  const ticks = [];
  for (let unit = 1; unit <= most; unit *= 10) ticks.push(unit, ...most > 500 ? [] : [2 * unit, 5 * unit]);
  return ticks.filter((tick) => tick <= most);
}

function errorFigure({ errors, singleCellError, target }: Advice): Figure {
  const rows = [{ cells: 1, pasa: singleCellError, fixed: singleCellError }, ...errors];
  const points = (["pasa", "fixed"] as const).flatMap((agent) =>
    rows.map((row) => ({ ...row, agent, error: row[agent] }))
  );
  return figure((Plot) => ({
    height: 280,
    marginLeft: 56,
    x: { type: "log", label: "Cells X", ticks: logTicks(rows.at(-1)!.cells), tickFormat: formatCount },
    y: { label: "√MSE at the limit", zero: true, grid: true },
    color: agentScale(["pasa", "fixed"]),
    marks: [
      Plot.ruleY([target], { strokeDasharray: "4 3" }),
      Plot.lineY(points, { x: "cells", y: "error", stroke: "agent", marker: "dot" }),
    ],
  }), {
    caption: "The exact error that SARSA settles at, against the number of cells. The dashed line is the target.",
  });
}

export const mdpView: Viewer<Mdp> = (mdp) => {
  const caption = "The transitions, each with its probability and, in brackets, any reward.";
  return [
    modelTable(mdp),
    transitionTable(mdp),
    ...fitsDiagram(mdp) ? [transitionFigure(mdp, { caption, rewards: true })] : [],
  ];
};

export const policyView: Viewer<Policy> = ({ states, actions, probability }) => {
  const rows = Array.from({ length: Math.min(SHOWN_ROWS, states) }, (_, s) => {
    const chances = probability.subarray(s * actions, s * actions + Math.min(actions, SHOWN_ACTIONS));
    return { State: s, ...Object.fromEntries(Array.from(chances, (chance, a) => [`Action ${a}`, chance])) };
  });
  const cut = actions > SHOWN_ACTIONS ? ` ${firstOf(SHOWN_ACTIONS, actions, "actions")}` : "";
  return table(rows, { caption: `The policy π(a | s). ${firstOf(rows.length, states, "states")}${cut}` });
};

export const evaluationView: Viewer<Evaluation> = (exact) => {
  const caption = "Exact evaluation of the policy.";
  const failure = longRunFailure(exact);
  const map = mapIfAny(exact) ?? [];
  if (failure) {
    const rows = valueRows(exact, SHOWN_ROWS);
    return [
      table(valueFacts(exact), { caption: literalCaption(`${caption} ${failure}.`) }),
      table(rows, { caption: firstOf(rows.length, exact.mdp.states, "states") }),
      map,
    ].flat();
  }
  return [
    table([...valueFacts(exact), ...longRunFacts(exact)], { caption }),
    table(busiestStates(exact, SHOWN_ROWS), {
      caption: literalCaption(`The most visited states. ${trapWarning(exact.mdp) ?? ""}`.trim()),
    }),
    exact.mdp.states > 1 ? concentrationFigure(exact.stationary) : [],
    map,
  ].flat();
};

export const scoresView: Viewer<Scores & Partial<ProjectedScores>> = ({ mse, bellman, td, projected }) =>
  table(
    facts({
      "Mean squared error, MSE": mse,
      "Bellman error, L": bellman,
      "Temporal-difference error, L̃": td,
      ...projected !== undefined && { "Projected Bellman error": projected },
    }),
    { caption: "The exact scores of the estimate." },
  );

export const solutionView: Viewer<AnySolution> = (solution) => {
  const { mdp, actions } = solution;
  const rows = solutionRows(solution, FOLDED_ROWS);
  return [
    table(solutionFacts(solution), { caption: "The optimal solution." }),
    table(rows, {
      caption: firstOf(rows.length, mdp.states, "states"),
      fold: mdp.states > SHOWN_ROWS ? "Values and actions by state" : undefined,
    }),
    mapIfAny(solution) ?? valuesByState(mdp, "gains" in solution ? solution.gains : solution.values, actions),
  ];
};

function recommendationTable({ options: { agent, cells, plannedSteps }, delivers, summary }: Recommendation): Table {
  const row = { "Agent": agent, "Cells": cells, "Steps": plannedSteps, "Good enough?": delivers ? "yes" : "no" };
  return table([row], { caption: literalCaption(summary) });
}

export const adviceView: Viewer<Advice> = (advice) => {
  const { verdict, cells, fixedCells, concentration, recommendation } = advice;
  const rows = facts({
    "Will PASA help?": verdict,
    "Cells that PASA needs": cells,
    "Cells that a fixed aggregation needs": fixedCells,
    ...Object.fromEntries(
      concentration.map(({ share, states }) => [`States that hold ${100 * share}% of the time`, states]),
    ),
  });
  return [
    ...recommendation ? [recommendationTable(recommendation)] : [],
    table(rows, { caption: literalCaption(`Will PASA's cells help? ${advice.summary}`) }),
    ...advice.errors.length > 0 ? [errorFigure(advice)] : [],
  ];
};
