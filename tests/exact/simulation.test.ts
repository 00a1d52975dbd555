import { assertAlmostEquals, assertGreater, assertLess } from "@std/assert";
import { partitionFromCells } from "../../lib/aggregation/mod.ts";
import { bestAverageReward, evaluate } from "../../lib/exact/mod.ts";
import { createLearner } from "../../lib/learning/mod.ts";
import { mdpFromArrays, randomPolicy, randomStream } from "../../lib/mdp/mod.ts";
import { assertClose, offered, outcomesOf, randomModel, range } from "./reference.ts";

const gamma = 0.8;
const mdp = randomModel(3, { states: 8, actions: 2, special: 0.2 });
const policy = randomPolicy(mdp, { epsilon: 0.3 });
const exact = evaluate(mdp, policy, { gamma });

/** The learner's estimate, averaged over a long run so that the noise of a fixed step size cancels. */
function settled(options) {
  const learner = createLearner(mdp, { policy, gamma, stepSize: 1e-3, ...options });
  const mean = new Float64Array(16);
  learner.run(1e6);
  for (let k = 0; k < 100; k++) {
    learner.run(4e4);
    learner.q.forEach((value, pair) => mean[pair] += offered(mdp, pair >> 1).includes(pair % 2) ? value / 100 : 0);
  }
  return mean;
}

Deno.test("a walk's visits, rewards and squared temporal differences approach ψ, the average reward and L̃", () => {
  const random = randomStream("walk");
  const steps = 3e5;
  const estimate = range(16).map((pair) => pair % 5 - 2);
  const outcomes = range(16).map((pair) => outcomesOf(mdp, pair));
  const visits = new Float64Array(8);
  const pairAt = (s) => 2 * s + (random.next() < policy.probability[2 * s] ? 0 : 1);
  let pair = pairAt(mdp.initial.findIndex((chance) => chance > 0));
  let earned = 0;
  let td = 0;
  for (let t = 0; t < steps; t++) {
    let left = random.next();
    const outcome = outcomes[pair].find(({ chance }) => (left -= chance) < 0);
    const next = pairAt(outcome.next);
    const reward = outcome.reward + Math.sqrt(mdp.rewardVariance[pair]) * (random.next() < 0.5 ? 1 : -1);
    visits[pair >> 1] += 1 / steps;
    earned += reward / steps;
    td += (reward + (outcome.ends ? 0 : gamma * estimate[next]) - estimate[pair]) ** 2 / steps;
    pair = next;
  }
  assertClose(visits, exact.stationary, 0.005);
  assertAlmostEquals(earned, exact.averageReward, 0.02);
  assertAlmostEquals(td, exact.score(estimate).td, 0.015 * td);
});

Deno.test("tabular SARSA approaches Q", () => {
  assertLess(Math.sqrt(exact.score(settled({ agent: "tabular" })).mse), 0.02);
});

Deno.test("SARSA with fixed cells approaches the limit for its own weighting, and not the other", () => {
  const partition = partitionFromCells([0, 0, 0, 1, 1, 1, 2, 2]);
  for (const weighted of [false, true]) {
    const learned = settled({ agent: "fixed", partition, weighted });
    const distance = (limit) => Math.max(...limit.map((value, pair) => Math.abs(value - learned[pair])));
    assertLess(distance(exact.limit(partition, { weighted })), 0.03);
    assertGreater(distance(exact.limit(partition, { weighted: !weighted })), 0.15);
  }
});

Deno.test("a tabular learner's reward approaches the best average reward", () => {
  const P = [[[1, 0, 0], [1, 0, 0], [0, 1, 0]], [[0.2, 0.8, 0], [0, 0.2, 0.8], [0, 0, 1]]];
  const river = mdpFromArrays({ P, R: [[0.1, 0], [0, 0], [0, 1]] });
  const learner = createLearner(river, { agent: "tabular", epsilon: 0.2, stepSize: 1e-3 });
  learner.run(3e6);
  assertAlmostEquals(learner.run(1e6).reward, bestAverageReward(river, { epsilon: 0.2 }), 0.003);
});
