import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import * as pasa from "../../mod.ts";
import * as classics from "../../notebooks/bounds/classics.ts";
import { aggregatedValues, backup } from "../../notebooks/bounds/terms.ts";

const { temporalDifference, ...fixed } = classics;
const bounds = [...Object.values(fixed), temporalDifference({ lambda: 0.5 }), temporalDifference({ sharp: false })];

for (const bound of bounds) {
  Deno.test(`${bound.name} holds, and a hundredth of it would not`, async () => {
    const [{ verdict, tightness }] = (await pasa.checkBound(bound, { trials: 100, progress: false })).claims;
    assertEquals(verdict, "holds");
    assert(tightness > 0.01, `${tightness}`);
  });
}

Deno.test("the aggregated values are a fixed point of the weighted mean of their backup", () => {
  const mdp = pasa.garnet({ states: 4, zeta: 2, delta: 0.3, seed: 1 });
  const exact = pasa.evaluate(mdp, pasa.randomPolicy(mdp), { gamma: 0.9 });
  const problem = { exact, partition: pasa.partitionFromCells([0, 1, 0, 1]), solve: pasa.solve };
  const values = aggregatedValues(problem, Float64Array.of(0.1, 0.2, 0.4, 0.3));
  const next = backup(problem, values);
  assert(values[0] !== values[1]);
  assertAlmostEquals(values[0], 0.2 * next[0] + 0.8 * next[2], 1e-10);
  assertAlmostEquals(values[1], 0.4 * next[1] + 0.6 * next[3], 1e-10);
});
