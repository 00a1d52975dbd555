/**
 * The symbolic analysis of an elimination: its fronts, and so its cost. A front holds a group of nodes that are
 * eliminated together, its pivots, and the later nodes that they are joined to by then, its border. One plan serves
 * every chain whose edges are among those that it was made for.
 */
import { wrongValue } from "../../support/errors.ts";
import type { Chain } from "../chains/chain.ts";
import type { Work } from "../work.ts";
import { dissect, type Dissection } from "./dissection.ts";
import { type Graph, graphOf } from "./graph.ts";
import { type Extent, placesFor } from "./workspace.ts";

/** WebAssembly addresses a little more. */
const MAX_GIGABYTES = 4;
/** Some minutes. */
const MAX_OPERATIONS = 2e12;

interface Fronts {
  /** The nodes of front f are those from `offsets[f]` up to `offsets[f + 1]`, pivots first. */
  readonly offsets: Int32Array;
  readonly nodes: Int32Array;
  /** By front: its number of pivots. */
  readonly pivots: Int32Array;
  /** By front: how many remainders of earlier fronts it takes up, which are the latest that still wait. */
  readonly children: Int32Array;
}

export interface Plan extends Fronts, Extent {
  /** By node: the front in which it is a pivot. */
  readonly frontOf: Int32Array;
  /** Multiplications and additions. */
  readonly operations: number;
}

/** The multiplications and additions that eliminate the first `pivots` of `size` nodes. */
export function operationsFor(size: number, pivots: number): number {
  return 2 * pivots * (size * (size - pivots) + pivots * pivots / 3);
}

function findFronts({ size, offsets: edges, neighbours }: Graph, { order, starts, partStarts }: Dissection): Fronts {
  const count = partStarts.length;
  const offsets = new Int32Array(count + 1);
  const pivots = new Int32Array(count);
  const children = new Int32Array(count);
  /** By node: the last front that listed it, or `count` once it is a pivot. */
  const listedIn = new Int32Array(size).fill(-1);
  const waiting: number[] = [];
  let nodes = new Int32Array(8 * size);
  let length = 0;

  function addToBorder(front: number, candidates: Int32Array, from: number, to: number): void {
    for (let k = from; k < to; k++) {
      if (listedIn[candidates[k]] >= front) continue;
      listedIn[candidates[k]] = front;
      nodes[length++] = candidates[k];
    }
  }

  for (let front = 0; front < count; front++) {
    if (length + size > nodes.length) {
      const longer = new Int32Array(2 * nodes.length);
      longer.set(nodes);
      nodes = longer;
    }
    pivots[front] = starts[front + 1] - starts[front];
    for (let k = starts[front]; k < starts[front + 1]; k++) {
      listedIn[order[k]] = count;
      nodes[length++] = order[k];
    }
    for (; waiting.length > 0 && starts[waiting.at(-1)!] >= partStarts[front]; children[front]++) {
      const child = waiting.pop()!;
      addToBorder(front, nodes, offsets[child] + pivots[child], offsets[child + 1]);
    }
    for (let k = starts[front]; k < starts[front + 1]; k++) {
      addToBorder(front, neighbours, edges[order[k]], edges[order[k] + 1]);
    }
    offsets[front + 1] = length;
    waiting.push(front);
  }
  return { offsets, nodes: nodes.subarray(0, length), pivots, children };
}

function withCost(fronts: Fronts, nodeCount: number): Plan {
  const { offsets, nodes, pivots, children } = fronts;
  const frontOf = new Int32Array(nodeCount);
  const heights = [0];
  let operations = 0;
  let fill = 0;
  let widest = 0;
  let waiting = 0;
  for (let front = 0; front < pivots.length; front++) {
    const size = offsets[front + 1] - offsets[front];
    const border = size - pivots[front];
    for (let k = 0; k < pivots[front]; k++) frontOf[nodes[offsets[front] + k]] = front;
    operations += operationsFor(size, pivots[front]);
    fill += pivots[front] * (border + (pivots[front] + 3) / 2);
    widest = Math.max(widest, size);
    for (let child = 0; child < children[front]; child++) heights.pop();
    heights.push(heights.at(-1)! + border * (border + 2));
    waiting = Math.max(waiting, heights.at(-1)!);
  }
  return { ...fronts, frontOf, operations, fill, widest, waiting };
}

/** Why there is no plan. */
export interface Refusal {
  readonly brokenLimit: string;
  /** At least this many. */
  readonly operations: number;
}

export function isRefusal(plan: Plan | Refusal): plan is Refusal {
  return "brokenLimit" in plan;
}

/** The error for a refusal. `opening` says what is slow. */
export function tooLarge(opening: string, { brokenLimit }: Refusal): Error {
  return wrongValue(
    `${opening} too slowly for iteration, and ${brokenLimit}. Try fewer states, as with shorter queues or a coarser grid`,
  );
}

function tooLong(operations: number): Refusal {
  const [needed, limit] = [operations, MAX_OPERATIONS].map((count) => count.toExponential(1));
  return {
    brokenLimit: `elimination would take at least ${needed} operations, beyond the limit of ${limit}`,
    operations,
  };
}

export function* planFor(chain: Chain): Work<Plan | Refusal> {
  const graph = graphOf(chain);
  const dissection = yield* dissect(graph);
  // The borders of a graph without small separators are too long even to list.
  const { starts } = dissection;
  const largestGroup = starts.reduce((most, start, k) => k > 0 ? Math.max(most, start - starts[k - 1]) : 0, 0);
  const leastOperations = operationsFor(largestGroup, largestGroup);
  if (leastOperations > MAX_OPERATIONS) return tooLong(leastOperations);
  const plan = withCost(findFronts(graph, dissection), chain.size);
  if (plan.operations > MAX_OPERATIONS) return tooLong(plan.operations);
  const gigabytes = 8 * placesFor(plan).end / 1e9;
  if (gigabytes <= MAX_GIGABYTES) return plan;
  const brokenLimit = `elimination would take ${gigabytes.toFixed(1)} GB, beyond the limit of ${MAX_GIGABYTES} GB`;
  return { brokenLimit, operations: plan.operations };
}

/** The plan for the chain on the nodes `kept` alone, numbered by their places there. */
export function restrictPlan(plan: Plan, kept: Int32Array): Plan {
  const position = new Int32Array(plan.frontOf.length).fill(-1);
  for (let k = 0; k < kept.length; k++) position[kept[k]] = k;
  const offsets = new Int32Array(plan.offsets.length);
  const nodes = new Int32Array(plan.nodes.length);
  const pivots = new Int32Array(plan.pivots.length);
  let length = 0;
  for (let front = 0; front < pivots.length; front++) {
    const border = plan.offsets[front] + plan.pivots[front];
    for (let k = plan.offsets[front]; k < plan.offsets[front + 1]; k++) {
      if (position[plan.nodes[k]] < 0) continue;
      nodes[length++] = position[plan.nodes[k]];
      if (k < border) pivots[front]++;
    }
    offsets[front + 1] = length;
  }
  return withCost({ offsets, nodes, pivots, children: plan.children }, kept.length);
}
