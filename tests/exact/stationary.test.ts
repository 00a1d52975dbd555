import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { garnet, gridworld } from "../../lib/environments/mod.ts";
import { restrict } from "../../lib/exact/chains/chain.ts";
import { findClasses } from "../../lib/exact/chains/classes.ts";
import { policyChain } from "../../lib/exact/chains/policy-chain.ts";
import { stationaryOf } from "../../lib/exact/chains/stationary.ts";
import { evaluate } from "../../lib/exact/mod.ts";
import { stationaryByElimination } from "../../lib/exact/solvers/elimination.ts";
import { finish } from "../../lib/exact/work.ts";
import { randomPolicy, randomStream } from "../../lib/mdp/mod.ts";
import { permutation } from "../../lib/support/random.ts";
import { assertClose, markovChain, randomModel, range, somePolicy, sum, timeAverage } from "./reference.ts";

function assertRelativelyClose(actual, expected, tolerance) {
  assertClose(Array.from(actual, (x, i) => x / expected[i]), Array.from(expected, () => 1), tolerance);
}

/** A walk on a line that steps up from s with chance up(s) and down with chance down(s). */
function birthDeath(states, up, down) {
  return markovChain(states, (s) => {
    const rise = s < states - 1 ? up(s) : 0;
    const fall = s > 0 ? down(s) : 0;
    return [[s + 1, rise], [s - 1, fall], [s, Math.max(0, 1 - rise - fall)]].filter(([, chance]) => chance > 0);
  });
}

Deno.test("ψ is the time average from the start on random reducible chains", () => {
  let mixtures = 0;
  for (let seed = 0; seed < 150; seed++) {
    const shape = {
      states: 1 + seed % 12,
      actions: 1 + seed % 2,
      special: seed % 3 ? 0 : 0.2,
      branching: 1 + seed % 5 % 2,
    };
    const mdp = randomModel(seed, shape);
    const policy = somePolicy(mdp, seed);
    const exact = evaluate(mdp, policy, { gamma: 0 });
    assertClose(exact.stationary, timeAverage(mdp, policy), 1e-12, `seed ${seed}`);
    if (exact.recurrentClasses.filter((each) => each.probability > 0).length > 1) mixtures++;
  }
  assert(mixtures > 5, `only ${mixtures} chains can end in several classes`);
});

Deno.test("recurrent classes come with their chances, and unreachable ones with 0", () => {
  const edges = [[[1, 0.25], [3, 0.75]], [[2, 1]], [[1, 1]], [[3, 1]], [[4, 1]]];
  const { recurrentClasses } = evaluate(...markovChain(5, (s) => edges[s]));
  assertEquals(recurrentClasses.map((each) => [[...each.states], each.probability, [...each.stationary]]), [
    [[1, 2], 0.25, [0.5, 0.5]],
    [[3], 0.75, [1]],
    [[4], 0, [1]],
  ]);
});

Deno.test("a gambler's ruin ends at each side with its closed-form chance", () => {
  const [mdp, policy] = markovChain(2001, (s) => s % 2000 ? [[s - 1, 0.5], [s + 1, 0.5]] : [[s, 1]], 500);
  const { stationary } = evaluate(mdp, policy, { gamma: 0 });
  assertClose([stationary[0], stationary[2000]], [0.75, 0.25], 1e-11);
});

Deno.test("periodic chains get their time average at any size", () => {
  for (const states of [6, 3000]) {
    const even = range(states).map(() => 1 / states);
    assertClose(evaluate(...markovChain(states, (s) => [[(s + 1) % states, 1]])).stationary, even, 1e-15);
    const bipartite = (s) => [[(s + 1) % states, 0.6], [(7 * s + 3) % states, 0.4]];
    assertRelativelyClose(evaluate(...markovChain(states, bipartite)).stationary, even, 1e-9);
  }
});

Deno.test("couplings of 1e-12 and far less keep all their digits", () => {
  for (const tiny of [1e-12, 1e-100]) {
    const edges = [[[1, 1]], [[0, 1 - tiny], [2, tiny]], [[3, 1]], [[2, 1 - 3 * tiny], [0, 3 * tiny]]];
    assertClose(evaluate(...markovChain(4, (s) => edges[s])).stationary, [0.375, 0.375, 0.125, 0.125], 1e-15);
    const leaving = [[[0, 1 - 4 * tiny], [1, tiny], [2, 3 * tiny]], [[1, 1]], [[2, 1]]];
    assertClose(evaluate(...markovChain(3, (s) => leaving[s])).stationary, [0, 0.25, 0.75], 1e-15);
  }
});

Deno.test("two large random blocks coupled at 1e-12 share the time 3 to 1", () => {
  const half = 4000;
  const moves = range(3).map((k) => permutation(half, randomStream(k)));
  const { stationary } = evaluate(...markovChain(2 * half, (s) => {
    const base = s < half ? 0 : half;
    const cross = s === 0 ? 1e-12 : s === half ? 3e-12 : 0;
    return [...moves.map((move, k) => [base + move[s - base], [0.5, 0.3, 0.2][k] * (1 - cross)]), [half - base, cross]];
  }));
  assertAlmostEquals(sum(stationary.subarray(0, half)), 0.75, 1e-9);
});

Deno.test("a double well matches detailed balance in every state", () => {
  const up = (s) => s % 500 < 250 === s < 500 ? 0.3 : 0.4;
  const down = (s) => s < 500 ? 0.45 : 0.31;
  const weights = [1];
  for (let s = 1; s < 1000; s++) weights.push(weights[s - 1] * up(s - 1) / down(s));
  const total = sum(weights);
  assertRelativelyClose(evaluate(...birthDeath(1000, up, down)).stationary, weights.map((w) => w / total), 1e-9);
});

Deno.test("a drift over thousands of orders of magnitude neither overflows nor underflows", () => {
  for (const [up, down] of [[0.999, 0.001], [0.001, 0.999]]) {
    const { stationary } = evaluate(...birthDeath(5000, () => up, () => down));
    assertAlmostEquals(stationary[up > down ? 4999 : 0], 1 - 1 / 999, 1e-12);
  }
});

Deno.test("two deep wells are weighed rightly, or refused if a double cannot compare them", () => {
  const wells = (states, top) =>
    evaluate(...birthDeath(states, (s) => s < top ? 0.001 : 0.999, (s) => s < top ? 0.999 : 0.001));
  assertAlmostEquals(wells(160, 80).stationary[0], (1 - 1 / 999) / 2, 1e-12);
  assertAlmostEquals(wells(600, 60).stationary[599], 1 - 1 / 999, 1e-12);
  for (const top of [140, 300, 450]) {
    assertThrows(() => wells(2 * top, top).stationary, RangeError, "too small to compare");
  }
});

Deno.test("iteration and elimination agree in every state on GARNET and Gridworld at ε = 0.001", () => {
  for (let seed = 1; seed <= 4; seed++) {
    for (const mdp of [garnet({ states: 1000, seed }), gridworld({ seed })]) {
      const whole = policyChain(
        { mdp, gamma: 1, restarts: true },
        randomPolicy(mdp, { epsilon: 0.001, seed }).probability,
      );
      const { members, position } = findClasses(whole);
      const chain = restrict(whole, members.reduce((a, b) => a.length > b.length ? a : b), position);
      assertRelativelyClose(finish(stationaryOf(chain)), finish(stationaryByElimination(chain, Infinity)), 1e-9);
    }
  }
});
