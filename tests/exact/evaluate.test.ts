import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { partitionFromCells } from "../../lib/aggregation/mod.ts";
import { garnet, gridworld } from "../../lib/environments/mod.ts";
import { evaluate, evaluateDirectly } from "../../lib/exact/mod.ts";
import { buildMdp, mdpFromArrays, policyFromArray, randomPolicy, randomStream } from "../../lib/mdp/mod.ts";
import { assertClose, markovChain, outcomesOf, randomModel, range, somePolicy, sum, sweptValues } from "./reference.ts";

function* cases(count, sizes) {
  for (let seed = 0; seed < count; seed++) {
    const mdp = randomModel(seed, { states: sizes[seed % sizes.length], actions: 1 + seed % 3 });
    yield evaluate(mdp, somePolicy(mdp, seed), { gamma: 0.7 });
  }
}

const averageAt = ({ mdp, policy }, s, q) =>
  sum(range(mdp.actions).map((a) => policy.probability[s * mdp.actions + a] * q[s * mdp.actions + a]));

Deno.test("Q agrees with plain sweeps on models with ends, scatters and missing actions", () => {
  for (const exact of cases(28, [1, 2, 7, 70])) {
    assertClose(exact.q, sweptValues(exact.mdp, 0.7, (s, q) => averageAt(exact, s, q)), 1e-12);
    assertClose(exact.values, range(exact.mdp.states).map((s) => averageAt(exact, s, exact.q)), 1e-12);
  }
});

Deno.test("mathjs's direct solve lies within the reported error bound", async () => {
  for (const mdp of [garnet({ states: 120 }), randomModel(1, { states: 90, actions: 3, special: 0.01 })]) {
    for (const gamma of [0, 0.98, 0.99999]) {
      const policy = randomPolicy(mdp);
      const exact = evaluate(mdp, policy, { gamma });
      const direct = await evaluateDirectly(mdp, policy, { gamma });
      assertClose(exact.q, direct.q, exact.errorBound + direct.errorBound);
      assertLess(exact.errorBound, 1e-13 * Math.max(...exact.q.map(Math.abs)) / (1 - gamma));
    }
  }
});

Deno.test("a long ring has its closed-form values, even with a discount near 1", () => {
  const states = 5000;
  const gamma = 1 - 1e-7;
  const ring = buildMdp({ states, actions: 1, outcomes: (s, _, add) => add((s + 1) % states, 1, s ? 0 : 1) });
  const { q, errorBound } = evaluate(ring, randomPolicy(ring), { gamma });
  const lap = -Math.expm1(states * Math.log(gamma));
  assertClose(q, range(states).map((s) => gamma ** ((states - s) % states) / lap), errorBound);
  assertLess(errorBound, 1e-3);
});

Deno.test("a slowly mixing random walk is solved to rounding", () => {
  const mdp = gridworld({ seed: 2 });
  const exact = evaluate(mdp, randomPolicy(mdp, { epsilon: 1 }), { gamma: 0.9999 });
  assertLess(exact.residual, 1e-13 * Math.max(...exact.q));
});

Deno.test("the scores equal their definitions, written out over next states and actions", () => {
  for (const exact of cases(24, [1, 3, 9])) {
    const { mdp, policy, gamma, q } = exact;
    const A = mdp.actions;
    const random = randomStream(mdp.next.length);
    const estimate = range(q.length).map(() => 4 * random.next() - 2);
    const given = estimate.map(() => random.next());
    const visits = policy.probability.map((chance, pair) => chance * exact.stationary[Math.floor(pair / A)]);
    for (const [weights, options] of [[visits, undefined], [given, { weights: given }]]) {
      const expected = [0, 0, 0];
      for (const pair of range(q.length).filter((pair) => outcomesOf(mdp, pair).length > 0)) {
        const errors = outcomesOf(mdp, pair).flatMap((o) =>
          range(A).map((a) => [
            o.chance * policy.probability[o.next * A + a],
            o.reward + (o.ends ? 0 : gamma * estimate[o.next * A + a]) - estimate[pair],
          ])
        );
        expected[0] += weights[pair] * (q[pair] - estimate[pair]) ** 2;
        expected[1] += weights[pair] * sum(errors.map(([chance, error]) => chance * error)) ** 2;
        expected[2] += weights[pair] * (sum(errors.map(([chance, e]) => chance * e ** 2)) + mdp.rewardVariance[pair]);
      }
      const { mse, bellman, td } = exact.score(estimate, options);
      assertClose([mse, bellman, td], expected, 1e-10);
    }
  }
});

