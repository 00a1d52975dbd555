/** Which nodes of a chain are joined, in either direction. */
import type { Chain } from "../chains/chain.ts";

/** The neighbours of node i are those from `offsets[i]` up to `offsets[i + 1]`. */
export interface Graph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
}

function reversed({ size, offsets, target }: Chain): Graph {
  const starts = new Int32Array(size + 1);
  const sources = new Int32Array(target.length);
  for (let e = 0; e < target.length; e++) starts[target[e]]++;
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  for (let i = 0; i < size; i++) for (let e = offsets[i]; e < offsets[i + 1]; e++) sources[--starts[target[e]]] = i;
  return { size, offsets: starts, neighbours: sources };
}

export function graphOf(chain: Chain): Graph {
  const { size, target } = chain;
  const backwards = reversed(chain);
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(2 * target.length);
  const latestFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let e = chain.offsets[i]; e < chain.offsets[i + 1]; e++) {
      latestFrom[target[e]] = i;
      neighbours[count++] = target[e];
    }
    for (let e = backwards.offsets[i]; e < backwards.offsets[i + 1]; e++) {
      if (latestFrom[backwards.neighbours[e]] !== i) neighbours[count++] = backwards.neighbours[e];
    }
    offsets[i + 1] = count;
  }
  return { size, offsets, neighbours: neighbours.subarray(0, count) };
}
