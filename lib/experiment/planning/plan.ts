/** Turns a spec into jobs. Whatever can be checked without running is checked here, before any work starts. */
import { episodeEntries } from "../../learning/greedy.ts";
import { DEFAULT_EPSILON, DEFAULT_GAMMA } from "../../mdp/defaults.ts";
import type { Mdp } from "../../mdp/mdp.ts";
import type { Problem } from "../../mdp/problem.ts";
import { parseOptions, probability, v } from "../../support/options.ts";
import { finalEpsilon, planAgent } from "./agent.ts";
import {
  asModel,
  buildEnvironment,
  planEnvironment,
  type PlannedEnvironment,
  withoutCriterion,
} from "./environment.ts";
import { pointsOf, specAt } from "./grid.ts";
import { FAILURE, type Job, jobOf, type Options, type Slot, type TrialTask } from "./job.ts";
import { aboutAgents, aboutGrid, aboutModel, aboutOptimum, ofAgent } from "./notices.ts";
import { settingOf } from "./setting.ts";
import { type FullSpec, parseSpec, specAsData } from "./spec.ts";
import { moduleDigest } from "./user-module.ts";

export interface Plan {
  /** As JSON data. */
  readonly spec: FullSpec;
  readonly slots: readonly Slot[];
  /** Without repeats: an agent that a swept option does not concern runs once. Jobs of one environment are adjacent. */
  readonly jobs: readonly Job[];
  readonly notices: readonly string[];
}

function planPolicy(policy: FullSpec["policy"]): TrialTask["policy"] {
  if (policy === undefined) return undefined;
  if (Array.isArray(policy)) return policy;
  return parseOptions({ epsilon: v.optional(probability, DEFAULT_EPSILON) }, policy, `${FAILURE}: in policy`);
}

/** A model's own γ is the default of all agents. */
function withGammaOf(model: Mdp | undefined, spec: FullSpec): FullSpec {
  const gamma = spec.learner?.gamma ?? model?.criterion?.gamma;
  return gamma === undefined ? spec : { ...spec, learner: { ...spec.learner, gamma } };
}

/** `problem` is a sample of the environment, if it can be built here. */
async function slotsAt(
  point: Options,
  spec: FullSpec,
  { environment, source }: PlannedEnvironment,
  digestOf: (url: string) => Promise<string>,
  problem: Problem | undefined,
): Promise<{ slots: Slot[]; notices: string[] }> {
  const { steps, record: { scores, partitions, optimum, projected, greedy } } = spec;
  const policy = planPolicy(spec.policy);
  const points = Math.min(spec.record.points, steps);
  const sample = problem && settingOf({ policy, seed: spec.seed, steps }, problem);
  if (problem && optimum) asModel(problem, "record.optimum");
  const agents = await Promise.all(spec.agents.map(async ({ label, ...own }) => {
    const planned = await planAgent(label, spec.learner ?? {}, own, digestOf, sample);
    return { label, ...planned, epsilon: finalEpsilon(planned.learner, steps) };
  }));
  const recorded = {
    points,
    scores,
    partitions,
    ...projected && { projected },
    ...greedy && { greedy: parseOptions(episodeEntries, greedy === true ? {} : greedy, FAILURE) },
  };
  const slots = Array.from({ length: spec.trials }, (_, trial) => {
    const seed = JSON.stringify([spec.seed, trial]);
    return agents.map(({ label, learner, asWritten, url, epsilon }): Slot => ({
      point,
      agent: label,
      trial,
      job: jobOf({ type: "trial", environment, seed, learner, policy, steps, ...recorded }, source, url, asWritten),
      ...optimum && { optimum: jobOf({ type: "optimum", environment, seed, epsilon }, source) },
    }));
  }).flat();
  return { slots, notices: agents.flatMap(({ label, notices }) => ofAgent(label, notices)) };
}

export async function planExperiment(given: unknown): Promise<Plan> {
  const spec = parseSpec(given);
  const digests = new Map<string, Promise<string>>();
  const digestOf = (url: string): Promise<string> => {
    if (!digests.has(url)) digests.set(url, moduleDigest(url, "agent"));
    return digests.get(url)!;
  };
  const groups = [];
  const notices = aboutAgents(spec);
  let latest: { given: unknown; planned: PlannedEnvironment; model?: Mdp; problem?: Problem } | undefined;
  for (const point of pointsOf(spec)) {
    const here = specAt(spec, point);
    if (latest?.given !== here.environment) {
      const planned = await planEnvironment(here.environment);
      // This thread would keep a user's module as first imported, and miss later edits, so only workers import it.
      const isModule = planned.environment.kind === "module";
      const problem = isModule ? undefined : await buildEnvironment(planned, spec.seed);
      const model = planned.source && "model" in planned.source ? planned.source.model : undefined;
      const gamma = withGammaOf(model, here).learner?.gamma;
      if (gamma !== here.learner?.gamma) notices.push(`gamma is ${gamma}, as the model's file states`);
      if (model) notices.push(...aboutModel(model, gamma ?? DEFAULT_GAMMA));
      latest = { given: here.environment, planned, model, problem: problem && withoutCriterion(problem) };
    }
    const group = await slotsAt(point, withGammaOf(latest.model, here), latest.planned, digestOf, latest.problem);
    groups.push(group.slots);
    notices.push(...group.notices);
  }
  const slots = groups.flat();
  const jobs = new Map(slots.flatMap(({ job, optimum }) => optimum ? [job, optimum] : job).map((j) => [j.key, j]));
  notices.push(aboutGrid(groups), aboutOptimum(slots));
  return {
    spec: specAsData(latest?.given === spec.environment ? withGammaOf(latest.model, spec) : spec),
    slots,
    jobs: [...jobs.values()],
    notices: [...new Set(notices)].filter((notice) => notice !== undefined),
  };
}
