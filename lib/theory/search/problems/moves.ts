/** The search's steps from one built-in problem to the next. */
import type { Random } from "../../../support/random.ts";
import { shifted, stride } from "./family.ts";
import type { Ranges } from "./ranges.ts";
import { FEATURE_RANGE, normalised, type Row, type Sketch, sureRow } from "./sketch.ts";

/** Smaller chances become 0, as rounding would soon decide the results. */
const LEAST_CHANCE = 1e-6;

function withOneChanged<T>(list: readonly T[], random: Random, change: (item: T) => T): T[] {
  const index = random.below(list.length);
  return list.with(index, change(list[index]));
}

function nearbyRow(row: Row, random: Random): Row {
  const kind = random.next();
  if (kind < 0.25) return sureRow(row.length, random.below(row.length));
  const scaled = (chance: number): number => chance * Math.exp(3 * stride(random));
  const changed = withOneChanged(row, random, kind < 0.5 ? scaled : (chance) => chance + stride(random));
  const kept = changed.map((chance) => chance < LEAST_CHANCE ? 0 : chance);
  return kept.some((chance) => chance > 0) ? normalised(kept) : row;
}

/** One state joins another's cell. If that would empty its own, the two change places. */
function nearbyCells(cellOf: readonly number[], random: Random): number[] {
  const s = random.below(cellOf.length);
  const t = random.below(cellOf.length);
  const moved = cellOf.with(s, cellOf[t]);
  return moved.includes(cellOf[s]) ? moved : moved.with(t, cellOf[s]);
}

function withOneMove(sketch: Sketch, ranges: Ranges, random: Random): Sketch {
  const { gamma, next, reward, policy, initial, cellOf, features } = sketch;
  const row = (each: Row): Row => nearbyRow(each, random);
  const numbers = (list: readonly number[], range: readonly number[]): number[] =>
    withOneChanged(list, random, (value) => shifted(value, range, random));
  const moves: [weight: number, change: () => Partial<Sketch>][] = [
    [8, () => ({ next: withOneChanged(next, random, row) })],
    [8, () => ({ reward: numbers(reward, ranges.rewards) })],
    [policy[0].length > 1 ? 3 : 0, () => ({ policy: withOneChanged(policy, random, row) })],
    [2, () => ({ initial: row(initial) })],
    [ranges.cells[1] > 1 ? 4 : 0, () => ({ cellOf: nearbyCells(cellOf, random) })],
    [
      features[0].length ? 8 : 0,
      () => ({ features: withOneChanged(features, random, (of) => numbers(of, FEATURE_RANGE)) }),
    ],
    [ranges.gamma[0] < ranges.gamma[1] ? 2 : 0, () => ({ gamma: shifted(gamma, ranges.gamma, random) })],
  ];
  const lots = moves.flatMap(([weight, change]) => Array<typeof change>(weight).fill(change));
  return { ...sketch, ...lots[random.below(lots.length)]() };
}

/** The sketch with one or a few entries changed. */
export function nearbySketch(sketch: Sketch, ranges: Ranges, random: Random): Sketch {
  const moved = withOneMove(sketch, ranges, random);
  return random.next() < 0.55 ? nearbySketch(moved, ranges, random) : moved;
}
