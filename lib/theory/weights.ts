/** Scores at SARSA's limit under the theorems' weights: ψπ for MSE, and ψw̃ for L and L̃. */
import type { Partition } from "../aggregation/cells/partition.ts";
import type { Evaluation } from "../exact/evaluate.ts";
import { requireByPair, type Scores } from "../exact/score.ts";
import { isAvailable, type Mdp } from "../mdp/mdp.ts";
import { wrongValue } from "../support/errors.ts";
import { type Assumption, brief } from "./check.ts";

/** Throws unless `weights` can serve as w̃. */
export function requireActionWeights(mdp: Mdp, weights: ArrayLike<number>, failure: string): void {
  requireByPair(mdp, weights, "actionWeights", 0, failure);
  for (let s = 0; s < mdp.states; s++) {
    let sum = 0;
    for (let a = 0; a < mdp.actions; a++) sum += weights[s * mdp.actions + a];
    if (sum > 1 + 1e-9) {
      throw wrongValue(`${failure}: actionWeights of state ${s} sum to ${brief(sum)}, expected at most 1`);
    }
  }
}

export function scoresAtLimit(exact: Evaluation, partition: Partition, actionWeights?: ArrayLike<number>): Scores {
  const limit = exact.limit(partition);
  const scores = exact.score(limit);
  if (!actionWeights) return scores;
  const { stationary, mdp: { actions } } = exact;
  const weights = Float64Array.from(actionWeights, (weight, pair) => weight * stationary[Math.floor(pair / actions)]);
  return { ...exact.score(limit, { weights }), mse: scores.mse };
}

/** SARSA never learns the value of an action that is never taken, and needs long for one that is rarely taken. */
export function weightsOnTakenActions(
  family: readonly Evaluation[],
  sets: readonly (readonly number[])[],
  actionWeights: ArrayLike<number> | undefined,
  policyFloor?: number,
): Assumption[] {
  if (!actionWeights) return [];
  let least = 1;
  family.forEach(({ mdp, policy }, member) => {
    for (const s of sets[member]) {
      for (let pair = s * mdp.actions; pair < (s + 1) * mdp.actions; pair++) {
        if (actionWeights[pair] > 0 && isAvailable(mdp, pair)) least = Math.min(least, policy.probability[pair]);
      }
    }
  });
  const detail = `the least π with w̃ > 0 is ${brief(least)}`;
  return policyFloor === undefined
    ? [{ statement: "in I, w̃ = 0 wherever π = 0", holds: least > 0, detail }]
    : [{ statement: `in I, π ≥ ${brief(policyFloor)} wherever w̃ > 0`, holds: least >= policyFloor, detail }];
}

/** The paper's rewards depend on the state and action alone, and its bound on L̃ relies on that. */
export function independentRewards(family: readonly Evaluation[]): Assumption {
  const holds = family.every(({ mdp }) => !mdp.outcomeReward);
  return { statement: "the reward is independent of the next state", holds, detail: "needed for L̃ only" };
}
