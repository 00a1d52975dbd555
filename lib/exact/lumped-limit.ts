/**
 * The limit of cell-limit.ts from a smaller system, for a policy that acts in only a few ways, as an ε-greedy one does.
 * States of one cell in which it acts alike have the same estimated value, so they are lumped into one node.
 */
import type { Partition } from "../aggregation/cells/partition.ts";
import { isAvailable } from "../mdp/mdp.ts";
import { type Chain, ChainBuilder } from "./chains/chain.ts";
import { endLoops } from "./chains/endless.ts";
import { type DiscountedModel, expectedNext, HUBS, nodeOf } from "./chains/policy-chain.ts";
import { chainValues } from "./chains/values.ts";
import type { Work } from "./work.ts";

/** The lump of what is worth 0: the end of an episode, and states that are never visited. */
const WORTHLESS = 0;
const SCATTERING = 1;

/** The visited states of cell c are `members` from `starts[c]` up to `starts[c + 1]`. */
interface Cells {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

interface Lumps {
  /** By state or hub. */
  readonly lumpOf: Int32Array;
  /** A state of each lump after the two above. */
  readonly examples: number[];
}

function visitedCells({ cells, cellOf }: Partition, stationary: Float64Array): Cells {
  const starts = new Int32Array(cells + 1);
  const members = new Int32Array(cellOf.length);
  for (let s = 0; s < cellOf.length; s++) if (stationary[s] > 0) starts[cellOf[s]]++;
  for (let cell = 0; cell < cells; cell++) starts[cell + 1] += starts[cell];
  for (let s = 0; s < cellOf.length; s++) if (stationary[s] > 0) members[--starts[cellOf[s]]] = s;
  return { starts, members };
}

function actsAlike(policy: Float64Array, actions: number, one: number, other: number): boolean {
  for (let a = 0; a < actions; a++) if (policy[one * actions + a] !== policy[other * actions + a]) return false;
  return true;
}

/** Undefined if some cell would have more lumps than there are actions. */
function findLumps({ starts, members }: Cells, policy: Float64Array, actions: number): Lumps | undefined {
  const lumpOf = new Int32Array(members.length + HUBS).fill(WORTHLESS);
  const examples: number[] = [];
  lumpOf[members.length + 1] = SCATTERING;
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const first = examples.length;
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      let lump = first;
      while (lump < examples.length && !actsAlike(policy, actions, examples[lump], members[k])) lump++;
      if (lump === first + actions) return undefined;
      if (lump === examples.length) examples.push(members[k]);
      lumpOf[members[k]] = HUBS + lump;
    }
  }
  return { lumpOf, examples };
}

/** By pair: its share of the updates of its cell's weight. */
function updateShares(
  { cells, cellOf }: Partition,
  actions: number,
  policy: Float64Array,
  stationary: Float64Array,
  weighted: boolean,
): Float64Array {
  const shares = new Float64Array(policy.length);
  const totals = new Float64Array(cells * actions);
  for (let s = 0, pair = 0; s < cellOf.length; s++) {
    for (let a = 0; a < actions; a++, pair++) {
      if (policy[pair] > 0) shares[pair] = weighted ? stationary[s] : stationary[s] * policy[pair];
      totals[cellOf[s] * actions + a] += shares[pair];
    }
  }
  for (let s = 0, pair = 0; s < cellOf.length; s++) {
    for (let a = 0; a < actions; a++, pair++) if (shares[pair] > 0) shares[pair] /= totals[cellOf[s] * actions + a];
  }
  return shares;
}

function lumpedSystem(
  { mdp, gamma }: DiscountedModel,
  policy: Float64Array,
  shares: Float64Array,
  cellOf: Int32Array,
  { starts, members }: Cells,
  { lumpOf, examples }: Lumps,
): { chain: Chain; reward: Float64Array } {
  const { states, actions, offsets, next, probability, scatter } = mdp;
  const size = HUBS + examples.length;
  const builder = new ChainBuilder(size, Math.min(size * size, next.length));
  const reward = new Float64Array(size);
  builder.endNode(1);
  scatter?.forEach((chance, s) => builder.add(lumpOf[s], chance));
  builder.endNode(scatter ? 0 : 1);
  for (let lump = HUBS; lump < size; lump++) {
    const example = examples[lump - HUBS];
    let paid = 0;
    for (let k = starts[cellOf[example]]; k < starts[cellOf[example] + 1]; k++) {
      for (let a = 0, pair = members[k] * actions; a < actions; a++, pair++) {
        const chance = policy[example * actions + a] * shares[pair];
        if (chance === 0) continue;
        paid += chance * mdp.reward[pair];
        for (let o = offsets[pair], end = offsets[pair + 1]; o < end; o++) {
          builder.add(lumpOf[nodeOf(next[o], states)], gamma * chance * probability[o]);
        }
      }
    }
    reward[lump] = paid;
    builder.endNode(1 - gamma);
  }
  return { chain: builder.build(), reward };
}

/** By pair: its cell's weight, given the estimated values by node. */
function weightsByPair(
  { mdp, gamma }: DiscountedModel,
  { cells, cellOf }: Partition,
  shares: Float64Array,
  values: Float64Array,
): Float64Array {
  const { states, actions, reward } = mdp;
  const weights = new Float64Array(cells * actions);
  const byPair = new Float64Array(shares.length);
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++, pair++) {
      if (shares[pair] === 0) continue;
      weights[cellOf[s] * actions + a] += shares[pair] * (reward[pair] + gamma * expectedNext(mdp, pair, values));
    }
  }
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++, pair++) {
      if (isAvailable(mdp, pair)) byPair[pair] = weights[cellOf[s] * actions + a];
    }
  }
  return byPair;
}

/** The limit by pair, or undefined if the policy acts in too many ways. */
export function* lumpedLimit(
  model: DiscountedModel,
  policy: Float64Array,
  stationary: Float64Array,
  partition: Partition,
  weighted: boolean,
): Work<Float64Array | undefined> {
  const { mdp: { actions }, gamma } = model;
  const cells = visitedCells(partition, stationary);
  const lumps = findLumps(cells, policy, actions);
  if (!lumps) return undefined;
  const shares = updateShares(partition, actions, policy, stationary, weighted);
  const { chain, reward } = lumpedSystem(model, policy, shares, partition.cellOf, cells, lumps);
  const byLump = yield* chainValues(gamma < 1 ? chain : endLoops(chain), reward, { mayBeStiff: gamma === 1 });
  const values = new Float64Array(lumps.lumpOf.length);
  for (let node = 0; node < values.length; node++) values[node] = byLump[lumps.lumpOf[node]];
  return weightsByPair(model, partition, shares, values);
}
