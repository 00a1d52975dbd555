/** What a chain collects before it leaks, with an error that says why if that cannot be found. */
import type { Mdp } from "../../mdp/mdp.ts";
import { someStates } from "../../mdp/names.ts";
import { TERMINAL_HINT } from "../../mdp/terminal.ts";
import { wrongValue } from "../../support/errors.ts";
import { largest } from "../../support/vectors.ts";
import { latticeOf } from "../fronts/lattice.ts";
import { HUGE_REWARD, type LinearOptions, solveLinear } from "../solvers/linear.ts";
import type { Work } from "../work.ts";
import type { Chain } from "./chain.ts";
import { endlessLoops, endLoops } from "./endless.ts";
import { type DiscountedModel, policyAverage, policyChain } from "./policy-chain.ts";

export const VALUES_FAILURE = "Cannot find the values";

export function* chainValues(chain: Chain, reward: Float64Array, options?: LinearOptions): Work<Float64Array> {
  const values = yield* solveLinear(chain, reward, VALUES_FAILURE, options);
  const most = values ? largest(values) : NaN;
  // Far from any reward, discounting gets stuck at the smallest subnormal numbers and never reaches 0.
  if (Number.isFinite(most)) {
    return values!.map((value) => Math.abs(value) < 1e-300 * Math.min(most, 1e100) ? 0 : value);
  }
  const cause = largest(reward) > HUGE_REWARD
    ? `rewards as large as ${largest(reward)} overflow; rescale them`
    : "the chain ends too slowly, so that some values are beyond a double";
  throw wrongValue(`${VALUES_FAILURE}: ${cause}`);
}

/** The states of these loops, without the hubs. */
export function statesIn({ states }: Mdp, loops: readonly Int32Array[]): number[] {
  return loops.flatMap((nodes) => [...nodes]).filter((node) => node < states);
}

/** The chain of a policy's values. At γ = 1 it throws, with `failure`, if the policy loops for ever and is paid for it. */
export function valueChain(model: DiscountedModel, policy: Float64Array, failure: string = VALUES_FAILURE): Chain {
  const { mdp, gamma } = model;
  const chain = policyChain(model, policy);
  if (gamma < 1) return chain;
  const reward = policyAverage(mdp, policy, mdp.reward);
  const loops = endlessLoops(chain);
  const paying = loops.filter((nodes) => nodes.some((node) => reward[node] !== 0));
  if (paying.length === 0) return endLoops(chain, loops);
  throw wrongValue(
    `${failure}: the policy never finishes from ${someStates(mdp, statesIn(mdp, paying))}, and the rewards there are ` +
      `not 0, so at gamma 1 they have no total. Use a gamma below 1, or ${TERMINAL_HINT}`,
  );
}

/** By node: the value of a policy. */
export function policyValues(
  model: DiscountedModel,
  policy: Float64Array,
  options?: LinearOptions,
): Work<Float64Array> {
  const lattice = options?.lattice ?? latticeOf(model.mdp);
  const reward = policyAverage(model.mdp, policy, model.mdp.reward);
  return chainValues(valueChain(model, policy), reward, { ...options, lattice, mayBeStiff: model.gamma === 1 });
}

/** How far a solution is from solving its Bellman equation, and what that implies. */
export interface Accuracy {
  /** The largest Bellman residual. */
  readonly residual: number;
  /**
   * No value is further than this from the true one: the residual, with an allowance for rounding, over 1 − γ. At γ = 1
   * the policy's longest expected episode stands for 1/(1 − γ).
   */
  readonly errorBound: number;
}

function largestGap(x: Float64Array, y: Float64Array): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(y[i] - x[i]));
  return most;
}

/** The accuracy of a policy's `values`, given what one Bellman step makes of them. */
export function* accuracyOf(
  values: Float64Array,
  stepped: Float64Array,
  model: DiscountedModel,
  policy: Float64Array,
): Work<Accuracy> {
  const residual = largestGap(values, stepped);
  const perStep = residual + 4 * Number.EPSILON * largest(values);
  if (model.gamma < 1) return { residual, errorBound: perStep / (1 - model.gamma) };
  const chain = valueChain(model, policy);
  const ones = new Float64Array(chain.size).fill(1);
  const steps = yield* chainValues(chain, ones, { mayBeStiff: true, lattice: latticeOf(model.mdp) });
  return { residual, errorBound: perStep * (1 + largest(steps)) };
}
