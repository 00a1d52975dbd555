/** Which nodes of a chain are joined, in either direction. */
import { type Chain, reversed } from "../chains/chain.ts";

/** The neighbours of node i are those from `offsets[i]` up to `offsets[i + 1]`. */
export interface Graph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
}

export function graphOf(chain: Chain): Graph {
  const { size, target } = chain;
  const { starts, sources } = reversed(chain);
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(2 * target.length);
  const latestFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let e = chain.offsets[i]; e < chain.offsets[i + 1]; e++) {
      latestFrom[target[e]] = i;
      neighbours[count++] = target[e];
    }
    for (let e = starts[i]; e < starts[i + 1]; e++) {
      if (latestFrom[sources[e]] !== i) neighbours[count++] = sources[e];
    }
    offsets[i + 1] = count;
  }
  return { size, offsets, neighbours: neighbours.subarray(0, count) };
}
