/** By how much one action beats another in gain or in bias, beyond what rounding could explain. */
import type { Mdp } from "../../mdp/mdp.ts";
import { actionValues, nodeOf } from "../chains/policy-chain.ts";
import type { Work } from "../work.ts";
import type { LongRunValues } from "./gain.ts";

/** Gains that differ by less than this share of their size are tied. */
export const GAIN_TIE = 1e-12;
/** The same for biases, against the size of the gain. Passing over a lead this small costs at most as much gain. */
export const BIAS_TIE = 1e-9;
/** How far a computed bias may be off, as a share of its size. */
const BIAS_ROUNDING = 1e-14;

/** A computed difference between a pair and the one that its state holds, and how far that may be off. */
export interface Lead {
  readonly lead: number;
  readonly doubt: number;
}

export type Comparison = (pair: number, held: number) => Lead;

const TIED: Lead = { lead: 0, doubt: 0 };
const OUT_OF_THE_RUNNING: Lead = { lead: -Infinity, doubt: 0 };

/** How much the gain is expected to change on taking a pair. The doubt is 0 if it does not change at all. */
function gainChange(mdp: Mdp, pair: number, { gain, gainSize, isUnichain }: LongRunValues): Lead {
  if (isUnichain) return TIED;
  const state = Math.floor(pair / mdp.actions);
  let lead = 0;
  let doubt = 0;
  // Summing differences keeps a rare way to more gain visible.
  for (let o = mdp.offsets[pair]; o < mdp.offsets[pair + 1]; o++) {
    const node = nodeOf(mdp.next[o], mdp.states);
    const noise = GAIN_TIE * Math.max(gainSize[node], gainSize[state]);
    if (Math.abs(gain[node] - gain[state]) <= noise) continue;
    lead += mdp.probability[o] * (gain[node] - gain[state]);
    doubt += mdp.probability[o] * 2 * noise;
  }
  return { lead, doubt };
}

export function leadsInGain(mdp: Mdp, values: LongRunValues): Comparison {
  return (pair, held) => {
    const own = gainChange(mdp, pair, values);
    const other = gainChange(mdp, held, values);
    return { lead: own.lead - other.lead, doubt: own.doubt + other.doubt };
  };
}

/** The comparison in which leads up to `tie` of the gain's size count for nothing. */
export type BiasComparison = (tie: number) => Comparison;

export function* leadsInBias(mdp: Mdp, values: LongRunValues): Work<BiasComparison> {
  const model = { mdp, gamma: 1, restarts: true };
  const worth = actionValues(model, values.bias);
  const size = actionValues(model, yield* values.biasSize(), mdp.reward.map(Math.abs));
  return (tie) => (pair, held) => {
    // Only an action that keeps the gain for certain can be part of a better recurrent class.
    if (gainChange(mdp, pair, values).doubt > 0) return OUT_OF_THE_RUNNING;
    const negligible = tie * values.gainSize[Math.floor(pair / mdp.actions)];
    return { lead: worth[pair] - worth[held], doubt: Math.max(negligible, BIAS_ROUNDING * (size[pair] + size[held])) };
  };
}
