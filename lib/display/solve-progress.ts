/** The progress of a solve as a bar. It loads no figures, so the command line can use it. */
import type { SolveProgress, SolveReporter } from "../exact/watch.ts";
import { drawBar, duration } from "../experiment/running/progress.ts";

/** Shorter work shows nothing. */
const SECONDS_BETWEEN_UPDATES = 0.5;

function textOf({ round, task, fraction, seconds, ended }: SolveProgress): string {
  if (ended) return `The solver ${fraction === 1 ? "ran for" : "stopped after"} ${duration(seconds)}`;
  return `${round > 0 ? `Round ${round}: ${task.toLowerCase()}` : task}, ${duration(seconds)} so far`;
}

/** A reporter that calls `show` now and then, and at the end if it has shown anything. */
export function solveBar(
  show: (fraction: number, text: string, ended: boolean) => void | Promise<void>,
): SolveReporter {
  let shownAt = 0;
  return (progress) => {
    if (progress.ended ? shownAt === 0 : progress.seconds < shownAt + SECONDS_BETWEEN_UPDATES) return;
    shownAt = progress.seconds;
    return show(progress.fraction, textOf(progress), progress.ended);
  };
}

/** The bar on standard error, if that is a terminal. */
export function terminalSolveBar(): SolveReporter | false {
  return Deno.stderr.isTerminal() && solveBar(drawBar);
}
