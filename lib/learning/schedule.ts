/** A step size or ε that changes during a run. */
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";

/** Goes from `from` to `to` over the first `steps` steps, in 1,000 stages at most, and then stays at `to`. */
export interface Schedule {
  /** The first value. */
  readonly from: number;
  /** The last value. */
  readonly to: number;
  /** How many steps the change takes. */
  readonly steps: number;
  /** Default `"linear"`. A cubic schedule slows to a halt as it nears `to`. A geometric one needs both values above 0. */
  readonly shape?: "linear" | "cubic" | "geometric";
}

/** A constant or a schedule, whose values pass `value`. */
export function scheduled(value: v.GenericSchema<number>): v.GenericSchema<number | Schedule> {
  const schedule = v.pipe(
    v.strictObject({
      from: value,
      to: value,
      steps: check.wholeNumber(1),
      shape: v.optional(check.oneOf(["linear", "cubic", "geometric"])),
    }),
    v.check(({ from, to, shape }) => shape !== "geometric" || (from > 0 && to > 0), "values above 0 if geometric"),
  );
  return v.lazy((input) => typeof input === "object" && input !== null ? schedule : value);
}

function stageLength(schedule: Schedule): number {
  return Math.ceil(schedule.steps / 1000);
}

/** The value in force after `step` steps. */
export function valueAt(setting: number | Schedule, step: number): number {
  if (typeof setting === "number") return setting;
  const { from, to, steps, shape } = setting;
  if (step >= steps) return to;
  const progress = (step - step % stageLength(setting)) / steps;
  if (shape === "cubic") return to + (from - to) * (1 - progress) ** 3;
  return shape === "geometric" ? from * (to / from) ** progress : from + (to - from) * progress;
}

/** The first step after `step` at which the value may change. */
export function nextChange(setting: number | Schedule, step: number): number {
  if (typeof setting === "number" || step >= setting.steps) return Infinity;
  return Math.min(step - step % stageLength(setting) + stageLength(setting), setting.steps);
}
