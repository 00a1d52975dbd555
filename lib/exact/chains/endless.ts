/** The loops of a chain that never leak. Without a discount they decide whether a total reward exists. */
import type { Chain } from "./chain.ts";
import { findClasses } from "./classes.ts";

/** The sets of nodes that the chain never leaves, each in rising order. */
export function endlessLoops(chain: Chain): Int32Array[] {
  return findClasses(chain).members.filter((nodes) => nodes.every((node) => chain.leak[node] === 0));
}

/** Makes each endless loop leak at once. That gives it the value 0, which is right if it pays nothing. */
export function endLoops(chain: Chain, loops: readonly Int32Array[] = endlessLoops(chain)): Chain {
  for (const nodes of loops) for (const node of nodes) chain.leak[node] = 1;
  return chain;
}
