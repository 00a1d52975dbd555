/** A policy's gain g = Pg, its long-run reward per step from each state, and its bias h = r − g + Ph. */
import type { Mdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import { largest } from "../../support/vectors.ts";
import type { Chain } from "../chains/chain.ts";
import { findClasses, TRANSIENT } from "../chains/classes.ts";
import { classDistribution } from "../chains/long-run.ts";
import { policyAverage, policyChain } from "../chains/policy-chain.ts";
import { latticeOf } from "../fronts/lattice.ts";
import { type LinearOptions, solvePart } from "../solvers/linear.ts";
import { done, once, type Work } from "../work.ts";

export const AVERAGE_FAILURE = "Cannot find the best average reward";

/** Each vector is by node. */
export interface LongRunValues {
  readonly gain: Float64Array;
  /** Whether there is one recurrent class, so that the gain is the same everywhere. */
  readonly isUnichain: boolean;
  /** 0 at the most visited state of each class. */
  readonly bias: Float64Array;
  /** Whether the bias of this node was found. */
  hasBias(node: number): boolean;
  /** The gain that the policy would have if all rewards counted as positive. Rounding errors scale with it. */
  readonly gainSize: Float64Array;
  /** The same for the bias. */
  biasSize(): Work<Float64Array>;
  /** The expected time until the bias is 0 again. */
  steps(): Work<Float64Array>;
}

/** Completes `x` on the nodes that pass `isUnknown`, so that there x = b + Px. */
function* solveWhere(
  chain: Chain,
  x: Float64Array,
  b: Float64Array,
  isUnknown: (node: number) => boolean,
  options: LinearOptions,
): Work<Float64Array> {
  const solved = yield* solvePart(chain, x, b, isUnknown, AVERAGE_FAILURE, options);
  if (solved && Number.isFinite(largest(solved))) return solved;
  throw wrongValue(`${AVERAGE_FAILURE}: some states are left so rarely that their bias is beyond a double`);
}

/** The nodes whose bias is wanted. */
export type BiasScope = "all" | "recurrent" | "none";

/** The gain and bias of the policy with these probabilities by pair. */
export function* gainAndBias(mdp: Mdp, policy: Float64Array, scope: BiasScope): Work<LongRunValues> {
  const lattice = latticeOf(mdp);
  const chain = policyChain({ mdp, gamma: 1, restarts: true }, policy);
  const classes = findClasses(chain);
  const isUnichain = classes.members.length === 1;
  const zeros = (): Float64Array => new Float64Array(chain.size);
  const isTransient = (node: number): boolean => classes.classOf[node] === TRANSIENT;
  const reward = policyAverage(mdp, policy, mdp.reward);
  const rewardSize = policyAverage(mdp, policy, mdp.reward.map(Math.abs));
  const distributions: Float64Array[] = [];
  for (const index of classes.members.keys()) distributions.push(yield* classDistribution(mdp, chain, classes, index));
  const isAnchor = new Uint8Array(chain.size);
  for (const [index, shares] of distributions.entries()) {
    isAnchor[classes.members[index][shares.indexOf(largest(shares))]] = 1;
  }

  function longRunAverage(byState: Float64Array): Work<Float64Array> {
    const averages = zeros();
    for (const [index, members] of classes.members.entries()) {
      const average = distributions[index].reduce((sum, share, k) => sum + share * byState[members[k]], 0);
      for (const node of members) averages[node] = average;
    }
    if (isUnichain) return done(averages.fill(averages[classes.members[0][0]]));
    return solveWhere(chain, averages, zeros(), isTransient, { mayBeStiff: true, lattice });
  }

  const gain = yield* longRunAverage(reward);
  const gainSize = yield* longRunAverage(rewardSize);
  for (let s = 0; s < mdp.states; s++) {
    reward[s] -= gain[s];
    rewardSize[s] += gainSize[s];
  }
  const hasBias = (node: number): boolean => scope === "all" || (scope === "recurrent" && !isTransient(node));
  const untilAnchor = (b: Float64Array): Work<Float64Array> =>
    solveWhere(chain, zeros(), b, (node) => !isAnchor[node] && hasBias(node), { lattice });
  return {
    gain,
    isUnichain,
    bias: yield* untilAnchor(reward),
    hasBias,
    gainSize,
    biasSize: once(() => untilAnchor(rewardSize)),
    steps: once(() => untilAnchor(zeros().fill(1))),
  };
}
