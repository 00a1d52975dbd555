/** A learner as JSON data. */
import { sha256 } from "../support/hash.ts";
import type { SavedAdapter } from "../aggregation/adapter.ts";
import { partitionFromCells } from "../aggregation/cells/partition.ts";
import { describe, isInputError, wrongShape, wrongValue } from "../support/errors.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import type { LoopState } from "./loop.ts";
import type { LearnerOptions } from "./options.ts";
import { Run } from "./run.ts";
import { resolveLearnerOptions } from "./settings.ts";
import { MdpWorld, type SimulatorWorld } from "./world.ts";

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
  readonly [field: string]: unknown;
}

interface Version1 {
  readonly problem: string;
  readonly options: Omit<LearnerOptions, "policy" | "partition">;
  readonly policy?: number[];
  readonly partition?: number[];
  readonly steps: number;
  /** JSON has no infinity, which is the wait when ε is 0. */
  readonly loop: Omit<LoopState, "wait"> & { wait: number | null };
  readonly weights: number[];
  readonly adapter: SavedAdapter;
  readonly simulator?: unknown;
}

function fingerprint(world: MdpWorld | SimulatorWorld): string {
  const sizes = `${world.states} ${world.actions}`;
  if (world instanceof MdpWorld) {
    const { offsets, next, probability, reward, outcomeReward, rewardVariance, initial, scatter } = world.mdp;
    const arrays = [offsets, next, probability, reward, outcomeReward, rewardVariance, initial, scatter];
    return sha256(sizes, ...arrays.flatMap((array) => ["|", array ?? ""]));
  }
  const { space } = world.simulator;
  return sha256(sizes, "low" in space ? `${space.low} ${space.high}` : "");
}

export function saveRun(run: Run, world: MdpWorld | SimulatorWorld): SavedLearner {
  if (!(world instanceof MdpWorld || (world.simulator.save && world.simulator.restore))) {
    throw wrongShape("Cannot save the learner: its simulator needs the methods save and restore");
  }
  const { policy, partition, order, ...options } = run.settings;
  const { steps, loop, weights, adapter } = run.progress();
  const content: Version1 = {
    problem: fingerprint(world),
    options: { ...options, order: typeof order === "string" ? order : Array.from(order) },
    ...(policy && { policy: Array.from(policy.probability) }),
    ...(partition && { partition: Array.from(partition.cellOf) }),
    steps,
    loop: { ...loop, wait: loop.wait === Infinity ? null : loop.wait },
    weights: Array.from(weights),
    adapter,
    ...(!(world instanceof MdpWorld) && { simulator: structuredClone(world.simulator.save!()) }),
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
    adapter: v.record(v.string(), numberList),
  });
}

export function restoreRun(world: MdpWorld | SimulatorWorld, saved: SavedLearner): Run {
  if (saved?.format !== FORMAT) {
    throw wrongShape(`${RESTORE_FAILURE}: it is ${describe(saved)}, expected the object that a learner's save() gives`);
  }
  if (saved.version !== VERSION) {
    throw wrongValue(`${RESTORE_FAILURE}: its format has version ${saved.version}, and this release reads ${VERSION}`);
  }
  if (saved.problem !== fingerprint(world)) throw wrongValue(`${RESTORE_FAILURE}: it was saved on a different problem`);
  const { states, actions } = world;
  check.parseValue(contentSchema(states, actions), "saved", saved, RESTORE_FAILURE);
  const { options, policy, partition, steps, loop, weights, adapter, simulator } = saved as unknown as Version1;
  const settings = resolveLearnerOptions(world instanceof MdpWorld ? world.mdp : world, {
    ...options,
    policy: policy && { states, actions, probability: Float64Array.from(policy) },
    partition: partition && Object.assign(partitionFromCells(partition), { cells: options.cells }),
  });
  if (weights.length !== settings.cells * actions) {
    throw wrongValue(`${RESTORE_FAILURE}: it has ${weights.length} weights, expected ${settings.cells * actions}`);
  }
  if (!(world instanceof MdpWorld)) {
    if (!world.simulator.restore) throw wrongShape(`${RESTORE_FAILURE}: the simulator has no method restore`);
    world.simulator.restore(structuredClone(simulator));
  }
  try {
    const state = { ...loop, wait: loop.wait ?? Infinity };
    return new Run(world, settings, false, { steps, loop: state, weights: Float64Array.from(weights), adapter });
  } catch (error) {
    throw isInputError(error) ? wrongValue(`${RESTORE_FAILURE}, as it is damaged. ${error.message}`) : error;
  }
}
