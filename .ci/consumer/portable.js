// Runs in Deno, Node and Chromium. JSON prints every bit of a number, so equal text means equal bits.
import * as pasa from "@pasa/pasa/core";

const mdp = pasa.garnet({ states: 300, branching: 2, seed: "portable" });
const policy = pasa.randomPolicy(mdp, { epsilon: 0.2 });
const exact = pasa.evaluate(mdp, policy, { gamma: 0.9 });
const tiles = { kind: "tile-coding" };
const learners = [
  pasa.createLearner(pasa.gridworld({ size: 12 }), { cells: 40, period: 1000, rate: 1e-5 }),
  pasa.createLearner(mdp, { agent: "pasa-plus", cells: 40, rule: "q-learning" }),
  pasa.createLearner(mdp, { basis: tiles, policy, lambda: 0.5 }),
];
const results = [exact.q, exact.stationary, exact.limit(tiles, { lambda: 0.5 })];
for (const learner of learners) {
  await learner.train(2e5);
  results.push(learner.weights, [learner.totalReward]);
}

const text = JSON.stringify(results.map((result) => Array.from(result)));
if (globalThis.document) document.body.textContent = text;
else console.log(text);
