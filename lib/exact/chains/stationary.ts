/**
 * The stationary distribution of an irreducible chain.
 *
 * Small chains are solved by elimination. Large ones alternate two steps that never subtract: flow along the likeliest
 * edges, which settles the shape within each basin of those edges, and a solve of the small chain between the basins,
 * which settles their masses however weakly they are coupled. A small residual proves nothing for a nearly reducible
 * chain, so two different starts must also end in the same place. Lattices mix too slowly for that, and are eliminated
 * by fronts.
 */
import { wrongValue } from "../../support/errors.ts";
import { normalise } from "../../support/vectors.ts";
import type { Lattice } from "../fronts/lattice.ts";
import { isRefusal, type Plan, planFor, type Refusal, tooLarge } from "../fronts/plan.ts";
import { stationaryByFronts } from "../fronts/substitution.ts";
import { stationaryByElimination } from "../solvers/elimination.ts";
import { LikeliestEdges } from "../solvers/likeliest-edges.ts";
import { finish, type Work } from "../work.ts";
import { type Chain, ChainBuilder } from "./chain.ts";

const FAILURE = "Cannot find the long-run distribution";
const ELIMINATE_UP_TO = 300;
const ELIMINATE_BASINS_UP_TO = 60;
/** The relative difference, in any one state, at which two iterates count as equal. */
const TOLERANCE = 1e-11;
/** Entries are kept above this, so that no edge between basins vanishes. */
const FLOOR = 1e-200;
/** Edges that one attempt may handle before it gives up; some tens of seconds. */
const BUDGET = 4e9;
/** The rounds of iteration before elimination is tried. */
const FIRST_ROUNDS = 40;
/** How many times a round handles each edge. */
const PASSES = 8;
/** On a lattice, iteration is given up if this many rounds do not halve the gap between its two starts. */
const LATTICE_PATIENCE = 4;

/** Improves estimates of the flow through each node, which is its probability times its outflow. */
class FlowIteration {
  readonly likeliest: LikeliestEdges;
  readonly basins: number;
  readonly #chain: Chain;
  readonly #basinOf: Int32Array;
  /** The edges between basins, grouped by the basin that they leave, and the node that each starts at. */
  readonly #crossings: { edge: number[]; node: number[] }[];
  readonly #scratch: Float64Array;

  constructor(chain: Chain) {
    const { size, offsets, target } = chain;
    this.#chain = chain;
    this.likeliest = new LikeliestEdges(chain);
    const { count, basinOf } = this.likeliest.basins();
    this.basins = count;
    this.#basinOf = basinOf;
    this.#scratch = new Float64Array(size);
    this.#crossings = Array.from({ length: count }, () => ({ edge: [], node: [] }));
    for (let i = 0; i < size; i++) {
      for (let e = offsets[i]; e < offsets[i + 1]; e++) {
        if (basinOf[target[e]] === basinOf[i]) continue;
        this.#crossings[basinOf[i]].edge.push(e);
        this.#crossings[basinOf[i]].node.push(i);
      }
    }
  }

  /** Moves `flow` along the edges. Keeping `inertia` of the old flow stops a periodic chain from oscillating. */
  smooth(flow: Float64Array, inertia: number): void {
    const moved = this.#scratch.fill(0);
    this.likeliest.addRestFlow(flow, moved);
    this.likeliest.drain(moved);
    for (let i = 0; i < flow.length; i++) flow[i] = Math.max(inertia * flow[i] + (1 - inertia) * moved[i], FLOOR);
  }

  /** Rescales each basin so that as much flows into it as out of it. */
  balance(flow: Float64Array): void {
    const { target, weight } = this.#chain;
    const basinOf = this.#basinOf;
    const outflow = this.likeliest.outflow;
    const mass = new Float64Array(this.basins);
    const builder = new ChainBuilder(this.basins, 4 * this.basins);
    for (let i = 0; i < flow.length; i++) mass[basinOf[i]] += flow[i];
    this.#crossings.forEach(({ edge, node }, basin) => {
      for (let k = 0; k < edge.length; k++) {
        builder.add(basinOf[target[edge[k]]], flow[node[k]] / mass[basin] * weight[edge[k]] / outflow[node[k]]);
      }
      builder.endNode();
    });
    const factor = improveBasins(builder.build(), mass).map((share, basin) => share / mass[basin]);
    for (let i = 0; i < flow.length; i++) flow[i] *= factor[basinOf[i]];
  }

  /** The distribution that has this flow. */
  distribution(flow: Float64Array): Float64Array {
    const outflow = this.likeliest.outflow;
    const result = new Float64Array(flow.length);
    for (let i = 0; i < flow.length; i++) result[i] = flow[i] / outflow[i];
    return normalise(result);
  }
}

