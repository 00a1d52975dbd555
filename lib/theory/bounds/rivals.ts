/** SARSA-P's limit beside those of fixed aggregations with as many cells. */
import { arbitraryPartition } from "../../aggregation/cells/order.ts";
import type { Partition } from "../../aggregation/cells/partition.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { scoresAtLimit } from "../weights.ts";

/** Scores at the exact limit, with the same number of cells. */
export interface RivalScores {
  /** SARSA-P. */
  readonly pasa: Scores;
  /** SARSA-F with equal cells in the states' own order, which is the order that PASA splits. */
  readonly fixedInOrder: Scores;
  /** SARSA-F with equal cells in a random order: the mean over `draws` orders. */
  readonly fixedAtRandom: Scores;
  /** How many random orders were drawn. */
  readonly draws: number;
}

export function rivalScores(exact: Evaluation, partition: Partition, draws: number): RivalScores {
  const { states, cells } = partition;
  const drawn = Array.from(
    { length: draws },
    (_, seed) => scoresAtLimit(exact, arbitraryPartition({ states, cells, seed })),
  );
  const mean = (score: keyof Scores): number => drawn.reduce((sum, scores) => sum + scores[score], 0) / draws;
  return {
    pasa: scoresAtLimit(exact, partition),
    fixedInOrder: scoresAtLimit(exact, arbitraryPartition({ states, cells, order: "natural" })),
    fixedAtRandom: { mse: mean("mse"), bellman: mean("bellman"), td: mean("td") },
    draws,
  };
}
