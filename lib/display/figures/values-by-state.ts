/** Values along the states' numbers, for a model that lies on no grid. */
import type { Mdp } from "../../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../../mdp/names.ts";
import { formatCount, formatNumber } from "../format.ts";
import { type Figure, figure } from "./figure.ts";
import { ACTION_COLORS } from "./transitions.ts";

const MOST_DOTS = 1000;
const MOST_NAMES = 12;

/** Dots coloured by each state's action. */
export function valuesByState(mdp: Mdp, values: ArrayLike<number>, actions: ArrayLike<number>): Figure {
  const every = Math.ceil(mdp.states / MOST_DOTS);
  const dots = Array.from({ length: Math.ceil(mdp.states / every) }, (_, i) => {
    const state = i * every;
    return { state, value: values[state], action: actions[state] };
  });
  const isNamed = mdp.states <= MOST_NAMES;
  const used = [...new Set(dots.map(({ action }) => action))].sort((a, b) => a - b);
  const color = used.length > ACTION_COLORS.length ? { scheme: "viridis", label: "Best action's number" } as const : {
    type: "categorical",
    label: "Best action",
    domain: used,
    range: used.map((action, i) => ACTION_COLORS[mdp.actions > ACTION_COLORS.length ? i : action]),
    tickFormat: (action: number) => `${actionLabel(mdp, action)}`,
  } as const;
  const thinned = every > 1 ? ` One state in ${formatNumber(every)} is drawn.` : "";
  return figure((Plot) => ({
    height: 240,
    x: {
      label: isNamed ? "State" : "State's number",
      inset: 10,
      ...isNamed
        ? { ticks: dots.map(({ state }) => state), tickFormat: (state: number) => `${stateLabel(mdp, state)}` }
        : { tickFormat: formatCount },
    },
    y: { label: "Value", grid: true, nice: true, inset: 6 },
    color: { ...color, legend: true },
    marks: [Plot.dot(dots, { x: "state", y: "value", fill: "action", r: dots.length > 200 ? 1.8 : 3.5 })],
  }), { caption: `The optimal value of each state, coloured by a best action.${thinned}` });
}
