import { assertAlmostEquals, assertEquals, assertLess, assertStringIncludes, assertThrows } from "@std/assert";
import * as pasa from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { markovChain, offered, outcomesOf, randomModel, range, sum } from "./reference.ts";

const { buildMdp, evaluate, mdpFromArrays, policyFromActions, randomPolicy, solve, withTerminalStates } = pasa;

Deno.test("a fair walk takes k(n − k) steps to reach an end, and one against the drift takes 2^n", () => {
  for (const n of [10, 20_000]) {
    const outcomes = (s, _, add) => [s - 1, s + 1].forEach((next) => add(Math.min(n, Math.max(0, next)), 0.5, 1));
    const walk = withTerminalStates(buildMdp({ states: n + 1, actions: 1, outcomes }), [0, n]);
    const { values, errorBound } = evaluate(walk, randomPolicy(walk), { gamma: 1 });
    assertClose(values, range(n + 1).map((k) => k * (n - k)), Math.min(errorBound, 1e-10 * n * n));
  }
  // 60 heads in a row, beside enough other states for the iterative solver.
  const outcomes = (s, _, add) => s < 60 ? [add(0, 0.5, 1), add(s === 59 ? "end" : s + 1, 0.5, 1)] : add(s - 1, 1, 1);
  const heads = buildMdp({ states: 3000, actions: 1, outcomes });
  assertAlmostEquals(solve(heads, { gamma: 1 }).values[0] / (2 ** 61 - 2), 1, 1e-12);
});

Deno.test("the gambler's problem, where waiting ties with every bet, gives bold play's chances and a policy that bets", () => {
  const gambler = buildMdp({
    states: 65,
    actions: 33,
    outcomes(capital, stake, add) {
      if (stake > Math.min(capital, 64 - capital)) return;
      add(capital + stake, 0.4, +(stake > 0 && capital + stake === 64));
      add(capital - stake, 0.6);
    },
  });
  const bold = (x) => x === 0 || x === 1 ? x : x <= 0.5 ? 0.4 * bold(2 * x) : 0.4 + 0.6 * bold(2 * x - 1);
  const { values, policy } = solve(gambler, { gamma: 1 });
  const expected = [...range(64).map((capital) => bold(capital / 64)), 0];
  assertClose(values, expected, 1e-13);
  assertClose(evaluate(gambler, policy, { gamma: 1 }).values, expected, 1e-13);
});

Deno.test("on a large slippery lake the chances of the goal solve Bellman's equation, and the policy has them", () => {
  const side = 45;
  const random = pasa.randomStream(1, "lake");
  const isHole = range(side * side).map((s) => s > 0 && random.next() < 0.05);
  const outcomes = (s, a, add) => {
    for (const turn of [3, 0, 1]) {
      const [dx, dy] = [[1, 0], [0, 1], [-1, 0], [0, -1]][(a + turn) % 4];
      const [x, y] = [s % side + dx, Math.floor(s / side) + dy].map((z) => Math.min(side - 1, Math.max(0, z)));
      const isGoal = x + y === 2 * side - 2;
      add(isGoal || isHole[y * side + x] ? "end" : y * side + x, 1 / 3, +isGoal);
    }
  };
  const lake = buildMdp({ states: side * side, actions: 4, outcomes });
  const { values, residual, policy } = solve(lake, { gamma: 1 });
  assertLess(residual, 1e-11);
  assertClose(evaluate(lake, policy, { gamma: 1 }).values, values, 1e-9);
});

Deno.test("at γ = 1 a loop that earns and a policy that never finishes are refused by name", () => {
  const named = (pay) =>
    buildMdp({
      states: 3,
      actions: 2,
      stateNames: ["hall", "casino", "bar"],
      outcomes: (s, a, add) => a === 0 ? add("end", 1, -1) : add(s === 1 ? 2 : 1, 1, [0, pay, -2][s]),
    });
  assertThrows(
    () => solve(named(3), { gamma: 1 }),
    RangeError,
    'a loop through states "casino", "bar" earns without end',
  );
  assertEquals([...solve(named(2), { gamma: 1 }).values], [1, 1, -1]);
  const staying = policyFromActions(named(1), [1, 1, 1]);
  assertThrows(
    () => evaluate(named(1), staying, { gamma: 1 }),
    RangeError,
    'never finishes from states "casino", "bar"',
  );
  assertThrows(
    () => pasa.createLearner(named(1), { agent: "tabular", gamma: 1, policy: staying }),
    RangeError,
    "never finishes",
  );
  assertThrows(() => pasa.createLearner(named(3), { agent: "tabular", gamma: 1 }), RangeError, "earns without end");
  const pit = mdpFromArrays({ P: [[[0, 1], [0, 1]]], R: [[0], [-1]] });
  assertThrows(() => solve(pit, { gamma: 1 }), RangeError, "no policy ever finishes from states 0, 1");
  assertThrows(
    () => pasa.checkErrorBounds(evaluate(named(1), randomPolicy(named(1)), { gamma: 1 })),
    RangeError,
    "below 1",
  );
});

