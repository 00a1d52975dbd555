/** Progress and Stop for a long solve. `lib/display` and the command line decide how progress is shown. */
import { paced } from "../support/interrupt.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import type { Work } from "./work.ts";

/** How far a solve has got. How many tasks and rounds it will take is not known ahead. */
export interface SolveProgress {
  /** The round of policy iteration, from 1; 0 if there is none. */
  readonly round: number;
  /** What is being done, in words. */
  readonly task: string;
  /** The share of that task that is done, from 0 to 1. For an iteration, the share of the steps that it is allowed. */
  readonly fraction: number;
  /** Seconds since the start. */
  readonly seconds: number;
  /** Whether this is the last report, which comes however the solve ends. `fraction` is then 1 if it succeeded, or 0. */
  readonly ended: boolean;
}

/** How to follow and to stop a solve. */
export interface SolveWatchOptions {
  /** False for silence, or a function to hear of progress. Default: a bar in the terminal or notebook. */
  progress?: boolean | ((progress: SolveProgress) => void | Promise<void>);
  /** Ends the solve early, as Ctrl-C and a notebook's Stop button do. */
  signal?: AbortSignal;
}

export type SolveReporter = (progress: SolveProgress) => void | Promise<void>;

export const watchEntries = {
  progress: v.optional(check.progress<SolveReporter>()),
  signal: v.optional(check.abortSignal),
};

let createDisplay: () => SolveReporter | false = () => false;

/** Sets the default display. `create` gives false where nobody is looking. */
export function setSolveDisplay(create: () => SolveReporter | false): void {
  createDisplay = create;
}

/** Does `work`, with a report at each pause. It rejects if the user or the signal stops it. */
export function watched<T>(work: Work<T>, { progress = true, signal }: SolveWatchOptions): Promise<T> {
  const report = (progress === true ? createDisplay() : progress) || undefined;
  const start = performance.now();
  const status = { round: 0, task: "Starting", fraction: 0 };
  const tell = (ended: boolean) => report?.({ ...status, seconds: (performance.now() - start) / 1000, ended });
  return paced(async (pace) => {
    let isSolved = false;
    try {
      for (;;) {
        signal?.throwIfAborted();
        if (pace.stopped) throw new DOMException("The solver was stopped", "AbortError");
        const step = work.next();
        if (step.done) {
          isSolved = true;
          return step.value;
        }
        if (step.value === "new round") status.round++;
        else Object.assign(status, step.value);
        if (!pace.isDue()) continue;
        await tell(false);
        await pace.pause();
      }
    } finally {
      status.fraction = isSolved ? 1 : 0;
      await tell(true);
    }
  });
}
