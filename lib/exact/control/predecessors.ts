/** A model's edges, backwards. */
import type { Mdp } from "../../mdp/mdp.ts";
import { type Predecessors, reversed } from "../chains/chain.ts";

/** Lists each state's predecessors under any action, once each, leaving out restarts and scatters. */
export function findPredecessors({ states, actions, offsets, next }: Mdp): Predecessors {
  const starts = new Int32Array(states + 1);
  const successors = new Int32Array(next.length);
  const latestFrom = new Int32Array(states).fill(-1);
  let count = 0;
  for (let s = 0; s < states; s++) {
    for (let o = offsets[s * actions], end = offsets[(s + 1) * actions]; o < end; o++) {
      if (next[o] < 0 || latestFrom[next[o]] === s) continue;
      latestFrom[next[o]] = s;
      successors[count++] = next[o];
    }
    starts[s + 1] = count;
  }
  return reversed({ size: states, offsets: starts, target: successors.subarray(0, count) });
}