/** A better distribution than `mass` for the chain between basins: the exact one if there are few. */
function improveBasins(chain: Chain, mass: Float64Array): Float64Array {
  if (chain.size <= ELIMINATE_BASINS_UP_TO) {
    const exact = finish(stationaryByElimination(chain, Infinity));
    return exact instanceof Float64Array ? exact.map((share) => Math.max(share, FLOOR)) : mass;
  }
  const iteration = new FlowIteration(chain);
  if (iteration.likeliest.isComplete) return iteration.distribution(new Float64Array(chain.size).fill(1));
  const flow = normalise(mass.map((share, i) => share * iteration.likeliest.outflow[i]));
  iteration.smooth(flow, 0.25);
  iteration.balance(flow);
  iteration.smooth(flow, 0.25);
  return iteration.distribution(flow);
}

function relativeGap(x: Float64Array, y: Float64Array): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) {
    const gap = Math.abs(x[i] - y[i]);
    if (!(gap <= most * x[i])) most = gap / x[i];
  }
  return most;
}

/**
 * Iterates two flows until they agree and stand still; returns whether they did within `rounds`. It gives up early if
 * `patience` rounds do not halve their gap.
 */
function* converge(
  iteration: FlowIteration,
  flows: Float64Array[],
  rounds: number,
  patience = Infinity,
): Work<boolean> {
  const gaps: number[] = [];
  for (let round = 0; round < rounds; round++) {
    yield { task: "Iterating", fraction: round / rounds };
    for (const flow of flows) {
      iteration.smooth(flow, round % 4 === 3 ? 0.5 : 0.01);
      iteration.smooth(flow, 0.01);
      iteration.balance(flow);
    }
    gaps.push(relativeGap(flows[0], flows[1]));
    if (round >= patience && gaps[round] > gaps[round - patience] / 2) return false;
    if (gaps[round] > TOLERANCE) continue;
    const moved = flows[0].slice();
    iteration.smooth(moved, 0);
    if (relativeGap(flows[0], moved) <= TOLERANCE) return true;
  }
  return false;
}

function unlessUnderflow<T>(result: T | "underflow"): T {
  if (result !== "underflow") return result;
  throw wrongValue(`${FAILURE}: parts of the chain reach each other with a chance below 1e-280, too small to compare`);
}

function* byFronts(chain: Chain, plan: Plan | Refusal): Work<Float64Array> {
  if (!isRefusal(plan)) return unlessUnderflow(yield* stationaryByFronts(chain, plan));
  throw tooLarge(`${FAILURE}: a class of ${chain.size} states mixes`, plan);
}

/** Undefined if it does not converge. Off a lattice, elimination without a plan helps out. */
function* byIteration(chain: Chain, isLattice: boolean): Work<Float64Array | undefined> {
  const { size } = chain;
  const iteration = new FlowIteration(chain);
  const even = new Float64Array(size).fill(1 / size);
  if (iteration.likeliest.isComplete) return iteration.distribution(even);
  const flows = [even, normalise(even.map((_, i) => 1 + (Math.imul(i + 1, 0x9e3779b1) >>> 8) % 1021))];
  const patience = isLattice ? LATTICE_PATIENCE : Infinity;
  const settled = yield* converge(iteration, flows, FIRST_ROUNDS, patience);
  // Flows at the floor are too large, which could misjudge a barrier between two basins.
  if (settled && flows[0].every((flow) => flow > 1e10 * FLOOR)) return iteration.distribution(flows[0]);
  if (isLattice) return undefined;
  const direct = unlessUnderflow(yield* stationaryByElimination(chain, BUDGET));
  if (direct) return direct;
  const rounds = BUDGET / PASSES / (size + chain.target.length);
  return settled || (yield* converge(iteration, flows, rounds)) ? iteration.distribution(flows[0]) : undefined;
}

/** The cheaper method goes first. Undefined if the model proves not to be a lattice. */
function* onLattice(chain: Chain, lattice: Lattice): Work<Float64Array | undefined> {
  const { size, target: { length: edges } } = chain;
  const isCycle = edges === size;
  if (!isCycle && lattice.cost < FIRST_ROUNDS * PASSES * (size + edges)) {
    const plan = yield* lattice.plan();
    if (!plan || !isRefusal(plan)) return plan && (yield* byFronts(chain, plan));
  }
  const iterated = yield* byIteration(chain, true);
  if (iterated) return iterated;
  const plan = yield* lattice.plan();
  return plan && (yield* byFronts(chain, plan));
}

/** The stationary distribution of an irreducible chain without leaks. Throws if no method can find it. */
export function* stationaryOf(chain: Chain, lattice?: Lattice): Work<Float64Array> {
  if (chain.size === 1) return Float64Array.of(1);
  if (chain.size <= ELIMINATE_UP_TO) return unlessUnderflow(yield* stationaryByElimination(chain, Infinity))!;
  return (lattice && (yield* onLattice(chain, lattice))) ?? (yield* byIteration(chain, false)) ??
    (yield* byFronts(chain, yield* planFor(chain)));
}
