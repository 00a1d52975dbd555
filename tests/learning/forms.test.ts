import { assertEquals, assertNotEquals } from "@std/assert";
import { createLearner, garnet, pasaLimit } from "../../mod.ts";

const CHANGES = ["weighted", "relativeThreshold", "carryWeights", "reuseEstimates", "batched"];
const all = (isOn) => Object.fromEntries(CHANGES.map((name) => [name, isOn]));

function weightsWith(options) {
  const learner = createLearner(garnet({ states: 100 }), { cells: 20, period: 100, rate: 1e-3, ...options });
  learner.run(20_000);
  return learner.weights;
}

Deno.test("the analysed form turns all five changes off, the default turns them on, and each one matters", () => {
  const analysed = weightsWith({ form: "analysed" });
  assertEquals(analysed, weightsWith(all(false)));
  assertEquals(weightsWith({}), weightsWith(all(true)));
  for (const name of CHANGES) assertNotEquals(weightsWith({ form: "analysed", [name]: true }), analysed, name);
});

Deno.test("a split stays with a cell that is tied for the most visits, and else goes to the lowest of them", () => {
  // Of the base cells {0, 1}, {2, 3}, {4, 5} and {6, 7}, the middle two are visited in turn.
  const seesaw = () => {
    let state = 2;
    const step = () => ({ observation: state = 6 - state, reward: 0, terminated: false, truncated: false });
    return { actions: 1, space: { states: 8 }, reset: () => state, step };
  };
  const options = { cells: 5, baseCells: 4, base: "equal", period: 2, rate: 0.5 };
  for (const loop of ["fast", "readable"]) {
    for (const tolerance of [{ threshold: 1 }, { relativeThreshold: false, threshold: 0 }]) {
      for (const [first, expected] of [[3, 1], [0, 1], [2, 2], [1, 1]]) {
        const learner = createLearner(seesaw(), { ...options, ...tolerance, loop, splits: [first] });
        learner.run(2);
        assertEquals([...learner.splits], [expected], `${loop}, from cell ${first}`);
      }
    }
  }
  assertEquals([...pasaLimit([0, 0, 1, 0, 1, 0, 0, 0], { cells: 5, baseCells: 4, base: "equal" }).splits], [1]);
});
