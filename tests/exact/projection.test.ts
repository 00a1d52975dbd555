import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import * as math from "npm:mathjs@15.3.0";
import * as pasa from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { matrixOf, oneHot } from "../helpers/features.ts";
import { oneOf, randomMdp, unevenPolicy } from "../helpers/random-problems.ts";

const { basisFromMatrix, buildMdp, evaluate, garnet, randomPolicy, randomStream } = pasa;

/** The textbook's matrices over pairs: P, Φ and the diagonal D. */
function denseForm({ mdp, policy, stationary }, rows, weighted) {
  const { states, actions, offsets, next, probability, scatter } = mdp;
  const pairs = states * actions;
  const stateOf = (pair) => Math.floor(pair / actions);
  const P = matrixOf(pairs, pairs, (from, to) => {
    let chance = 0;
    for (let o = offsets[from]; o < offsets[from + 1]; o++) {
      chance += probability[o] * (next[o] === -2 ? scatter[stateOf(to)] : +(next[o] === stateOf(to)));
    }
    return chance * policy.probability[to];
  });
  const Phi = matrixOf(
    pairs,
    rows[0].length * actions,
    (pair, j) => j % actions === pair % actions ? rows[stateOf(pair)][stateOf(j)] : 0,
  );
  const share = (chance) => weighted ? Math.sign(chance) : chance;
  return {
    P,
    Phi,
    D: math.diag(Array.from(policy.probability, (chance, pair) => stationary[stateOf(pair)] * share(chance))),
  };
}

/** The shortest θ with Aθ = b, from the eigenvectors of the features' Gram matrix. */
function shortestSolution(A, b, gram) {
  const { eigenvectors } = math.eigs(math.divide(math.add(gram, math.transpose(gram)), 2), { precision: 1e-15 });
  const Ut = eigenvectors.filter(({ value }) => value > 1e-11).map(({ vector }) => vector);
  const U = math.transpose(Ut);
  return math.multiply(U, math.lusolve(math.multiply(Ut, A, U), math.multiply(Ut, b)).flat());
}

Deno.test("limits, best fits and projected errors equal the dense formulas, with dependent and unvisited features", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomStream(seed, "projection");
    const mdp = randomMdp(random, 4 + random.below(6));
    const gamma = oneOf(random, 0, 0.5, 0.95);
    const exact = evaluate(mdp, unevenPolicy(mdp, random), { gamma });
    const rows = matrixOf(mdp.states, 3, () => oneOf(random, 0, 1, 2 * random.next() - 1))
      .map((row, s) => [...row, row[0] - 2 * row[2], 0, +(s === 0), 1]);
    const basis = basisFromMatrix(rows);
    const lambda = oneOf(random, 0, 0.3, 0.9, 1);
    const available = (values) => values.map((value, pair) => mdp.offsets[pair + 1] > mdp.offsets[pair] ? value : 0);
    const solved = (weighted, left, right) => {
      const { Phi, D } = denseForm(exact, rows, weighted);
      const test = math.multiply(math.transpose(Phi), D);
      const theta = shortestSolution(
        math.multiply(test, left, Phi),
        math.multiply(test, right),
        math.multiply(test, Phi),
      );
      return available(math.multiply(Phi, theta));
    };
    const { P, D } = denseForm(exact, rows, false);
    const I = math.identity(P.length).toArray();
    const reward = [...mdp.reward];
    const fading = math.inv(math.subtract(I, math.multiply(gamma * lambda, P)));
    const step = math.subtract(I, math.multiply(gamma, P));
    for (const weighted of [false, true]) {
      const expected = solved(weighted, math.multiply(fading, step), math.multiply(fading, reward));
      assertClose(exact.limit(basis, { lambda, weighted }), expected, 1e-6, `limit, seed ${seed}`);
    }
    const best = exact.project(basis);
    assertClose(best, solved(false, I, [...exact.q]), 1e-6, `fit, seed ${seed}`);
    const projected = solved(false, I, math.subtract(reward, math.multiply(step, [...best])));
    assertAlmostEquals(exact.score(best, { basis }).projected, math.multiply(projected, D, projected), 1e-9);
    assertLess(exact.score(exact.limit(basis), { basis }).projected, 1e-20);
  }
});

Deno.test("cells give one limit as a partition and as features, and λ = 1 gives their means", () => {
  const mdp = garnet({ states: 3000, branching: 2, delta: 0.01 });
  const exact = evaluate(mdp, randomPolicy(mdp, { epsilon: 0.1 }), { gamma: 0.99 });
  const partition = pasa.arbitraryPartition({ states: 3000, cells: 200 });
  const basis = { size: 200, features: (s, add) => add(partition.cellOf[s], 1 + partition.cellOf[s]) };
  for (const weighted of [false, true]) {
    assertClose(exact.limit(basis, { weighted }), exact.limit(partition, { weighted }), 1e-7);
  }
  const members = [...partition.cellOf.keys()].filter((s) => partition.cellOf[s] === partition.cellOf[0]);
  const total = (of) =>
    members.reduce((sum, s) => sum + exact.stationary[s] * exact.policy.probability[2 * s] * of(s), 0);
  const mean = total((s) => exact.q[2 * s]) / total(() => 1);
  assertAlmostEquals(exact.project(partition)[0], mean, 1e-8);
  assertAlmostEquals(exact.limit(partition, { lambda: 1 })[0], mean, 1e-8);
});

