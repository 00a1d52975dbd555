/** Tells what arrays with unknown names are from their shapes. */
import { layoutsFitting } from "../arrays/layouts.ts";
import { fault, type Reading, some } from "../reading.ts";
import type { Keys } from "./keys.ts";
import { isCellOfMatrices, isLone, isNumbers } from "./values.ts";

/** The shape that an array seems to have, by its first entries; undefined for anything else. */
function apparentShape(value: unknown): readonly number[] | undefined {
  if (isNumbers(value)) return isLone(value) ? undefined : value.shape;
  if (isCellOfMatrices(value)) return [value.length, ...value[0].shape];
  const shape: number[] = [];
  let part = value;
  for (; Array.isArray(part); part = part[0]) shape.push(part.length);
  return shape.length > 0 && typeof part === "number" ? shape : undefined;
}

/** Finds the transitions and the rewards among arrays with unknown names, if their shapes leave one reading. */
export function adoptByShape(keys: Keys, reading: Reading): void {
  const arrays = keys.strangers().flatMap((key) => {
    const shape = apparentShape(keys.object[key]);
    return shape ? [{ key, shape }] : [];
  });
  const cubes = arrays.filter(({ shape }) => layoutsFitting(shape).length > 0);
  const squares = arrays.filter(({ shape }) => shape.length === 2 && shape[0] === shape[1]);
  const isPositional = arrays.map(({ key }) => key).sort().join().startsWith("arr_0,arr_1");
  const fitting = cubes.length > 0 ? cubes : squares.length > 0 || arrays.length > 1 ? squares : arrays;
  const ask = (names: string[], role: string, what: string): never => {
    throw fault(
      `${some(names)} could each be the ${what}; name one with the option rename (--rename ${names[0]}=${role})`,
    );
  };
  if (fitting.length === 0) return;
  if (fitting.length > 1 && !isPositional) ask(fitting.map(({ key }) => key), "P", "transitions");
  const [{ key: P }] = fitting.toSorted((a, b) => a.key.localeCompare(b.key));
  // np.savez(file, R, Q) follows QuantEcon's order of arguments.
  keys.adopt(isPositional && P === "arr_1" ? "q" : "p", P);
  const needsRewards = !keys.has("r", "cost") && !reading.rewards;
  const others = arrays.map(({ key }) => key).filter((key) => key !== P && (!isPositional || /^arr_[01]$/.test(key)));
  if (needsRewards && others.length > 1) ask(others, "R", "rewards");
  const R = needsRewards ? others[0] : undefined;
  if (R) keys.adopt(/cost/i.test(R) ? "cost" : "r", R);
  if (P === "sparse matrix" && !R) return;
  const payoffs = R ? ` and ${R} the ${/cost/i.test(R) ? "costs" : "rewards"}` : "";
  reading.notice(
    `by their shapes, ${P} was taken to be the transitions${payoffs}; rename (--rename) can say otherwise`,
  );
}
