/** What an experiment is: plain data that can go to a file, a worker or a cluster. */
import type { GarnetOptions, GridworldOptions, LogisticsOptions } from "../../environments/mod.ts";
import type { ControlOptions } from "../../environments/simulators/classic-control.ts";
import type { ReadMdpOptions } from "../../formats/read.ts";
import { type Agent, impliedAgent } from "../../learning/agents/table.ts";
import { episodeEntries, type GreedyOptions } from "../../learning/greedy.ts";
import type { LearnerOptions } from "../../learning/options.ts";
import { isMdp, type Mdp } from "../../mdp/mdp.ts";
import type { Policy } from "../../mdp/policy.ts";
import { wrongShape, wrongValue } from "../../support/errors.ts";
import { requireShallow } from "../../support/json-data.ts";
import * as check from "../../support/options.ts";
import { isRecord, v } from "../../support/options.ts";
import type { Seed } from "../../support/random.ts";
import { gridAsData, withBasisAsData } from "./basis-data.ts";
import { FAILURE, type Options } from "./job.ts";
import { modelDigest } from "./key.ts";

export const SPEC_VERSION = 1;
export const MAX_TRIALS = 1_000_000;
export const SPEC_DEFAULTS = { trials: 100, steps: 5e8, seed: 1, points: 50 } as const;

/** Where the trials take place. A prior is drawn anew for each trial, unless it has a `seed` of its own. */
export type EnvironmentSpec =
  | { kind: "garnet" } & Partial<GarnetOptions>
  | { kind: "gridworld" } & GridworldOptions
  | { kind: "logistics" } & LogisticsOptions
  | { kind: "mountain-car" | "cart-pole" | "acrobot" } & ControlOptions
  | { kind: "file"; path: string } & Omit<ReadMdpOptions, "onNotice">
  | { kind: "module"; url: string; options?: unknown }
  | Mdp;

/** A learner's options, without those that the trial sets. */
export type AgentOptions =
  & Omit<LearnerOptions, "agent" | "seed" | "orderSeed" | "policy" | "partition" | "controller">
  & {
    /** For the agent `"module"`: what its function is given, as JSON data. */
    options?: Readonly<Record<string, unknown>>;
    /** The cells of the agent `"fixed"`: a partition, or each state's cell. */
    partition?: LearnerOptions["partition"] | readonly number[];
  };

/**
 * A learner's agent; fixed cells that are tiles (`"tiles"`) or PASA's limit for the exact ψ (`"oracle"`); or a basis or
 * controller from a file of your own (`"module"`).
 */
export type AgentName = Exclude<Agent, "controller"> | "tiles" | "oracle" | "module";

/** One competitor. */
export interface AgentSpec extends AgentOptions {
  /** Default `"pasa"`, unless a `url`, a `basis` or a `partition` says otherwise. */
  agent?: AgentName;
  /** For `"module"`: the path or URL of the file. Its default export is an {@link AgentFactory}. */
  url?: string;
  /** Its name in the results. Default: the `url`, the kind of basis, or the agent. */
  label?: string;
}

/** What each trial records besides its reward. */
export interface Recording {
  /** The number of equal parts that a trial is cut into for its curves. Default 50. */
  points?: number;
  /** The exact MSE, L and L̃ after each part. It needs a fixed `policy`. Default false. */
  scores?: boolean;
  /** With the scores, the Bellman error projected on the agent's cells or features. Default false. */
  projected?: boolean;
  /** The cells after each part. Default false. */
  partitions?: boolean;
  /** The best average reward of an ε-greedy policy, and each trial's share of it. Default false. */
  optimum?: boolean;
  /** The mean return of greedy episodes after the last step: `true` for 100 of them. Default false. */
  greedy?: boolean | Pick<GreedyOptions, "episodes" | "maxSteps">;
}

/** An experiment: every agent, at every point of the grid, for every trial. */
export interface ExperimentSpec {
  /** The version of this format, 1. */
  version?: number;
  /** The problem. */
  environment: EnvironmentSpec;
  /** Default `["pasa", "fixed"]`. */
  agents?: readonly (AgentName | AgentSpec)[];
  /** Options for all agents. An agent's own take precedence. */
  learner?: AgentOptions;
  /** A policy to evaluate, in place of control: a given one, its rows, or `{ epsilon }` for a random one each trial. */
  policy?: Policy | readonly (readonly number[])[] | { epsilon?: number };
  /**
   * Values to sweep: lists by name, for every combination, or a list of points. A name is a learner's option,
   * `"steps"`, `"policy.epsilon"`, `"environment."` and an option of the environment, or `"options."` and an option
   * of the agents that are modules.
   */
  grid?: Readonly<Record<string, readonly unknown[]>> | readonly Readonly<Record<string, unknown>>[];
  /** Default 100, as in the paper. */
  trials?: number;
  /** Steps in each trial. Default 500 million, as in the paper. */
  steps?: number;
  /** Default 1. */
  seed?: Seed;
  /** What to record. */
  record?: Recording;
}

