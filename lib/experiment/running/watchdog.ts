/** Names a job that seems stuck in a user's code, and ends one that passes the time limit. */
import { type Job, stepsOf } from "../planning/job.ts";
import type { Runner } from "./runner.ts";

const MILLISECONDS_BETWEEN_LOOKS = 100;
const LEAST_PATIENCE_SECONDS = 10;

export class Watchdog {
  readonly #onStall: (job: Job, symptom: string) => void;
  readonly #timeout: number;
  /** Seconds of silence that count as a stall. It grows with each that ends, so slow code is not named every time. */
  #patience = LEAST_PATIENCE_SECONDS;

  /** `timeout` is the seconds that a job may take. */
  constructor(onStall: (job: Job, symptom: string) => void, timeout: number = Infinity) {
    this.#onStall = onStall;
    this.#timeout = timeout;
  }

  /** Watches until the function that it returns is called. */
  watch(job: Job, runner: Runner): () => void {
    const runsUserCode = job.task.environment.kind === "module" || job.agentUrl !== undefined;
    let began = Infinity;
    let latest = { steps: -1, at: Infinity, isNamed: false };
    const timer = setInterval(() => {
      const now = performance.now() / 1000;
      const steps = runner.stepsDone;
      if (steps === undefined) return;
      began = Math.min(began, now);
      if (steps !== latest.steps) {
        this.#patience = Math.max(this.#patience, 3 * (now - latest.at));
        latest = { steps, at: now, isNamed: false };
      }
      const place = `last seen at step ${steps} of ${stepsOf(job)}`;
      if (now - began > this.#timeout) {
        runner.close({ message: `it was still running after the time limit of ${this.#timeout} s, ${place}` });
      } else if (runsUserCode && job.task.type === "trial" && !latest.isNamed && now - latest.at > this.#patience) {
        latest.isNamed = true;
        this.#onStall(job, `has shown no progress for ${Math.round(now - latest.at)} s, ${place}`);
      }
    }, MILLISECONDS_BETWEEN_LOOKS);
    return () => clearInterval(timer);
  }
}
