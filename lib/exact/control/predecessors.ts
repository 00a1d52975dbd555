/** A model's edges, backwards. */
import type { Mdp } from "../../mdp/mdp.ts";

/** The states that lead straight to state s are `sources` from `starts[s]` up to `starts[s + 1]`. */
export interface Predecessors {
  readonly starts: Int32Array;
  readonly sources: Int32Array;
}

/** Lists each state's predecessors under any action, leaving out restarts and scatters. */
export function findPredecessors({ states, actions, offsets, next }: Mdp): Predecessors {
  const starts = new Int32Array(states + 1);
  const sources = new Int32Array(next.length);
  for (let o = 0; o < next.length; o++) if (next[o] >= 0) starts[next[o]]++;
  for (let s = 0; s < states; s++) starts[s + 1] += starts[s];
  for (let s = 0; s < states; s++) {
    for (let o = offsets[s * actions]; o < offsets[(s + 1) * actions]; o++) {
      if (next[o] >= 0) sources[--starts[next[o]]] = s;
    }
  }
  return { starts, sources };
}
