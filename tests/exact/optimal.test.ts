import { assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { garnet, gridworld } from "../../lib/environments/mod.ts";
import { bestAverageReward, evaluate, solve } from "../../lib/exact/mod.ts";
import { buildMdp, mdpFromArrays, policyFromActions, randomStream } from "../../lib/mdp/mod.ts";
import { assertClose, offered, outcomesOf, randomModel, range, sum, sweptValues, timeAverage } from "./reference.ts";

Deno.test("optimal values agree with value iteration, and the policy attains them", () => {
  for (let seed = 0; seed < 24; seed++) {
    const mdp = randomModel(seed, { states: [1, 5, 60][seed % 3], actions: 1 + seed % 4 });
    const best = (s, q) => Math.max(...offered(mdp, s).map((a) => q[s * mdp.actions + a]));
    const q = sweptValues(mdp, 0.7, best);
    const solution = solve(mdp, { gamma: 0.7 });
    assertClose(solution.values, range(mdp.states).map((s) => best(s, q)), 1e-11);
    assertClose(solution.q, q.map((value, pair) => outcomesOf(mdp, pair).length ? value : -Infinity), 1e-11);
    assertClose(evaluate(mdp, solution.policy, { gamma: 0.7 }).values, solution.values, 1e-11);
    assertLess(solution.errorBound, 1e-10);
  }
});

Deno.test("when every action ties, the search ends and takes the first", () => {
  const outcomes = (s, a, add) => [0.1, 0.2, 0.7].forEach((chance, k) => add((s * (a + 2) + k * a) % 200, chance, 0.1));
  const mdp = buildMdp({ states: 200, actions: 4, outcomes });
  const { values, actions } = solve(mdp, { gamma: 0.999 });
  assertClose(values, range(200).map(() => 100), 1e-9);
  assertEquals([...new Set(actions)], [0]);
  assertAlmostEquals(bestAverageReward(mdp), 0.1, 1e-12);
});

Deno.test("a reward at the end of a long corridor is found", () => {
  const states = 3000;
  const last = states - 1;
  const outcomes = (s, a, add) => add(a ? Math.min(s + 1, last) : Math.max(s - 1, 0), 1, s === last ? 1 : 0);
  const corridor = buildMdp({ states, actions: 2, outcomes });
  assertAlmostEquals(solve(corridor, { gamma: 0.999 }).values[0], 0.999 ** last / 0.001, 1e-8);
  assertAlmostEquals(bestAverageReward(corridor), 1, 1e-12);
  assertAlmostEquals(bestAverageReward(corridor, { epsilon: 0.01 }), 1 - 0.005 / 0.995, 1e-12);
});

Deno.test("the best average reward is the best of all ε-greedy policies, tried one by one", () => {
  for (let seed = 0; seed < 45; seed++) {
    const mdp = randomModel(seed, {
      states: 2 + seed % 4,
      actions: 2,
      special: seed % 2 * 0.2,
      branching: 1 + seed % 7 % 2,
    });
    const epsilon = [0, 0.001, 0.3][seed % 3];
    const choices = range(mdp.states).reduce(
      (lists, s) => lists.flatMap((list) => offered(mdp, s).map((a) => [...list, a])),
      [[]],
    );
    const averages = choices.map((list) => {
      const policy = policyFromActions(mdp, list, { epsilon });
      const psi = timeAverage(mdp, policy);
      return sum(policy.probability.map((chance, pair) => psi[pair >> 1] * chance * mdp.reward[pair]));
    });
    assertAlmostEquals(bestAverageReward(mdp, { epsilon }), Math.max(...averages), 1e-10, `seed ${seed}`);
  }
});

Deno.test("it waits for a better class that is entered with chance 1e-12, and ignores one out of reach", () => {
  const stay = (s) => range(4).map((next) => next === s ? 1 : 0);
  const rest = [1, 2, 3].map(stay);
  const P = [[[0, 1, 0, 0], ...rest], [[1 - 1e-12, 0, 1e-12, 0], ...rest]];
  assertAlmostEquals(bestAverageReward(mdpFromArrays({ P, R: [[5, 0], [1, 1], [2, 2], [9, 9]] })), 2, 1e-12);
});

Deno.test("it chooses rightly among traps that are left only by several explorations in a row", () => {
  for (let seed = 0; seed < 24; seed++) {
    const random = randomStream(seed);
    const epsilon = seed % 2 ? 1e-3 : 1e-5;
    const mdp = buildMdp({
      states: 8,
      actions: 2,
      outcomes: (s, _, add) =>
        s >= 6 ? add(s, 1, s - 6) : add(random.below(random.next() < 0.7 ? 6 : 8), 1, random.below(5)),
    });
    const averages = range(64).map((bits) => {
      const policy = policyFromActions(mdp, range(8).map((s) => bits >> s & 1), { epsilon });
      return evaluate(mdp, policy, { gamma: 0 }).averageReward;
    });
    assertAlmostEquals(bestAverageReward(mdp, { epsilon }), Math.max(...averages), 1e-9, `seed ${seed}`);
  }
});

Deno.test("without exploration it finds the best class, even behind leaks that compound to 1e-18", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = randomStream(seed);
    const anywhere = () => [0, 1, 2, 3, 4, 5, 6, "end", "scatter"][random.below(9)];
    const outcomes = (s, _, add) => {
      const reward = random.below(5);
      if (s === 6) return add(s, 1, 0.3);
      add(random.below(6), 1 - 1e-6, reward), add(anywhere(), 1e-6, reward);
    };
    const mdp = buildMdp({ states: 7, actions: 2, outcomes });
    const averages = range(64).map((bits) =>
      evaluate(mdp, policyFromActions(mdp, range(7).map((s) => bits >> s & 1)), { gamma: 0 }).averageReward
    );
    assertAlmostEquals(bestAverageReward(mdp), Math.max(...averages), 1e-8, `seed ${seed}`);
  }
});