Deno.test("at γ = 1 learners reach the exact values, and the limit with cells", () => {
  const outcomes = (s, a, add) => s + a >= 5 ? add("end", 1, -1) : [add(s + a, 0.5, -1 - a), add(s + 1, 0.5, -1)];
  const mdp = buildMdp({ states: 6, actions: 2, outcomes });
  const policy = randomPolicy(mdp, { epsilon: 1 });
  const exact = evaluate(mdp, policy, { gamma: 1 });
  const partition = pasa.partitionFromCells([0, 0, 1, 1, 2, 2]);
  const stepSize = { from: 0.02, to: 1e-4, steps: 2e5, shape: "geometric" };
  const cases = [
    [{ agent: "tabular" }, exact.q],
    [{ partition }, exact.limit(partition)],
    [{ basis: partition, lambda: 1 }, exact.project(partition)],
    [{ agent: "tabular", rule: "q-learning" }, solve(mdp, { gamma: 1 }).q],
  ];
  for (const [options, expected] of cases) {
    const learner = pasa.createLearner(mdp, { policy, gamma: 1, stepSize, weighted: false, ...options });
    learner.run(3e5);
    assertClose(learner.q, expected, 0.08);
  }
});

Deno.test("each stage of a horizon is the best that a search of the whole tree finds", () => {
  for (let seed = 0; seed < 10; seed++) {
    const mdp = randomModel(seed, { states: 3, actions: 2 });
    const gamma = seed % 2 ? 1 : 0.7;
    const worth = (s, a, left) =>
      sum(
        outcomesOf(mdp, 2 * s + a).map((o) =>
          o.chance && o.chance * (o.reward + (o.ends ? 0 : gamma * best(o.next, left - 1)))
        ),
      );
    const best = (s, left) => left === 0 ? 0 : Math.max(...offered(mdp, s).map((a) => worth(s, a, left)));
    const { stages, values } = solve(mdp, seed % 2 ? { horizon: 4 } : { horizon: 4, gamma });
    assertEquals([stages.length, values], [4, stages[0].values]);
    for (const [step, stage] of stages.entries()) {
      assertClose(stage.values, range(3).map((s) => best(s, 4 - step)), 1e-12);
      assertClose(stage.values, range(3).map((s) => worth(s, stage.actions[s], 4 - step)), 1e-12);
    }
  }
});

Deno.test("a model's own criterion holds unless an option overrides it", () => {
  const stating = (criterion) => ({ ...mdpFromArrays({ P: [[[1]]], R: [[1]] }), criterion });
  const valueOf = (criterion, options) => solve(stating(criterion), options).values?.[0] ?? "average";
  assertEquals([valueOf({ gamma: 0.5 }), valueOf({ gamma: 0.5 }, { gamma: 0.75 })], [2, 4]);
  assertEquals([
    valueOf({ horizon: 3 }),
    valueOf({ horizon: 3 }, { gamma: 0.5 }),
    valueOf({ gamma: 0.5 }, { horizon: 2 }),
  ], [3, 1.75, 1.5]);
  assertEquals(valueOf({ horizon: 3 }, { gamma: 0.5, horizon: Infinity }), 2);
  assertEquals([
    valueOf({ average: true }),
    valueOf({ average: true }, { gamma: 0.5 }),
    valueOf({ gamma: 0.5 }, { average: true }),
  ], ["average", 2, "average"]);
  const halving = stating({ gamma: 0.5 });
  assertEquals([
    evaluate(halving, randomPolicy(halving)).q[0],
    pasa.createLearner(halving, { agent: "tabular" }).options.gamma,
  ], [2, 0.5]);
  assertThrows(() => valueOf(undefined), TypeError, '"gamma" is required');
  assertThrows(() => valueOf({}, { average: true, gamma: 0.5 }), TypeError, "takes no gamma");
  assertThrows(() => valueOf({}, { horizon: 1e9 }), RangeError, "expected at most");
});

Deno.test("terminal states end the episode on entry, by number or by name, and a trap is pointed out", () => {
  const outcomes = (s, _, add) => add(Math.min(s + 1, 2), 1, s === 1 ? 6 : 0);
  const mdp = buildMdp({ states: 3, actions: 1, outcomes, stateNames: ["start", "door", "goal"] });
  assertEquals([...solve(mdp, { gamma: 1 }).values], [6, 6, 0]);
  assertStringIncludes(pasa.advise(mdp).summary, 'trapped once it reaches state "goal"');
  const ended = withTerminalStates(mdp, ["goal"]);
  assertEquals([ended, ended.stateNames], [withTerminalStates(mdp, [2]), mdp.stateNames]);
  assertEquals([solve(mdp, { average: true }).gain, solve(ended, { average: true }).gain], [0, 3]);
  assertThrows(() => withTerminalStates(mdp, ["gaol"]), RangeError, 'did you mean "goal"?');
  const [cycle] = markovChain(5, (s) => [[s === 4 ? 2 : s + 1, 1]]);
  assertEquals(pasa.advise(cycle).summary.includes("trapped"), false);
});

Deno.test("a policy's values over a horizon are the sums over its paths, and tend to the endless ones", () => {
  for (let seed = 0; seed < 30; seed++) {
    const mdp = pasa.garnet({ states: 5, zeta: 4, branching: 2, delta: seed % 2 / 4, seed });
    const policy = randomPolicy(mdp, { epsilon: 0.5, seed });
    const worth = (s, left) =>
      left === 0 ? 0 : sum(
        range(2).map((a) => {
          const later = outcomesOf(mdp, 2 * s + a).map(({ next, chance }) => chance * worth(next, left - 1));
          return policy.probability[2 * s + a] * (mdp.reward[2 * s + a] + sum(later));
        }),
      );
    const exact = evaluate(mdp, policy, { horizon: 3 });
    assertClose(exact.values, range(5).map((s) => worth(s, 3)), 1e-12);
    assertThrows(() => exact.score(exact.q), TypeError, "has a horizon");
    assertClose(evaluate(mdp, policy, { gamma: 0.5, horizon: 60 }).q, evaluate(mdp, policy, { gamma: 0.5 }).q, 1e-12);
  }
});
