/**
 * Where TD(λ) with accumulating traces settles under a fixed policy: the Q̂ = Φθ for which Q̂ = ΠT^λQ̂. With P the step
 * from pair to pair,
 *
 *   T^λQ̂ = (I − γλP)⁻¹(r + γ(1 − λ)PQ̂).
 *
 * See Tsitsiklis and Van Roy, "An analysis of temporal-difference learning with function approximation" (1997).
 */
import { addMultiple } from "../../support/vectors.ts";
import { type DiscountedModel, expectedNext, fillHubs, policyAverage, policyChain } from "../chains/policy-chain.ts";
import { chainValues } from "../chains/values.ts";
import { latticeOf } from "../fronts/lattice.ts";
import { finish } from "../work.ts";
import type { Projection } from "./projection.ts";

export function tdLimit(
  model: DiscountedModel,
  policy: Float64Array,
  lambda: number,
  projection: Projection,
): Float64Array {
  const { mdp, gamma } = model;
  const chain = gamma * lambda > 0 ? policyChain({ ...model, gamma: gamma * lambda }, policy) : undefined;

  /** P(I − γλP)⁻¹x: what x adds up to from the next pair on, fading by γλ a step. */
  function fadingSum(x: Float64Array): Float64Array {
    const byNode = policyAverage(mdp, policy, x);
    const sums = chain ? finish(chainValues(chain, byNode, { lattice: latticeOf(mdp) })) : fillHubs(model, byNode);
    const result = new Float64Array(x.length);
    for (let pair = 0; pair < x.length; pair++) result[pair] = expectedNext(mdp, pair, sums);
    return result;
  }

  const rewardPart = addMultiple(mdp.reward.slice(), gamma * lambda, fadingSum(mdp.reward));
  return projection.solve((estimate) => addMultiple(estimate, -gamma * (1 - lambda), fadingSum(estimate)), rewardPart);
}
