/** Long work that Stop or Ctrl-C can end without ending the process, and so without killing a notebook's kernel. */

/** How long work goes on before it lets signals and messages in. */
const SLICE_MS = 50;

/**
 * Calls `work` until it returns false, pausing now and then. SIGINT or `signal` ends it between two calls; the
 * promise then rejects, for SIGINT with an `AbortError` that carries `interrupted()` as its message.
 */
export async function repeatInterruptibly(
  work: () => boolean,
  interrupted: () => string,
  signal?: AbortSignal,
): Promise<void> {
  let stopped = false;
  const stop = (): void => {
    stopped = true;
  };
  // A worker must leave the signal to the thread that owns it.
  const listens = !("WorkerGlobalScope" in globalThis);
  if (listens) Deno.addSignalListener("SIGINT", stop);
  try {
    for (;;) {
      signal?.throwIfAborted();
      if (stopped) throw new DOMException(interrupted(), "AbortError");
      const until = performance.now() + SLICE_MS;
      do if (!work()) return; while (performance.now() < until);
      await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    if (listens) Deno.removeSignalListener("SIGINT", stop);
  }
}
