/** Carries out one task. */
import process from "node:process";
import { bestAverageReward } from "../../exact/control/average-reward.ts";
import { evaluate } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { createLearner, type Learner } from "../../learning/learner.ts";
import { isMdp, type Mdp } from "../../mdp/mdp.ts";
import { policyFromArray, randomPolicy } from "../../mdp/policy.ts";
import { learnerOptionsFor, type Setting } from "../planning/agent.ts";
import { asModel, buildEnvironment, type Problem } from "../planning/environment.ts";
import {
  type Outcome,
  recordedSteps,
  type Source,
  stepsBeforeLastFifth,
  type Task,
  type TrialTask,
} from "../planning/job.ts";
import { canonical } from "../../support/hash.ts";

const MILLISECONDS_BETWEEN_REPORTS = 20;

/** Hears the number of steps done, and may throw to stop the task. */
type Report = (steps: number) => void;

let latest: { name: string; model: Mdp } | undefined;

/** The agents of a trial come in a row, so its model is kept. A simulator has a state, so each gets a new one. */
async function problemOf({ environment, seed }: Task, source?: Source): Promise<Problem> {
  const name = canonical([environment, seed]);
  if (latest?.name === name) return latest.model;
  const built = await buildEnvironment({ environment, source }, seed);
  latest = isMdp(built) ? { name, model: built } : undefined;
  return built;
}

export function settingOf(
  { policy, seed }: Pick<TrialTask, "policy"> & Pick<Setting, "seed">,
  problem: Problem,
): Setting {
  if (policy === undefined) return { problem, seed };
  const model = asModel(problem, "a fixed policy");
  return {
    problem,
    seed,
    policy: "epsilon" in policy ? randomPolicy(model, { ...policy, seed }) : policyFromArray(policy),
  };
}

/** This thread's own time, which waiting for a core does not inflate. */
function cpuSeconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1e6;
}

/** Gives a function that runs the learner up to a step, in chunks sized by the clock; cuts change no bit of a run. */
function pacer(learner: Learner, report: Report): (end: number) => void {
  let chunk = 1024;
  return (end) => {
    while (learner.steps < end) {
      const began = performance.now();
      const { steps } = learner.run(Math.min(chunk, end - learner.steps));
      if (steps === chunk && performance.now() - began < MILLISECONDS_BETWEEN_REPORTS) chunk *= 2;
      report(learner.steps);
    }
  };
}

type Totals = Pick<Learner, "steps" | "totalReward" | "episodes">;

function totalsOf({ steps, totalReward, episodes }: Learner): Totals {
  return { steps, totalReward, episodes };
}

function rewardSince(before: Totals, now: Totals): number {
  return (now.totalReward - before.totalReward) / (now.steps - before.steps);
}

function runTrial(task: TrialTask, problem: Problem, report: Report): Outcome {
  const setting = settingOf(task, problem);
  const learner = createLearner(problem, learnerOptionsFor(task.learner, setting, task.steps));
  const exact = task.scores && evaluate(problem as Mdp, setting.policy!, { gamma: learner.options.gamma! });
  const runTo = pacer(learner, report);
  const lastFifth = stepsBeforeLastFifth(task.steps);
  const curve = [];
  const ended = [];
  const errors: Scores[] = [];
  const partitions = [];
  let early = totalsOf(learner);
  let seconds = 0;
  for (const end of recordedSteps(task.steps, task.points)) {
    const before = totalsOf(learner);
    const began = cpuSeconds();
    if (before.steps <= lastFifth && lastFifth < end) {
      runTo(lastFifth);
      early = totalsOf(learner);
    }
    runTo(end);
    seconds += cpuSeconds() - began;
    curve.push(rewardSince(before, learner));
    ended.push(learner.episodes - before.episodes);
    if (exact) errors.push(exact.score(learner.q));
    if (task.partitions) partitions.push(learner.intervals().map(({ from }) => from));
  }
  const scores = { mse: errors.map((e) => e.mse), bellman: errors.map((e) => e.bellman), td: errors.map((e) => e.td) };
  const result = {
    reward: rewardSince(early, learner),
    curve,
    ...learner.episodes > 0 && { episodes: { lastFifth: learner.episodes - early.episodes, curve: ended } },
    ...exact && { scores },
    ...task.partitions && { partitions },
  };
  return { result, seconds: Number(seconds.toFixed(6)) };
}

export async function runTask(task: Task, source: Source | undefined, report: Report): Promise<Outcome> {
  const problem = await problemOf(task, source);
  if (task.type === "trial") return runTrial(task, problem, report);
  const reward = bestAverageReward(asModel(problem, "record.optimum"), { epsilon: task.epsilon });
  return { result: { reward }, seconds: 0 };
}
