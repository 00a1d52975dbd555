import { assert, assertEquals, assertGreater, assertLess, assertRejects } from "@std/assert";
import {
  buildMdp,
  checkComplexity,
  checkConvergence,
  checkFamilySingletons,
  checkMergedCells,
  checkSingletons,
  evaluate,
  garnet,
  policyFromActions,
} from "../../mod.ts";
import { chain, mixedProblem, touring, verdicts } from "./problems.ts";

const quick = { steps: 100_000, window: 5000, rate: 1e-3 };

Deno.test("every state promised a cell by the corrected proposition has one, in any order", () => {
  let promised = 0;
  for (let seed = 0; seed < 100; seed++) {
    const options = { cells: 12 + seed % 9, baseCells: 1 + seed % 7, order: "random", seed };
    const rows = checkSingletons(mixedProblem(37, seed), options).rows.filter((row) => row.corrected);
    assert(rows.every((row) => row.isolated));
    promised += rows.length;
  }
  assertGreater(promised, 30);
});

Deno.test("the printed condition on X fails even with one base cell", async () => {
  const exact = touring(16, [9]);
  const cells = { cells: 4, baseCells: 1 };
  assertEquals(verdicts(checkSingletons(exact, cells)), ["violated", "assumptions not met"]);
  const family = await checkFamilySingletons([exact], { ...cells, ...quick, size: 1 });
  assertEquals(verdicts(family), ["violated", "assumptions not met"]);
  assertEquals(verdicts(checkSingletons(exact, { ...cells, cells: 5 })), ["holds", "holds"]);
});

Deno.test("ρ settles, and again after the policy changes", async () => {
  const mdp = buildMdp({
    states: 32,
    actions: 2,
    outcomes: (_, action, add) => [add(action ? 29 : 6, 0.9), add("scatter", 0.1)],
  });
  const both = [0, 1].map((action) => evaluate(mdp, policyFromActions(mdp, Array(32).fill(action)), { gamma: 0.9 }));
  const check = await checkConvergence(both, { ...quick, cells: 6, baseCells: 1, threshold: 0.05, order: "random" });
  assertEquals(verdicts(check), Array(4).fill("holds"));
  assertGreater(check.phases[1].settledAfter, 0);
});

Deno.test("a rate too large or a threshold too wide leaves convergence inconclusive", async () => {
  const exact = touring(32, [3, 12, 21, 30], 0.5);
  const cells = { ...quick, cells: 8, baseCells: 2 };
  const jittery = await checkConvergence(exact, { ...cells, rate: 0.05, threshold: 1e-4 });
  const stuck = await checkConvergence(exact, { ...cells, threshold: 1 });
  assertEquals([verdicts(jittery)[1], verdicts(stuck)[1]], ["inconclusive", "inconclusive"]);
  assertLess(jittery.phases[0].meanStay, 2000);
  assertEquals(stuck.phases[0], { settledAfter: null, meanStay: 50_000, fixedShare: 0 });
});

Deno.test("the printed ρ̃ is empty once a singleton outweighs the other cells", async () => {
  assertEquals(verdicts(await checkConvergence(touring(8, [5]), { ...quick, cells: 6, baseCells: 1 })), [
    "violated",
    "holds",
  ]);
});

Deno.test("one set of parameters serves a family, but not a member that is slower than the run", async () => {
  const options = { ...quick, size: 2, cells: 14, baseCells: 2 };
  const family = [[1, 2], [17, 60], [33, 8]].map((tour) => touring(64, tour, 0.01));
  assertEquals(verdicts(await checkFamilySingletons(family, options)), ["holds", "holds"]);
  const slow = chain(64, (s, add) => s ? add(45, 1) : [add(0, 1 - 1e-9), add(45, 1e-9)]);
  const { members } = await checkFamilySingletons([...family, slow], options);
  assertEquals(members.map(({ fixedShare }) => fixedShare), [1, 1, 1, 0]);
});

Deno.test("a run too short for its window, or policies on different models, are refused", async () => {
  await assertRejects(() => checkConvergence(touring(8, [5]), { steps: 100 }), RangeError, "four times the window");
  await assertRejects(() => checkConvergence([touring(8, [5]), touring(8, [6])]), RangeError, "one MDP");
});

Deno.test("merging needs one cell for each state, and PASA one for each node on the way to it", () => {
  const tour = [0, 1, 100, 511];
  const nodes = new Set(tour.flatMap((s) => [1, 2, 3, 4, 5, 6, 7, 8, 9].map((k) => (512 + s) >> k)));
  assertEquals(checkMergedCells(touring(512, tour, 1e-3)).cells, { merged: 5, pasa: nodes.size + 1, printed: 36 });
});

Deno.test("PASA's operations are negligible with a long period and not with a short one", () => {
  const check = (period) => checkComplexity([garnet({ states: 1000 })], { cells: [512], period, timings: 3 });
  const [long, short] = [check(100_000), check(1000)];
  assertEquals([verdicts(long)[0], verdicts(short)[0]], ["holds", "inconclusive"]);
  assertEquals(long.rows[1].operations, 9 + 2 + 1);
  assertEquals(check(1000).claims[0], short.claims[0]);
});

Deno.test("what the learners keep grows with X and not with S", () => {
  const { rows, claims } = checkComplexity([200, 5000].map((states) => garnet({ states })), {
    cells: [16, 64],
    timings: 1,
  });
  const kept = (agent) => rows.filter((row) => row.agent === agent).map((row) => row.numbers / row.cells);
  assertEquals(kept("fixed"), [2, 2, 2, 2]);
  assertEquals(new Set(kept("pasa")).size, 1);
  assertGreater(kept("pasa")[0], 2);
  assertEquals(claims[1].verdict, "holds");
});