/** A spec with its outer defaults filled in. */
export interface FullSpec extends ExperimentSpec {
  /** Each with its agent and label. */
  agents: readonly (AgentSpec & { agent: AgentName; label: string })[];
  /** The number of trials. */
  trials: number;
  /** Steps in each trial. */
  steps: number;
  /** The seed. */
  seed: Seed;
  /** What is recorded. */
  record: Recording & Required<Omit<Recording, "projected" | "greedy">>;
}

const record = (wanted: string): v.GenericSchema<Options> => v.custom<Options>(isRecord, wanted);
const filled = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;
const isGrid = (value: unknown): boolean =>
  isRecord(value) ? Object.values(value).every(filled) : filled(value) && value.every(isRecord);

export const stepsSchema: v.GenericSchema<number> = check.wholeNumber(1);

const specEntries = {
  version: v.optional(
    check.numberWhere((version) => version === SPEC_VERSION, `${SPEC_VERSION}; a newer spec needs a newer PASA`),
    SPEC_VERSION,
  ),
  environment: record('an MDP or an object such as { kind: "garnet", states: 250 }'),
  agents: v.optional(
    v.custom<(string | Options)[]>(
      (value) => filled(value) && value.every((agent) => typeof agent === "string" || isRecord(agent)),
      'a list of names or objects, such as ["pasa", { agent: "fixed", cells: 70 }]',
    ),
    ["pasa", "fixed"],
  ),
  learner: v.optional(record("an object of learner options")),
  policy: v.optional(v.custom((value) => isRecord(value) || filled(value), "a policy, its rows, or { epsilon }")),
  grid: v.optional(v.custom(isGrid, "lists of values by name, such as { cells: [70, 140] }, or a list of points")),
  trials: v.optional(check.wholeNumber(1, MAX_TRIALS), SPEC_DEFAULTS.trials),
  steps: v.optional(stepsSchema, SPEC_DEFAULTS.steps),
  seed: v.optional(check.seed, SPEC_DEFAULTS.seed),
  record: v.optional(record("an object such as { points: 50, optimum: true }")),
};

const recordEntries = {
  points: v.optional(check.wholeNumber(1, 100_000), SPEC_DEFAULTS.points),
  scores: v.optional(check.flag, false),
  projected: v.optional(check.flag),
  partitions: v.optional(check.flag, false),
  optimum: v.optional(check.flag, false),
  greedy: v.optional(v.lazy((given) => isRecord(given) ? v.strictObject(episodeEntries) : check.flag)),
};

function labelled(given: readonly (string | Options)[]): Options[] {
  const labels = new Set<unknown>();
  return given.map((each) => {
    const own = withBasisAsData(typeof each === "string" ? { agent: each } : each);
    const { agent = own.url === undefined ? impliedAgent(own) : "module", ...rest } = own;
    const { label = rest.url ?? (rest.basis as Options | undefined)?.kind ?? agent, ...options } = rest;
    check.parseValue(v.string("a string"), label === agent ? "agent" : "label", label, FAILURE);
    if (labels.has(label)) throw wrongValue(`${FAILURE}: two agents are called "${label}"; give each its own label`);
    labels.add(label);
    return { label, agent, ...options };
  });
}

function rowsOf({ states, actions, probability }: Policy): number[][] {
  return Array.from({ length: states }, (_, s) => [...probability.subarray(s * actions, (s + 1) * actions)]);
}

/** Checks a spec's outline. The options within it are checked at each point of the grid. */
export function parseSpec(spec: unknown): FullSpec {
  requireShallow(spec, "the spec", FAILURE);
  const given = check.parseOptions(specEntries, spec, FAILURE);
  const recording = check.parseOptions(recordEntries, given.record, `${FAILURE}: in record`);
  if (recording.projected) recording.scores = true;
  if (recording.scores && !given.policy) {
    throw wrongShape(`${FAILURE}: record.scores needs a policy to evaluate, such as policy: { epsilon: 0.01 }`);
  }
  if (recording.optimum && given.policy) {
    throw wrongShape(`${FAILURE}: record.optimum is for control, but a fixed policy is given`);
  }
  const policy = (given.policy as Policy | undefined)?.probability ? rowsOf(given.policy as Policy) : given.policy;
  return {
    ...given,
    agents: labelled(given.agents),
    ...given.learner && { learner: withBasisAsData(given.learner) },
    ...!!given.grid && { grid: gridAsData(given.grid as Options) },
    ...!!policy && { policy },
    record: recording,
  } as unknown as FullSpec;
}

/** The spec as JSON data. A built model is too large to repeat, so its size and digest stand for it. */
export function specAsData(spec: FullSpec): FullSpec {
  return JSON.parse(JSON.stringify(spec, (_, value) => {
    if (isMdp(value)) {
      return { kind: "model", states: value.states, actions: value.actions, digest: modelDigest(value) };
    }
    const list = value?.cellOf ?? value;
    return ArrayBuffer.isView(list) ? Array.from(list as Float64Array) : value;
  }));
}
