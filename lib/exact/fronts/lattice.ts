/**
 * Tells the models that go to elimination by fronts from those that iterate. On a lattice, such as a grid or a network
 * of queues, few states lie at each distance from the start. Iteration is then slow, and small separators exist.
 */
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import type { Chain } from "../chains/chain.ts";
import { policyChain } from "../chains/policy-chain.ts";
import { andThen, once, type Work } from "../work.ts";
import { type Plan, planFor, type Refusal, restrictPlan } from "./plan.ts";

/** Up to this many states the other methods are quick, and their results keep their bits. */
const SMALL = 5000;
/** The most states at one distance, in units of S^(2/3). A cube has up to 1, and GARNET over 2.5. */
const WIDEST_LEVEL = 1.75;

export interface Lattice {
  /** A guess at the time of an elimination, in the time that iteration spends on one edge. */
  readonly cost: number;
  /** It is made once, when first wanted. */
  plan(): Work<Plan | Refusal>;
}

/** The most states at one distance from the start. Infinity if that is above `limit`, or most states are not reached. */
function widthOf({ states, actions, offsets, next, initial }: Mdp, limit: number): number {
  const isReached = new Uint8Array(states);
  const queue = new Int32Array(states);
  let tail = 0;
  let width = 0;
  queue[tail++] = initial.findIndex((chance) => chance > 0);
  isReached[queue[0]] = 1;
  for (let head = 0; head < tail;) {
    width = Math.max(width, tail - head);
    if (width > limit) return Infinity;
    for (const levelEnd = tail; head < levelEnd; head++) {
      for (let o = offsets[queue[head] * actions], end = offsets[(queue[head] + 1) * actions]; o < end; o++) {
        if (next[o] < 0 || isReached[next[o]]) continue;
        isReached[next[o]] = 1;
        queue[tail++] = next[o];
      }
    }
  }
  return 2 * tail > states ? width : Infinity;
}

function findLattice(mdp: Mdp): Lattice | undefined {
  const width = widthOf(mdp, WIDEST_LEVEL * mdp.states ** (2 / 3));
  if (width === Infinity) return undefined;
  const everyMove = (): Chain =>
    policyChain({ mdp, gamma: 1, restarts: true }, mdp.reward.map((_, pair) => Number(isAvailable(mdp, pair))));
  return { cost: 300 * mdp.states + 0.4 * width ** 3, plan: once(() => planFor(everyMove())) };
}

const known = new WeakMap<Mdp, Lattice | undefined>();

/** The lattice of a large model, if it is one. It serves the chain of every policy. */
export function latticeOf(mdp: Mdp): Lattice | undefined {
  if (mdp.states <= SMALL) return undefined;
  if (!known.has(mdp)) known.set(mdp, findLattice(mdp));
  return known.get(mdp);
}

/** The lattice of a chain that was restricted to these nodes. */
export function latticeWithin(lattice: Lattice | undefined, nodes: Int32Array): Lattice | undefined {
  if (!lattice || nodes.length <= SMALL) return undefined;
  const restricted = (whole: Plan | Refusal): Plan | Refusal =>
    "brokenLimit" in whole ? whole : restrictPlan(whole, nodes);
  return { cost: lattice.cost, plan: once(() => andThen(lattice.plan(), restricted)) };
}

/** The lattice of a chain that was made from one in another way, and so needs a plan of its own. */
export function latticeLike(lattice: Lattice | undefined, chain: Chain): Lattice | undefined {
  return lattice && chain.size > SMALL ? { cost: lattice.cost, plan: once(() => planFor(chain)) } : undefined;
}
