/** The exact errors that SARSA settles at with PASA's cells and with as many fixed ones, over a ladder of sizes. */
import { arbitraryPartition, shuffledOrder, type StateOrder } from "../../aggregation/cells/order.ts";
import { type Partition, partitionFromCells } from "../../aggregation/cells/partition.ts";
import { pasaLimit } from "../../aggregation/pasa/limit.ts";
import type { PendingEvaluation } from "../../exact/evaluate.ts";
import { meanSquaredError } from "../../exact/score.ts";
import { partOf, type Work } from "../../exact/work.ts";
import type { Seed } from "../../support/random.ts";

/** Above this many states, the ladder is coarser and one random order is tried, not several. */
const LARGE = 20_000;
const ORDERS = 5;

/** The root of the MSE at SARSA's limit with this many cells. */
export interface ErrorAtSize {
  /** X. */
  readonly cells: number;
  /** With the cells that PASA converges to. */
  readonly pasa: number;
  /** With equal, fixed cells. */
  readonly fixed: number;
}

export interface CellComparison {
  readonly singleCellError: number;
  readonly errors: ErrorAtSize[];
  /** The fewest cells from which PASA's error stays within the target. */
  readonly cells: number;
  readonly fixedCells: number;
}

/** 2, 3, 4, 6, 8, 12, … below `states`; only the powers of two for a large model. */
function ladder(states: number): number[] {
  const sizes = [];
  for (let size = 2; size < states; size *= 2) sizes.push(size, ...states > LARGE ? [] : [1.5 * size]);
  return sizes.filter((size) => size < states);
}

function fewestCells(errors: ErrorAtSize[], agent: "pasa" | "fixed", target: number, states: number): number {
  return errors[errors.findLastIndex((row) => row[agent] > target) + 1]?.cells ?? states;
}

/** Climbs the ladder until both kinds of cells reach `target`, and at least to each size that was `asked` for. */
export function* compareCells(
  { evaluation: exact, findLimit, visits }: PendingEvaluation,
  target: number,
  asked: number[],
  { order, seed, weighted }: { order: StateOrder; seed: Seed; weighted: boolean },
): Work<CellComparison> {
  const { mdp, mdp: { states }, q, stationary } = exact;
  const shuffles = Array.from({ length: states > LARGE ? 1 : ORDERS }, (_, k) => `${seed}/${k}`);
  const orders = order === "random" ? shuffles.map((each) => shuffledOrder(states, each)) : [order];

  function* rootMeanError(partitions: Partition[]): Work<number> {
    let sum = 0;
    for (const partition of partitions) {
      sum += meanSquaredError(mdp, q, yield* findLimit(partition, weighted), visits());
    }
    return Math.sqrt(sum / partitions.length);
  }

  function* errorsWith(cells: number): Work<ErrorAtSize> {
    const pasa = yield* rootMeanError(orders.map((order) => pasaLimit(stationary, { cells, order })));
    const fixed = yield* rootMeanError(orders.map((order) => arbitraryPartition({ states, cells, order })));
    return { cells, pasa, fixed };
  }

  const singleCellError = yield* rootMeanError([partitionFromCells(new Int32Array(states))]);
  const errors: ErrorAtSize[] = [];
  if (singleCellError <= target + 10 * exact.errorBound) return { singleCellError, errors, cells: 1, fixedCells: 1 };
  const sizes = [...new Set([...ladder(states), ...asked])].sort((a, b) => a - b);
  for (const cells of sizes) {
    errors.push(yield* partOf("Comparing cells", errors.length / sizes.length, errorsWith(cells)));
    // One size may be good enough by luck.
    const isEnough = errors.length > 2 && errors.slice(-3).every((row) => Math.max(row.pasa, row.fixed) <= target);
    if (isEnough && asked.every((each) => each <= cells)) break;
  }
  const [cells, fixedCells] = (["pasa", "fixed"] as const).map((agent) => fewestCells(errors, agent, target, states));
  return { singleCellError, errors, cells, fixedCells };
}
