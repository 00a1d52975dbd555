/** The acrobot of Sutton and Barto's book, with the constants and the Runge–Kutta step of Gymnasium's Acrobot-v1. */
import { clamp } from "../../support/vectors.ts";
import { type ControlOptions, type ControlTask, controlTask, type Physics } from "./classic-control.ts";

const GRAVITY = 9.8;
const SECONDS = 0.2;
const UPPER_SPEED = 4 * Math.PI;
const LOWER_SPEED = 9 * Math.PI;

/** The point's rate of change. Each link has mass, length and moment of inertia 1, and its centre halfway along. */
function rates(point: readonly number[], torque: number): number[] {
  const upperSpin = point[2];
  const lowerSpin = point[3];
  const bend = Math.cos(point[1]);
  const swing = Math.sin(point[1]) / 2;
  const upperInertia = 3.5 + bend;
  const coupling = 1.25 + bend / 2;
  const lowerWeight = GRAVITY / 2 * Math.sin(point[0] + point[1]);
  const upperWeight = 1.5 * GRAVITY * Math.sin(point[0]) + lowerWeight;
  const upperLoad = upperWeight - swing * lowerSpin * (lowerSpin + 2 * upperSpin);
  const lowerLoad = lowerWeight + swing * upperSpin * upperSpin - torque;
  const lowerRate = (coupling / upperInertia * upperLoad - lowerLoad) / (1.25 - coupling * coupling / upperInertia);
  return [upperSpin, lowerSpin, -(coupling * lowerRate + upperLoad) / upperInertia, lowerRate];
}

function advanced(point: readonly number[], rate: readonly number[], seconds: number): number[] {
  return point.map((x, axis) => x + seconds * rate[axis]);
}

const wrapped = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

export const ACROBOT: Physics = {
  name: "Acrobot",
  actionNames: ["torque −1", "no torque", "torque 1"],
  axisNames: ["Upper angle", "Lower angle", "Upper angular velocity", "Lower angular velocity"],
  reward: -1,
  lastReward: 0,
  maxSteps: 500,
  low: [-Math.PI, -Math.PI, -UPPER_SPEED, -LOWER_SPEED],
  high: [Math.PI, Math.PI, UPPER_SPEED, LOWER_SPEED],
  bits: 5,
  start: (random) => [0, 0, 0, 0].map(() => 0.2 * random.next() - 0.1),
  move(point, action) {
    const torque = action - 1;
    const first = rates(point, torque);
    const second = rates(advanced(point, first, SECONDS / 2), torque);
    const third = rates(advanced(point, second, SECONDS / 2), torque);
    const fourth = rates(advanced(point, third, SECONDS), torque);
    const next = point.map((x, i) => x + SECONDS / 6 * (first[i] + 2 * second[i] + 2 * third[i] + fourth[i]));
    return [
      wrapped(next[0]),
      wrapped(next[1]),
      clamp(next[2], -UPPER_SPEED, UPPER_SPEED),
      clamp(next[3], -LOWER_SPEED, LOWER_SPEED),
    ];
  },
  isOver: (point) => -Math.cos(point[0]) - Math.cos(point[0] + point[1]) > 1,
};

/**
 * Two hanging links with a motor at the joint between them. It observes the two angles and their velocities; its
 * actions are the torques −1, 0 and 1. Each step earns −1, but for the last, which swings the tip one link's length
 * above the pivot and earns 0.
 *
 * @param options By default `bits` is 5 and `maxSteps` 500.
 * @returns A simulator.
 * @throws {TypeError | RangeError} If an option is unknown or out of range.
 * @example
 * ```ts
 * import { acrobot, randomStream } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const atRest = acrobot({ start: [0, 0, 0, 0] });
 * atRest.reset(randomStream(1));
 * assertEquals(atRest.step(1).observation, [0, 0, 0, 0]);
 * ```
 */
export function acrobot(options?: ControlOptions): ControlTask {
  return controlTask(ACROBOT, options);
}
