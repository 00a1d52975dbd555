/**
 * What a leaking chain collects before it leaks: outflowᵢ·xᵢ − Σⱼ wᵢⱼxⱼ = bᵢ. This file chooses the method. Small systems
 * are eliminated and large ones iterated. A lattice is eliminated by fronts, unless it is so shallow or leaks so fast
 * that iteration is cheaper, or most of it lies on no cycle.
 */
import { largest, total } from "../../support/vectors.ts";
import { type Chain, restrict, select } from "../chains/chain.ts";
import { type Lattice, latticeWithin } from "../fronts/lattice.ts";
import { isRefusal, type Plan, planFor, type Refusal, tooLarge } from "../fronts/plan.ts";
import { valuesByFronts } from "../fronts/substitution.ts";
import type { Work } from "../work.ts";
import { type Acyclic, findAcyclic, substitute } from "./acyclic.ts";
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

/** Solves for the nodes that some cycle leads to, and works back from those. */
function* bySubstitution(
  chain: Chain,
  b: Float64Array,
  failure: string,
  { order, inflows }: Acyclic,
  options: LinearOptions,
): Work<Float64Array | undefined> {
  const { nodes, position } = select(chain.size, (node) => inflows[node] > 0);
  const kept = Float64Array.from(nodes, (node) => b[node]);
  const rest = { ...options, guess: undefined, lattice: latticeWithin(options.lattice, nodes) };
  const solved = yield* solveLinear(restrict(chain, nodes, position), kept, failure, rest);
  if (!solved) return undefined;
  const x = new Float64Array(chain.size);
  for (let k = 0; k < nodes.length; k++) x[nodes[k]] = solved[k];
  return substitute(chain, b, order, x);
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
    return yield* bySubstitution(chain, b, failure, acyclic, options);
  }
  const plan = lattice && (yield* preferredPlan(chain, b, lattice));
  if (plan) return yield* byFronts(chain, b, plan, failure);
  const isImpatient = lattice !== undefined;
  const x = yield* iterate(chain, b, (b) => eliminate(chain, b, failure, lattice), { ...options, isImpatient });
  if (x || largest(b) > HUGE_REWARD) return x;
  return yield* byFronts(chain, b, yield* planFor(chain), failure);
}
