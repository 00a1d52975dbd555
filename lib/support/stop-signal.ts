/** Makes Ctrl-C and a notebook's Stop button interrupt long work. Importing it ties the code to Deno. */
import { isMainThread } from "node:worker_threads";
import { setStopSource } from "./interrupt.ts";

// A worker must leave the signal to the thread that owns it.
if (isMainThread && !("WorkerGlobalScope" in globalThis)) {
  setStopSource((stop) => {
    Deno.addSignalListener("SIGINT", stop);
    return () => Deno.removeSignalListener("SIGINT", stop);
  });
}
