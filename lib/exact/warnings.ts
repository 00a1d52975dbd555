/** Warnings about results that are right for the model, but unlikely to be what its author meant. */
import { END, type Mdp } from "../mdp/mdp.ts";
import { actionLabel, someStates, stateLabel } from "../mdp/names.ts";
import type { Policy } from "../mdp/policy.ts";
import { endlessLoops } from "./chains/endless.ts";
import { policyChain } from "./chains/policy-chain.ts";
import { statesIn } from "./chains/values.ts";

const HUGE_PENALTY = -1e9;

/** For the total reward: the states where a policy stays for ever, though the model has a way to finish. */
export function endlessWarning(mdp: Mdp, { probability }: Policy): string | undefined {
  if (!mdp.next.includes(END)) return undefined;
  const endless = statesIn(mdp, endlessLoops(policyChain({ mdp, gamma: 1, restarts: false }, probability)));
  if (endless.length === 0) return undefined;
  return `This policy never finishes once it reaches ${someStates(mdp, endless)}. ` +
    "Staying there pays nothing, so it counts as 0.";
}

/** A penalty that stands for "infeasible" swamps every mean if the policy, or an exploring agent, ever pays it. */
export function penaltyWarning(mdp: Mdp, policy?: Policy): string | undefined {
  const { reward, actions } = mdp;
  const pair = reward.findIndex((value, pair) => value <= HUGE_PENALTY && policy?.probability[pair] !== 0);
  if (pair < 0 || !reward.some((value) => value !== 0 && Math.abs(value) < 1e-6 * -reward[pair])) return undefined;
  const where = `State ${stateLabel(mdp, Math.floor(pair / actions))}, action ${actionLabel(mdp, pair % actions)}`;
  return `${where} pays ${reward[pair].toExponential()}, which outweighs the rest whenever it is tried. ` +
    "If it means that the action is not allowed, write -inf in the file.";
}
