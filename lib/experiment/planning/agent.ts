/** From an agent in a spec to a learner's options. */
import { partitionFromCells } from "../../aggregation/cells/partition.ts";
import type { Basis } from "../../features/basis.ts";
import { type Agent, AGENT_NAMES as LEARNERS, AGENTS } from "../../learning/agents/table.ts";
import { aboutCells, aboutPick } from "../../learning/notices.ts";
import { learnerEntries, type LearnerOptions, LEARNING_DEFAULTS } from "../../learning/options.ts";
import { valueAt } from "../../learning/schedule.ts";
import { type LearnerSettings, ownDefaults, resolveLearnerOptions } from "../../learning/settings.ts";
import { spaceOf } from "../../mdp/problem.ts";
import { isInputError, wrongShape } from "../../support/errors.ts";
import { asJsonData } from "../../support/json-data.ts";
import { isList, isRecord, oneOf, parseOptions, v } from "../../support/options.ts";
import { randomStream } from "../../support/random.ts";
import { createAgent } from "./agent-module.ts";
import { withoutCommonDefaults } from "./any-problem.ts";
import { DERIVED_AGENTS } from "./derived-agents.ts";
import { asModel } from "./environment.ts";
import type { Options } from "./job.ts";
import { withoutDefaults } from "./key.ts";
import type { Setting } from "./setting.ts";
import { moduleUrl } from "./user-module.ts";

/** A controller is code, so in an experiment it comes from a module. */
export const AGENT_NAMES: readonly string[] = [
  ...LEARNERS.filter((name) => name !== "controller"),
  ...Object.keys(DERIVED_AGENTS),
  "module",
];

const { seed: _seed, orderSeed: _orderSeed, policy: _policy, controller: _controller, ...ownEntries } = learnerEntries;

/** A learner's options, without those that each trial sets, and with those of a module. */
const agentEntries = {
  ...ownEntries,
  agent: oneOf(AGENT_NAMES),
  url: v.optional(v.string("a path or a URL")),
  options: v.optional(v.custom<Options>(isRecord, "an object")),
};

/** Stands for what a module will make, while the options around it are checked. */
const UNKNOWN_BASIS: Basis = { size: 1, features(): void {} };

/** The options of the learner that an agent is built on. */
function plainOptions(given: Options, { policy, seed, steps }: Setting): LearnerOptions {
  const { agent, partition, digest: _, options: __, ...rest } = given;
  return {
    ...rest,
    plannedSteps: rest.plannedSteps ?? steps,
    ...agent === "module"
      ? { basis: UNKNOWN_BASIS }
      : { agent: DERIVED_AGENTS[agent as string]?.takesOptionsOf ?? agent },
    partition: isList(partition) ? partitionFromCells(partition as number[]) : partition,
    policy,
    seed,
  } as LearnerOptions;
}

function settingsOf(agent: Options, setting: Setting): LearnerSettings {
  return resolveLearnerOptions(setting.problem, plainOptions(agent, setting));
}

/** ε at the end of the trial, which is what its optimum is judged by. */
export function finalEpsilon(agent: Options, steps: number): number {
  const options: LearnerOptions = { plannedSteps: steps, ...agent };
  return valueAt(options.epsilon ?? ownDefaults(options.agent!, options)?.epsilon ?? LEARNING_DEFAULTS.epsilon, steps);
}

/** `url` is that of the agent's module, if it has one. */
export async function learnerOptionsFor(
  agent: Options,
  setting: Setting,
  url?: string,
): Promise<LearnerOptions> {
  const { problem, seed, steps } = setting;
  const options = plainOptions(agent, setting);
  if (url !== undefined) {
    const { gamma } = settingsOf(agent, setting);
    const context = { space: spaceOf(problem), actions: problem.actions, random: randomStream(seed, "agent"), gamma };
    return { ...options, basis: undefined, ...await createAgent(url, agent.options, context) };
  }
  const derived = DERIVED_AGENTS[agent.agent as string];
  if (!derived) return options;
  const model = asModel(problem, `the agent "${agent.agent}"`);
  return { ...options, agent: "fixed", partition: derived.cellsFor(model, settingsOf(agent, setting), steps) };
}

