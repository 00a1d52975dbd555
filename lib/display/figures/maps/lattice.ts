/** Reads off a model's transitions whether its states lie on a grid, and which way each action moves there. */
import type { Mdp } from "../../../mdp/mdp.ts";

/** Columns to the right, and rows down. */
export type Move = readonly [across: number, down: number];

interface Step {
  readonly from: number;
  readonly to: number;
  readonly action: number;
  readonly chance: number;
}

const MOST_SAMPLED_OUTCOMES = 100_000;
const NAMED_MOVES = new Map<string, Move>(Object.entries({
  up: [0, -1],
  north: [0, -1],
  down: [0, 1],
  south: [0, 1],
  left: [-1, 0],
  west: [-1, 0],
  right: [1, 0],
  east: [1, 0],
}));

/** The steps from one state to another, of the first states if there are many. */
function stepsOf({ actions, offsets, next, probability, reward }: Mdp): Step[] {
  const steps = [];
  for (let pair = 0; pair < reward.length && offsets[pair] < MOST_SAMPLED_OUTCOMES; pair++) {
    const from = Math.floor(pair / actions);
    for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
      if (next[o] >= 0 && next[o] !== from) {
        steps.push({ from, to: next[o], action: pair % actions, chance: probability[o] });
      }
    }
  }
  return steps;
}

const isNeighbour = ([across, down]: Move): boolean => Math.max(Math.abs(across), Math.abs(down)) === 1;
const chanceOf = (steps: readonly Step[]): number => steps.reduce((sum, { chance }) => sum + chance, 0);

/** Rows and columns, if most steps then lead to a neighbour, along both axes, and none wraps round the end of a row. */
export function apparentShape(mdp: Mdp): number[] | undefined {
  const steps = stepsOf(mdp);
  const all = chanceOf(steps);
  const fits = (width: number): boolean => {
    const moveOf = ({ from, to }: Step): Move => [
      to % width - from % width,
      Math.floor(to / width) - Math.floor(from / width),
    ];
    const share = (test: (move: Move) => boolean): number => chanceOf(steps.filter((step) => test(moveOf(step)))) / all;
    return !steps.some((step) => Math.abs(step.to - step.from) === 1 && moveOf(step)[1] !== 0) &&
      share(isNeighbour) >= 0.7 &&
      [0, 1].every((axis) => share((move) => isNeighbour(move) && move[1 - axis] === 0) >= 0.1);
  };
  const lengths = new Set(steps.map(({ from, to }) => Math.abs(to - from)));
  const width = [...lengths].find((each) =>
    each >= 3 && mdp.states % each === 0 && mdp.states >= 3 * each && fits(each)
  );
  return width ? [mdp.states / width, width] : undefined;
}

/** By action: the move that its name says. */
export function namedMoves(names: readonly string[] = []): (Move | undefined)[] {
  return names.map((name) => NAMED_MOVES.get(name.toLowerCase()));
}

/**
 * By action: the way that it moves on average, to the nearest of eight. An action that never moves has none. If some
 * action has no clear way of its own, as with the controls of a queue, then none has.
 */
export function apparentMoves(mdp: Mdp, moveOf: (from: number, to: number) => Move): (Move | undefined)[] {
  const near = stepsOf(mdp).filter(({ from, to }) => isNeighbour(moveOf(from, to)));
  const moves: (Move | undefined)[] = [];
  for (const [action, steps] of Map.groupBy(near, ({ action }) => action)) {
    const [across, down] = [0, 1].map((axis) =>
      steps.reduce((sum, { from, to, chance }) => sum + chance * moveOf(from, to)[axis], 0) / chanceOf(steps)
    );
    const angle = Math.round(Math.atan2(down, across) / (Math.PI / 4)) * Math.PI / 4;
    const move: Move = [Math.round(Math.cos(angle)), Math.round(Math.sin(angle))];
    if (Math.hypot(across, down) < 0.2 || moves.some((other) => `${other}` === `${move}`)) return [];
    moves[action] = move;
  }
  return moves;
}
