/** Runs jobs on several workers, taking what it can from the store and adding to it. */
import { type Job, type Outcome, stepsOf } from "../planning/job.ts";
import type { Fault } from "./fault.ts";
import { Runner } from "./runner.ts";
import type { Store } from "./store.ts";
import type { Watchdog } from "./watchdog.ts";

export class Pool {
  /** By key. */
  readonly outcomes = new Map<string, Outcome>();
  /** By key. */
  readonly errors = new Map<string, Fault>();
  /** The keys that came from the store. */
  readonly stored = new Set<string>();
  /** Finished jobs that the store has not taken yet. */
  readonly unsaved: Job[] = [];
  readonly #store?: Store;
  readonly #notify: (notice: string) => void;
  readonly #waiting: Job[];
  /** Jobs that another process has begun. They go last, by when it has usually finished them. */
  readonly #deferred: Job[] = [];
  #runners: Runner[] = [];
  #stepsToRun: number;
  #stepsFinished = 0;
  #saveFailed = false;

  constructor(jobs: readonly Job[], store: Store | undefined, notify: (notice: string) => void) {
    this.#store = store;
    this.#notify = notify;
    this.#waiting = jobs.filter((job) => !this.#load(job)).reverse();
    this.#stepsToRun = this.#waiting.reduce((sum, job) => sum + stepsOf(job), 0);
  }

  /** The share of this pool's own steps that is done. */
  get fraction(): number {
    const done = this.#runners.reduce((sum, runner) => sum + (runner.stepsDone ?? 0), this.#stepsFinished);
    return this.#stepsToRun === 0 ? 1 : done / this.#stepsToRun;
  }

  /** Resolves when every job has an outcome or an error, or soon after `signal` aborts. */
  async run(workers: number, signal: AbortSignal, watchdog?: Watchdog): Promise<void> {
    this.#runners = Array.from({ length: Math.min(workers, this.#waiting.length) }, () => new Runner());
    const broken = new AbortController();
    const stopped = AbortSignal.any([signal, broken.signal]);
    const close = (): void => this.#runners.forEach((runner) => runner.close());
    stopped.addEventListener("abort", close);
    await Promise.all(
      this.#runners.map((runner) => this.#drain(runner, stopped, watchdog).catch((error) => broken.abort(error))),
    );
    stopped.removeEventListener("abort", close);
    close();
    this.#save();
    broken.signal.throwIfAborted();
  }

  async #drain(runner: Runner, signal: AbortSignal, watchdog?: Watchdog): Promise<void> {
    while (!signal.aborted) {
      const job = this.#next();
      if (!job) return;
      this.#store?.claim(job);
      const stopWatching = watchdog?.watch(job, runner);
      const reply = await runner.run(job).finally(stopWatching);
      if ("outcome" in reply) {
        this.outcomes.set(job.key, reply.outcome);
        if (this.#store) this.unsaved.push(job);
        this.#save();
      }
      this.#store?.release(job);
      if ("fault" in reply) {
        if (signal.aborted) return;
        this.errors.set(job.key, reply.fault);
      }
      this.#stepsFinished += stepsOf(job);
    }
  }

  #next(): Job | undefined {
    for (;;) {
      const isFirstLook = this.#waiting.length > 0;
      const job = this.#waiting.pop() ?? this.#deferred.shift();
      if (!job) return undefined;
      if (this.#load(job)) this.#stepsToRun -= stepsOf(job);
      else if (isFirstLook && this.#store?.isClaimed(job)) this.#deferred.push(job);
      else return job;
    }
  }

  #load(job: Job): boolean {
    const outcome = this.#store?.read(job);
    if (!outcome) return false;
    this.outcomes.set(job.key, outcome);
    this.stored.add(job.key);
    return true;
  }

  /** What a full disk refuses stays in memory and is offered again after each job. */
  #save(): void {
    try {
      for (const job of this.unsaved.toReversed()) {
        this.#store!.write(job, this.outcomes.get(job.key)!);
        this.unsaved.pop();
      }
    } catch (error) {
      if (!this.#saveFailed) {
        this.#notify(`Cannot save to the store, and will keep trying: ${(error as Error).message}`);
      }
      this.#saveFailed = true;
    }
  }
}
