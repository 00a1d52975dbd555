/** An episodic task of Taxi's size: 500 states and 6 actions. */
import { buildMdp, type Mdp } from "../../mod.ts";

const SIDE = 5;
const POINTS = SIDE * SIDE;
const DEPOTS = [0, 4, 17, 20];
const ON_BOARD = DEPOTS.length;
/** Points that cannot be entered. */
const BLOCKED = [2, 7, 16, 18];
const MOVES = [[0, -1], [0, 1], [-1, 0], [1, 0]];
const [COLLECT, DELIVER] = [4, 5];

const stateOf = (goal: number, parcel: number, point: number): number =>
  (goal * (ON_BOARD + 1) + parcel) * POINTS + point;

function partsOf(state: number): [goal: number, parcel: number, point: number] {
  const rest = Math.floor(state / POINTS);
  return [Math.floor(rest / (ON_BOARD + 1)), rest % (ON_BOARD + 1), state % POINTS];
}

/**
 * A courier on a 5 × 5 grid takes a parcel from one of four depots to another. A step costs 1, collecting or
 * delivering in the wrong place costs 10, and the delivery pays 20 and ends the episode.
 */
export function courier(): Mdp {
  const states = DEPOTS.length * (ON_BOARD + 1) * POINTS;
  const starts = Array.from({ length: states }, (_, state) => {
    const [goal, parcel, point] = partsOf(state);
    return +(parcel !== goal && parcel !== ON_BOARD && !BLOCKED.includes(point));
  });
  const count = starts.reduce((a, b) => a + b);
  return buildMdp({
    states,
    actions: 6,
    initial: starts.map((allowed) => allowed / count),
    outcomes(state, action, add): void {
      const [goal, parcel, point] = partsOf(state);
      if (action === COLLECT && DEPOTS[parcel] === point) return add(stateOf(goal, ON_BOARD, point), 1, -1);
      if (action === DELIVER && parcel === ON_BOARD && DEPOTS[goal] === point) return add("end", 1, 20);
      if (action >= COLLECT) return add(state, 1, -10);
      const x = point % SIDE + MOVES[action][0];
      const y = Math.floor(point / SIDE) + MOVES[action][1];
      const isOpen = Math.min(x, y) >= 0 && Math.max(x, y) < SIDE && !BLOCKED.includes(y * SIDE + x);
      add(isOpen ? stateOf(goal, parcel, y * SIDE + x) : state, 1, -1);
    },
  });
}
