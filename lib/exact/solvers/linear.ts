/**
 * What a leaking chain collects before it leaks: outflowᵢ·xᵢ − Σⱼ wᵢⱼxⱼ = bᵢ. This file chooses the method. Small systems
 * are eliminated and large ones iterated. A lattice is eliminated by fronts, unless it is so shallow or leaks so fast
 * that iteration is cheaper, or no cycle leads to most of it.
 */
import { largest, total } from "../../support/vectors.ts";
import { type Chain, restrict, select } from "../chains/chain.ts";
import { type Lattice, latticeWithin } from "../fronts/lattice.ts";
import { isRefusal, type Plan, planFor, type Refusal, tooLarge } from "../fronts/plan.ts";
import { valuesByFronts } from "../fronts/substitution.ts";
import type { Work } from "../work.ts";
import { findAcyclic, substitute } from "./acyclic.ts";
import { valuesByElimination } from "./elimination.ts";
import { BUDGET, FIRST_STEPS, iterate, type IterationOptions, passesTrial } from "./iteration.ts";

const ELIMINATE_UP_TO = 48;
const ELIMINATE_STIFF_UP_TO = 1200;
/** With a reward above this, a failure is put down to overflow. */
export const HUGE_REWARD = 1e280;

export interface LinearOptions extends IterationOptions {
  lattice?: Lattice;
}

/** A guess at BiCGSTAB's steps. They grow as the root of the time before a leak, until news has crossed the lattice. */
function expectedSteps({ size, target, weight, leak }: Chain, { depth }: Lattice): number {
  // With one edge to a node, the preconditioner is exact.
  return target.length <= size ? 0 : Math.min(12 * Math.sqrt(total(weight) / total(leak)), 2.5 * depth);
}

function byFronts(
  chain: Chain,
  b: Float64Array,
  plan: Plan | Refusal,
  failure: string,
): Work<Float64Array | undefined> {
  if (!isRefusal(plan)) return valuesByFronts(chain, b, plan);
  throw tooLarge(`${failure}: the chain mixes or ends`, plan);
}

function* eliminate(chain: Chain, b: Float64Array, failure: string, lattice?: Lattice): Work<Float64Array | undefined> {
  const plan = lattice && (yield* lattice.plan());
  return yield* (plan ? byFronts(chain, b, plan, failure) : valuesByElimination(chain, b, BUDGET));
}

/** The plan, if iteration is expected to be slower. Beyond the limits that is the refusal, if iteration is hopeless. */
function* preferredPlan(chain: Chain, b: Float64Array, lattice: Lattice): Work<Plan | Refusal | undefined> {
  const steps = expectedSteps(chain, lattice);
  if (2 * steps * (chain.size + chain.target.length) < lattice.cost) return undefined;
  const plan = yield* lattice.plan();
  if (!plan || !isRefusal(plan)) return plan;
  return steps < 2 * FIRST_STEPS || (yield* passesTrial(chain, b)) ? undefined : plan;
}

/** Completes `x` on the nodes that pass `isUnknown`, given its other entries. Otherwise like {@link solveLinear}. */
export function* solvePart(
  chain: Chain,
  x: Float64Array,
  b: Float64Array,
  isUnknown: (node: number) => boolean,
  failure: string,
  options: LinearOptions,
): Work<Float64Array | undefined> {
  const { nodes, position } = select(chain.size, isUnknown);
  const { offsets, target, weight } = chain;
  const known = new Float64Array(nodes.length);
  nodes.forEach((node, k) => {
    known[k] = b[node];
    for (let e = offsets[node]; e < offsets[node + 1]; e++) {
      if (position[target[e]] < 0) known[k] += weight[e] * x[target[e]];
    }
  });
  const within = { ...options, guess: undefined, lattice: latticeWithin(options.lattice, nodes) };
  const solved = yield* solveLinear(restrict(chain, nodes, position), known, failure, within);
  if (!solved) return undefined;
  for (let k = 0; k < nodes.length; k++) x[nodes[k]] = solved[k];
  return x;
}

/**
 * Solves the system, each entry as accurately as what it depends on allows. Undefined if some node all but never leaks.
 * Throws, with `failure`, if iteration fails and elimination is beyond its limits.
 */
export function* solveLinear(
  chain: Chain,
  b: Float64Array,
  failure: string,
  options: LinearOptions = {},
): Work<Float64Array | undefined> {
  const { mayBeStiff, lattice } = options;
  if (chain.size <= (mayBeStiff ? ELIMINATE_STIFF_UP_TO : ELIMINATE_UP_TO)) {
    return yield* valuesByElimination(chain, b, Infinity);
  }
  const acyclic = lattice && findAcyclic(chain);
  if (acyclic && 2 * acyclic.order.length > chain.size) {
    const followsCycle = (node: number): boolean => acyclic.inflows[node] > 0;
    const x = yield* solvePart(chain, new Float64Array(chain.size), b, followsCycle, failure, options);
    return x && substitute(chain, b, acyclic.order, x);
  }
  const plan = lattice && (yield* preferredPlan(chain, b, lattice));
  if (plan) return yield* byFronts(chain, b, plan, failure);
  const isImpatient = lattice !== undefined;
  const x = yield* iterate(chain, b, (b) => eliminate(chain, b, failure, lattice), { ...options, isImpatient });
  if (x || largest(b) > HUGE_REWARD) return x;
  return yield* byFronts(chain, b, yield* planFor(chain), failure);
}
