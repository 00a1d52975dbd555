import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import {
  inventory,
  randomWalk,
  slipperyGrid,
  tandemQueue,
  threeQueues,
} from "../../analysis/benchmarks/lattice-models.ts";
import { arbitraryPartition } from "../../lib/aggregation/mod.ts";
import { garnet, gridworld, logistics } from "../../lib/environments/mod.ts";
import { sarsaLimit } from "../../lib/exact/cell-limit.ts";
import { ChainBuilder, restrict, select } from "../../lib/exact/chains/chain.ts";
import { policyValues } from "../../lib/exact/chains/values.ts";
import { bestGains } from "../../lib/exact/control/average-reward.ts";
import { latticeOf } from "../../lib/exact/fronts/lattice.ts";
import { planFor, restrictPlan } from "../../lib/exact/fronts/plan.ts";
import { stationaryByFronts, valuesByFronts } from "../../lib/exact/fronts/substitution.ts";
import { claimWorkspace } from "../../lib/exact/fronts/workspace.ts";
import { lumpedLimit } from "../../lib/exact/lumped-limit.ts";
import { bestAverageReward, evaluate, solve } from "../../lib/exact/mod.ts";
import { stationaryByElimination, valuesByElimination } from "../../lib/exact/solvers/elimination.ts";
import { finish } from "../../lib/exact/work.ts";
import { buildMdp, randomPolicy, randomStream } from "../../lib/mdp/mod.ts";
import { assertClose, markovChain, randomModel, range, somePolicy, sum } from "./reference.ts";

const uniform = (mdp, gamma = 0.9) => evaluate(mdp, randomPolicy(mdp, { epsilon: 1 }), { gamma });

function assertRelativelyClose(actual, expected, tolerance, label = "") {
  const ratios = Array.from(actual, (x, i) => Math.max(x, expected[i]) < 1e-250 ? 1 : x / expected[i]);
  assertClose(ratios, Array.from(expected, () => 1), tolerance, label);
}

/** A ring with short or long chords, sometimes a hub, and weights over 30 orders of magnitude. */
function randomChain(seed, leak) {
  const random = randomStream(seed, "chain");
  const size = 2 + random.below(seed % 4 ? 60 : 400);
  const reach = 1 + random.below(seed % 3 ? 8 : size);
  const weight = () => 10 ** (-30 * random.next() ** 4);
  const builder = new ChainBuilder(size, size);
  for (let i = 0; i < size; i++) {
    builder.add((i + 1) % size, weight());
    for (let k = random.below(4); k > 0; k--) builder.add((i + size - random.below(reach + 1) % size) % size, weight());
    if (seed % 5 === 0) builder.add(0, weight());
    builder.endNode(i % 7 === 0 ? leak * weight() : 0);
  }
  return builder.build();
}

/** A chain on a square that moves from (i, j) by each of `moves(i, j)`, as [down, right, chance], or else stays. */
function onSquare(side, moves, start = 0) {
  return markovChain(side * side, (s) => {
    const [i, j] = [Math.floor(s / side), s % side];
    const edges = moves(i, j)
      .filter(([down, right]) => Math.min(i + down, j + right) >= 0 && Math.max(i + down, j + right) < side)
      .map(([down, right, chance]) => [s + down * side + right, chance]);
    return [...edges, [s, 1 - sum(edges.map(([, chance]) => chance))]];
  }, start);
}

Deno.test("fronts agree with plain elimination in every node of random chains and of their parts", () => {
  for (let seed = 0; seed < 80; seed++) {
    const closed = randomChain(seed, 0);
    const plan = finish(planFor(closed));
    const shares = finish(stationaryByElimination(closed, Infinity));
    assertRelativelyClose(finish(stationaryByFronts(closed, plan)), shares, 1e-12, `ψ, seed ${seed}`);
    const leaking = randomChain(seed, 1e-9);
    const { nodes, position } = select(leaking.size, (i) => (i * 7 + seed) % 11 < 8);
    for (const [chain, own] of [[leaking, plan], [restrict(leaking, nodes, position), restrictPlan(plan, nodes)]]) {
      const b = new Float64Array(chain.size).map((_, i) => 10 ** (i % 25 - 12));
      const values = finish(valuesByElimination(chain, b, Infinity));
      assertRelativelyClose(finish(valuesByFronts(chain, b, own)), values, 1e-12, `values, seed ${seed}`);
    }
    assertEquals(finish(valuesByFronts(closed, shares, plan)), undefined);
  }
});

