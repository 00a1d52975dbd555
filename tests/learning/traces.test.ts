import { assertEquals } from "@std/assert";
import { buildMdp, createLearner } from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";

/** Pays 1 on leaving its last state. */
const corridor = (states) =>
  buildMdp({ states, actions: 1, outcomes: (s, _, add) => s < states - 1 ? add(s + 1, 1) : add("end", 1, 1) });

// γλ = 0.4.
const traced = { agent: "tabular", gamma: 0.8, lambda: 0.5, stepSize: 0.5, weighted: false };

Deno.test("traces pass a reward back by γλ a step and clear at an episode's end", () => {
  const learner = createLearner(corridor(3), traced);
  learner.run(3);
  assertClose(learner.q, [0.5 * 0.4 ** 2, 0.5 * 0.4, 0.5], 1e-15);
  learner.run(1);
  assertClose(learner.q.slice(1), [0.5 * 0.4, 0.5], 1e-15);
});

Deno.test("a trace keeps the step size that its pair was taken with", () => {
  const learner = createLearner(corridor(3), { ...traced, stepSize: { from: 0.5, to: 0.1, steps: 2 } });
  learner.run(3);
  assertClose(learner.q, [0.5 * 0.4 ** 2, 0.3 * 0.4, 0.1], 1e-15);
});

Deno.test("when a cell is split, a trace moves to the half that holds its state", () => {
  // After three steps the one cell becomes {0, 3} and {1, 2}, and the trace of state 2 is alive.
  const splitting = { agent: "count-split", cells: 2, baseCells: 1, period: 3, splitAfter: 1, order: [0, 2, 3, 1] };
  const learner = createLearner(corridor(4), { ...traced, ...splitting });
  learner.run(4);
  assertEquals([...learner.partition.cellOf], [0, 1, 1, 0]);
  assertClose(learner.weights, [0.5, 0.5 * 0.4], 1e-15);
});
