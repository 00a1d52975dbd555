import { assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { buildMdp, mdpFromArrays, policyFromActions, policyFromArray, randomPolicy } from "../../mod.ts";

const swap = [[0, 1], [1, 0]];

Deno.test("a model's error names every row that does not sum to 1", () => {
  const error = assertThrows(() => mdpFromArrays({ P: [[[0.9, 0.9], [0, 0]]], R: [[0], [0]] }), RangeError);
  assertStringIncludes(error.message, "probabilities of state 0, action 0 sum to 1.8, expected 1");
  assertStringIncludes(error.message, "probabilities of state 1, action 0 sum to 0, expected 1");
});

Deno.test("single-precision rounding is accepted and removed", () => {
  const third = Math.fround(1 / 3);
  const row = [third, third, third];
  assertAlmostEquals(mdpFromArrays({ P: [[row, row, row]], R: [[0], [0], [0]] }).probability[0], 1 / 3, 1e-16);
});

Deno.test("values that are not numbers are refused wherever they stand", () => {
  for (const bad of [NaN, Infinity, null, undefined, "1"]) {
    assertThrows(() => mdpFromArrays({ P: [[[bad, 1], [1, 0]]], R: [[0], [0]] }), RangeError, "state 0, action 0");
    assertThrows(() => mdpFromArrays({ P: [swap], R: [[0], [bad]] }), RangeError, "reward of state 1");
    assertThrows(() => mdpFromArrays({ P: [swap], R: [[0], [0]], initial: [bad, 0] }), RangeError, "initial");
    const rewardVariance = [[0], [bad]];
    assertThrows(() => mdpFromArrays({ P: [swap], R: [[0], [0]], rewardVariance }), RangeError, "variance of state 1");
    assertThrows(() => policyFromArray([[1], [bad]]), RangeError, "state 1");
  }
  assertThrows(() => mdpFromArrays({ P: [[[-0.5, 1.5], [1, 0]]], R: [[0], [0]] }), RangeError, "-0.5");
});

Deno.test("a wrong shape or a misspelt option is a TypeError that says what to change", () => {
  assertThrows(() => mdpFromArrays({ P: [swap], R: [[0, 0]] }), TypeError, "R has 1 entries, expected 2");
  assertThrows(() => mdpFromArrays({ P: [[[1], [1, 0]]], R: [[0], [0]] }), TypeError, "P[0][0] has 1 entries");
  assertThrows(() => mdpFromArrays({ P: [swap], R: [[0], [0]], inital: 1 }), TypeError, 'did you mean "initial"?');
  assertThrows(() => mdpFromArrays({ P: [swap] }), TypeError, '"R" is required');
});

Deno.test("repeated outcomes add up, and a reward may depend on the outcome", () => {
  const mdp = buildMdp({
    states: 1,
    actions: 1,
    outcomes(_state, _action, add) {
      add(0, 0.25, 1);
      add(0, 0.25, 1);
      add("end", 0.5, 3);
    },
  });
  assertEquals([[...mdp.probability], [...mdp.outcomeReward], mdp.reward[0]], [[0.5, 0.5], [1, 3], 2]);
});

Deno.test("policies keep to the actions that a state offers", () => {
  const mdp = buildMdp({ states: 2, actions: 2, outcomes: (s, a, add) => (s === 0 || a === 1) && add(0, 1) });
  assertEquals([...randomPolicy(mdp, { epsilon: 1 }).probability], [0.5, 0.5, 0, 1]);
  assertThrows(() => policyFromActions(mdp, [0, 0]), RangeError, "state 1 takes action 0, expected one of 1");
  assertThrows(() => buildMdp({ states: 1, actions: 1, outcomes() {} }), RangeError, "state 0 has no action");
});
Deno.test("actions may be chosen by name", () => {
  const mdp = { ...mdpFromArrays({ P: [[[1]], [[1]]], R: [[0, 1]] }), actionNames: ["rest", "work"] };
  assertEquals([...policyFromActions(mdp, ["work"]).probability], [0, 1]);
  assertThrows(() => policyFromActions(mdp, ["play"]), RangeError, 'takes action "play"');
});