Deno.test("ties on a Gridworld with random restarts do not cycle", () => {
  for (let seed = 1; seed <= 5; seed++) {
    const mdp = gridworld({ seed, randomRestarts: true });
    const greedy = bestAverageReward(mdp);
    assertAlmostEquals(bestAverageReward(mdp, { epsilon: 0.001 }), 0.999 * greedy, 3e-4 * greedy);
  }
});

Deno.test("beside a cliff, where nearly every policy ties, the search still ends", () => {
  const outcomes = (s, a, add) => {
    const x = Math.min(11, Math.max(0, s % 12 + [1, -1, 0, 0][a]));
    const y = Math.min(3, Math.max(0, (s / 12 | 0) + [0, 0, 1, -1][a]));
    if (y === 0 && x > 0) add(x === 11 ? "end" : 0, 1, x === 11 ? -1 : -100);
    else add(12 * y + x, 1, -1);
  };
  const cliff = buildMdp({ states: 48, actions: 4, outcomes });
  for (const epsilon of [1e-6, 1e-4, 1e-3]) assertAlmostEquals(bestAverageReward(cliff, { epsilon }), -1, 1e-7);
});

Deno.test("on the paper's problems it lies between the bounds of relative value iteration", () => {
  for (const mdp of [garnet({ states: 250, seed: 1 }), gridworld({ seed: 1 })]) {
    const { states, actions, reward } = mdp;
    const epsilon = 0.1;
    let h = new Float64Array(states);
    let change;
    for (let sweep = 0; sweep < 3000; sweep++) {
      change = h.map((own, s) => {
        let most = -Infinity;
        let total = 0;
        for (let pair = s * actions; pair < (s + 1) * actions; pair++) {
          most = Math.max(most, reward[pair] + h[mdp.next[pair]]);
          total += reward[pair] + h[mdp.next[pair]];
        }
        return (1 - epsilon) * most + epsilon * total / actions - own;
      });
      h = h.map((own, s) => own + change[s] / 2);
    }
    const start = mdp.initial.findIndex((chance) => chance > 0);
    assertAlmostEquals(bestAverageReward(mdp, { epsilon }), change[start], 1e-6 * change[start]);
  }
});

Deno.test("bad options are named", () => {
  const mdp = mdpFromArrays({ P: [[[1]]], R: [[1]] });
  assertThrows(() => solve(mdp, { gamma: 1.5 }), RangeError, "gamma is 1.5");
  assertThrows(() => solve({}, { gamma: 0.5 }), TypeError, "expected an MDP");
  assertThrows(() => bestAverageReward(mdp, { epsilon: 2 }), RangeError, "epsilon is 2");
});
