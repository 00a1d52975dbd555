/** Arrays of transitions and of rewards with their axes put in one order: state, action, next state. */
import { fault, type Labels, type Layout, LAYOUTS, type Reading, type Rewards } from "../reading.ts";
import { entryReader, isSparse, type Numbers, stacked, withAxes } from "./sparse.ts";
import { shapeText } from "./tensor.ts";

/** Which axis holds the state, which the action, and which the next state. */
const AXES: Record<Layout, number[]> = { mdptoolbox: [1, 0, 2], quantecon: [0, 1, 2], matlab: [0, 2, 1] };

/** Each layout's shape, for messages. */
export const SHAPES: Record<Layout, string> = { mdptoolbox: "(A, S, S)", quantecon: "(S, A, S)", matlab: "(S, S, A)" };

/** The layouts in which an array of this shape has as many next states as states. */
export function layoutsFitting(shape: readonly number[]): Layout[] {
  return shape.length === 3 ? LAYOUTS.filter((layout) => shape[AXES[layout][0]] === shape[AXES[layout][2]]) : [];
}

/** An array of transitions, or of their rewards, as (S, A, S). A matrix is that of a single action. */
export function stateFirst(array: Numbers, layout: Layout, { transpose }: Reading): Numbers {
  const axes = array.shape.length === 2 ? [0, -1, 1] : AXES[layout];
  return withAxes(array, transpose ? axes.toReversed() : axes);
}

/** A matrix with a row for each pair, as an array with three axes in this layout. */
export function unstacked(matrix: Numbers, layout: Layout): Numbers {
  const [pairs, states] = matrix.shape;
  const shape = layout === "mdptoolbox" ? [pairs / states, states, states] : [states, pairs / states, states];
  return { ...isSparse(matrix) ? matrix : stacked([matrix], "P"), shape, precision: matrix.precision };
}

/** Numbers by state, by pair or by transition as (S, A, S), where an axis that does not matter has length 1. */
export function spread(array: Numbers, model: Labels, name: string, reading: Reading): Numbers {
  const { states, actions } = model;
  const has = (...shape: number[]): boolean => array.shape.join() === shape.join();
  if (has() || has(1) || has(1, 1)) return withAxes(array, [-1, -1, -1]);
  if (has(states) || has(states, 1)) return withAxes(array, [0, -1, -1]);
  if (has(states, actions)) return withAxes(array, [0, 1, -1]);
  if (has(actions, states)) return withAxes(array, [1, 0, -1]);
  if (has(1, states)) return withAxes(array, [1, -1, -1]);
  if (has(states, states)) return stateFirst(array, "quantecon", reading);
  const shapeIn = (layout: Layout): number[] => [0, 1, 2].map((axis) => axis === AXES[layout][1] ? actions : states);
  const stated = model.layout ?? reading.layout;
  const fitting = LAYOUTS.filter((layout) => has(...shapeIn(layout)));
  const layout = stated && fitting.includes(stated) ? stated : fitting.length === 1 ? fitting[0] : undefined;
  if (layout) return stateFirst(array, layout, reading);
  if (fitting.length > 1) throw fault(`the layout of the ${name} array is ambiguous; set the option layout (--layout)`);
  const wanted = `${shapeText([states])}, ${shapeText([states, actions])} or ${
    shapeText(shapeIn(stated ?? LAYOUTS[0]))
  }`;
  throw fault(`the ${name} array has shape ${shapeText(array.shape)}, expected ${wanted}`);
}

/** The rewards or costs in an array, which has the layout of the transitions unless it has one of its own. */
export function rewardsInArray(array: Numbers, isCost: boolean, layout?: Layout): Rewards {
  return {
    isCost,
    lookupFor(model, reading) {
      const entries = spread(array, { ...model, layout: layout ?? model.layout }, isCost ? "cost" : "reward", reading);
      const at = entryReader(entries);
      if (entries.shape[2] === 1) return { at: (s, a) => at(s, a, 0) };
      // A pair that leads nowhere earns nothing from transitions, but an infinity still bars it.
      return { at: (s, a, next) => next >= 0 ? at(s, a, next) : Math.abs(at(s, a, 0)) === Infinity ? at(s, a, 0) : 0 };
    },
  };
}
