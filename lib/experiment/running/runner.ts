/** A worker that runs one job at a time, seen from the thread that owns it. */
import { getHeapStatistics } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Job, Outcome, Source } from "../planning/job.ts";
import type { Fault } from "./fault.ts";

/** `source` is left out when it is the one last sent. `shared` has the three fields below. */
export type Request = Job & { readonly shared: Float64Array };

export const [BEGUN, STEPS_DONE, STOP] = [0, 1, 2];

/** A stray fault came from a timer or a floating promise, and leaves the worker unfit for another job. */
export type Reply = { outcome: Outcome } | { fault: Fault; isStray?: boolean };

// A packed module has .js where the source has .ts.
const WORKER_URL = new URL(import.meta.url.endsWith(".js") ? "./worker.js" : "./worker.ts", import.meta.url);

/** Only Node's kind of worker, and only with a limit of its own, can run out of memory without ending the process. */
function startWorker(): Worker {
  const megabytes = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  const entry = WORKER_URL.protocol === "file:"
    ? WORKER_URL
    : new URL(`data:text/javascript,${encodeURIComponent(`import "${WORKER_URL}";`)}`);
  return new Worker(entry, { resourceLimits: { maxOldGenerationSizeMb: megabytes } });
}

const VANISHED = "it ran out of memory, or it waits for a promise that nothing will settle";

export class Runner {
  #shared?: Float64Array;
  #worker?: Worker;
  #source?: Source;
  #settle?: (reply: Reply) => void;

  /** The steps done in the current job; nothing until the worker has begun it. */
  get stepsDone(): number | undefined {
    return this.#shared?.[BEGUN] ? this.#shared[STEPS_DONE] : undefined;
  }

  async run(job: Job): Promise<Reply> {
    const { promise, resolve } = Promise.withResolvers<Reply>();
    this.#worker ??= this.#start();
    this.#settle = resolve;
    // A worker that was given up on may still write to its own.
    this.#shared = new Float64Array(new SharedArrayBuffer(3 * Float64Array.BYTES_PER_ELEMENT));
    const source = job.source === this.#source ? undefined : job.source;
    this.#source = job.source;
    this.#worker.postMessage({ ...job, source, shared: this.#shared } satisfies Request);
    const reply = await promise;
    this.#shared = undefined;
    return reply;
  }

  /** Ends the worker; a job under way fails with `fault`. A later job gets a new worker. */
  close(fault: Fault = { message: "Stopped" }): void {
    if (this.#shared) this.#shared[STOP] = 1;
    const worker = this.#worker;
    this.#worker = undefined;
    this.#source = undefined;
    this.#settle?.({ fault });
    // Deno cannot end an endless loop, which must not keep the process alive.
    worker?.unref();
    worker?.terminate();
  }

  #start(): Worker {
    const worker = startWorker();
    const hear = (reply: Reply): void => {
      if (worker !== this.#worker) return;
      if ("isStray" in reply) this.close(reply.fault);
      else this.#settle?.(reply);
    };
    worker.on("message", hear);
    worker.on(
      "error",
      (error: Error) => hear({ fault: { message: `its worker stopped: ${error.message}` }, isStray: true }),
    );
    worker.on("exit", () => hear({ fault: { message: VANISHED }, isStray: true }));
    return worker;
  }
}
