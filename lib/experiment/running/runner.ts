/** A worker that runs one job at a time, seen from the thread that owns it. */
import { wrongValue } from "../../support/errors.ts";
import type { Job, Outcome, Source } from "../planning/job.ts";

/** `source` is left out when it is the one last sent. `shared` holds the steps done, then a request to stop. */
export type Request = Job & { readonly shared: Float64Array };

export type Reply = { outcome: Outcome } | { message: string; stack?: string; isInput: boolean };

export const [STEPS_DONE, STOP] = [0, 1];

// A packed module has .js where the source has .ts.
const WORKER_URL = new URL(import.meta.url.endsWith(".js") ? "./worker.js" : "./worker.ts", import.meta.url);

export class Runner {
  readonly #shared = new Float64Array(new SharedArrayBuffer(2 * Float64Array.BYTES_PER_ELEMENT));
  #worker?: Worker;
  #source?: Source;
  #fail?: (error: unknown) => void;

  /** The steps done in the current job. */
  get stepsDone(): number {
    return this.#fail ? this.#shared[STEPS_DONE] : 0;
  }

  async run(job: Job): Promise<Outcome> {
    const { promise, resolve, reject } = Promise.withResolvers<Reply>();
    this.#worker ??= new Worker(WORKER_URL, { type: "module" });
    const worker = this.#worker;
    this.#fail = reject;
    this.#shared.fill(0);
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.close(new Error(`its worker stopped: ${event.message}`));
    };
    const source = job.source === this.#source ? undefined : job.source;
    this.#source = job.source;
    worker.postMessage({ ...job, source, shared: this.#shared } satisfies Request);
    const reply = await promise.finally(() => {
      this.#fail = undefined;
    });
    if ("outcome" in reply) return reply.outcome;
    throw reply.isInput ? wrongValue(reply.message) : Object.assign(new Error(reply.message), { stack: reply.stack });
  }

  /** Ends the worker; a job under way fails with `reason`. A later job gets a new worker. */
  close(reason?: unknown): void {
    this.#shared[STOP] = 1;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#source = undefined;
    this.#fail?.(reason);
  }
}