Deno.test("grids and queues count as lattices, and the paper's problems do not", () => {
  for (const mdp of [slipperyGrid(72), tandemQueue(72), threeQueues(18)]) assert(latticeOf(mdp));
  const others = [
    gridworld({ seed: 1 }),
    logistics({ seed: 1 }),
    ...range(5).map((seed) => garnet({ states: 5001, seed })),
  ];
  for (const mdp of others) assertEquals(latticeOf(mdp), undefined);
});

Deno.test("a chain that steps ahead or jumps far back proves not to be a lattice, and is iterated", () => {
  const random = randomStream(1);
  const jumps = (s) => range(3).map(() => [random.below(s + 1), 1e-4]);
  const [mdp, policy] = markovChain(12_000, (s) => [[(s + 1) % 12_000, 1 - 3e-4], ...jumps(s)]);
  assertEquals(finish(latticeOf(mdp).plan()), undefined);
  assert(evaluate(mdp, policy, { gamma: 0.99 }).errorBound < 1e-9);
});

Deno.test("two queues have their product form in every state, however strong the drift", () => {
  for (const [first, second] of [[0.9, 1.1], [1e-3, 0.5], [1e-9, 1e9], [1e9, 1e9]]) {
    const chances = (ratio) => [0.4 * ratio / (1 + ratio), 0.4 / (1 + ratio)];
    const [[down, up], [right, left]] = [chances(first), chances(second)];
    const chain = onSquare(80, () => [[1, 0, down], [-1, 0, up], [0, 1, right], [0, -1, left]]);
    const [rows, columns] = [first, second].map((ratio) => {
      const weights = range(80).map((k) => ratio ** (ratio > 1 ? k - 79 : k));
      return weights.map((weight) => weight / sum(weights));
    });
    const expected = rows.flatMap((row) => columns.map((column) => row * column));
    assertRelativelyClose(evaluate(...chain).stationary, expected, 1e-11, `ratios ${first} and ${second}`);
  }
});

Deno.test("two halves of a grid that are coupled at 1e-100 share the time 3 to 1", () => {
  const moves = (i) => [[1, 0, i === 29 ? 1e-100 : 0.2], [-1, 0, i === 30 ? 5e-100 : 0.2], [0, 1, 0.2], [0, -1, 0.2]];
  assertAlmostEquals(sum(evaluate(...onSquare(80, moves)).stationary.subarray(0, 30 * 80)), 0.75, 1e-12);
});

Deno.test("a long walk finds one well wherever it is, and refuses two that a double cannot compare", () => {
  const walk = (rises) =>
    evaluate(...markovChain(6000, (s) => {
      const up = rises(s) ? 0.8 : 0.2;
      return [[Math.min(s + 1, 5999), up], [Math.max(s - 1, 0), 1 - up]];
    }));
  for (const well of [40, 1234, 3000, 5555]) assertAlmostEquals(walk((s) => s < well).stationary[well], 0.375, 1e-12);
  assertThrows(() => walk((s) => s >= 3000).stationary, RangeError, "too small to compare");
});

Deno.test("a walk on a grid ends at each of two sides with its closed-form chance", () => {
  const moves = (i) => i % 80 ? [[1, 0, 0.2], [-1, 0, 0.2], [0, 1, 0.2], [0, -1, 0.2]] : [];
  const [mdp, policy, options] = onSquare(81, moves, 20 * 81 + 7);
  assertAlmostEquals(sum(evaluate(mdp, policy, options).stationary.subarray(0, 81)), 0.75, 1e-12);
});

Deno.test("hitting times on a line keep their digits beside a penalty of 1e20 that they never pay", () => {
  const mdp = buildMdp({
    states: 6001,
    actions: 1,
    initial: 6000,
    outcomes(s, _, add) {
      if (s === 6000) return add(5999, 1, -1e20);
      for (const next of [s - 1, s + 1]) add(next < 0 || next === 6000 ? "end" : next, 0.5, 1e-12);
    },
  });
  const expected = range(6000).map((s) => 1e-12 * (s + 1) * (6000 - s));
  assertRelativelyClose(uniform(mdp, 1).values.subarray(0, 6000), expected, 1e-12);
});

