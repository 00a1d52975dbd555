/** From an agent in a spec to a learner's options. */
import { pasaLimit } from "../../aggregation/pasa/limit.ts";
import { type Partition, partitionFromCells } from "../../aggregation/cells/partition.ts";
import { cellsFor } from "../../aggregation/pasa/settings.ts";
import type { Gridworld } from "../../environments/gridworld.ts";
import { tilePartition } from "../../environments/tiles.ts";
import { evaluate } from "../../exact/evaluate.ts";
import { iteratePolicies } from "../../exact/control/policy-iteration.ts";
import { AGENTS, learnerEntries, type LearnerOptions } from "../../learning/options.ts";
import { valueAt } from "../../learning/schedule.ts";
import { type LearnerSettings, resolveLearnerOptions } from "../../learning/settings.ts";
import { worldOf } from "../../learning/world.ts";
import { isInputError } from "../../support/errors.ts";
import { isMdp, type Mdp } from "../../mdp/mdp.ts";
import { isList, oneOf, parseOptions } from "../../support/options.ts";
import { type Policy, policyFromActions } from "../../mdp/policy.ts";
import type { Seed } from "../../support/random.ts";
import { asModel, type Problem } from "./environment.ts";
import type { Options } from "./job.ts";
import { withoutDefaults } from "./key.ts";
import { type AgentName, FAILURE } from "./spec.ts";

export const AGENT_NAMES: readonly AgentName[] = [...AGENTS, "tiles", "oracle"];

const { seed: _seed, orderSeed: _orderSeed, policy: _policy, ...ownEntries } = learnerEntries;

/** A learner's options, without those that each trial sets. */
export const agentEntries = { ...ownEntries, agent: oneOf(AGENT_NAMES) };

/** Where one trial takes place. */
export interface Setting {
  readonly problem: Problem;
  readonly policy?: Policy;
  readonly seed: Seed;
}

/** The options of the learner that `agent` is built on: tiles are fixed cells, and the oracle takes PASA's options. */
function plainOptions({ agent = "pasa", partition, ...options }: Options, { policy, seed }: Setting): LearnerOptions {
  return {
    ...options,
    agent: agent === "tiles" ? "fixed" : agent === "oracle" ? "pasa" : agent,
    partition: isList(partition) ? partitionFromCells(partition as number[]) : partition,
    policy,
    seed,
  } as LearnerOptions;
}

function settingsOf(agent: Options, setting: Setting): LearnerSettings {
  const { problem } = setting;
  return resolveLearnerOptions(isMdp(problem) ? problem : worldOf(problem, FAILURE), plainOptions(agent, setting));
}

/** ε at the end of the trial, which is what its optimum is judged by. */
export function finalEpsilon(agent: Options, steps: number): number {
  const { epsilon } = resolveLearnerOptions({ states: 1, actions: 1 }, {
    agent: "tabular",
    weighted: false,
    epsilon: agent.epsilon as LearnerOptions["epsilon"],
  });
  return valueAt(epsilon, steps);
}

function tilesOf({ cells }: LearnerOptions, problem: Problem): Partition {
  const model = asModel(problem, 'the agent "tiles"');
  return tilePartition(model as Gridworld, { cells: cellsFor({ cells }, model.states, FAILURE) });
}

function bestPolicy(mdp: Mdp, gamma: number, epsilon: number): Policy {
  return policyFromActions(mdp, iteratePolicies({ mdp, gamma, restarts: false }, epsilon).choices, { epsilon });
}

function oracleOf(agent: Options, setting: Setting, steps: number): Partition {
  const model = asModel(setting.problem, 'the agent "oracle"');
  const { gamma, cells, baseCells, base, order, orderSeed } = settingsOf(agent, setting) as Required<LearnerOptions>;
  const policy = setting.policy ?? bestPolicy(model, gamma, finalEpsilon(agent, steps));
  return pasaLimit(evaluate(model, policy, { gamma }).stationary, { cells, baseCells, base, order, seed: orderSeed });
}

export function learnerOptionsFor(agent: Options, setting: Setting, steps: number): LearnerOptions {
  const options = plainOptions(agent, setting);
  if (agent.agent === "tiles") return { ...options, partition: tilesOf(options, setting.problem) };
  if (agent.agent === "oracle") return { ...options, agent: "fixed", partition: oracleOf(agent, setting, steps) };
  return options;
}

/**
 * An agent's options as its tasks hold them. With a `sample` of the trials' setting they are checked against it, and
 * those without effect are dropped.
 */
export function planAgent(label: string, shared: Options, own: Options, sample?: Setting): Options {
  const failure = `Cannot run the agent "${label}"`;
  const merged = { ...shared, ...own.agent !== "fixed" && { partition: undefined }, ...own };
  const { agent, ...options } = parseOptions(agentEntries, merged, failure);
  if (!sample) return { agent, ...options };
  try {
    if (agent === "tiles") tilesOf(options as LearnerOptions, sample.problem);
    if (agent === "oracle") asModel(sample.problem, 'the agent "oracle"');
    return { agent, ...withoutDefaults(options, (kept) => settingsOf({ agent, ...kept }, sample)) };
  } catch (error) {
    if (isInputError(error)) error.message = error.message.replace(/^Cannot [^:]*/, () => failure);
    throw error;
  }
}
