/** A chain's values and its stationary distribution, by going back through the fronts of its elimination. */
import { normalise, scale } from "../../support/vectors.ts";
import type { Chain } from "../chains/chain.ts";
import type { Work } from "../work.ts";
import { withFactor } from "./factor.ts";
import type { Plan } from "./plan.ts";

/** More than the outflow that a sink lost, or any flow that underflowed. */
const LOST_FLOW = 1e-280;
/** A share is kept below this, so that dividing by the smallest pivot cannot overflow. */
const LARGEST_SHARE = 1e20;

function collect({ offsets, nodes, pivots, frontOf, widest }: Plan, outflows: Float64Array): Float64Array {
  const x = new Float64Array(frontOf.length);
  const inFront = new Float64Array(widest);
  let end = outflows.length;
  for (let front = pivots.length - 1; front >= 0; front--) {
    const first = offsets[front];
    const size = offsets[front + 1] - first;
    for (let j = pivots[front]; j < size; j++) inFront[j] = x[nodes[first + j]];
    for (let k = pivots[front] - 1; k >= 0; k--) {
      const row = end - size - 2;
      let value = outflows[end - 1];
      for (let j = k + 1; j < size; j++) value += outflows[row + j] * inFront[j];
      inFront[k] = value;
      x[nodes[first + k]] = value;
      end = row + k + 1;
    }
  }
  return x;
}

/** Solves outflowᵢ·xᵢ − Σⱼ wᵢⱼxⱼ = bᵢ. Undefined if some node never leaks. */
export function valuesByFronts(chain: Chain, b: Float64Array, plan: Plan): Work<Float64Array | undefined> {
  return withFactor(chain, b, plan, (outflows, sinks) => sinks === 0 ? collect(plan, outflows) : undefined);
}

/** The shares if each node gets `extraInflow` too, and the least inflow of a node besides the sink, which starts at 1. */
function spread(plan: Plan, inflows: Float64Array, extraInflow: number): { x: Float64Array; leastInflow: number } {
  const { offsets, nodes, pivots, frontOf, widest } = plan;
  const x = new Float64Array(frontOf.length);
  const arriving = new Float64Array(widest);
  let leastInflow = Infinity;
  let row = inflows.length;
  for (let front = pivots.length - 1; front >= 0; front--) {
    const first = offsets[front];
    const count = pivots[front];
    for (let k = 0; k < count; k++) arriving[k] = extraInflow;
    for (let i = offsets[front + 1] - first - 1; i >= 0; i--) {
      const node = nodes[first + i];
      row -= Math.min(i + 1, count);
      if (i < count && inflows[row + i] === 0) x[node] = 1;
      else if (i < count) {
        leastInflow = Math.min(leastInflow, arriving[i]);
        x[node] = arriving[i] / inflows[row + i];
      }
      if (x[node] > LARGEST_SHARE) {
        scale(arriving, 1 / x[node]);
        scale(x, 1 / x[node]);
      }
      const share = x[node];
      for (let k = Math.min(i, count) - 1; k >= 0; k--) arriving[k] += share * inflows[row + k];
    }
  }
  return { x: normalise(x), leastInflow };
}

/**
 * The stationary distribution of an irreducible chain, or "underflow" if it hangs on couplings too weak for a double.
 * The sink is the last node, unless a drift makes the way from some earlier node to all later ones too unlikely.
 */
export function stationaryByFronts(chain: Chain, plan: Plan): Work<Float64Array | "underflow"> {
  return withFactor(chain, undefined, plan, (inflows, sinks) => {
    if (sinks > 1) return "underflow";
    const { x, leastInflow } = spread(plan, inflows, 0);
    if (leastInflow > 1e30 * LOST_FLOW) return x;
    return spread(plan, inflows, LOST_FLOW).x.every((share, i) => Math.abs(share - x[i]) < 1e-12) ? x : "underflow";
  });
}
