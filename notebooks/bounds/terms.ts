/** The quantities that the classic bounds speak of, for models without episodes in which every action is available. */
import { type BoundProblem, buildMdp, type Mdp, type Partition, policyFromActions, randomPolicy } from "../../mod.ts";

const range = (length: number): number[] => [...Array(length).keys()];

/** The distance in the max norm. */
export const distance = (a: Float64Array, b: Float64Array): number => Math.max(...a.map((x, i) => Math.abs(x - b[i])));

/** The most that values, by state or by pair, differ between two states of one cell. */
export function cellSpread({ states, cellOf }: Partition, values: Float64Array): number {
  const width = values.length / states;
  const row = (s: number): Float64Array => values.subarray(s * width, (s + 1) * width);
  return Math.max(
    ...range(states).flatMap((s) => range(s + 1).map((t) => cellOf[s] === cellOf[t] ? distance(row(s), row(t)) : 0)),
  );
}

function outcomes({ actions, offsets, next, probability, reward, scatter }: Mdp, s: number, a: number) {
  const pair = s * actions + a;
  return range(offsets[pair + 1] - offsets[pair]).flatMap((i) => {
    const o = offsets[pair] + i;
    const landings = next[o] >= 0 ? [[next[o], 1]] : [...scatter!.entries()];
    return landings.map(([state, share]) => ({ next: state, chance: probability[o] * share, reward: reward[pair] }));
  });
}

/** By state and action: the reward plus the discounted value of the next state. */
function lookAhead({ exact: { mdp, gamma } }: BoundProblem, values: Float64Array): number[][] {
  return range(mdp.states).map((s) =>
    range(mdp.actions).map((a) =>
      outcomes(mdp, s, a).reduce((sum, { next, chance, reward }) => sum + chance * (reward + gamma * values[next]), 0)
    )
  );
}

/** TṼ. */
export const backup = (problem: BoundProblem, values: Float64Array): Float64Array =>
  Float64Array.from(lookAhead(problem, values), (row) => Math.max(...row));

/** By state: the action that is greedy for Ṽ. */
export const greedy = (problem: BoundProblem, values: Float64Array): Int32Array =>
  Int32Array.from(lookAhead(problem, values), (row) => row.indexOf(Math.max(...row)));

/** By state: V* less the value of taking `actions`. */
export function lossOf({ exact: { mdp, gamma }, evaluate, solve }: BoundProblem, actions: Int32Array): Float64Array {
  const { values } = evaluate(mdp, policyFromActions(mdp, actions), { gamma });
  return solve(mdp, { gamma }).values.map((best, s) => best - values[s]);
}

/** By cell: its states, each with its share of the cell's weight. */
function members({ cells, cellOf }: Partition, weights: Float64Array): { state: number; share: number }[][] {
  return range(cells).map((cell) => {
    const states = range(cellOf.length).filter((s) => cellOf[s] === cell);
    const total = states.reduce((sum, s) => sum + weights[s], 0);
    return states.map((state) => ({ state, share: weights[state] / total }));
  });
}

/** The Ṽ for which Ṽ = ΠTṼ, from the optimum of a model in which each next state is redrawn within its cell. */
export function aggregatedValues(
  { exact: { mdp, gamma }, partition, solve }: BoundProblem,
  weights: Float64Array,
): Float64Array {
  const cells = members(partition, weights);
  const redrawn = buildMdp({
    states: mdp.states,
    actions: mdp.actions,
    outcomes(s, a, add) {
      for (const { next, chance, reward } of outcomes(mdp, s, a)) {
        for (const { state, share } of cells[partition.cellOf[next]]) add(state, chance * share, reward);
      }
    },
  });
  const { values } = solve(redrawn, { gamma });
  const means = cells.map((cell) => cell.reduce((sum, { state, share }) => sum + share * values[state], 0));
  return Float64Array.from(partition.cellOf, (cell) => means[cell]);
}

/** The model whose states are the cells. Each acts as a weighted mixture of its states. */
export function abstractModel({ exact: { mdp }, partition }: BoundProblem, weights: Float64Array): Mdp {
  const cells = members(partition, weights);
  return buildMdp({
    states: partition.cells,
    actions: mdp.actions,
    outcomes(cell, a, add) {
      for (const { state, share } of cells[cell]) {
        for (const { next, chance, reward } of outcomes(mdp, state, a)) {
          add(partition.cellOf[next], share * chance, reward);
        }
      }
    },
  });
}

/** Whether every state can reach every other. */
export function isCommunicating({ exact: { mdp, gamma }, evaluate }: BoundProblem): boolean {
  return evaluate(mdp, randomPolicy(mdp, { epsilon: 1 }), { gamma }).recurrentClasses[0].states.length === mdp.states;
}

/**
 * A policy that is greedy for the Ṽ that its own ψ gives, with that ψ, which touches every cell. It is sought by a few
 * rounds from the optimal policy, and need not exist.
 */
export function settledPolicy(problem: BoundProblem): { actions: Int32Array; stationary: Float64Array } | undefined {
  const { exact: { mdp, gamma }, partition, evaluate, solve } = problem;
  let { actions } = solve(mdp, { gamma });
  for (let round = 0; round < 5; round++) {
    const { stationary } = evaluate(mdp, policyFromActions(mdp, actions), { gamma });
    if (!touchesEveryCell(partition, stationary)) return undefined;
    const next = greedy(problem, aggregatedValues(problem, stationary));
    if (next.every((action, s) => action === actions[s])) return { actions, stationary };
    actions = next;
  }
}

export function touchesEveryCell({ cells, cellOf }: Partition, weights: Float64Array): boolean {
  return new Set(cellOf.filter((_, s) => weights[s] > 0)).size === cells;
}
