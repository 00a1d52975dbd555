/** Turns a spec into jobs. Whatever can be checked without running is checked here, before any work starts. */
import { parseOptions, probability, v } from "../../support/options.ts";
import { finalEpsilon, planAgent } from "./agent.ts";
import { asModel, buildEnvironment, planEnvironment, type PlannedEnvironment, type Problem } from "./environment.ts";
import { pointsOf, specAt } from "./grid.ts";
import { type Job, jobOf, type Options, type TrialTask } from "./job.ts";
import { FAILURE, type FullSpec, parseSpec, specAsData } from "./spec.ts";
import { settingOf } from "../running/trial.ts";

/** One agent's trial at one point of the grid. */
export interface Slot {
  readonly point: Options;
  readonly agent: string;
  readonly trial: number;
  readonly job: Job;
  readonly optimum?: Job;
}

export interface Plan {
  /** As JSON data. */
  readonly spec: FullSpec;
  readonly slots: readonly Slot[];
  /** Without repeats: an agent that a swept option does not concern runs once. Jobs of one environment are adjacent. */
  readonly jobs: readonly Job[];
}

function planPolicy(policy: FullSpec["policy"]): TrialTask["policy"] {
  if (policy === undefined) return undefined;
  if (Array.isArray(policy)) return policy;
  return parseOptions({ epsilon: v.optional(probability, 0.01) }, policy, `${FAILURE}: in policy`);
}

/** `problem` is a sample of the environment, if it can be built here. */
function slotsAt(
  point: Options,
  spec: FullSpec,
  { environment, source }: PlannedEnvironment,
  problem?: Problem,
): Slot[] {
  const { steps, record: { scores, partitions, optimum } } = spec;
  const policy = planPolicy(spec.policy);
  const points = Math.min(spec.record.points, steps);
  const sample = problem && settingOf({ policy, seed: spec.seed }, problem);
  if (problem && optimum) asModel(problem, "record.optimum");
  const agents = spec.agents.map(({ label, ...own }) => {
    const learner = planAgent(label, spec.learner ?? {}, own, sample);
    return { label, learner, epsilon: finalEpsilon(learner, steps) };
  });
  return Array.from({ length: spec.trials }, (_, trial) => {
    const seed = JSON.stringify([spec.seed, trial]);
    return agents.map(({ label, learner, epsilon }): Slot => ({
      point,
      agent: label,
      trial,
      job: jobOf({ type: "trial", environment, seed, learner, policy, steps, points, scores, partitions }, source),
      ...optimum && { optimum: jobOf({ type: "optimum", environment, seed, epsilon }, source) },
    }));
  }).flat();
}

export async function planExperiment(given: unknown): Promise<Plan> {
  const spec = parseSpec(given);
  const groups = [];
  let latest: { given: unknown; planned: PlannedEnvironment; problem?: Problem } | undefined;
  for (const point of pointsOf(spec)) {
    const here = specAt(spec, point);
    if (latest?.given !== here.environment) {
      const planned = await planEnvironment(here.environment);
      // This thread would keep a user's module as first imported, and miss later edits, so only workers import it.
      const isModule = planned.environment.kind === "module";
      const problem = isModule ? undefined : await buildEnvironment(planned, spec.seed);
      latest = { given: here.environment, planned, problem };
    }
    groups.push(slotsAt(point, here, latest.planned, latest.problem));
  }
  const slots = groups.flat();
  const jobs = new Map(slots.flatMap(({ job, optimum }) => optimum ? [job, optimum] : job).map((j) => [j.key, j]));
  return { spec: specAsData(spec), slots, jobs: [...jobs.values()] };
}
