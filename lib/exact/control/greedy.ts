import { isAvailable, type Mdp } from "../../mdp/mdp.ts";

/** Actions whose values agree to this share of their size are tied. */
const TIE = 1e-13;

/** By state: the largest Q, and the first action that is tied with it. It sets Q to −∞ where an action is missing. */
export function greedyIn(mdp: Mdp, q: Float64Array): { values: Float64Array; actions: Int32Array } {
  const values = new Float64Array(mdp.states).fill(-Infinity);
  const actions = new Int32Array(mdp.states);
  for (let s = 0, first = 0; s < mdp.states; s++, first += mdp.actions) {
    for (let pair = first; pair < first + mdp.actions; pair++) {
      if (!isAvailable(mdp, pair)) q[pair] = -Infinity;
      values[s] = Math.max(values[s], q[pair]);
    }
    while (q[first + actions[s]] < values[s] - TIE * Math.abs(values[s])) actions[s]++;
  }
  return { values, actions };
}
