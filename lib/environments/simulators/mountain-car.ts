/** Moore's mountain car, with the constants of Gymnasium's MountainCar-v0. */
import { clamp } from "../../support/vectors.ts";
import { type ControlOptions, type ControlTask, controlTask, type Physics } from "./classic-control.ts";

const LEFT_WALL = -1.2;
const RIGHT_WALL = 0.6;
const GOAL = 0.5;
const TOP_SPEED = 0.07;
const THRUST = 0.001;
const GRAVITY = 0.0025;

export const MOUNTAIN_CAR: Physics = {
  name: "MountainCar",
  actionNames: ["push left", "coast", "push right"],
  axisNames: ["Position", "Velocity"],
  reward: -1,
  maxSteps: 200,
  low: [LEFT_WALL, -TOP_SPEED],
  high: [RIGHT_WALL, TOP_SPEED],
  bits: 8,
  start: (random) => [-0.6 + 0.2 * random.next(), 0],
  move(point, action) {
    const push = (action - 1) * THRUST - GRAVITY * Math.cos(3 * point[0]);
    const velocity = clamp(point[1] + push, -TOP_SPEED, TOP_SPEED);
    const position = clamp(point[0] + velocity, LEFT_WALL, RIGHT_WALL);
    return [position, position === LEFT_WALL && velocity < 0 ? 0 : velocity];
  },
  isOver: (point) => point[0] >= GOAL && point[1] >= 0,
};

/**
 * A weak car that must rock out of a valley. It observes [position, velocity]; its actions push left, coast and push
 * right. Each step earns −1 until the position reaches 0.5. By default `bits` is 8 and `maxSteps` 200.
 *
 * @example
 * ```ts
 * import { mountainCar, randomStream } from "@pasa/pasa";
 * import { assert } from "@std/assert";
 *
 * const car = mountainCar();
 * car.reset(randomStream(1));
 * let last = car.step(2);
 * while (!last.terminated) last = car.step(last.observation[1] < 0 ? 0 : 2);
 * assert(!last.truncated);
 * ```
 */
export function mountainCar(options?: ControlOptions): ControlTask {
  return controlTask(MOUNTAIN_CAR, options);
}
