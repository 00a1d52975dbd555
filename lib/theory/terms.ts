/**
 * The quantities that the error bounds are written in. For a continuous state space they refer to atomic cells: runs of
 * `width` fine states, weighted by ψ within each. A finite model has width 1.
 */
import type { Evaluation } from "../exact/evaluate.ts";
import { END, isAvailable, type Mdp, SCATTER } from "../mdp/mdp.ts";

/** What the bounds depend on, apart from the set I. */
export interface ModelTerms {
  /** γ. */
  readonly gamma: number;
  /** R_m, the largest expected reward in magnitude. */
  readonly rewardMax: number;
  /** δ_P, the largest chance that a pair misses its likeliest successor. */
  readonly deltaP: number;
  /** δ_R, the largest variance of a pair's reward. */
  readonly deltaR: number;
  /** δ_π, the largest chance that a state's likeliest action is not taken. */
  readonly deltaPolicy: number;
}

/** What the bounds need to know of the set I. */
export interface SetTerms {
  /** 1 − h, summed over the other states so that it keeps its digits when h is near 1. */
  readonly outside: number;
  /** δ_I, the largest chance of leaving I in one step. */
  readonly deltaSet: number;
}

export type Terms = ModelTerms & SetTerms;

type Model = Pick<Evaluation, "mdp" | "policy" | "gamma" | "stationary">;

/** By atomic cell: the sum of a vector over its fine states. */
export function byAtom(values: Float64Array, width: number): Float64Array {
  if (width === 1) return values;
  const sums = new Float64Array(values.length / width);
  for (let s = 0; s < values.length; s++) sums[Math.floor(s / width)] += values[s];
  return sums;
}

function shareWithin(stationary: Float64Array, masses: Float64Array, state: number, width: number): number {
  const mass = masses[Math.floor(state / width)];
  return mass > 0 ? stationary[state] / mass : 1 / width;
}

function transitionNoise({ mdp, stationary }: Model, width: number): number {
  const { actions, offsets, next, probability } = mdp;
  const masses = byAtom(stationary, width);
  const atoms = masses.length;
  const scatter = mdp.scatter && byAtom(mdp.scatter, width);
  const chanceOf = new Float64Array(atoms);
  const likeliestScatter = scatter?.reduce((a, b) => Math.max(a, b)) ?? 0;
  let noise = 0;
  for (let atom = 0; atom < atoms; atom++) {
    for (let a = 0; a < actions; a++) {
      if (!isAvailable(mdp, atom * width * actions + a)) continue;
      const targets = [];
      let ends = 0;
      let scatters = 0;
      for (let s = atom * width; s < (atom + 1) * width; s++) {
        const share = shareWithin(stationary, masses, s, width);
        for (let o = offsets[s * actions + a]; o < offsets[s * actions + a + 1]; o++) {
          if (next[o] === END) ends += share * probability[o];
          else if (next[o] === SCATTER) scatters += share * probability[o];
          else {
            const target = Math.floor(next[o] / width);
            targets.push(target);
            chanceOf[target] += share * probability[o];
          }
        }
      }
      let likeliest = Math.max(ends, scatters * likeliestScatter);
      for (const target of targets) {
        likeliest = Math.max(likeliest, chanceOf[target] + scatters * (scatter?.[target] ?? 0));
        chanceOf[target] = 0;
      }
      noise = Math.max(noise, 1 - likeliest);
    }
  }
  return noise;
}

function rewardVarianceOf({ offsets, probability, reward, outcomeReward, rewardVariance }: Mdp, pair: number): number {
  let variance = rewardVariance?.[pair] ?? 0;
  for (let o = offsets[pair]; outcomeReward && o < offsets[pair + 1]; o++) {
    variance += probability[o] * (outcomeReward[o] - reward[pair]) ** 2;
  }
  return variance;
}

export function modelTerms(model: Model, width = 1): ModelTerms {
  const { mdp, policy, gamma } = model;
  let rewardMax = 0;
  let deltaR = 0;
  let deltaPolicy = 0;
  for (let s = 0, pair = 0; s < mdp.states; s++) {
    let likeliest = 0;
    for (let a = 0; a < mdp.actions; a++, pair++) {
      if (!isAvailable(mdp, pair)) continue;
      likeliest = Math.max(likeliest, policy.probability[pair]);
      rewardMax = Math.max(rewardMax, Math.abs(mdp.reward[pair]));
      deltaR = Math.max(deltaR, rewardVarianceOf(mdp, pair));
    }
    deltaPolicy = Math.max(deltaPolicy, 1 - likeliest);
  }
  return { gamma, rewardMax, deltaP: transitionNoise(model, width), deltaR, deltaPolicy };
}

/** An episode that ends leaves I if the next one starts outside it. */
export function setTerms({ mdp, policy, stationary }: Model, set: readonly number[], width = 1): SetTerms {
  const { states, actions, offsets, next, probability } = mdp;
  const masses = byAtom(stationary, width);
  const inside = new Uint8Array(states);
  for (const atom of set) inside.fill(1, atom * width, (atom + 1) * width);
  let outside = 0;
  let endLeaves = 0;
  let scatterLeaves = 0;
  let deltaSet = 0;
  for (let s = 0; s < states; s++) {
    if (inside[s]) continue;
    outside += stationary[s];
    endLeaves += mdp.initial[s];
    scatterLeaves += mdp.scatter?.[s] ?? 0;
  }
  for (const atom of set) {
    let leaves = 0;
    for (let pair = atom * width * actions; pair < (atom + 1) * width * actions; pair++) {
      const weight = shareWithin(stationary, masses, Math.floor(pair / actions), width) * policy.probability[pair];
      for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
        const chance = next[o] === END ? endLeaves : next[o] === SCATTER ? scatterLeaves : 1 - inside[next[o]];
        leaves += weight * probability[o] * chance;
      }
    }
    deltaSet = Math.max(deltaSet, leaves);
  }
  return { outside, deltaSet };
}
