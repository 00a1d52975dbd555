/** A learner as JSON data. */
import type { SavedAdapter } from "../aggregation/adapter.ts";
import { partitionFromCells } from "../aggregation/cells/partition.ts";
import { originOf } from "../features/built-in.ts";
import type { BasisSpec } from "../features/resolve.ts";
import { isMdp } from "../mdp/mdp.ts";
import type { Observation } from "../mdp/simulator.ts";
import { describe, isInputError, wrongShape, wrongValue } from "../support/errors.ts";
import { sha256 } from "../support/hash.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { AGENTS } from "./agents/table.ts";
import { requireTraceSlots, type Trace } from "./cells/traces.ts";
import type { LoopState } from "./loop.ts";
import { learnerEntries, type LearnerOptions } from "./options.ts";
import { Run } from "./run.ts";
import { resolveLearnerOptions } from "./settings.ts";
import { SimulatorWorld, type World } from "./world.ts";

const FORMAT = "pasa-learner";
const VERSION = 1;
export const RESTORE_FAILURE = "Cannot restore the learner";

/** A learner between two steps. It survives `JSON.stringify`; treat all but the named fields as opaque. */
export interface SavedLearner {
  /** Always `"pasa-learner"`. */
  readonly format: string;
  /** The version of the format. */
  readonly version: number;
  /** How many steps the learner had taken. */
  readonly steps: number;
  /** The rest, which only `restoreLearner` reads. */
  readonly [field: string]: unknown;
}

interface Version1 {
  readonly problem: string;
  readonly options: Omit<LearnerOptions, "policy" | "partition">;
  readonly policy?: number[];
  readonly partition?: number[];
  readonly steps: number;
  /** JSON has no infinity, which is the wait when ε is 0. */
  readonly loop: Omit<LoopState, "wait"> & { wait: number | null; traces: readonly Trace[] };
  readonly weights: number[];
  readonly adapter: SavedAdapter;
  /** These two are for an agent without cells. */
  readonly own?: unknown;
  readonly observation?: Observation;
  readonly simulator?: unknown;
  readonly counts?: number[];
}

function fingerprint({ states, actions, problem }: World): string {
  const sizes = `${states} ${actions}`;
  if (!isMdp(problem)) return sha256(sizes, "low" in problem.space ? `${problem.space.low} ${problem.space.high}` : "");
  const { offsets, next, probability, reward, outcomeReward, rewardVariance, initial, scatter } = problem;
  const arrays = [offsets, next, probability, reward, outcomeReward, rewardVariance, initial, scatter];
  return sha256(sizes, ...arrays.flatMap((array) => ["|", array ?? ""]));
}

export function saveRun(run: Run): SavedLearner {
  const { world } = run;
  const simulator = isMdp(world.problem) ? undefined : world.problem;
  if (simulator && !(simulator.save && simulator.restore)) {
    throw wrongShape("Cannot save the learner: its simulator needs the methods save and restore");
  }
  const { policy, partition, order, basis, controller: _, ...options } = run.settings;
  const { steps, loop, knowledge: { weights, traces, adapter, own, counts } } = run.snapshot();
  const basisSpec = originOf(basis)?.spec;
  const content: Version1 = {
    problem: fingerprint(world),
    options: {
      ...options,
      ...order && { order: typeof order === "string" ? order : Array.from(order) },
      ...basisSpec && { basis: structuredClone(basisSpec) as BasisSpec },
    },
    ...policy && { policy: Array.from(policy.probability) },
    ...partition && { partition: Array.from(partition.cellOf) },
    steps,
    loop: { ...loop, wait: loop.wait === Infinity ? null : loop.wait, traces },
    weights: Array.from(weights),
    adapter,
    ...own !== undefined && { own, observation: world.observationOf(loop.state) },
    ...counts && { counts },
    ...simulator && { simulator: structuredClone(simulator.save!()) },
  };
  return { format: FORMAT, version: VERSION, ...content };
}

