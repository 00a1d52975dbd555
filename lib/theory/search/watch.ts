/** Progress and Stop for a search, which keeps what it has found when it is stopped. */
import { type Progress, progressSchema, type Reporter, reporterFor } from "../../experiment/running/progress.ts";
import { type Pace, paced } from "../../support/interrupt.ts";
import { abortSignal, v } from "../../support/options.ts";

/** How to follow and to stop a search. */
export interface WatchOptions {
  /** False for silence, or a function to hear of progress. Default: a bar in the terminal or notebook. */
  progress?: boolean | ((progress: Progress) => void | Promise<void>);
  /** Ends the search early, as Ctrl-C and a notebook's Stop button do. The best problem so far is kept. */
  signal?: AbortSignal;
}

export const watchEntries = { progress: progressSchema, signal: v.optional(abortSignal) };

const SECONDS_BETWEEN_REPORTS = 0.25;

export class Watch {
  constructor(private readonly pace: Pace, private readonly report: Reporter, private readonly signal?: AbortSignal) {}

  get stopped(): boolean {
    return this.pace.stopped || Boolean(this.signal?.aborted);
  }

  /** Pauses if that is due, and says whether to go on. */
  async goesOn(): Promise<boolean> {
    if (this.pace.isDue()) await this.pace.pause();
    return !this.stopped;
  }

  /** Takes the `total` steps of a walk and shows its progress. If stopped it takes fewer, but at least one. */
  async follow<T>(walk: Iterable<T>, total: number): Promise<{ last: T; done: number }> {
    const start = performance.now();
    let reported = -Infinity;
    let done = 0;
    let last: T | undefined;
    const tell = async (ended: boolean): Promise<void> => {
      const seconds = (performance.now() - start) / 1000;
      if (!ended && seconds < reported + SECONDS_BETWEEN_REPORTS) return;
      reported = seconds;
      const secondsLeft = done > 1 ? seconds * (total - done) / done : undefined;
      await this.report({ done, total, failed: 0, stored: 0, fraction: done / total, seconds, secondsLeft, ended });
    };
    for (last of walk) {
      done++;
      await tell(false);
      if (!await this.goesOn()) break;
    }
    await tell(true);
    return { last: last!, done };
  }
}

/** Does `work` while listening for Stop. */
export function watched<T>({ progress = true, signal }: WatchOptions, work: (watch: Watch) => Promise<T>): Promise<T> {
  const report = reporterFor(progress);
  return paced((pace) => work(new Watch(pace, report, signal)));
}
