/**
 * Tells the models that go to elimination by fronts from those that iterate. On a lattice, such as a grid or a network
 * of queues, few states lie at each distance from the start. Iteration is then slow, and small separators exist.
 */
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import type { Chain } from "../chains/chain.ts";
import { policyChain } from "../chains/policy-chain.ts";
import { andThen, once, type Work } from "../work.ts";
import { isRefusal, type Plan, planFor, type Refusal, restrictPlan } from "./plan.ts";

/** Up to this many states the other methods are quick, and their results keep their bits. */
const SMALL = 5000;
/** The operations of elimination that take as long as iteration spends on one edge. */
const OPERATIONS_PER_EDGE = 20;
/** A plan that takes this many times the guess shows that the model is no lattice. */
const MISJUDGED = 100;

export interface Lattice {
  /** The largest distance from the start. */
  readonly depth: number;
  /** A guess at the time of an elimination, in the time that iteration spends on one edge. */
  readonly cost: number;
  /** It is made once, when first wanted. Undefined if long edges back towards the start leave no small separators. */
  plan(): Work<Plan | Refusal | undefined>;
}

/** How the states lie around a start: the number of distances from it, and the most states at one. */
interface Shape {
  readonly depth: number;
  readonly width: number;
}

/** The shape around the first start that reaches most states. Undefined if there is none, or if it is too wide. */
function shapeOf({ states, actions, offsets, next, initial }: Mdp): Shape | undefined {
  // Lattices of up to four dimensions stay below this, and GARNET does not.
  const widest = states ** (3 / 4);
  const isReached = new Uint8Array(states);
  const queue = new Int32Array(states);
  for (let start = 0; start < states; start++) {
    if (initial[start] === 0 || isReached[start]) continue;
    let tail = 0;
    let width = 0;
    let depth = 0;
    queue[tail++] = start;
    isReached[start] = 1;
    for (let head = 0; head < tail; depth++) {
      width = Math.max(width, tail - head);
      if (width > widest) return undefined;
      for (const levelEnd = tail; head < levelEnd; head++) {
        for (let o = offsets[queue[head] * actions], end = offsets[(queue[head] + 1) * actions]; o < end; o++) {
          if (next[o] < 0 || isReached[next[o]]) continue;
          isReached[next[o]] = 1;
          queue[tail++] = next[o];
        }
      }
    }
    if (2 * tail > states) return { depth, width };
  }
  return undefined;
}

function latticeFor(chainOf: () => Chain, depth: number, cost: number): Lattice {
  const unlessMisjudged = (plan: Plan | Refusal): Plan | Refusal | undefined =>
    plan.operations < MISJUDGED * OPERATIONS_PER_EDGE * cost ? plan : undefined;
  return { depth, cost, plan: once(() => andThen(planFor(chainOf()), unlessMisjudged)) };
}

function findLattice(mdp: Mdp): Lattice | undefined {
  const shape = shapeOf(mdp);
  if (!shape) return undefined;
  const everyMove = (): Chain =>
    policyChain({ mdp, gamma: 1, restarts: true }, mdp.reward.map((_, pair) => Number(isAvailable(mdp, pair))));
  // The small fronts cost a fixed time for each state, and the large ones the cube of their size.
  return latticeFor(everyMove, shape.depth, 300 * mdp.states + 8 * shape.width ** 3 / OPERATIONS_PER_EDGE);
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
  const restricted = (whole?: Plan | Refusal): Plan | Refusal | undefined =>
    !whole || isRefusal(whole) ? whole : restrictPlan(whole, nodes);
  return { ...lattice, plan: once(() => andThen(lattice.plan(), restricted)) };
}

/** The lattice of a chain that was made from one in another way, and so needs a plan of its own. */
export function latticeLike(lattice: Lattice | undefined, chain: Chain): Lattice | undefined {
  return lattice && chain.size > SMALL ? latticeFor(() => chain, lattice.depth, lattice.cost) : undefined;
}
