/** The worker that runs an experiment's jobs. It is an entry point for packing only, and exports nothing. */
import { Console } from "node:console";
import process from "node:process";
import { parentPort } from "node:worker_threads";
import type { Source } from "../planning/job.ts";
import { faultOf } from "./fault.ts";
import { BEGUN, type Reply, type Request, STEPS_DONE, STOP } from "./runner.ts";
import { runTask } from "./trial.ts";

const reply = (message: Reply): void => parentPort!.postMessage(message);

function refuseToExit(): never {
  throw new Error("the environment or the agent tried to exit");
}

// Each would end the worker without a word. Users' code may know the global object as `self`.
Deno.exit = refuseToExit;
process.exit = refuseToExit;
Object.assign(globalThis, { close: refuseToExit, self: globalThis });

// Standard output is for results, so what users' code prints goes to standard error.
const toStandardError = new Console(process.stderr);
for (const [name, method] of Object.entries(toStandardError)) {
  if (typeof method === "function") Object.assign(console, { [name]: method });
}
Object.defineProperty(Deno, "stdout", { value: Deno.stderr });
process.stdout.write = process.stderr.write.bind(process.stderr);

function reportStray(event: Event, thrown: unknown): void {
  event.preventDefault();
  reply({ fault: faultOf(thrown), isStray: true });
}

addEventListener("error", (event) => reportStray(event, event.error));
addEventListener("unhandledrejection", (event) => reportStray(event, event.reason));

let latestSource: Source | undefined;

/**
 * It listens only between jobs. Deno drops a job that runs out of memory without a word, and a worker that is left with
 * nothing to do then ends, which its owner hears.
 */
async function serve({ source, shared, ...job }: Request): Promise<void> {
  latestSource = source ?? latestSource;
  shared[BEGUN] = 1;
  try {
    const outcome = await runTask({ ...job, source: latestSource }, (steps) => {
      shared[STEPS_DONE] = steps;
      if (shared[STOP]) throw new Error("Stopped");
    });
    reply({ outcome });
  } catch (error) {
    reply({ fault: faultOf(error) });
  }
  parentPort!.once("message", serve);
}

parentPort!.once("message", serve);
