/** Makes chosen states end the episode. */
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { isList, suggest } from "../support/options.ts";
import { buildMdp } from "./build.ts";
import { END, isAvailable, type Mdp, requireMdp, SCATTER } from "./mdp.ts";

const FAILURE = "Cannot make the states terminal";

/** Ends a message about states that the agent never leaves. */
export const TERMINAL_HINT = "end the episode there: --terminal STATE for a file, or withTerminalStates(mdp, states)";

function indexOf({ states, stateNames }: Mdp, state: number | string): number {
  const index = typeof state === "string" ? stateNames?.indexOf(state) ?? -1 : state;
  if (Number.isInteger(index) && index >= 0 && index < states) return index;
  const hint = typeof state === "string" && stateNames && states <= 1000 ? suggest(state, stateNames) : undefined;
  throw wrongValue(`${FAILURE}: there is no state ${describe(state)}; ${hint ?? `expected 0 to ${states - 1}`}`);
}

/**
 * A model in which entering any of these states ends the episode. The step into one keeps its reward, and the state
 * itself is worth 0. All states keep their numbers.
 *
 * @param mdp The model, which stays as it is.
 * @param states Their numbers, or their names.
 * @returns A new model.
 * @throws {RangeError} If there is no such state.
 * @example The expected number of tosses until heads
 * ```ts
 * import { mdpFromArrays, solve, withTerminalStates } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const coin = mdpFromArrays({ P: [[[0.5, 0.5], [0.5, 0.5]]], R: [[1], [1]] });
 * assertEquals([...solve(withTerminalStates(coin, [1]), { gamma: 1 }).values], [2, 0]);
 * ```
 */
export function withTerminalStates<Model extends Mdp>(mdp: Model, states: ArrayLike<number | string>): Model {
  requireMdp(mdp, FAILURE);
  if (!isList(states)) throw wrongShape(`${FAILURE}: the states are ${describe(states)}, expected an array`);
  const terminal = new Set(Array.from(states, (state) => indexOf(mdp, state)));
  const { actions, offsets, next, probability, reward, outcomeReward } = mdp;
  const ended = buildMdp({
    states: mdp.states,
    actions,
    initial: mdp.initial,
    scatter: mdp.scatter,
    rewardVariance: mdp.rewardVariance?.map((variance, pair) =>
      terminal.has(Math.floor(pair / actions)) ? 0 : variance
    ),
    outcomes(state, action, add): void {
      const pair = state * actions + action;
      if (terminal.has(state)) return isAvailable(mdp, pair) ? add("end", 1) : undefined;
      for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
        const target = next[o] === END || terminal.has(next[o]) ? "end" : next[o] === SCATTER ? "scatter" : next[o];
        add(target, probability[o], outcomeReward?.[o] ?? reward[pair]);
      }
    },
  });
  // Names, and whatever else the model carries, stay.
  const { outcomeReward: _, scatter: __, ...rest } = mdp;
  return Object.assign(ended, { ...rest, ...ended }) as Model;
}
