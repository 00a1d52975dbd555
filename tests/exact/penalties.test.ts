// Each value must be accurate for the rewards on its own way, whatever lies elsewhere.
import { assertAlmostEquals, assertEquals } from "@std/assert";
import * as pasa from "../../mod.ts";
import { oneHot } from "../helpers/features.ts";
import { everyChoice, exactGains, exactly, exactValues, NEARLY_ONE, toNumber } from "./fractions.ts";
import { range } from "./reference.ts";

const { buildMdp, evaluate, policyFromActions, randomStream, solve } = pasa;

/** Rewards of one size between 1e-12 and 1, with penalties up to 1e20 on some actions and in the last state. */
function penalised(seed, ends) {
  const random = randomStream(seed, "penalised");
  const unit = 10 ** -random.below(13);
  const penalty = () => -(10 ** (6 + random.below(15)));
  return buildMdp({
    states: 4,
    actions: 2,
    outcomes(s, a, add) {
      const reward = s === 3 || (a === s % 2 && random.next() < 0.3) ? penalty() : unit * (random.below(9) - 3);
      const reach = random.next() < 0.2 ? 4 : 3;
      add(s === 3 && seed % 2 ? 3 : random.below(reach), ends ? 0.375 : 0.5, reward);
      add(s === 3 && seed % 2 ? 3 : random.below(reach), 0.5, reward);
      if (ends) add("end", 0.125, reward);
    },
  });
}

/** Copies that do not meet, enough of them for the iterative solvers. */
const repeated = (mdp, copies) =>
  buildMdp({
    states: mdp.states * copies,
    actions: mdp.actions,
    outcomes(s, a, add) {
      const pair = s % mdp.states * mdp.actions + a;
      for (let o = mdp.offsets[pair]; o < mdp.offsets[pair + 1]; o++) {
        add(mdp.next[o] < 0 ? "end" : s - s % mdp.states + mdp.next[o], mdp.probability[o], mdp.reward[pair]);
      }
    },
  });

/** `worthOf(choices, reward)` gives exact fractions by state. */
function assertOptimal(mdp, found, actions, worthOf, label) {
  const all = everyChoice(mdp).map((choices) => ({ choices, worth: worthOf(choices, mdp.reward) }));
  const best = all.find(({ worth }) =>
    all.every((other) => worth.every((x, s) => toNumber(x.sub(other.worth[s])) > -1e-40))
  );
  const sizes = worthOf(best.choices, mdp.reward.map(Math.abs)).map(toNumber);
  const least = Math.min(...mdp.reward.map(Math.abs).filter(Boolean));
  for (let first = 0; first < found.length; first += Math.max(mdp.states, found.length - mdp.states)) {
    const taken = all.find(({ choices }) => choices.every((a, s) => a === actions[first + s]));
    for (const [s, worth] of best.worth.entries()) {
      const tolerance = 1e-9 * (sizes[s] + least);
      assertAlmostEquals(found[first + s], toNumber(worth), tolerance, `${label}, state ${s}`);
      assertAlmostEquals(toNumber(taken.worth[s]), toNumber(worth), tolerance, `${label}, action in state ${s}`);
    }
  }
}

Deno.test("discounted and total rewards are optimal in every state", () => {
  for (let seed = 0; seed < 120; seed++) {
    const gamma = [0.5, 0.984375, 1][seed % 3];
    const mdp = penalised(seed, gamma === 1);
    const { values, actions } = solve(repeated(mdp, seed % 4 < 2 ? 1 : gamma === 1 ? 320 : 20), { gamma });
    assertOptimal(
      mdp,
      values,
      actions,
      (choices, reward) => exactValues(mdp, choices, exactly(gamma), { reward }),
      `seed ${seed}`,
    );
  }
});

Deno.test("the average reward is optimal in every state", () => {
  for (let seed = 0; seed < 40; seed++) {
    const mdp = penalised(seed, false);
    const { gains, actions } = solve(repeated(mdp, seed % 4 < 2 ? 1 : 320), { average: true });
    assertOptimal(mdp, gains, actions, (choices, reward) => exactGains(mdp, choices, reward), `seed ${seed}`);
  }
});

Deno.test("a long horizon gives the discounted optimum in every state", () => {
  for (let seed = 0; seed < 30; seed++) {
    const mdp = penalised(seed, false);
    const { values, actions } = solve(mdp, { gamma: 0.5, horizon: 300 });
    assertOptimal(
      mdp,
      values,
      actions,
      (choices, reward) => exactValues(mdp, choices, exactly(0.5), { reward }),
      `seed ${seed}`,
    );
  }
});

