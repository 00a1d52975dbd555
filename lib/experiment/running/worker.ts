/** The worker that runs an experiment's jobs. It is an entry point for packing only, and exports nothing. */
import { isInputError } from "../../support/errors.ts";
import type { Source } from "../planning/job.ts";
import { type Reply, type Request, STEPS_DONE, STOP } from "./runner.ts";
import { runTask } from "./trial.ts";

const scope = self as unknown as { onmessage: (event: { data: Request }) => void; postMessage(reply: Reply): void };

function refuseToExit(): never {
  throw new Error("the environment or the agent tried to exit");
}

// Either would end the worker without a word, and its owner would wait for ever.
Deno.exit = refuseToExit;
self.close = refuseToExit;

let latestSource: Source | undefined;

scope.onmessage = async ({ data: { source, shared, ...job } }): Promise<void> => {
  latestSource = source ?? latestSource;
  try {
    const outcome = await runTask({ ...job, source: latestSource }, (steps) => {
      shared[STEPS_DONE] = steps;
      if (shared[STOP]) throw new Error("Stopped");
    });
    scope.postMessage({ outcome });
  } catch (error) {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    scope.postMessage({ message, stack, isInput: isInputError(error) });
  }
};
