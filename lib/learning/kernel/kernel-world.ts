/** A model or a simulator as the kernel's general loop takes it. `world.as` describes the records. */
import type { Mdp } from "../../mdp/mdp.ts";
import type { Random } from "../../support/random.ts";
import { MdpWorld, type SimulatorWorld, type World } from "../world.ts";
import type { Constants } from "./fit.ts";
import { type Host, type Kernel, runState } from "./instance.ts";
import { type Car, carOf } from "./kernel-car.ts";
import { MEMORY_LIMIT, modelTables, type Tables } from "./memory.ts";

export interface Connection {
  readonly host?: Partial<Host>;
  /** Has the kernel take a batch of steps. */
  advance(steps: number): void;
  /** The state that is about to be left. */
  state(): number;
}

export interface KernelWorld {
  readonly arrays: Tables;
  readonly constants: Constants;
  /** `shared` are the arrays in the kernel's memory. */
  connect(shared: Tables, kernel: () => Kernel): Connection;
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

function simulatorHost(world: World, exchange: Float64Array, kernel: () => Kernel): Pick<Host, "step" | "reset"> {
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
      random ??= streamIn(kernel());
      exchange[1] = world.reset(random);
    },
  };
}

function connectCar(
  car: Car,
  numbers: Float64Array,
  { reset }: Pick<Host, "reset">,
  kernel: () => Kernel,
): Omit<Connection, "state"> {
  return {
    host: {
      reset(): void {
        reset();
        car.lend(numbers);
      },
    },
    advance(steps): void {
      car.lend(numbers);
      kernel().advanceGenerally(steps);
      car.takeBack(numbers);
    },
  };
}

function simulatorWorld(world: SimulatorWorld, order: Tables, needsObservations: boolean): KernelWorld {
  const car = needsObservations ? undefined : carOf(world);
  return {
    arrays: { ...order, exchange: new Float64Array(2), car: car?.numbers },
    constants: { isOrdered: order.positionOf !== undefined, isCar: car !== undefined },
    connect(shared, kernel): Connection {
      const host = simulatorHost(world, shared.exchange as Float64Array, kernel);
      const state = (): number => stateIn(kernel(), order);
      if (!car) return { host, advance: (steps) => kernel().advanceGenerally(steps), state };
      return { ...connectCar(car, shared.car as Float64Array, host, kernel), state: () => world.stateOf(world.latest) };
    },
  };
}

function stateIn({ nextPosition }: Kernel, { stateOf }: Tables): number {
  return stateOf?.[nextPosition.value] ?? nextPosition.value;
}

/** Nothing if a model is too large for the kernel. `needsObservations` says that the host must see each of those. */
export function kernelWorld(world: World, positionOf?: Int32Array, needsObservations = false): KernelWorld | undefined {
  const stateOf = positionOf && new Int32Array(positionOf.length);
  positionOf?.forEach((position, state) => {
    stateOf![position] = state;
  });
  const order = { positionOf, stateOf };
  if (!(world instanceof MdpWorld)) return simulatorWorld(world as SimulatorWorld, order, needsObservations);
  const { width, isPlain } = shapeOf(world.mdp);
  if (world.mdp.reward.length * 8 * (1 + width) > MEMORY_LIMIT) return undefined;
  return {
    arrays: { records: recordsOf(world, width, positionOf), ...order, ...!isPlain && modelTables(world) },
    constants: { width, isPlain, isOrdered: positionOf !== undefined },
    connect: (_, kernel) => ({
      advance: (steps) => kernel().advanceGenerally(steps),
      state: () => stateIn(kernel(), order),
    }),
  };
}
