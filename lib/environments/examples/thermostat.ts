/** Processes whose state is a real number, and an example of one. */
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";

/** A decision process on an interval, with the policy to evaluate. */
export interface ContinuousProcess {
  /** The interval's lower end. */
  readonly low: number;
  /** The interval's upper end. */
  readonly high: number;
  /** A. */
  readonly actions: number;
  /** Gives the next state's law as a mixture: each call of `add` is a uniform piece, or a point if its ends meet. */
  outcomes(state: number, action: number, add: (from: number, to: number, chance: number) => void): void;
  /** The reward. */
  reward(state: number, action: number): number;
  /** The chance of each action. */
  policy(state: number): ArrayLike<number>;
}

/** What {@link thermostat} takes. */
export interface ThermostatOptions {
  /** The half-width of the uniform noise in each step. Default 0.002. */
  noise?: number;
  /** The chance that a draught sets the temperature to a uniformly random value. Default 1e-4. */
  draught?: number;
  /** The chance that the policy picks its action at random. Default 1e-4. */
  epsilon?: number;
}

/**
 * A temperature x in [0, 1] moves halfway to 0 when the heater is off (action 0) and halfway to 1 when it is on. The
 * reward is cos 2π(x − 0.4). The policy heats below 1/2, so x ends up alternating between about 1/3 and 2/3.
 *
 * @example
 * ```ts
 * import { thermostat } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(thermostat({ epsilon: 0 }).policy(0.2), [0, 1]);
 * ```
 */
export function thermostat(options?: ThermostatOptions): ContinuousProcess {
  const entries = {
    noise: v.optional(check.probability, 0.002),
    draught: v.optional(check.probability, 1e-4),
    epsilon: v.optional(check.probability, 1e-4),
  };
  const { noise, draught, epsilon } = check.parseOptions(entries, options, "Cannot build the thermostat");
  return {
    low: 0,
    high: 1,
    actions: 2,
    outcomes(x, action, add): void {
      const centre = (x + action) / 2;
      add(Math.max(0, centre - noise), Math.min(1, centre + noise), 1 - draught);
      add(0, 1, draught);
    },
    reward: (x) => Math.cos(2 * Math.PI * (x - 0.4)),
    policy: (x) => x < 0.5 ? [epsilon / 2, 1 - epsilon / 2] : [1 - epsilon / 2, epsilon / 2],
  };
}
