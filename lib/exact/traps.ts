/** States that hold the agent for ever at one reward, such as an absorbing goal. They make long-run answers empty. */
import { isAvailable, type Mdp } from "../mdp/mdp.ts";
import { someStates } from "../mdp/names.ts";
import { TERMINAL_HINT } from "../mdp/terminal.ts";
import { endlessLoops } from "./chains/endless.ts";
import { policyChain } from "./chains/policy-chain.ts";
import { statesIn } from "./chains/values.ts";
import { findReachable } from "./control/reachable.ts";

/** The reachable states of each set that no action leaves and in which every step pays alike, unless they are all. */
export function trapsOf(mdp: Mdp): number[] {
  const { actions, reward } = mdp;
  const everyAction = reward.map((_, pair) => Number(isAvailable(mdp, pair)));
  const reached = findReachable(mdp);
  const paysAlike = (nodes: Int32Array): boolean => {
    const pairs = statesIn(mdp, [nodes]).flatMap((s) => Array.from({ length: actions }, (_, a) => s * actions + a));
    return new Set(pairs.filter((pair) => everyAction[pair]).map((pair) => reward[pair])).size === 1;
  };
  const loops = endlessLoops(policyChain({ mdp, gamma: 1, restarts: false }, everyAction));
  const traps = statesIn(mdp, loops.filter((nodes) => reached[nodes[0]] && paysAlike(nodes)));
  return traps.length < reached.reduce((sum, isReached) => sum + isReached, 0) ? traps : [];
}

/** What to tell a user who asks about the long run, if the model has traps. */
export function trapWarning(mdp: Mdp): string | undefined {
  const traps = trapsOf(mdp);
  if (traps.length === 0) return undefined;
  return `The agent is trapped once it reaches ${someStates(mdp, traps)}: no action leads out, so long-run results ` +
    `describe only the time there. If the task is over then, ${TERMINAL_HINT}.`;
}
