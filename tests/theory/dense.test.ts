import { assertAlmostEquals } from "@std/assert";
import { DenseEvaluation } from "../../lib/theory/search/dense.ts";
import { randomProblem } from "../../lib/theory/search/small-problem.ts";
import { evaluate, partitionFromCells, randomStream } from "../../mod.ts";

Deno.test("the search's dense scores equal those of the sparse solver", () => {
  const random = randomStream(1);
  const cellOf = Int32Array.of(0, 0, 1, 2, 2, 2, 3, 3);
  for (let round = 0; round < 40; round++) {
    const dense = new DenseEvaluation(8, 1 + round % 2);
    const problem = randomProblem(8, 1 + round % 2, [], random);
    dense.load({ ...problem, horizonRate: 0.1 }).findValues();
    const exact = evaluate(dense.mdp, dense.policy, { gamma: 0.9 });
    const scores = dense.scores(cellOf);
    const expected = exact.score(exact.limit(partitionFromCells(cellOf)));
    for (const score of ["mse", "bellman", "td"]) assertAlmostEquals(scores[score], expected[score], 1e-8);
  }
});
