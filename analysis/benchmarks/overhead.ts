/** Times SARSA-P and SARSA-F on one trajectory, and stores the times for `pasa paper`. */
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { formatEstimate } from "../../lib/display/format.ts";
import { greedyIn } from "../../lib/exact/control/greedy.ts";
import { startRun } from "../../lib/learning/learner.ts";
import type { Run } from "../../lib/learning/run.ts";
import { DEFAULT_EPSILON } from "../../lib/mdp/defaults.ts";
import { LARGEST_PUBLISHED_OVERHEAD, overheadOf, type StoredTimes } from "../../lib/reproduction/overhead.ts";
import { writeAtomically } from "../../lib/support/write-file.ts";
import { createLearner, policyFromActions } from "../../mod.ts";
import { type Benchmark, cpuSeconds } from "./measure.ts";
import { type PaperProblem, PROBLEMS } from "./problems.ts";

const TRIALS = 6;
const STEPS = 5e8;
const TRAINING_STEPS = 5e7;
/** Few enough that each turn lasts many ticks of the processor clock. */
const TURNS = 10;

/** Each run's nanoseconds a step. They take turns, so that noise hits both alike. Throws if their paths part. */
export function timeInLockstep(runs: readonly [Run, Run], steps: number): number[] {
  const seconds = [0, 0];
  for (let turn = 1; turn <= TURNS; turn++) {
    const end = turn * steps / TURNS;
    for (const i of turn % 2 ? [0, 1] : [1, 0]) {
      seconds[i] += cpuSeconds(() => {
        while (runs[i].steps < end) runs[i].advanceTowards(end);
      });
    }
    // A snapshot holds the state, the action, the random stream and the total reward.
    if (!isDeepStrictEqual(runs[0].loop.snapshot(), runs[1].loop.snapshot())) {
      throw new Error(`The two agents walked different trajectories by step ${end}`);
    }
  }
  return seconds.map((time) => Number((time / steps * 1e9).toFixed(3)));
}

/** SARSA-P and SARSA-F from scratch, under a policy that SARSA-P has learnt: its visits are those of a control run. */
export function runsOnOnePolicy({ draw, cells }: PaperProblem, seed: number, trainingSteps: number): [Run, Run] {
  const mdp = draw(seed);
  const teacher = createLearner(mdp, { cells, seed });
  teacher.run(trainingSteps);
  const policy = policyFromActions(mdp, greedyIn(mdp, teacher.q).actions, { epsilon: DEFAULT_EPSILON });
  const start = (agent: "pasa" | "fixed"): Run => startRun(mdp, { agent, cells, seed, policy });
  return [start("pasa"), start("fixed")];
}

export function overheadBenchmarks(): Benchmark[] {
  timeInLockstep(runsOnOnePolicy(PROBLEMS[0], 0, TRAINING_STEPS), STEPS / 10); // Lets V8 optimise first.
  const problems = PROBLEMS.map((problem) => ({
    id: problem.id,
    nanoseconds: Array.from(
      { length: TRIALS },
      (_, trial) => timeInLockstep(runsOnOnePolicy(problem, trial + 1, TRAINING_STEPS), STEPS),
    ),
  }));
  const machine = `${cpus()[0].model}, Deno ${Deno.version.deno}`;
  const times: StoredTimes = { version: 1, machine, steps: STEPS, problems };
  writeAtomically(fileURLToPath(new URL("../results/overhead.json", import.meta.url)), `${JSON.stringify(times)}\n`);
  return problems.map(({ nanoseconds }, i) => {
    const { percent, nanoseconds: [pasa, fixed], verdict } = overheadOf(nanoseconds);
    return {
      work: `PASA's added time on ${PROBLEMS[i].name}`,
      measured: `${formatEstimate(percent, 2)}% (${pasa.toFixed(2)} against ${fixed.toFixed(2)} ns a step): ${verdict}`,
      target: `at most ${LARGEST_PUBLISHED_OVERHEAD}%`,
      met: verdict === "reproduced",
    };
  });
}