Deno.test("at SARSA's limit the expected update of every weight is zero", () => {
  for (const exact of cases(30, [2, 9, 60])) {
    const { mdp, policy, gamma, stationary } = exact;
    const A = mdp.actions;
    const partition = partitionFromCells(range(mdp.states).map((s) => s * s % 7));
    for (const weighted of [false, true]) {
      const limit = exact.limit(partition, { weighted });
      const drift = new Float64Array(7 * A);
      policy.probability.forEach((chance, pair) => {
        if (chance === 0) return;
        const s = Math.floor(pair / A);
        const target = (o) => o.reward + (o.ends ? 0 : gamma * averageAt(exact, o.next, limit));
        const error = sum(outcomesOf(mdp, pair).map((o) => o.chance * target(o))) - limit[pair];
        drift[partition.cellOf[s] * A + pair % A] += stationary[s] * (weighted ? 1 : chance) * error;
      });
      assertClose(drift, drift.map(() => 0), 1e-12);
    }
  }
});

Deno.test("weighting by 1/π moves the limit", () => {
  const swap = [[0, 1], [1, 0]];
  const mdp = mdpFromArrays({ P: [swap, swap], R: [[1, 0], [0, 0]] });
  const exact = evaluate(mdp, policyFromArray([[0.9, 0.1], [0.1, 0.9]]), { gamma: 0 });
  assertClose(exact.limit(partitionFromCells([0, 0])), [0.9, 0, 0.9, 0], 1e-15);
  assertClose(exact.limit(partitionFromCells([0, 0]), { weighted: true }), [0.5, 0, 0.5, 0], 1e-15);
});

Deno.test("a cell that is never visited gets 0, and a transient state takes its cell's value", () => {
  const exact = evaluate(...markovChain(3, () => [[2, 1]]));
  assertClose(exact.limit(partitionFromCells([1, 0, 1])), [20, 0, 20], 1e-13);
});

Deno.test("with a cell for each state the limit is Q", () => {
  const mdp = garnet({ states: 400 });
  const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0.98 });
  assertLess(exact.score(exact.limit(partitionFromCells(range(400)))).mse, 1e-15);
});

Deno.test("bad arguments are named", async () => {
  const [mdp, policy] = markovChain(2, (s) => [[1 - s, 1]]);
  const exact = evaluate(mdp, policy, { gamma: 0.5 });
  assertThrows(() => evaluate(mdp, policy, { gamma: 1.1 }), RangeError, "gamma is 1.1, expected a number from 0 to 1");
  assertThrows(() => evaluate(mdp, policy, { gama: 0.5 }), TypeError, 'did you mean "gamma"');
  assertThrows(() => evaluate(mdp, policy), TypeError, '"gamma" is required');
  assertThrows(() => evaluate(mdp, policyFromArray([[1]]), { gamma: 0.5 }), TypeError, "the policy has 1 states");
  assertThrows(() => exact.score([0]), TypeError, "has 1 entries, expected 2");
  assertThrows(() => exact.score([0, NaN]), RangeError, "state 1, action 0 is NaN");
  assertThrows(() => exact.score([0, 1e200]), RangeError, "overflow");
  assertThrows(() => exact.score([0, 0], { weights: [1, -1] }), RangeError, "at least 0");
  assertThrows(() => exact.limit(partitionFromCells([0])), TypeError, "covers 1 states");
  const huge = mdpFromArrays({ P: [[[1]]], R: [[1e308]] });
  assertThrows(() => evaluate(huge, randomPolicy(huge), { gamma: 0.9 }).q, RangeError, "overflow");
  const large = garnet({ states: 601 });
  await assertRejects(() => evaluateDirectly(large, randomPolicy(large), { gamma: 0.5 }), RangeError, "at most 600");
});

Deno.test("results are computed once", () => {
  const exact = evaluate(...markovChain(2, (s) => [[1 - s, 1]]));
  assert(exact.q === exact.q && exact.stationary === exact.stationary);
  assertEquals(exact.recurrentClasses.length, 1);
  assertAlmostEquals(exact.averageReward, 0.5);
});
