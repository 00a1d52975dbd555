/** Users' models whose states lie on a lattice: a grid, queues, a walk and an inventory. Each starts in state 0. */
import { buildMdp, type Mdp } from "../../lib/mdp/mod.ts";

const MOVES = [[-1, 0], [0, 1], [1, 0], [0, -1]];

/** A move goes ahead with chance 0.8 and to each side with 0.1. It costs 0.04; the far corner pays 1 and restarts. */
export function slipperyGrid(side: number): Mdp {
  const within = (place: number): number => Math.min(Math.max(place, 0), side - 1);
  return buildMdp({
    states: side * side,
    actions: 4,
    initial: 0,
    outcomes(state, action, add): void {
      if (state === side * side - 1) return add(0, 1, 1);
      for (const [turn, chance] of [[0, 0.8], [1, 0.1], [3, 0.1]]) {
        const [down, right] = MOVES[(action + turn) % 4];
        add(within(Math.floor(state / side) + down) * side + within(state % side + right), chance, -0.04);
      }
    },
  });
}

/** Two queues in a row. Each server runs at 0.2 or, for a cost of 3, at 0.35. Their customers cost 1 and 2 a step. */
export function tandemQueue(side: number): Mdp {
  return buildMdp({
    states: side * side,
    actions: 4,
    initial: 0,
    outcomes(state, action, add): void {
      const [first, second] = [Math.floor(state / side), state % side];
      const [firstIsFast, secondIsFast] = [action >> 1, action & 1];
      const reward = -(first + 2 * second) - 3 * (firstIsFast + secondIsFast);
      const [passes, leaves] = [firstIsFast ? 0.35 : 0.2, secondIsFast ? 0.35 : 0.2];
      add(first < side - 1 ? state + side : state, 0.25, reward);
      add(first > 0 && second < side - 1 ? state - side + 1 : state, passes, reward);
      add(second > 0 ? state - 1 : state, leaves, reward);
      add(state, 0.75 - passes - leaves, reward);
    },
  });
}

/** Three queues with arrivals at 0.15, of which the action serves one at 0.55. Their customers cost 1, 2 and 3. */
export function threeQueues(side: number): Mdp {
  const strides = [side * side, side, 1];
  return buildMdp({
    states: side ** 3,
    actions: 3,
    initial: 0,
    outcomes(state, action, add): void {
      const lengths = strides.map((stride) => Math.floor(state / stride) % side);
      const reward = -(lengths[0] + 2 * lengths[1] + 3 * lengths[2]);
      strides.forEach((stride, queue) => add(lengths[queue] < side - 1 ? state + stride : state, 0.15, reward));
      add(lengths[action] > 0 ? state - strides[action] : state, 0.55, reward);
    },
  });
}

/** A fair walk on a line, which for a cost of 0.01 leans to the right by 0.6 to 0.4. The reward rises from 0 to 1. */
export function randomWalk(states: number): Mdp {
  return buildMdp({
    states,
    actions: 2,
    initial: 0,
    outcomes(state, action, add): void {
      const reward = state / states - 0.01 * action;
      add(Math.min(state + 1, states - 1), action ? 0.6 : 0.5, reward);
      add(Math.max(state - 1, 0), action ? 0.4 : 0.5, reward);
    },
  });
}

/** A stock with orders of 0, 5, … 20 and an even demand of 0 to 15. A sale pays 2; orders and holding cost. */
export function inventory(states: number): Mdp {
  return buildMdp({
    states,
    actions: 5,
    initial: 0,
    outcomes(state, action, add): void {
      const stock = Math.min(state + 5 * action, states - 1);
      const cost = (action > 0 ? 4 : 0) + (stock - state) + 0.01 * stock;
      for (let demand = 0; demand < 16; demand++) {
        add(Math.max(stock - demand, 0), 1 / 16, 2 * Math.min(demand, stock) - cost);
      }
    },
  });
}
