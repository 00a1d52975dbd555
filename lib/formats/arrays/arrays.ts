/** Dense transition and reward arrays, in MDPtoolbox's layout (A, S, S) or QuantEcon's (S, A, S). */
import { isDeepStrictEqual } from "node:util";
import type { Mdp } from "../../mdp/mdp.ts";
import { describe, isInputError } from "../../support/errors.ts";
import { assemble, type Found } from "../assemble.ts";
import type { KeyRole } from "../names.ts";
import { fault, type Layout, LAYOUTS, type Reading } from "../reading.ts";
import { shapeText, type Tensor } from "./tensor.ts";

/** What a file holds under each key that is understood: numbers or text. */
export type Arrays = Partial<Record<KeyRole, Tensor | string[]>>;

/** The line where the row of the transition array with these two indices begins. */
type LineOfRow = (first: number, second: number) => number | undefined;

function numbers(array: Tensor | string[] | undefined, name: string): Tensor {
  if (!array) throw fault(`it has no ${name} array, expected arrays named P and R (or QuantEcon's Q and R)`);
  if (Array.isArray(array)) throw fault(`the ${name} array holds text, expected numbers`);
  return array;
}

/** The same entries with the axes ordered (S, A, S). */
function stateFirst(tensor: Tensor, layout: Layout): Tensor {
  const { shape, strides } = tensor;
  if (shape.length === 2) return { ...tensor, shape: [shape[0], 1, shape[1]], strides: [strides[0], 0, strides[1]] };
  const swapped = ([first, second, third]: readonly number[]): number[] => [second, first, third];
  return layout === "quantecon" ? tensor : { ...tensor, shape: swapped(shape), strides: swapped(strides) };
}

/** How far a step in the state, the action and the next state moves in an array of rewards. */
function rewardStrides(R: Tensor, P: Tensor, layout: Layout, name: string): readonly number[] {
  const [states, actions] = stateFirst(P, layout).shape;
  const has = (...shape: number[]): boolean => isDeepStrictEqual(R.shape, shape);
  if (has(states) || has(states, 1)) return [R.strides[0], 0, 0];
  if (has(states, actions)) return [...R.strides, 0];
  if (has(...P.shape)) return stateFirst(R, layout).strides;
  if (has(actions, states)) return [R.strides[1], R.strides[0], 0];
  const wanted = `${shapeText([states])}, ${shapeText([states, actions])} or ${shapeText(P.shape)}`;
  throw fault(`the ${name} array has shape ${shapeText(R.shape)}, expected ${wanted}`);
}

/** The start and the names, which any kind of JSON file or archive may carry. */
export function extrasOf({ initial, stateNames, actionNames }: Arrays): Partial<Found> {
  const names = (array?: Tensor | string[]): string[] | undefined =>
    array && Array.from(Array.isArray(array) ? array : array.data, (name: string | number) => String(name));
  const extras = { stateNames: names(stateNames), actionNames: names(actionNames) };
  if (!initial || Array.isArray(initial)) return { ...extras, initial: initial?.join() };
  const start = initial.shape.length === 0 ? extras.stateNames?.[initial.data[0]] ?? initial.data[0] : initial.data;
  return { ...extras, initial: start };
}

function findInLayout(arrays: Arrays, given: Tensor, layout: Layout, lineOfRow?: LineOfRow): Found {
  const { shape: [states, actions], strides: [byState, byAction, byNext], data } = stateFirst(given, layout);
  const R = numbers(arrays.r, "reward");
  const steps = rewardStrides(R, given, layout, "reward");
  const noise = arrays.variance && numbers(arrays.variance, "reward variance");
  const noiseSteps = noise ? rewardStrides(noise, given, layout, "reward variance") : [];
  if (noiseSteps[2]) throw fault("the reward variance depends on the next state, expected one for each pair");
  return {
    ...extrasOf(arrays),
    states,
    actions,
    precision: given.precision,
    lineOf: (s, a) => layout === "quantecon" ? lineOfRow?.(s, a) : lineOfRow?.(a, s),
    rewardVariance: noise &&
      new Float64Array(states * actions).map((_, pair) =>
        noise.data[Math.floor(pair / actions) * noiseSteps[0] + pair % actions * noiseSteps[1]]
      ),
    outcomes(s, a, add): void {
      const row = s * byState + a * byAction;
      const first = s * steps[0] + a * steps[1];
      let available = false;
      for (let next = 0; next < states && !available; next++) available = R.data[first + next * steps[2]] !== -Infinity;
      for (let next = 0; available && next < states; next++) {
        add(next, data[row + next * byNext], R.data[first + next * steps[2]]);
      }
    },
  };
}

function statedLayout({ layout }: Arrays): Layout | undefined {
  if (!layout) return undefined;
  const word = LAYOUTS.find((each) => Array.isArray(layout) && layout[0]?.toLowerCase() === each);
  if (!word) throw fault(`its layout is ${describe(layout)}, expected "mdptoolbox" or "quantecon"`);
  return word;
}

/** With as many actions as states both layouts fit. That is harmless if only one gives a model, or both the same. */
function readEitherWay(read: (layout: Layout, reading: Reading) => Mdp, reading: Reading, shape: string): Mdp {
  const valid = LAYOUTS.flatMap((layout) => {
    try {
      return [{ layout, mdp: read(layout, { notice(): void {} }) }];
    } catch (error) {
      if (isInputError(error)) return [];
      throw error;
    }
  });
  if (valid.length === 2 && !isDeepStrictEqual(valid[0].mdp, valid[1].mdp)) {
    throw fault(
      `the layout is ambiguous: a transition array of shape ${shape} may be P[a][s][s'] or P[s][a][s']. ` +
        `Set the option layout (--layout) to "mdptoolbox" for the first or "quantecon" for the second`,
    );
  }
  return read(valid[0]?.layout ?? "mdptoolbox", reading);
}

/** Builds the model from its arrays. */
export function readArrays(arrays: Arrays, reading: Reading, lineOfRow?: LineOfRow): Mdp {
  const P = numbers(arrays.p ?? arrays.q, "transition");
  const { shape } = P;
  const stated = reading.layout ?? statedLayout(arrays);
  const fits = (layout: Layout): boolean =>
    [2, 3].includes(shape.length) && stateFirst(P, layout).shape[0] === shape.at(-1);
  const fitting = (stated ? [stated] : LAYOUTS).filter(fits);
  if (fitting.length === 0) {
    const wanted = stated === "quantecon" ? "(S, A, S)" : stated ? "(A, S, S)" : "(A, S, S) or (S, A, S)";
    throw fault(`the transition array has shape ${shapeText(shape)}, expected ${wanted}`);
  }
  const read = (layout: Layout, how: Reading): Mdp => assemble(findInLayout(arrays, P, layout, lineOfRow), how);
  if (fitting.length === 1) return read(fitting[0], reading);
  return arrays.p && shape.length === 3 ? readEitherWay(read, reading, shapeText(shape)) : read("quantecon", reading);
}
