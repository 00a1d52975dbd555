/** Models from dense or sparse arrays, in the layouts of MDPtoolbox, QuantEcon and MATLAB. */
import { isDeepStrictEqual } from "node:util";
import type { Mdp } from "../../mdp/mdp.ts";
import { assemble } from "../assemble.ts";
import { type Extras, type Found, requireModelSize } from "../found.ts";
import { attempt, fault, type Labels, type Layout, LAYOUTS, type Reading } from "../reading.ts";
import { layoutsFitting, SHAPES, spread, stateFirst, unstacked } from "./layouts.ts";
import { entryReader, forEachAlong, type Numbers } from "./sparse.ts";
import { shapeText } from "./tensor.ts";

/** A file's arrays, and what it says about them. */
export interface Arrays {
  readonly P: Numbers;
  readonly variance?: Numbers;
  /** The layout that the file states. */
  readonly layout?: Layout;
  /** The layout to take if it gives a model. */
  readonly likelyLayout?: Layout;
  /** The layout of the other arrays, if it is not that of P. */
  readonly otherLayout?: Layout;
  /** The keys of P, if it is an object of matrices. */
  readonly firstAxisNames?: string[];
  /** The line where the row of P with these two indices begins. */
  lineOfRow(first: number, second?: number): number | undefined;
}

function variancesOf(array: Numbers, model: Labels, reading: Reading): Float64Array {
  const { states, actions } = model;
  const entries = spread(array, model, "reward variance", reading);
  if (entries.shape[2] > 1) throw fault("the reward variance depends on the next state, expected one for each pair");
  const at = entryReader(entries);
  return new Float64Array(states * actions).map((_, pair) => at(Math.floor(pair / actions), pair % actions, 0));
}

function findInLayout(arrays: Arrays, extras: Extras, layout: Layout, reading: Reading): Found {
  const { variance, firstAxisNames, lineOfRow } = arrays;
  const P = stateFirst(arrays.P, layout, reading);
  const [states, actions] = P.shape;
  requireModelSize(states, actions);
  const isMatrix = arrays.P.shape.length === 2;
  return {
    ...extras,
    ...firstAxisNames && { [layout === "mdptoolbox" ? "actionNames" : "stateNames"]: firstAxisNames },
    states,
    actions,
    layout: arrays.otherLayout ?? layout,
    hasRewards: false,
    precision: P.precision,
    lineOf: (s, a) =>
      isMatrix || layout === "matlab" ? lineOfRow(s) : layout === "quantecon" ? lineOfRow(s, a) : lineOfRow(a, s),
    rewardVariance: variance && variancesOf(variance, { states, actions, layout }, reading),
    outcomes(s, a, add): void {
      // A sparse row with no entries is a row of zeros too.
      add(s, 0, 0);
      forEachAlong(P, s, a, (next, probability) => add(next, probability, 0));
    },
  };
}

/**
 * With as many actions as states every layout fits. That is harmless if only one gives a model, or all the same. One
 * that needs nothing inferred comes before one that does, and Python's layouts come before MATLAB's.
 */
function readAnyWay(read: (layout: Layout, reading: Reading) => Mdp, arrays: Arrays, reading: Reading): Mdp {
  const { likelyLayout: likely, P: { shape } } = arrays;
  const rounds: [layouts: readonly Layout[], isStrict: boolean][] = [
    [likely ? [likely] : [], false],
    [["mdptoolbox", "quantecon"], true],
    [["matlab"], true],
    [LAYOUTS, false],
  ];
  for (const [layouts, isStrict] of rounds) {
    const valid = layouts.flatMap((layout) => {
      const tried = attempt((how) => read(layout, how), { ...reading, isStrict });
      return tried.error ? [] : [{ layout, ...tried }];
    });
    if (valid.length === 0) continue;
    if (!valid.every(({ result }) => isDeepStrictEqual(result, valid[0].result))) {
      const choices = valid.map(({ layout }) => `"${layout}" for ${SHAPES[layout]}`).join(" or ");
      throw fault(
        `the layout is ambiguous: a transition array of shape ${shapeText(shape)} fits more than one. ` +
          `Set the option layout (--layout) to ${choices}`,
      );
    }
    const [{ layout, notices, result }] = valid;
    if (valid.length === 1 && layout !== likely) {
      reading.notice(`S = A, and the transitions were read as ${SHAPES[layout]}; layout (--layout) sets another order`);
    }
    for (const message of notices) reading.notice(message);
    return result;
  }
  return read(likely ?? "mdptoolbox", reading);
}

/** Builds the model from its arrays. */
export function readArrays(given: Arrays, extras: Extras, reading: Reading): Mdp {
  const stated = reading.layout ?? given.layout;
  const [rows, columns] = given.P.shape;
  const isStack = given.P.shape.length === 2 && rows > columns && rows % columns === 0;
  if (isStack && stated !== "mdptoolbox" && stated !== "quantecon") {
    throw fault(
      `the transition array has shape ${shapeText(given.P.shape)}, which may be a row for each pair. Set the option ` +
        'layout (--layout) to "mdptoolbox" if the rows go action by action, or "quantecon" if state by state',
    );
  }
  const arrays = isStack ? { ...given, P: unstacked(given.P, stated!) } : given;
  const { shape } = arrays.P;
  const read = (layout: Layout, how: Reading): Mdp => assemble(findInLayout(arrays, extras, layout, how), how);
  if (shape.length === 2 && rows === columns) return read("quantecon", reading);
  const fitting = layoutsFitting(shape).filter((layout) => layout === (stated ?? layout));
  if (fitting.length === 0) {
    const wanted = stated ? SHAPES[stated] : `(S, S), ${LAYOUTS.map((layout) => SHAPES[layout]).join(" or ")}`;
    throw fault(`the transition array has shape ${shapeText(shape)}, expected ${wanted}`);
  }
  return fitting.length === 1 ? read(fitting[0], reading) : readAnyWay(read, arrays, reading);
}
