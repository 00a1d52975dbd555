/** Lets the kernel take MountainCar's steps itself. Between batches the simulator holds the state. See `car.as`. */
import { workingsOf } from "../../environments/simulators/classic-control.ts";
import { MOUNTAIN_CAR } from "../../environments/simulators/mountain-car.ts";
import type { BoxSpace } from "../../mdp/simulator.ts";
import type { SimulatorWorld } from "../world.ts";

export interface Car {
  readonly numbers: Float64Array;
  /** Copies the simulator's state into the kernel's `numbers`, which are then the world's latest observation too. */
  lend(numbers: Float64Array): void;
  takeBack(numbers: Float64Array): void;
}

/** Nothing unless the simulator has MountainCar's own `step`. */
export function carOf(world: SimulatorWorld): Car | undefined {
  const workings = workingsOf(world.simulator.step);
  const { low, high, bits } = world.simulator.space as BoxSpace;
  if (workings?.physics !== MOUNTAIN_CAR || low?.length !== 2 || world.actions > MOUNTAIN_CAR.actionNames.length) {
    return undefined;
  }
  const { state, maxSteps } = workings;
  return {
    numbers: Float64Array.of(0, 0, 0, maxSteps, 2 ** bits, low[0], low[1], high[0] - low[0], high[1] - low[1]),
    lend(numbers): void {
      [numbers[0], numbers[1], numbers[2]] = [state.point[0], state.point[1], state.age];
      world.latest = numbers.subarray(0, 2);
    },
    takeBack(numbers): void {
      [state.point, state.age] = [[numbers[0], numbers[1]], numbers[2]];
    },
  };
}
