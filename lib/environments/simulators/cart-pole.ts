/** The cart and pole of Barto, Sutton and Anderson, with the constants and Euler steps of Gymnasium's CartPole-v1. */
import { type ControlOptions, type ControlTask, controlTask, type Physics } from "./classic-control.ts";

const GRAVITY = 9.8;
const POLE_MASS = 0.1;
const MASS = 1.1;
const HALF_LENGTH = 0.5;
const FORCE = 10;
const SECONDS = 0.02;
const TRACK_END = 2.4;
const FALLEN = 12 * 2 * Math.PI / 360;
// Nothing bounds the speeds. Faster ones than these count as the outermost atomic cells.
const CART_SPEED = 3;
const POLE_SPEED = 3.5;

export const CART_POLE: Physics = {
  name: "CartPole",
  actionNames: ["push left", "push right"],
  axisNames: ["Position", "Velocity", "Angle", "Angular velocity"],
  reward: 1,
  maxSteps: 500,
  low: [-TRACK_END, -CART_SPEED, -FALLEN, -POLE_SPEED],
  high: [TRACK_END, CART_SPEED, FALLEN, POLE_SPEED],
  bits: 5,
  start: (random) => [0, 0, 0, 0].map(() => 0.1 * random.next() - 0.05),
  move(point, action) {
    const position = point[0];
    const velocity = point[1];
    const angle = point[2];
    const spin = point[3];
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const moment = POLE_MASS * HALF_LENGTH;
    const push = ((action === 1 ? FORCE : -FORCE) + moment * (spin * spin) * sin) / MASS;
    const spinRate = (GRAVITY * sin - cos * push) / (HALF_LENGTH * (4 / 3 - POLE_MASS * (cos * cos) / MASS));
    const acceleration = push - moment * spinRate * cos / MASS;
    return [
      position + SECONDS * velocity,
      velocity + SECONDS * acceleration,
      angle + SECONDS * spin,
      spin + SECONDS * spinRate,
    ];
  },
  isOver: (point) => Math.abs(point[0]) > TRACK_END || Math.abs(point[2]) > FALLEN,
};

/**
 * A pole to balance on a cart. It observes [position, velocity, angle, angular velocity]; its actions push left and
 * right. Each step earns 1 until the pole leans 12° or the cart leaves the track. By default `bits` is 5 and
 * `maxSteps` 500.
 *
 * @example
 * ```ts
 * import { cartPole, randomStream } from "@pasa/pasa";
 * import { assertLess } from "@std/assert";
 *
 * const cart = cartPole();
 * cart.reset(randomStream(1));
 * let steps = 1;
 * while (!cart.step(1).terminated) steps++;
 * assertLess(steps, 15);
 * ```
 */
export function cartPole(options?: ControlOptions): ControlTask {
  return controlTask(CART_POLE, options);
}
