/** The ways to make a built-in problem simpler: fewer states, fewer transitions and rounder numbers. */
import { clamp } from "../../../support/vectors.ts";
import type { Edit } from "./family.ts";
import type { Range, Ranges } from "./ranges.ts";
import { FEATURE_RANGE, listOf, normalised, type Row, type Sketch, sureRow } from "./sketch.ts";

const DIGITS = [1, 2, 3, 5];

/** The sketch without the state `gone`, whose arrivals go to `heir`. */
function merged(sketch: Sketch, gone: number, heir: number, ranges: Ranges): Sketch {
  const { gamma, next, reward, policy, initial, cellOf, features } = sketch;
  const cells = [...new Set(cellOf.toSpliced(gone, 1))];
  if (Math.max(gone, heir) >= policy.length || gone === heir) return sketch;
  if (policy.length <= ranges.fewestStates || cells.length < ranges.cells[0]) return sketch;
  const actions = policy[0].length;
  const redirected = (row: Row): Row => row.with(heir, row[heir] + row[gone]).toSpliced(gone, 1);
  return {
    gamma,
    next: next.toSpliced(gone * actions, actions).map(redirected),
    reward: reward.toSpliced(gone * actions, actions),
    policy: policy.toSpliced(gone, 1),
    initial: redirected(initial),
    cellOf: cellOf.toSpliced(gone, 1).map((cell) => cells.indexOf(cell)),
    features: features.toSpliced(gone, 1),
  };
}

const likeliest = (row: Row): number => row.indexOf(Math.max(...row));

/** The likeliest entry takes up what rounding the others leaves. */
function roundedRow(row: Row, digits: number): Row {
  const others = row.with(likeliest(row), 0).map((chance) => Number(chance.toPrecision(digits)));
  const rest = others.reduce((left, chance) => left - chance, 1);
  return rest > 0 ? others.with(likeliest(row), Number(rest.toFixed(14))) : row;
}

function withoutRarest(row: Row): Row {
  const rarest = row.indexOf(Math.min(...row.filter((chance) => chance > 0)));
  return rarest === likeliest(row) ? row : normalised(row.with(rarest, 0));
}

const ROW_EDITS: Edit<Row>[] = [
  (row) => sureRow(row.length, likeliest(row)),
  withoutRarest,
  ...DIGITS.map((digits) => (row: Row) => roundedRow(row, digits)),
];

function numberEdits([least, most]: Range): Edit<number>[] {
  const edits = [() => 0, Math.sign, ...DIGITS.map((digits) => (value: number) => Number(value.toPrecision(digits)))];
  return edits.map((edit) => (value) => clamp(edit(value), least, most));
}

/** Each edit, for each item of a list that is now of this length. */
function ofItems<T>(length: number, edits: readonly Edit<T>[]): Edit<readonly T[]>[] {
  return edits.flatMap((edit) =>
    listOf(length, (i) => (list: readonly T[]) => i < list.length ? list.with(i, edit(list[i])) : list)
  );
}

function ofField<Key extends keyof Sketch>(key: Key, edits: readonly Edit<Sketch[Key]>[]): Edit<Sketch>[] {
  return edits.map((edit) => (sketch) => ({ ...sketch, [key]: edit(sketch[key]) }));
}

export function sketchEdits({ next, policy, features }: Sketch, ranges: Ranges): Edit<Sketch>[] {
  const states = policy.length;
  const merges = listOf(
    states,
    (shift) =>
      listOf(states, (gone) => (sketch: Sketch) => merged(sketch, gone, (gone + shift) % sketch.policy.length, ranges)),
  );
  return [
    ...merges.flat(),
    ...ofField("gamma", numberEdits(ranges.gamma)),
    ...ofField("initial", ROW_EDITS),
    ...ofField("policy", ofItems(states, ROW_EDITS)),
    ...ofField("next", ofItems(next.length, ROW_EDITS)),
    ...ofField("reward", ofItems(next.length, numberEdits(ranges.rewards))),
    ...ofField("features", ofItems(states, ofItems(features[0].length, numberEdits(FEATURE_RANGE)))),
  ];
}
