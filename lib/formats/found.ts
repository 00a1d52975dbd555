/** What a reader hands over to be checked and built. */
import type { MdpDefinition } from "../mdp/build.ts";
import { type Criterion, MAX_PAIRS, MAX_STATES } from "../mdp/mdp.ts";
import { fault, type Labels, type Rewards } from "./reading.ts";

/** A value as plain JSON data, with the key that it has in the file. */
export interface Keyed {
  readonly key: string;
  readonly value: unknown;
}

/** What a file may say beside its transitions. */
export interface Extras extends Pick<Labels, "stateNames" | "actionNames"> {
  /** A state's name or number, or a distribution. */
  readonly initial?: unknown;
  readonly terminal?: Keyed;
  readonly mask?: Keyed;
  /** The key `states`: names or a count, or something else that is only noted. */
  readonly stateList?: Keyed;
  /** The key `actions`: the same, or the actions of each state. */
  readonly actionList?: Keyed;
  /** The number that the file gives its first state and action: 1 for MATLAB. Default 0. */
  readonly firstIndex?: number;
  readonly criterion?: Criterion;
  readonly sense?: "minimise" | "maximise";
  readonly rewards?: Rewards;
  /** Whether what comes with the outcomes is a cost. */
  readonly isCost?: boolean;
}

/** Adds an outcome. NaN is a missing number, and `done` ends the episode. */
export type AddFound = (next: number | "end" | "scatter", probability: number, reward: number, done?: boolean) => void;

/** A model as a file gives it. */
export interface Found extends Extras, Labels, Pick<MdpDefinition, "scatter" | "rewardVariance"> {
  outcomes(state: number, action: number, add: AddFound): void;
  /** Whether the outcomes come with rewards. */
  readonly hasRewards: boolean;
  /** Whether the states' order says nothing about the start, as in Gymnasium's tables. */
  readonly lacksStart?: boolean;
  /** The line where a pair's outcomes begin. */
  readonly lineOf?: (state: number, action: number) => number | undefined;
  /** The relative precision of the stored numbers, if it is worse than single. */
  readonly precision?: number;
  /** The number of outcomes, or a little more. */
  readonly capacity?: number;
  /** Frees what `outcomes` reads, once that is done. */
  release?(): void;
}

/** Throws if a model of this size is past the limits. */
export function requireModelSize(states: number, actions: number): void {
  if (states === 0 || actions === 0) throw fault(`it has no ${states === 0 ? "states" : "actions"}`);
  if (states > MAX_STATES) throw fault(`it has ${states} states, more than the limit of ${MAX_STATES}`);
  if (states * actions > MAX_PAIRS) {
    throw fault(`its ${states} states and ${actions} actions make more than the limit of ${MAX_PAIRS} pairs`);
  }
}
