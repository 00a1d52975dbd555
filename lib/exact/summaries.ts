/** Results as rows for people to read, the same in a terminal and in a notebook. */
import { actionLabel, stateLabel } from "../mdp/names.ts";
import { isInputError } from "../support/errors.ts";
import { dot } from "../support/vectors.ts";
import type { AverageSolution, HorizonSolution, Solution } from "./control/solve.ts";
import type { Evaluation } from "./evaluate.ts";

/** A named figure. */
export type Fact = { Quantity: string; Value: number | string };

/** Rows from each quantity's value. */
export function facts(values: Record<string, number | string>): Fact[] {
  return Object.entries(values).map(([Quantity, Value]) => ({ Quantity, Value }));
}

/** For each of `shares`, the fewest states that together hold that much of `stationary`. */
export function statesHolding(stationary: Float64Array, shares: number[]): { share: number; states: number }[] {
  const falling = stationary.toSorted().reverse();
  return shares.map((share) => {
    let states = 0;
    for (let held = 0; held < share - 1e-12 && states < falling.length;) held += falling[states++];
    return { share, states };
  });
}

/** Why the long-run distribution cannot be found, if that is so. The values do not depend on it. */
export function longRunFailure(exact: Evaluation): string | undefined {
  try {
    exact.stationary;
    return undefined;
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
}

export function valueFacts(exact: Evaluation): Fact[] {
  return facts({
    "Discount γ": String(exact.gamma),
    ...exact.horizon && { "Horizon": exact.horizon },
    "Value of the start": dot(exact.mdp.initial, exact.values),
    "Error bound on Q": exact.errorBound,
  });
}

export function longRunFacts(exact: Evaluation): Fact[] {
  const reached = exact.recurrentClasses.filter(({ probability }) => probability > 0);
  return facts({
    "Long-run reward per step": exact.averageReward,
    "Recurrent classes within reach": reached.length,
    "States visited in the long run": reached.reduce((sum, { states }) => sum + states.length, 0),
    "States that hold 90% of the time": statesHolding(exact.stationary, [0.9])[0].states,
  });
}

/** Up to `count` of the first states, with their values. */
export function valueRows({ mdp, values }: Evaluation, count: number): Record<string, unknown>[] {
  return Array.from(values.subarray(0, count), (value, s) => ({ "State": stateLabel(mdp, s), "Value": value }));
}

/** Up to `count` of the most visited states, with their shares and values. */
export function busiestStates({ mdp, stationary, values }: Evaluation, count: number): Record<string, unknown>[] {
  const least = Math.max(stationary.toSorted().at(-count) ?? 0, Number.MIN_VALUE);
  const busy = [...stationary.keys()].filter((s) => stationary[s] >= least).sort((a, b) =>
    stationary[b] - stationary[a]
  );
  return busy.slice(0, count).map((s) => ({
    "State": stateLabel(mdp, s),
    "Share of time": stationary[s],
    "Value": values[s],
  }));
}

export type AnySolution = Solution | HorizonSolution | AverageSolution;

/** The headline figures of a solution. */
export function solutionFacts(solution: AnySolution): Fact[] {
  if ("gain" in solution) return facts({ "Best long-run reward per step, from the start": solution.gain });
  const { mdp, gamma, values, errorBound } = solution;
  return facts({
    "Discount γ": String(gamma),
    ..."horizon" in solution && { "Horizon; values and actions are the first step's": solution.horizon },
    "Optimal value of the start": dot(mdp.initial, values),
    "Error bound on the values": errorBound,
  });
}

/** Up to `count` of the first states, with their values or gains and their best actions. */
export function solutionRows(solution: AnySolution, count: number): Record<string, unknown>[] {
  const { mdp, actions } = solution;
  return Array.from(actions.subarray(0, count), (action, s) => ({
    "State": stateLabel(mdp, s),
    ..."gain" in solution ? { "Reward per step": solution.gains[s] } : { "Value": solution.values[s] },
    "Best action": actionLabel(mdp, action),
  }));
}
