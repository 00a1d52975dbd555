import { assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { inFractions } from "../../lib/theory/fractions/fraction-problem.ts";
import * as pasa from "../../mod.ts";

const exactly = (mdp, policy, gamma) => inFractions({ exact: pasa.evaluate(mdp, policy, { gamma }) });

Deno.test("results are the nearest numbers to the true fractions", () => {
  const mdp = pasa.mdpFromArrays({ P: [[[0, 1, 0], [0, 0, 1], [1, 0, 0]]], R: [[1], [0], [0]] });
  const { exact } = exactly(mdp, pasa.randomPolicy(mdp), 0.9);
  const cells = pasa.partitionFromCells([0, 1, 1]);
  assertEquals([...exact.q], [1000 / 271, 810 / 271, 900 / 271]);
  assertEquals([...exact.stationary], [1 / 3, 1 / 3, 1 / 3]);
  assertEquals([...exact.project(cells)], [1000 / 271, 855 / 271, 855 / 271]);
  assertEquals([...exact.limit(cells)], [110 / 29, 90 / 29, 90 / 29]);
});

Deno.test("fractions and floating point agree on episodes, missing actions, several classes and dependent features", () => {
  const random = pasa.randomStream(1);
  const counts = new Set();
  for (let trial = 0; trial < 12; trial++) {
    const target = (s) => trial % 2 ? [0, 1, 2, 3, "end", "scatter"][random.below(6)] : s < 2 ? s : random.below(4);
    const mdp = pasa.buildMdp({
      states: 4,
      actions: 2,
      initial: [0.1, 0.2, 0.3, 0.4],
      outcomes(s, a, add) {
        if (s === 2 && a === 0) return;
        for (const chance of [0.3, 0.7]) add(target(s), chance, random.below(5));
      },
    });
    const policy = pasa.randomPolicy(mdp, { epsilon: trial % 3 ? 0.5 : 0, seed: trial });
    const features = pasa.basisFromMatrix([0, 1, 2, 3].map(() => random.below(3)).map((x, s) => [x, s, x + s]));
    const weights = Array.from(mdp.reward, () => random.below(3));
    const quantities = ({ exact, solve }) => [
      ...exact.q,
      ...exact.values,
      ...exact.stationary,
      ...exact.recurrentClasses.flatMap(({ probability, stationary }) => [probability, ...stationary]),
      exact.averageReward,
      ...Object.values(exact.score(weights, { basis: features })),
      ...solve(mdp, { gamma: 0.8 }).q.map(Math.atan),
      ...[features, pasa.partitionFromCells([0, 1, 1, 2])].flatMap((basis) => [
        ...exact.limit(basis),
        ...exact.limit(basis, { lambda: 0.5, weighted: true }),
        ...exact.project(basis, { weights }),
      ]),
    ];
    const float = pasa.evaluate(mdp, policy, { gamma: 0.8 });
    const expected = quantities({ exact: float, solve: pasa.solve });
    quantities(exactly(mdp, policy, 0.8)).forEach((value, i) => assertAlmostEquals(value, expected[i], 1e-8));
    counts.add(float.recurrentClasses.length > 1);
  }
  assertEquals(counts.size, 2);
});

Deno.test("the exact optimum tells apart actions that floating point takes as tied", () => {
  const mdp = pasa.mdpFromArrays({ P: [[[1]], [[1]]], R: [[1, 1.00000000000001]] });
  const { solve } = exactly(mdp, pasa.randomPolicy(mdp), 0.9);
  assertEquals([pasa.solve, solve].map((each) => each(mdp, { gamma: 0.9 }).actions[0]), [0, 1]);
});

Deno.test("fractions that would grow too long are refused", () => {
  const random = pasa.randomStream(1);
  const mdp = pasa.buildMdp({
    states: 40,
    actions: 1,
    outcomes(_s, _a, add) {
      const chance = random.next();
      add(random.below(40), chance, 1);
      add("scatter", 1 - chance);
    },
  });
  assertThrows(() => exactly(mdp, pasa.randomPolicy(mdp), 0.9).exact.q, RangeError, "digits");
});
