/** What Gymnasium's classic control tasks share: a point that moves, a time limit, and saving both. */
import type { BoxSpace, Simulator, StepResult } from "../../mdp/simulator.ts";
import { describe, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import type { Random } from "../../support/random.ts";

/** Options of a classic control task. */
export interface ControlOptions {
  /** Each axis is cut into 2^`bits` atomic cells. */
  bits?: number;
  /** An episode is truncated after this many steps. */
  maxSteps?: number;
  /** Where every episode starts, in place of a random point. */
  start?: ArrayLike<number>;
}

/** A simulator whose observations are its whole state, a point of a box. */
export interface ControlTask extends Simulator {
  /** The box that the atomic cells cover. */
  readonly space: BoxSpace;
  /** Starts an episode. */
  reset(random: Random): number[];
  /** Takes an action. Only the start of an episode is random. */
  step(action: number): StepResult & { readonly observation: number[] };
  /** The point and the episode's age. */
  save(): unknown;
  /** Returns to a state that `save` gave. */
  restore(saved: unknown): void;
}

/** The laws of one task. */
export interface Physics extends BoxSpace {
  readonly name: string;
  readonly actionNames: readonly string[];
  readonly axisNames: readonly string[];
  readonly reward: number;
  /** For the step that ends the task, if that differs. */
  readonly lastReward?: number;
  readonly maxSteps: number;
  start(random: Random): number[];
  /** Gives a new array. */
  move(point: readonly number[], action: number): number[];
  isOver(point: readonly number[]): boolean;
}

/** Checks a task's options and fills in its defaults. */
export function resolveControl(
  physics: Physics,
  options?: ControlOptions,
): ControlOptions & { bits: number; maxSteps: number } {
  const axes = physics.low.length;
  return check.parseOptions(
    {
      bits: v.optional(check.wholeNumber(1, Math.floor(52 / axes)), physics.bits),
      maxSteps: v.optional(check.wholeNumber(1), physics.maxSteps),
      start: v.optional(v.pipe(check.numberList, v.check((point) => point.length === axes, `${axes} numbers`))),
    },
    options,
    `Cannot build ${physics.name}`,
  );
}

/** What the kernel needs to take a task's steps in its place. */
export interface Workings {
  readonly physics: Physics;
  readonly maxSteps: number;
  readonly state: { point: number[]; age: number };
}

const workingsByStep = new WeakMap<Simulator["step"], Workings>();

/** They go by the method `step`, as a user may copy a task and change any of its parts. */
export function workingsOf(step: Simulator["step"]): Workings | undefined {
  return workingsByStep.get(step);
}

export function controlTask(physics: Physics, options?: ControlOptions): ControlTask {
  const { name, actionNames, axisNames, reward, lastReward = reward, low, high, move, isOver } = physics;
  const { bits, maxSteps, start } = resolveControl(physics, options);
  const actions = actionNames.length;
  const state = { point: [] as number[], age: 0 };
  const task: ControlTask = {
    actions,
    actionNames,
    axisNames,
    space: { low: [...low], high: [...high], bits },
    reset(random) {
      state.point = start ? Array.from(start) : physics.start(random);
      state.age = 0;
      return state.point.slice();
    },
    step(action) {
      if (!(Number.isInteger(action) && action >= 0 && action < actions)) {
        throw wrongValue(`Cannot step ${name}: the action is ${describe(action)}, expected 0 to ${actions - 1}`);
      }
      const { point } = state;
      if (point.length === 0) throw wrongValue(`Cannot step ${name}: no episode has started; call reset first`);
      const observation = move(point, action);
      for (let axis = 0; axis < point.length; axis++) point[axis] = observation[axis];
      const terminated = isOver(point);
      state.age++;
      return {
        observation,
        reward: terminated ? lastReward : reward,
        terminated,
        truncated: state.age >= maxSteps,
      };
    },
    save: () => ({ point: state.point.slice(), age: state.age }),
    restore(saved) {
      const fits = v.check((list: ArrayLike<number>) => [0, low.length].includes(list.length), `${low.length} numbers`);
      const entries = { point: v.pipe(check.numberList, fits), age: check.wholeNumber(0) };
      const given = check.parseOptions(entries, saved, `Cannot restore ${name}`);
      [state.point, state.age] = [Array.from(given.point), given.age];
    },
  };
  workingsByStep.set(task.step, { physics, maxSteps, state });
  return task;
}
