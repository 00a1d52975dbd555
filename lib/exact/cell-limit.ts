/**
 * Where SARSA settles with fixed cells and a fixed policy. The weight of cell c and action a solves
 * θ(c, a) = Σ_{s ∈ c} w(s, a)·E[r + γθ(c′, a′) | s, a] / Σ_{s ∈ c} w(s, a),
 * where w(s, a) is how strongly the pair is updated: ψ(s)π(a | s), or ψ(s) if updates are weighted by 1/π.
 */
import type { Partition } from "../aggregation/cells/partition.ts";
import { isAvailable } from "../mdp/mdp.ts";
import { ChainBuilder } from "./chains/chain.ts";
import { endLoops } from "./chains/endless.ts";
import { addHubs, addOutcomes, type DiscountedModel, HUBS } from "./chains/policy-chain.ts";
import { chainValues } from "./chains/values.ts";
import type { Work } from "./work.ts";

/** The visited states of each cell that has any. */
function visitedByCell({ cellOf }: Partition, stationary: Float64Array): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  stationary.forEach((share, s) => {
    if (share === 0) return;
    if (!groups.has(cellOf[s])) groups.set(cellOf[s], []);
    groups.get(cellOf[s])!.push(s);
  });
  return groups;
}

/** The limit by pair. A weight that is never updated in the long run is 0, the value that learning starts from. */
export function* sarsaLimit(
  problem: DiscountedModel,
  policy: Float64Array,
  stationary: Float64Array,
  partition: Partition,
  weighted: boolean,
): Work<Float64Array> {
  const { mdp, gamma } = problem;
  const { states, actions } = mdp;
  const { cellOf } = partition;
  const groups = visitedByCell(partition, stationary);
  // The weights are nodes after the states and hubs. Going through the states keeps the system as sparse as the model.
  const firstNode = new Int32Array(partition.cells);
  let size = states + HUBS;
  for (const cell of groups.keys()) {
    firstNode[cell] = size;
    size += actions;
  }
  const builder = new ChainBuilder(size, mdp.next.length + policy.length);
  const reward = new Float64Array(size);
  for (let s = 0; s < states; s++) {
    const visited = stationary[s] > 0;
    for (let a = 0; visited && a < actions; a++) builder.add(firstNode[cellOf[s]] + a, policy[s * actions + a]);
    builder.endNode(visited ? 0 : 1);
  }
  addHubs(builder, problem);
  for (const [cell, members] of groups) {
    for (let a = 0; a < actions; a++) {
      const strength = (s: number): number =>
        stationary[s] * (weighted ? Math.sign(policy[s * actions + a]) : policy[s * actions + a]);
      const total = members.reduce((sum, s) => sum + strength(s), 0);
      for (const s of total > 0 ? members : []) {
        const share = strength(s) / total;
        addOutcomes(builder, mdp, s * actions + a, gamma * share);
        reward[firstNode[cell] + a] += share * mdp.reward[s * actions + a];
      }
      builder.endNode(total > 0 ? 1 - gamma : 1);
    }
  }
  const chain = builder.build();
  const theta = yield* chainValues(gamma < 1 ? chain : endLoops(chain), reward, { mayBeStiff: gamma === 1 });
  const limit = new Float64Array(states * actions);
  for (let s = 0, pair = 0; s < states; s++) {
    const first = firstNode[cellOf[s]];
    for (let a = 0; a < actions; a++, pair++) if (first > 0 && isAvailable(mdp, pair)) limit[pair] = theta[first + a];
  }
  return limit;
}
