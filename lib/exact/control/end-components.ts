/**
 * A model's end components: the largest sets of states that some policy never leaves and keeps visiting in full.
 * Every recurrent class of every policy lies inside one.
 */
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { lazy } from "../../support/lazy.ts";
import { strongComponents } from "../chains/classes.ts";
import { nodeOf, policyChain } from "../chains/policy-chain.ts";
import { findPredecessors } from "./predecessors.ts";

const DROPPED = -1;

/** By pair: 1 if it keeps to an end component of the pairs that pass `isAllowed`, else 0. */
export function stayingPairs(mdp: Mdp, restarts: boolean, isAllowed = (_pair: number): boolean => true): Float64Array {
  const { states, actions, offsets, next } = mdp;
  const predecessors = lazy(() => findPredecessors(mdp));
  const stays = mdp.reward.map((_, pair) => Number(isAvailable(mdp, pair) && isAllowed(pair)));
  for (let changed = true; changed;) {
    changed = false;
    const chain = policyChain({ mdp, gamma: 1, restarts }, stays);
    const { rootOf, isClosed } = strongComponents(chain);
    const isOneComponent = isClosed[rootOf[0]] && rootOf.subarray(0, states).every((root) => root === rootOf[0]);
    if (isOneComponent) break;
    for (let hub = states; hub < chain.size; hub++) {
      const landings = chain.target.subarray(chain.offsets[hub], chain.offsets[hub + 1]);
      if (landings.some((s) => rootOf[s] !== rootOf[hub])) rootOf[hub] = DROPPED;
    }
    // A state that loses its last pair is dropped, which may cost its predecessors theirs.
    for (const pending = Array.from({ length: states }, (_, s) => s); pending.length > 0;) {
      const s = pending.pop()!;
      if (rootOf[s] === DROPPED) continue;
      let left = 0;
      for (let pair = s * actions; pair < (s + 1) * actions; pair++) {
        for (let o = offsets[pair]; o < offsets[pair + 1] && stays[pair]; o++) {
          if (rootOf[nodeOf(next[o], states)] === rootOf[s]) continue;
          stays[pair] = 0;
          changed = true;
        }
        left += stays[pair];
      }
      if (left > 0) continue;
      rootOf[s] = DROPPED;
      const { starts, sources } = predecessors();
      for (let k = starts[s]; k < starts[s + 1]; k++) pending.push(sources[k]);
    }
  }
  return stays;
}

/**
 * The model without the pairs that can leave an end component, or the model itself if there are none. A state that is
 * in no end component stands still and earns 0.
 */
export function withinEndComponents(mdp: Mdp): { model: Mdp; isInside: Uint8Array } {
  const { states, actions } = mdp;
  const stays = stayingPairs(mdp, true);
  const isInside = new Uint8Array(states);
  if (stays.every((staying, pair) => staying || !isAvailable(mdp, pair))) {
    return { model: mdp, isInside: isInside.fill(1) };
  }
  const offsets = new Int32Array(stays.length + 1);
  const reward = mdp.reward.map((paid, pair) => paid * stays[pair]);
  const next = new Int32Array(mdp.next.length);
  const probability = new Float64Array(next.length);
  let count = 0;
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++) isInside[s] |= stays[pair + a];
    if (!isInside[s]) [next[count], probability[count++]] = [s, 1];
    for (let a = 0; a < actions; a++, offsets[++pair] = count) {
      for (let o = mdp.offsets[pair]; o < mdp.offsets[pair + 1] && stays[pair]; o++) {
        next[count] = mdp.next[o];
        probability[count++] = mdp.probability[o];
      }
    }
  }
  const outcomes = { next: next.subarray(0, count), probability: probability.subarray(0, count) };
  return {
    model: { states, actions, offsets, ...outcomes, reward, initial: mdp.initial, scatter: mdp.scatter },
    isInside,
  };
}