Deno.test("a countdown has its closed-form values, with a loop at its end or without, and needs no plan", () => {
  for (const loop of [0, 100]) {
    const mdp = buildMdp({
      states: 6000,
      actions: 1,
      initial: 5999,
      outcomes(s, _, add) {
        add(s, 0.5, 1);
        if (s > 0) return add(s - 1, 0.5, 1);
        for (const next of [loop, "end"]) add(next, 0.25, 1);
      },
    });
    const expected = range(6000).map((s) => 2 * s + 4 + 2 * loop);
    const lattice = { ...latticeOf(mdp), plan: () => assert(false, "A plan was made") };
    const values = finish(
      policyValues({ mdp, gamma: 1, restarts: false }, new Float64Array(6000).fill(1), { lattice }),
    );
    assertRelativelyClose(values.subarray(0, 6000), expected, 1e-13);
  }
});

Deno.test("large queues and grids give the answers of SciPy's spsolve", () => {
  const tandem = tandemQueue(150);
  assertAlmostEquals(uniform(tandem).averageReward, -32.99983815, 1e-8);
  assertAlmostEquals(solve(tandem, { gamma: 0.9999 }).values[0], -114021.441, 1e-3);
  assertAlmostEquals(bestAverageReward(tandemQueue(200), { epsilon: 0.01 }), -11.50231154, 1e-8);
  assertAlmostEquals(uniform(slipperyGrid(200)).averageReward, -0.03999809478, 1e-11);
  assertAlmostEquals(uniform(slipperyGrid(300), 0.99999).values[0], -3999.95898, 1e-5);
  assertAlmostEquals(uniform(threeQueues(30)).averageReward, -26.56164741, 1e-8);
  assertAlmostEquals(bestAverageReward(inventory(1e4)), 5.764900132, 1e-8);
});

Deno.test("the best average reward of a long walk is earned by its policy, and beats always leaning", () => {
  const mdp = randomWalk(6000);
  const { gain, policy } = solve(mdp, { average: true });
  assertAlmostEquals(evaluate(mdp, policy, { gamma: 0 }).averageReward, gain, 1e-12);
  assert(gain > (5999 - 2) / 6000 - 0.01);
});

Deno.test("the best average reward of a grid with nearly tied routes takes few rounds", () => {
  const grid = slipperyGrid(120);
  const mdp = { ...grid, reward: grid.reward.map((paid) => paid > 0 ? 100 : -0.01) };
  const rounds = [...bestGains(mdp, 0)].filter((status) => status === "new round").length;
  assert(rounds < 16, `${rounds} rounds`);
  const farSighted = evaluate(mdp, solve(mdp, { gamma: 0.99999 }).policy, { gamma: 0 });
  assertAlmostEquals(bestAverageReward(mdp), farSighted.averageReward, 1e-9);
});

Deno.test("a plan beyond the limit is refused, with the limit named", () => {
  const random = randomStream(1);
  const builder = new ChainBuilder(60_000, 0);
  for (let i = 0; i < 60_000; i++) {
    for (let k = 0; k < 4; k++) builder.add(random.below(60_000), 1);
    builder.endNode();
  }
  assert(finish(planFor(builder.build())).brokenLimit.endsWith("operations, beyond the limit of 2.0e+12"));
});

Deno.test("lumping the states that act alike leaves SARSA's limit as it is", () => {
  let lumped = 0;
  for (let seed = 0; seed < 120; seed++) {
    const mdp = randomModel(seed, { states: 4 + seed % 20, actions: 1 + seed % 3 });
    const policy = seed % 4 ? randomPolicy(mdp, { epsilon: seed % 4 / 3 - 1 / 3, seed }) : somePolicy(mdp, seed);
    const partition = arbitraryPartition({ states: mdp.states, cells: Math.ceil(mdp.states / (1 + seed % 5)), seed });
    const { stationary } = evaluate(mdp, policy, { gamma: 0.9 });
    const inputs = [{ mdp, gamma: 0.9, restarts: false }, policy.probability, stationary, partition, seed % 7 < 3];
    const limit = finish(lumpedLimit(...inputs));
    if (!limit) continue;
    assertClose(limit, finish(sarsaLimit(...inputs)), 1e-11, `seed ${seed}`);
    lumped++;
  }
  assert(lumped > 60 && lumped < 120, `${lumped} policies were lumped`);
});

Deno.test("the kernel addresses memory beyond 2 GB", () => {
  const place = 2 ** 28 + 100;
  const { kernel } = claimWorkspace(place + 100);
  kernel.openFront(1000, 3);
  const ends = [kernel.keepRemainder(place, 1), kernel.keepOutflows(place, 1), kernel.keepInflows(place, 1)];
  assertEquals(ends, [place + 8, place + 4, place + 3]);
});
