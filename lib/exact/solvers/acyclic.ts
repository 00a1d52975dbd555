/** The nodes that no cycle leads to, such as the stocks that an inventory only falls from. Their values need no solver. */
import type { Chain } from "../chains/chain.ts";

interface Acyclic {
  /** Those nodes, each before all that it leads to. */
  readonly order: Int32Array;
  /** By node: how many of the other nodes lead there. It is 0 for those in `order` alone. */
  readonly inflows: Int32Array;
}

export function findAcyclic({ size, offsets, target }: Chain): Acyclic {
  const inflows = new Int32Array(size);
  const order = new Int32Array(size);
  let count = 0;
  for (let e = 0; e < target.length; e++) inflows[target[e]]++;
  for (let i = 0; i < size; i++) if (inflows[i] === 0) order[count++] = i;
  for (let k = 0; k < count; k++) {
    for (let e = offsets[order[k]], end = offsets[order[k] + 1]; e < end; e++) {
      if (--inflows[target[e]] === 0) order[count++] = target[e];
    }
  }
  return { order: order.subarray(0, count), inflows };
}

/** Completes `x` on those nodes, given the others. Undefined if one of them is never left. */
export function substitute(
  { offsets, target, weight, leak }: Chain,
  b: Float64Array,
  order: Int32Array,
  x: Float64Array,
): Float64Array | undefined {
  for (let k = order.length - 1; k >= 0; k--) {
    const node = order[k];
    let outflow = leak[node];
    let collected = b[node];
    for (let e = offsets[node], end = offsets[node + 1]; e < end; e++) {
      outflow += weight[e];
      collected += weight[e] * x[target[e]];
    }
    if (outflow === 0) return undefined;
    x[node] = collected / outflow;
  }
  return x;
}