/** The shared options that concern an agent, with its own on top. A module's options are merged one by one. */
function merged(shared: Options, own: Options): Options {
  const others = LEARNERS.filter((name) => name !== own.agent).map((name) => AGENTS[name].chosenBy);
  const { options, ...kept } = Object.fromEntries(
    Object.entries(shared).filter(([name]) => !others.some((option) => option === name)),
  );
  if (own.agent !== "module") return { ...kept, ...own };
  const bothGiven = isRecord(options) && isRecord(own.options);
  return { ...kept, options, ...own, ...bothGiven && { options: { ...options, ...own.options as Options } } };
}

/** The options that have an effect in this sample of the trials' setting, which they are also checked against. */
function effectiveOptions(agent: string, options: Options, sample: Setting, failure: string): Options {
  try {
    const derived = DERIVED_AGENTS[agent];
    const model = derived && asModel(sample.problem, `the agent "${agent}"`);
    if (derived?.isQuick) derived.cellsFor(model, settingsOf({ agent, ...options }, sample), 0);
    return withoutDefaults(options, (kept) => settingsOf({ agent, ...kept }, sample));
  } catch (error) {
    if (isInputError(error)) error.message = error.message.replace(/^Cannot [^:]*/, () => failure);
    throw error;
  }
}

/** The same without a sample. An agent's own defaults depend on the problem, so its options count as written. */
function effectiveAnywhere(agent: string, options: Options): Options {
  if (AGENTS[agent as Agent]?.defaults) return options;
  return withoutCommonDefaults(
    options,
    (kept, problem) => settingsOf({ agent, ...kept }, { problem, seed: 0, steps: 1 }),
  );
}

/** What the learner will have to say, as far as that can be told before the run. */
function noticesOf(agent: Options, sample: Setting): string[] {
  if (agent.agent as string in DERIVED_AGENTS) return [];
  return [...aboutPick(agent, sample.problem), ...aboutCells(settingsOf(agent, sample), sample.problem)];
}

export interface PlannedAgent {
  /** Its options as its tasks hold them. A module stands as its digest. */
  readonly learner: Options;
  /** With a module as the environment: the same with any defaults that are spelt out, as version 0.1.0 keyed them. */
  readonly asWritten?: Options;
  readonly url?: string;
  readonly notices?: readonly string[];
}

/** `sample` is absent if the environment cannot be built before the run. */
export async function planAgent(
  label: string,
  shared: Options,
  own: Options,
  digestOf: (url: string) => Promise<string>,
  sample?: Setting,
): Promise<PlannedAgent> {
  const failure = `Cannot run the agent "${label}"`;
  const { agent, url, options, ...given } = parseOptions(agentEntries, merged(shared, own), failure);
  const effective = sample ? effectiveOptions(agent, given, sample, failure) : effectiveAnywhere(agent, given);
  const planned = (code?: Options): PlannedAgent => ({
    learner: { agent, ...effective, ...code },
    ...sample ? { notices: noticesOf({ agent, ...effective }, sample) } : { asWritten: { agent, ...given, ...code } },
  });
  if (agent !== "module") {
    if (url === undefined && options === undefined) return planned();
    throw wrongShape(`${failure}: agent is "${agent}", expected "module" with a url or options`);
  }
  if (url === undefined) throw wrongShape(`${failure}: a module needs a url, such as "./mine.ts"`);
  if (given.basis !== undefined) throw wrongShape(`${failure}: a module makes its own basis, so it takes none`);
  const location = moduleUrl(url);
  const code = { digest: await digestOf(location), options: asJsonData(options ?? {}, "options", failure) };
  return { ...planned(code), url: location };
}
