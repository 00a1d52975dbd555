/** The part of a model that can be reached from its start. */
import { type Mdp, SCATTER } from "../../mdp/mdp.ts";
import { select } from "../chains/chain.ts";

/** By state: 1 if it can be reached from the start. */
export function findReachable({ states, actions, offsets, next, initial, scatter }: Mdp): Uint8Array {
  const reached = new Uint8Array(states);
  const queue = new Int32Array(states);
  let count = 0;
  let scattered = false;
  const reach = (s: number): void => {
    if (reached[s]) return;
    reached[s] = 1;
    queue[count++] = s;
  };
  const reachAll = (landing: Float64Array): void => landing.forEach((chance, s) => chance > 0 && reach(s));
  reachAll(initial);
  for (let k = 0; k < count; k++) {
    for (let o = offsets[queue[k] * actions]; o < offsets[(queue[k] + 1) * actions]; o++) {
      if (next[o] >= 0) reach(next[o]);
      else if (next[o] === SCATTER && !scattered) {
        scattered = true;
        reachAll(scatter!);
      }
    }
  }
  return reached;
}

/** The transitions and expected rewards of the reachable states, numbered anew. */
export function reachablePart(mdp: Mdp): Mdp {
  const reached = findReachable(mdp);
  const { actions } = mdp;
  const { nodes, position } = select(mdp.states, (s) => reached[s] === 1);
  const states = nodes.length;
  if (states === mdp.states) return mdp;
  const outcomes = nodes.reduce((sum, s) => sum + mdp.offsets[(s + 1) * actions] - mdp.offsets[s * actions], 0);
  const offsets = new Int32Array(states * actions + 1);
  const reward = new Float64Array(states * actions);
  const next = new Int32Array(outcomes);
  const probability = new Float64Array(outcomes);
  for (let k = 0, pair = 0, count = 0; k < states; k++) {
    for (let old = nodes[k] * actions; old < (nodes[k] + 1) * actions; old++) {
      for (let o = mdp.offsets[old]; o < mdp.offsets[old + 1]; o++) {
        next[count] = mdp.next[o] < 0 ? mdp.next[o] : position[mdp.next[o]];
        probability[count++] = mdp.probability[o];
      }
      reward[pair] = mdp.reward[old];
      offsets[++pair] = count;
    }
  }
  const kept = (byState: Float64Array): Float64Array => new Float64Array(states).map((_, k) => byState[nodes[k]]);
  const scatter = next.includes(SCATTER) ? kept(mdp.scatter!) : undefined;
  return { states, actions, offsets, next, probability, reward, initial: kept(mdp.initial), scatter };
}
