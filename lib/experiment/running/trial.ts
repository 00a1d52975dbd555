/** Carries out one task. */
import process from "node:process";
import { bestAverageReward } from "../../exact/control/average-reward.ts";
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import type { ProjectedScores, Scores } from "../../exact/score.ts";
import { playGreedily } from "../../learning/greedy.ts";
import { type Learner, RunningLearner, startRun } from "../../learning/learner.ts";
import type { LearnerOptions } from "../../learning/options.ts";
import { DEFAULT_GAMMA } from "../../mdp/defaults.ts";
import { isMdp, type Mdp } from "../../mdp/mdp.ts";
import type { Problem } from "../../mdp/problem.ts";
import { canonical } from "../../support/hash.ts";
import { warn } from "../../support/terminal.ts";
import { learnerOptionsFor } from "../planning/agent.ts";
import { asModel, buildEnvironment, withoutCriterion } from "../planning/environment.ts";
import {
  type Job,
  type Outcome,
  recordedSteps,
  type ScoreCurves,
  type Source,
  stepsBeforeLastFifth,
  type Task,
  type TrialTask,
} from "../planning/job.ts";
import { aboutModel } from "../planning/notices.ts";
import { settingOf } from "../planning/setting.ts";
import { loadUnedited } from "./module-guard.ts";

const UNFINISHED = "Some greedy episodes did not end, and were cut off at record.greedy.maxSteps";

/** Each check for divergence reads all weights. */
const MOST_CHECKS = 100;

/** Hears the number of steps done, and may throw to stop the task. */
type Report = (steps: number) => void;

let latest: { name: string; model: Mdp } | undefined;

let hasTold = false;

/** Only a worker sees the model that a module makes, so the plan could not tell of it. */
function tellAbout(model: Mdp, task: Task): void {
  if (hasTold || task.type !== "trial") return;
  hasTold = true;
  const { gamma = DEFAULT_GAMMA } = task.learner;
  const stated = model.criterion?.gamma ?? gamma;
  if (stated !== gamma) {
    warn(`The module's model states gamma ${stated}, but the spec decides, and there it is ${gamma}`);
  }
  for (const notice of aboutModel(model, gamma)) if (notice) warn(notice);
}

/** The agents of a trial come in a row, so its model is kept. A simulator has a state, so each gets a new one. */
async function problemOf(task: Task, source?: Source): Promise<Problem> {
  const { environment, seed } = task;
  const name = canonical([environment, seed]);
  if (latest?.name === name) return latest.model;
  const build = (): Promise<Problem> => buildEnvironment({ environment, source }, seed);
  const built =
    await (source && "url" in source ? loadUnedited(source.url, environment.digest, "environment", build) : build());
  if (environment.kind === "module" && isMdp(built)) tellAbout(built, task);
  const problem = withoutCriterion(built);
  latest = isMdp(problem) ? { name, model: problem } : undefined;
  return problem;
}

/** This thread's own time, which waiting for a core does not inflate. An older Deno has only the clock. */
function cpuSeconds(): number {
  if (!process.threadCpuUsage) return performance.now() / 1000;
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1e6;
}

type Totals = Pick<Learner, "steps" | "totalReward" | "episodes">;

function totalsOf({ steps, totalReward, episodes }: Learner): Totals {
  return { steps, totalReward, episodes };
}

function rewardSince(before: Totals, now: Totals): number {
  return (now.totalReward - before.totalReward) / (now.steps - before.steps);
}

function curvesOf(errors: readonly (Scores & Partial<ProjectedScores>)[]): ScoreCurves {
  return {
    mse: errors.map(({ mse }) => mse),
    bellman: errors.map(({ bellman }) => bellman),
    td: errors.map(({ td }) => td),
    ...errors[0].projected !== undefined && { projected: errors.map(({ projected }) => projected!) },
  };
}

/** The Bellman error is projected on the features or cells as they are now. */
function scoresOf(exact: Evaluation, learner: Learner, projects: boolean): Scores {
  if (!projects || learner.agent === "controller") return exact.score(learner.q);
  return exact.score(learner.q, { basis: learner.options.basis ?? learner.partition });
}

async function runTrial(task: TrialTask, { source, agentUrl }: Job, report: Report): Promise<Outcome> {
  const problem = await problemOf(task, source);
  const setting = settingOf(task, problem);
  const make = (): Promise<LearnerOptions> => learnerOptionsFor(task.learner, setting, agentUrl);
  const options = await (agentUrl ? loadUnedited(agentUrl, task.learner.digest, "agent", make) : make());
  const run = startRun(problem, options);
  const learner = new RunningLearner(run, options);
  const exact = task.scores && evaluate(problem as Mdp, setting.policy!, { gamma: run.settings.gamma });
  const recordsCells = task.partitions && run.loop.estimate.cells !== undefined;
  const runTo = (end: number): void => {
    while (run.steps < end) {
      run.advanceTowards(end);
      report(run.steps);
    }
  };
  const lastFifth = stepsBeforeLastFifth(task.steps);
  const curve = [];
  const ended = [];
  const errors: Scores[] = [];
  const partitions = [];
  let now = totalsOf(learner);
  let early = now;
  const pointsToCheck = Math.ceil(task.points / MOST_CHECKS);
  // Reading the clock costs a thousand steps, so it is read only around work that is not learning.
  let seconds = -cpuSeconds();
  for (const end of recordedSteps(task.steps, task.points)) {
    const before = now;
    if (before.steps <= lastFifth && lastFifth < end) {
      runTo(lastFifth);
      early = totalsOf(learner);
    }
    runTo(end);
    if (curve.length % pointsToCheck === 0) run.requireSound();
    now = totalsOf(learner);
    curve.push(rewardSince(before, now));
    ended.push(now.episodes - before.episodes);
    if (!exact && !recordsCells) continue;
    seconds += cpuSeconds();
    if (exact) errors.push(scoresOf(exact, learner, task.projected ?? false));
    if (recordsCells) partitions.push(learner.intervals().map(({ from }) => from));
    seconds -= cpuSeconds();
  }
  seconds += cpuSeconds();
  run.requireSound();
  const greedy = task.greedy &&
    playGreedily(run, { ...task.greedy, seed: task.seed, problem: await problemOf(task, source) });
  const notices = [...learner.notices, ...greedy?.unfinished ? [UNFINISHED] : []];
  const result = {
    reward: rewardSince(early, learner),
    curve,
    ...learner.episodes > 0 && { episodes: { lastFifth: learner.episodes - early.episodes, curve: ended } },
    ...exact && { scores: curvesOf(errors) },
    ...recordsCells && { partitions },
    ...greedy && { greedy: greedy.mean },
  };
  return { result, seconds: Number(seconds.toFixed(6)), ...notices.length > 0 && { notices } };
}

export async function runTask(job: Job, report: Report): Promise<Outcome> {
  const { task, source } = job;
  if (task.type === "trial") return await runTrial(task, job, report);
  const problem = await problemOf(task, source);
  const reward = bestAverageReward(asModel(problem, "record.optimum"), { epsilon: task.epsilon });
  return { result: { reward }, seconds: 0 };
}
