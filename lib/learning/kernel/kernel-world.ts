/** A model or a simulator as the kernel's general loop takes it. `world.as` describes the records. */
import type { Mdp } from "../../mdp/mdp.ts";
import type { Random } from "../../support/random.ts";
import { MdpWorld, type World } from "../world.ts";
import { type Host, type Kernel, runState } from "./instance.ts";
import { MEMORY_LIMIT, modelTables, type Tables } from "./memory.ts";
import type { Switches } from "./switches.ts";

export interface KernelWorld {
  readonly arrays: Tables;
  readonly switches: Switches;
  /** `shared` are the arrays in the kernel's memory. */
  host(shared: Tables, kernel: () => Kernel): Partial<Host>;
  stateAt(position: number): number;
}

/** The most outcomes that a record holds. A pair with more is drawn by bisection. */
const WIDEST = 4;

function shapeOf({ offsets, next, outcomeReward, rewardVariance }: Mdp): { width: number; isPlain: boolean } {
  let width = 1;
  for (let pair = 0; pair + 1 < offsets.length; pair++) {
    const count = offsets[pair + 1] - offsets[pair];
    if (count > width && count <= WIDEST) width = count;
  }
  const isFull = offsets.every((offset, pair) => offset === pair * width);
  return { width, isPlain: isFull && !outcomeReward && !rewardVariance && next.every((target) => target >= 0) };
}

function recordsOf({ mdp, tables }: MdpWorld, width: number, positionOf?: Int32Array): Float64Array {
  const { states, actions, offsets, next, reward } = mdp;
  const records = new Float64Array(reward.length * (1 + width));
  const words = new Uint32Array(records.buffer);
  for (let state = 0, pair = 0; state < states; state++) {
    for (let action = 0; action < actions; action++, pair++) {
      const at = ((positionOf?.[state] ?? state) * actions + action) * (1 + width);
      const count = offsets[pair + 1] - offsets[pair];
      records[at] = reward[pair];
      words[2 * at + 2] = count;
      for (let nth = 0; nth < width && count <= width; nth++) {
        const outcome = offsets[pair] + Math.min(nth, count - 1);
        words[2 * at + 3 + nth] = positionOf?.[next[outcome]] ?? next[outcome];
        if (nth + 1 < width) words[2 * at + 3 + width + nth] = Math.ceil(tables.outcomes[outcome] * 2 ** 32) - 1;
      }
    }
  }
  return records;
}

/** The learner's stream, which lies in the kernel. */
function streamIn(kernel: Kernel): Random {
  const { nextDraw } = kernel;
  const next = (): number => (nextDraw() >>> 0) / 2 ** 32;
  return { next, below: (count) => Math.floor(next() * count), state: () => runState(kernel).random };
}

function simulatorHost(world: World, exchange: Float64Array, kernel: () => Kernel): Partial<Host> {
  let random: Random | undefined;
  return {
    step(action): number {
      random ??= streamIn(kernel());
      world.step(0, action, random);
      exchange[0] = world.reward;
      exchange[1] = world.next;
      return (world.terminated ? 1 : 0) | (world.truncated ? 2 : 0);
    },
    reset(): void {
      exchange[1] = world.reset(random!);
    },
  };
}

/** Nothing if a model is too large for the kernel. */
export function kernelWorld(world: World, positionOf?: Int32Array): KernelWorld | undefined {
  const stateOf = positionOf && new Int32Array(positionOf.length);
  positionOf?.forEach((position, state) => {
    stateOf![position] = state;
  });
  const isOrdered = positionOf !== undefined;
  const stateAt = (position: number): number => stateOf?.[position] ?? position;
  if (!(world instanceof MdpWorld)) {
    return {
      arrays: { positionOf, stateOf, exchange: new Float64Array(2) },
      switches: { isOrdered },
      host: ({ exchange }, kernel) => simulatorHost(world, exchange as Float64Array, kernel),
      stateAt,
    };
  }
  const { width, isPlain } = shapeOf(world.mdp);
  if (world.mdp.reward.length * 8 * (1 + width) > MEMORY_LIMIT) return undefined;
  return {
    arrays: { records: recordsOf(world, width, positionOf), positionOf, stateOf, ...!isPlain && modelTables(world) },
    switches: { width, isPlain, isOrdered },
    host: () => ({}),
    stateAt,
  };
}
