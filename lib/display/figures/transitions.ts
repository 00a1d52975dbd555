/** A small model as a transition diagram: states on a circle, and an arrow for each outcome of each action. */
import type { Partition } from "../../aggregation/cells/partition.ts";
import { END, type Mdp } from "../../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../../mdp/names.ts";
import { clamp } from "../../support/vectors.ts";
import { formatNumber } from "../format.ts";
import { type Figure, figure } from "./figure.ts";

/** In pixels from the centre. */
type Point = readonly [x: number, y: number];

interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly action: number;
  readonly chance: number;
  readonly reward: number;
}

const MOST_STATES = 10;
const MOST_ARROWS = 40;
const NODE_RADIUS = 20;
const SEGMENTS = 24;
export const ACTION_COLORS = ["#1f5fbf", "#d1495b", "#0e7c56", "#b26a00", "#7b4fb5", "#555555", "#0e7c86", "#8c564b"];
const CELL_COLORS = ["#dce9f9", "#fee6b8", "#d5efd9", "#f6d8e6", "#e4dcf5", "#e6e6e6", "#cdeeee", "#f1f3c2"];

const moved = ([x, y]: Point, angle: number, distance: number): Point => [
  x + distance * Math.cos(angle),
  y + distance * Math.sin(angle),
];

/** A state's name, or a word for the episode's end or for a random restart. */
export function targetLabel(mdp: Mdp, target: number): string {
  return target >= 0 ? `${stateLabel(mdp, target)}` : target === END ? "end" : "any";
}

/** One arrow for each pair and target. */
function arrowsOf({ actions, offsets, next, probability, reward, outcomeReward }: Mdp): Arrow[] {
  return [...reward.keys()].flatMap((pair) => {
    const chances = new Map<number, number>();
    const earned = new Map<number, number>();
    for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
      chances.set(next[o], (chances.get(next[o]) ?? 0) + probability[o]);
      earned.set(next[o], (earned.get(next[o]) ?? 0) + probability[o] * (outcomeReward?.[o] ?? reward[pair]));
    }
    return [...chances].map(([to, chance]) => ({
      from: Math.floor(pair / actions),
      to,
      action: pair % actions,
      chance,
      reward: earned.get(to)! / chance,
    }));
  });
}

/** Whether the diagram of this model can be read. */
export function fitsDiagram(mdp: Mdp): boolean {
  return mdp.states <= MOST_STATES && mdp.actions <= ACTION_COLORS.length && arrowsOf(mdp).length <= MOST_ARROWS;
}

/** The point of a Bézier curve at `t`, by de Casteljau's rule. */
function along(controls: readonly Point[], t: number): Point {
  if (controls.length === 1) return controls[0];
  const between = (
    [x, y]: Point,
    i: number,
  ): Point => [x + t * (controls[i + 1][0] - x), y + t * (controls[i + 1][1] - y)];
  return along(controls.slice(0, -1).map(between), t);
}

/** Every arrow bends to its left, so opposite ones part; each further `lane` bends more. */
function arc(from: Point, to: Point, lane: number): Point[] {
  const heading = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const bend = 0.2 + 0.32 * lane;
  const reach = Math.hypot(to[0] - from[0], to[1] - from[1]) / 3;
  const [out, back] = [heading + bend, heading + Math.PI - bend];
  return [
    moved(from, out, NODE_RADIUS),
    moved(from, out, reach),
    moved(to, back, reach),
    moved(to, back, NODE_RADIUS + 3),
  ];
}

/** A loop that points away from the centre. Several fan out. */
function loop(node: Point, lane: number, lanes: number): Point[] {
  const width = Math.min(1, 3.4 / lanes);
  const middle = Math.atan2(node[1], node[0]) + width * (lane - (lanes - 1) / 2);
  const [out, back] = [middle - 0.4 * width, middle + 0.4 * width];
  return [
    moved(node, out, NODE_RADIUS),
    moved(node, out, 80),
    moved(node, back, 80),
    moved(node, back, NODE_RADIUS + 3),
  ];
}

/** Draws a model for which {@link fitsDiagram} holds. The states of one cell share a colour. */
export function transitionFigure(
  mdp: Mdp,
  options: { caption: string; partition?: Partition; rewards?: boolean },
): Figure {
  const { caption, partition, rewards } = options;
  const arrows = arrowsOf(mdp);
  const nodes = [...new Set([...mdp.initial.keys(), ...arrows.map(({ to }) => to)])];
  const radius = Math.min(250, 70 + 15 * nodes.length + 2 * arrows.length);
  const placeOf = (node: number): Point =>
    moved([0, 0], Math.PI * (1 - 2 * nodes.indexOf(node) / nodes.length), radius);
  const curves = [...Map.groupBy(arrows, ({ from, to }) => `${from} ${to}`).values()].flatMap((parallel) =>
    parallel.map(({ from, to, action, chance, reward }, lane) => {
      const controls = from === to ? loop(placeOf(from), lane, parallel.length) : arc(placeOf(from), placeOf(to), lane);
      return {
        action,
        points: Array.from({ length: SEGMENTS + 1 }, (_, i) => along(controls, i / SEGMENTS)),
        // Off the middle, where arrows cross, and staggered between lanes.
        label: along(controls, from === to ? 0.5 : 0.3 + 0.12 * (lane % 2)),
        text: formatNumber(chance, 6) +
          (rewards && reward !== 0 ? ` (${reward > 0 ? "+" : ""}${formatNumber(reward)})` : ""),
      };
    })
  );
  const drawn = [...nodes.map(placeOf), ...curves.flatMap(({ points }) => points)];
  const extent = (axis: number): number[] => {
    const values = drawn.map((point) => point[axis]);
    return [Math.floor(Math.min(...values)) - 32, Math.ceil(Math.max(...values)) + 32];
  };
  const [x, y] = [extent(0), extent(1)];
  const cellColor = (node: number): string =>
    node < 0 ? "white" : CELL_COLORS[(partition?.cellOf[node] ?? 0) % CELL_COLORS.length];
  return figure((Plot) => ({
    width: x[1] - x[0],
    height: y[1] - y[0],
    margin: 0,
    x: { axis: null, domain: x },
    y: { axis: null, domain: y },
    color: {
      type: "categorical",
      domain: [...Array(mdp.actions).keys()],
      range: ACTION_COLORS.slice(0, mdp.actions),
      tickFormat: (action: number) => `action ${actionLabel(mdp, action)}`,
      legend: mdp.actions > 1,
    },
    marks: [
      curves.map(({ points, action }) => Plot.line(points, { stroke: ACTION_COLORS[action], markerEnd: "arrow" })),
      nodes.map((node) => Plot.dot([placeOf(node)], { r: NODE_RADIUS, fill: cellColor(node), stroke: "#222" })),
      Plot.text(nodes.map(placeOf), {
        text: nodes.map((node) => targetLabel(mdp, node)),
        fontSize: nodes.map((node) => clamp(56 / targetLabel(mdp, node).length, 8, 11)),
        fontWeight: "bold",
        lineWidth: 4,
      }),
      Plot.text(curves.map(({ label }) => label), {
        text: curves.map(({ text }) => text),
        fill: curves.map(({ action }) => action),
        stroke: "white",
        strokeWidth: 8,
      }),
    ],
  }), { caption });
}
