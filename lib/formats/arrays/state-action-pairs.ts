/** QuantEcon's state-action pairs: a row of Q and a reward for each pair that is available. */
import type { Mdp } from "../../mdp/mdp.ts";
import { assemble } from "../assemble.ts";
import { type AddFound, type Extras, requireModelSize } from "../found.ts";
import { fault, type Reading } from "../reading.ts";
import { entryReader, forEachInRow, type Numbers, withAxes } from "./sparse.ts";
import { shapeText, sizeOf } from "./tensor.ts";

/** Makes a function that gives entry i of a vector, which MATLAB stores as a matrix of one row or column. */
function vectorOf(array: Numbers, length: number, name: string): (i: number) => number {
  if (sizeOf(array.shape) !== length || Math.max(1, ...array.shape) !== length) {
    throw fault(`${name} has shape ${shapeText(array.shape)}, expected (${length},), an entry for each row of Q`);
  }
  const at = entryReader(withAxes(array, [array.shape.indexOf(length), -1, -1]));
  return (i) => at(i, 0, 0);
}

/** Builds the model. `pairStates` and `pairActions` say which pair each row belongs to. */
export function readPairs(
  arrays: { Q: Numbers; pairStates: Numbers; pairActions: Numbers; R?: Numbers; isCost: boolean },
  extras: Extras,
  reading: Reading,
): Mdp {
  const { Q, R, isCost } = arrays;
  const [count, states] = Q.shape;
  if (Q.shape.length !== 2) throw fault(`Q has shape ${shapeText(Q.shape)}, expected (L, S) beside s_indices`);
  const indicesIn = (array: Numbers, name: string): Float64Array => {
    const at = vectorOf(array, count, name);
    const indices = new Float64Array(count).map((_, row) => at(row));
    const bad = indices.find((index) => !Number.isInteger(index) || index < 0);
    if (bad !== undefined) throw fault(`${name} holds ${bad}, expected whole numbers from 0`);
    return indices;
  };
  const stateOf = indicesIn(arrays.pairStates, "s_indices");
  const actionOf = indicesIn(arrays.pairActions, "a_indices");
  const first = Number(!stateOf.includes(0) && !actionOf.includes(0) && stateOf.includes(states));
  if (first === 1) reading.notice("s_indices and a_indices were counted from 1");
  const actions = actionOf.reduce((most, action) => Math.max(most, action + 1 - first), 0);
  requireModelSize(states, actions);
  const rowOf = new Int32Array(states * actions).fill(-1);
  stateOf.forEach((state, row) => {
    const pair = (state - first) * actions + actionOf[row] - first;
    if (state - first >= states) throw fault(`s_indices holds ${state}, expected 0 to ${states - 1}`);
    if (rowOf[pair] >= 0) throw fault(`state ${state}, action ${actionOf[row]} is listed twice`);
    rowOf[pair] = row;
  });
  const rewardAt = R && vectorOf(R, count, isCost ? "the cost array" : "the reward array");
  const outcomes = (s: number, a: number, add: AddFound): void => {
    const row = rowOf[s * actions + a];
    if (row < 0) return;
    add(s, 0, 0);
    forEachInRow(Q, row, (next, probability) => add(next, probability, 0));
  };
  const at = (s: number, a: number): number => rowOf[s * actions + a] < 0 ? NaN : rewardAt!(rowOf[s * actions + a]);
  const rewards = R ? { isCost, lookupFor: () => ({ at }) } : extras.rewards;
  return assemble(
    { ...extras, states, actions, rewards, hasRewards: false, precision: Q.precision, outcomes },
    reading,
  );
}