function contentSchema(states: number, actions: number): v.GenericSchema<unknown> {
  const word = check.wholeNumber(-(2 ** 31), 2 ** 31);
  const { finiteNumber, numberList } = check;
  const state = check.wholeNumber(0, states - 1);
  const action = check.wholeNumber(0, actions - 1);
  const count = check.wholeNumber(0);
  return v.object({
    options: v.looseObject({}),
    policy: v.optional(v.pipe(v.array(check.probability), v.length(states * actions))),
    steps: count,
    loop: v.object({
      state,
      action,
      chance: check.probability,
      wait: v.nullable(check.numberWhere((wait) => wait >= 0 && Number.isInteger(wait), "a whole number")),
      random: v.strictTuple([word, word, word, word]),
      totalReward: finiteNumber,
      episodes: count,
      traces: v.array(v.object({ position: state, action, slot: count, strength: finiteNumber, step: finiteNumber })),
    }),
    weights: numberList,
    counts: v.optional(v.array(check.numberWhere((visits) => visits >= 0, "a number of at least 0"))),
    observation: v.optional(v.union([state, numberList])),
    adapter: v.record(v.string(), numberList),
  });
}

/** The user's code, which a saved learner cannot hold. */
type OwnCode = Pick<LearnerOptions, "basis" | "controller">;

function withOwnCode(options: Version1["options"], code?: OwnCode): LearnerOptions {
  const { basis, controller } = learnerEntries;
  const given = check.parseOptions({ basis, controller }, code, RESTORE_FAILURE);
  const whole: LearnerOptions = { ...options, basis: given.basis ?? options.basis, controller: given.controller };
  const needed = AGENTS[options.agent!]?.chosenBy;
  if (needed === undefined || needed === "partition" || whole[needed]) return whole;
  throw wrongShape(
    `${RESTORE_FAILURE}: its ${needed} is your own code; pass a new one as restoreLearner(problem, saved, { ${needed} })`,
  );
}

export function restoreRun(world: World, saved: SavedLearner, code?: OwnCode): Run {
  if (saved?.format !== FORMAT) {
    throw wrongShape(`${RESTORE_FAILURE}: it is ${describe(saved)}, expected the object that a learner's save() gives`);
  }
  if (saved.version !== VERSION) {
    throw wrongValue(`${RESTORE_FAILURE}: its format has version ${saved.version}, and this release reads ${VERSION}`);
  }
  if (saved.problem !== fingerprint(world)) throw wrongValue(`${RESTORE_FAILURE}: it was saved on a different problem`);
  const { states, actions } = world;
  check.parseValue(contentSchema(states, actions), "saved", saved, RESTORE_FAILURE);
  const content = saved as unknown as Version1;
  const { options, policy, partition, steps, loop, weights, adapter, own, counts } = content;
  const settings = resolveLearnerOptions(world.problem, {
    ...withOwnCode(options, code),
    policy: policy && { states, actions, probability: Float64Array.from(policy) },
    partition: partition && Object.assign(partitionFromCells(partition), { cells: options.cells }),
  });
  const expected = (settings.cells ?? 0) * actions;
  if (weights.length !== expected) {
    throw wrongValue(`${RESTORE_FAILURE}: it has ${weights.length} weights, expected ${expected}`);
  }
  if (world instanceof SimulatorWorld) {
    if (!world.simulator.restore) throw wrongShape(`${RESTORE_FAILURE}: the simulator has no method restore`);
    world.simulator.restore(structuredClone(content.simulator));
    world.latest = content.observation ?? loop.state;
  }
  try {
    requireTraceSlots(loop.traces.map(({ slot }) => slot), expected);
    const state = { ...loop, wait: loop.wait ?? Infinity };
    const knowledge = { weights: Float64Array.from(weights), traces: loop.traces, adapter, own, counts };
    return new Run(world, settings, false, { steps, loop: state, knowledge });
  } catch (error) {
    throw isInputError(error)
      ? wrongValue(`${RESTORE_FAILURE}, as it is damaged or does not fit. ${error.message}`)
      : error;
  }
}