Deno.test("features that can represent Q give it back in states visited once in 10^57 steps", () => {
  const ladder = buildMdp({
    states: 20,
    actions: 1,
    outcomes(s, _, add) {
      add(Math.min(s + 1, 19), 1e-3, s);
      add(Math.max(s - 1, 0), 1 - 1e-3, s);
    },
  });
  const exact = evaluate(ladder, randomPolicy(ladder), { gamma: 0.9 });
  assertLess(exact.stationary[19], 2e-57);
  const withConstant = basisFromMatrix(matrixOf(20, 21, (s, k) => k === 20 ? 1e6 : +(k === s)));
  const steps = basisFromMatrix(matrixOf(20, 20, (s, k) => +(s >= k)));
  for (const basis of [oneHot(20), withConstant, steps]) {
    assertClose(exact.project(basis), exact.q, 1e-9);
    for (const lambda of [0, 0.5]) assertClose(exact.limit(basis, { lambda }), exact.q, 1e-9);
  }
});

Deno.test("powers up to the tenth, which are nearly dependent, fit as well as Chebyshev's polynomials", () => {
  const mdp = garnet({ states: 500, actions: 1, delta: 0.5 });
  const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0.9 });
  const powers = basisFromMatrix(matrixOf(500, 11, (s, k) => (s / 499) ** k));
  const chebyshev = basisFromMatrix(matrixOf(500, 11, (s, k) => Math.cos(k * Math.acos(2 * s / 499 - 1))));
  assertClose(exact.project(powers), exact.project(chebyshev), 1e-4);
  assertClose(exact.limit(powers), exact.limit(chebyshev), 1e-4);
});

Deno.test("other weights give another fit, and features that are 0 everywhere give 0", () => {
  const mdp = pasa.mdpFromArrays({ P: [[[0, 1], [1, 0]]], R: [[1], [5]] });
  const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0 });
  const constant = basisFromMatrix([[1], [1]]);
  assertClose(exact.project(constant, { weights: [3, 1] }), [2, 2], 1e-14);
  assertAlmostEquals(exact.score([0, 0], { basis: constant, weights: [3, 1] }).projected, 16);
  assertEquals([...exact.limit(basisFromMatrix([[0], [0]]))], [0, 0]);
  assertEquals(Object.keys(exact.score([0, 0])), ["mse", "bellman", "td"]);
});

Deno.test("a faulty basis is named by the exact methods too", () => {
  const mdp = garnet({ states: 5000, delta: 0.5 });
  const exact = evaluate(mdp, randomPolicy(mdp), { gamma: 0.5 });
  assertThrows(() => exact.limit(oneHot(10)), RangeError, "features(10) adds the index 10");
  assertThrows(
    () => exact.project({ size: 1, features: (_, add) => add(0, Math.random()) }),
    RangeError,
    "Math.random",
  );
  assertThrows(() => exact.limit(oneHot(5000), { lambda: 2 }), RangeError, "lambda is 2");
  const wide = { size: 5001, features: (s, add) => [s, s + 1].forEach((k) => add(k)) };
  assertThrows(() => exact.project(wide), RangeError, "5001 features overlap, expected at most 4096");
});

Deno.test("simulation converges to the exact limit of each λ and weighting, and those differ", () => {
  const mdp = buildMdp({
    states: 6,
    actions: 2,
    outcomes(s, a, add) {
      add((s + 1 + 2 * a) % 6, 0.9, s === 5 ? 6 : -a);
      add(s % 2 ? "end" : "scatter", 0.1);
    },
  });
  const policy = pasa.policyFromArray(matrixOf(6, 2, (s, a) => (s < 3) === (a === 0) ? 0.8 : 0.2));
  const exact = evaluate(mdp, policy, { gamma: 0.9 });
  const basis = basisFromMatrix(matrixOf(6, 3, (s, k) => [1, s / 5, 1 - s / 5][k]));
  const stepSize = { from: 0.01, to: 2e-5, steps: 6e5, shape: "geometric" };
  const tolerance = 0.12;
  const limits = [];
  for (
    const [lambda, weighted, rule] of [
      [0, false, "sarsa"],
      [0, true, "expected-sarsa"],
      [0.8, false, "expected-sarsa"],
      [0.8, true, "sarsa"],
    ]
  ) {
    const learner = pasa.createLearner(mdp, { basis, policy, gamma: 0.9, stepSize, lambda, weighted, rule });
    learner.run(1e6);
    const limit = exact.limit(basis, { lambda, weighted });
    assertClose(learner.q, limit, tolerance, `λ ${lambda}, weighted ${weighted}`);
    for (const other of limits) {
      assertGreater(Math.max(...limit.map((value, i) => Math.abs(value - other[i]))), 2 * tolerance);
    }
    limits.push(limit);
  }
});