Deno.test("evaluation, the direct solver and the limits are accurate upstream and downstream of a penalty", async () => {
  for (let seed = 0; seed < 12; seed++) {
    // Each episode starts in the upper half, where one state has the penalty, and may fall into the lower half.
    const random = randomStream(seed, "halves");
    const unit = 10 ** -random.below(13);
    const penalty = -(10 ** (8 + random.below(13)));
    const rows = range(80).map((s) => ({
      next: range(3).map(() => random.below(s < 40 ? 40 : 80)),
      reward: unit * random.next(),
    }));
    const halves = (states, worst) =>
      buildMdp({
        states,
        actions: 1,
        initial: states - 1,
        outcomes: (s, _, add) =>
          [...rows[s].next, "end"].forEach((next) => add(next, 0.25, s === 79 ? worst : rows[s].reward)),
      });
    const [whole, lower] = [halves(80, penalty), halves(40)].map((
      mdp,
    ) => [mdp, pasa.randomPolicy(mdp), { gamma: seed % 2 ? 1 : 0.9 }]);
    const expected = evaluate(...lower).q;
    const exact = evaluate(...whole);
    const results = {
      q: exact.q,
      direct: (await pasa.evaluateDirectly(...whole)).q,
      cells: exact.limit(pasa.partitionFromCells(range(80))),
      features: exact.limit(oneHot(80), { lambda: 0.5 }),
      fit: exact.project(oneHot(80)),
    };
    for (const [name, found] of Object.entries(results)) {
      for (const s of range(40).filter((s) => exact.stationary[s] > 0)) {
        assertAlmostEquals(found[s], expected[s], 1e-9 * unit, `${name}, seed ${seed}`);
      }
    }
  }
});

Deno.test("a huge penalty on an extra action changes no value, action or gain of a large model", () => {
  const plain = pasa.garnet({ states: 2000, branching: 2 });
  const burdened = buildMdp({
    states: 2001,
    actions: 3,
    initial: [...plain.initial, 0],
    outcomes(s, a, add) {
      if (s === 2000 || a === 2) return add(s % 2 ? 0 : 2000, 1, -1e20);
      for (const o of [0, 1].map((k) => 4 * s + 2 * a + k)) {
        add(plain.next[o], plain.probability[o], plain.reward[2 * s + a]);
      }
    },
  });
  const [expected, found] = [plain, burdened].map((mdp) => solve(mdp, { gamma: 0.99 }));
  assertEquals(found.actions.subarray(0, 2000), expected.actions);
  expected.values.forEach((value, s) => assertAlmostEquals(found.values[s], value, 1e-10 * value));
  assertAlmostEquals(pasa.bestAverageReward(burdened), pasa.bestAverageReward(plain), 1e-8);
  const followed = evaluate(burdened, policyFromActions(burdened, found.actions), { gamma: 0.99 });
  assertAlmostEquals(followed.values[0], expected.values[0], 1e-10 * expected.values[0]);
});

Deno.test("a better class is found behind chances that compound to 1e-36", () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = randomStream(seed, "rare");
    const rare = 2 ** -[20, 30, 40][seed % 3];
    const mdp = buildMdp({
      states: 5,
      actions: 2,
      outcomes(s, a, add) {
        const reward = random.below(5);
        if (s === 4) return a === 0 && add(4, 1, 3.5);
        add(random.below(Math.max(1, s)), 1 - rare, reward);
        add(random.next() < 0.7 ? s + 1 : random.below(5), rare, reward);
      },
    });
    const best = Math.max(...everyChoice(mdp).map((choices) => toNumber(exactGains(mdp, choices)[0])));
    assertAlmostEquals(pasa.bestAverageReward(mdp), best, 1e-8, `seed ${seed}`);
  }
});

Deno.test("total rewards equal those of the best policy that finishes or rests for free", () => {
  let solved = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = randomStream(seed, "total");
    const mdp = buildMdp({
      states: 4,
      actions: 2,
      outcomes(_, __, add) {
        const targets = range(1 + random.below(2)).map(() =>
          [0, 1, 2, 3, 0, 1, 2, 3, "end", "scatter"][random.below(10)]
        );
        const reward = [0, 0, -1, -3, targets.includes("end") || seed % 3 === 0 ? 2 : 0][random.below(5)];
        for (const target of targets) add(target, 1 / targets.length, reward);
      },
    });
    // A policy that is paid for ever has a value near 2^400 here.
    const totals = everyChoice(mdp).map((choices) => exactValues(mdp, choices, NEARLY_ONE).map(toNumber));
    const best = range(4).map((s) => Math.max(...totals.map((values) => values[s])));
    const cause = best.some((total) => total < -1e50)
      ? "no policy ever finishes"
      : best.some((total) => total > 1e50) && "earns without end";
    let outcome;
    try {
      outcome = solve(mdp, { gamma: 1 });
    } catch (error) {
      assertEquals(cause && /no policy ever finishes|earns without end/.test(error.message), true, `seed ${seed}`);
      continue;
    }
    solved++;
    const followed = evaluate(mdp, outcome.policy, { gamma: 1 }).values;
    best.forEach((total, s) =>
      [outcome.values, followed].forEach((found) => assertAlmostEquals(found[s], total, 1e-12, `seed ${seed}`))
    );
  }
  assertEquals(solved > 30 && solved < 60, true, `${solved} were solved`);
});
