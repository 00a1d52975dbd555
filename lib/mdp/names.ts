/** States and actions as their source calls them. */
import { describe } from "../support/errors.ts";
import type { Mdp } from "./mdp.ts";

const MOST_NAMED = 8;

export function stateLabel({ stateNames }: Mdp, state: number): string | number {
  return stateNames?.[state] ?? state;
}

export function actionLabel({ actionNames }: Mdp, action: number): string | number {
  return actionNames?.[action] ?? action;
}

/** For a message: `state 3`, or `states "a", "b" and 20 more`. */
export function someStates(mdp: Mdp, states: ArrayLike<number>): string {
  const named = Array.from(
    { length: Math.min(states.length, MOST_NAMED) },
    (_, i) => describe(stateLabel(mdp, states[i])),
  );
  const more = states.length > MOST_NAMED ? ` and ${states.length - MOST_NAMED} more` : "";
  return `${states.length === 1 ? "state" : "states"} ${named.join(", ")}${more}`;
}
