/** Shows how far an experiment has got, on standard error or, once `lib/display` has said how, in a notebook. */
import * as check from "../../support/options.ts";

/** How far an experiment has got. */
export interface Progress {
  /** Trials that are finished, each agent's counted apart; failed and stored ones included. */
  readonly done: number;
  /** Trials in all. */
  readonly total: number;
  /** Trials that failed. */
  readonly failed: number;
  /** Trials that were found in the store. */
  readonly stored: number;
  /** The share of this run's steps that is done, from 0 to 1. */
  readonly fraction: number;
  /** Seconds since the start. */
  readonly seconds: number;
  /** An estimate, once there is a basis for one. */
  readonly secondsLeft?: number;
  /** Whether this is the last report. */
  readonly ended: boolean;
}

export type Reporter = (progress: Progress) => void | Promise<void>;

const BAR_WIDTH = 24;
const SECONDS_BETWEEN_LOG_LINES = 30;
const SECONDS_TO_ESTIMATE = 3;

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  if (minutes === 0) return `${whole} s`;
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function progressText({ done, total, failed, stored, seconds, secondsLeft, ended }: Progress): string {
  const count = `${done} of ${total} trials${stored ? ` (${stored} from the store)` : ""}${
    failed ? `, ${failed} failed` : ""
  }`;
  if (ended) return `${count} in ${duration(seconds)}`;
  return secondsLeft === undefined ? count : `${count}, ${duration(secondsLeft)} left`;
}

function write(text: string): void {
  try {
    Deno.stderr.writeSync(new TextEncoder().encode(text));
  } catch {
    // A log that is full or closed must not cost the results.
  }
}

/** Draws a terminal's bar over the one before. */
export function drawBar(fraction: number, text: string, ended: boolean): void {
  const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
  // The cursor returns to the margin, so that a warning overwrites the bar.
  write(`\x1b[K${bar} ${text}${ended ? "\n" : "\r"}`);
}

/** A bar that redraws in a terminal; a line now and then in a log. */
function standardErrorReporter(): Reporter {
  let logged = 0;
  return (progress) => {
    const { seconds, secondsLeft = 0 } = progress;
    const isFirstEstimate = logged === 0 && seconds >= SECONDS_TO_ESTIMATE && secondsLeft > SECONDS_BETWEEN_LOG_LINES;
    // If all failed, the error that follows is the one message.
    if (progress.failed === progress.total) {
      if (Deno.stderr.isTerminal()) write("\x1b[K");
    } else if (Deno.stderr.isTerminal()) {
      drawBar(progress.fraction, progressText(progress), progress.ended);
    } else if (progress.ended || isFirstEstimate || seconds - logged >= SECONDS_BETWEEN_LOG_LINES) {
      logged = seconds;
      write(`${progressText(progress)}\n`);
    }
  };
}

let notebookReporter: () => Reporter | undefined = () => undefined;

/** Sets how a notebook shows progress. Outside a notebook, `create` must give nothing. */
export function setNotebookReporter(create: () => Reporter | undefined): void {
  notebookReporter = create;
}

export function defaultReporter(): Reporter {
  return notebookReporter() ?? standardErrorReporter();
}

export const progressSchema = check.v.optional(check.progress<Reporter>(), true);

export function reporterFor(progress: boolean | Reporter): Reporter {
  return progress === true ? defaultReporter() : progress || (() => {});
}
