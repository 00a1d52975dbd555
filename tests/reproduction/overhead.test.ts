import { assertAlmostEquals, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { runsOnOnePolicy, timeInLockstep } from "../../analysis/benchmarks/overhead.ts";
import { PROBLEMS } from "../../analysis/benchmarks/problems.ts";
import { startRun } from "../../lib/learning/learner.ts";
import { overheadOf } from "../../lib/reproduction/overhead.ts";

const [problem] = PROBLEMS;

Deno.test("the timed agents learn different weights on one trajectory", () => {
  const runs = runsOnOnePolicy(problem, 1, 1e5);
  timeInLockstep(runs, 1e6);
  assertEquals(runs.map(({ steps, settings }) => [settings.agent, steps]), [["pasa", 1e6], ["fixed", 1e6]]);
  assertNotEquals(...runs.map(({ loop }) => loop.estimate.weights()));
});

Deno.test("agents that choose their own actions are not timed against each other", () => {
  const runs = ["pasa", "fixed"].map((agent) => startRun(problem.draw(1), { agent, cells: problem.cells }));
  assertThrows(() => timeInLockstep(runs, 1e6), Error, "different trajectories");
});

Deno.test("the overhead is judged by its whole interval", () => {
  const overhead = (...percents) => overheadOf(percents.map((percent) => [2 + percent / 50, 2]));
  assertAlmostEquals(overhead(2, 3, 4).percent.mean, 3, 1e-9);
  assertEquals(
    [overhead(2, 3, 4), overhead(6, 7, 8), overhead(19, 20, 21)].map(({ verdict }) => verdict),
    ["reproduced", "undecided", "not reproduced"],
  );
});
