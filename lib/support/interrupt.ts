/** Long work that Stop or Ctrl-C can end without ending the process, and so without killing a notebook's kernel. */

/** How long work goes on before it lets signals and messages in. */
const SLICE_MS = 50;

/** Calls `stop` when the user asks for it, until the function that it returns is called. */
type StopSource = (stop: () => void) => () => void;

let listenForStop: StopSource | undefined;

/** Sets where the user's requests to stop come from. Without a source only an `AbortSignal` ends the work. */
export function setStopSource(source: StopSource): void {
  listenForStop = source;
}

/**
 * Calls `work` until it returns false, pausing now and then. The user or `signal` ends it between two calls; the
 * promise then rejects, for the user with an `AbortError` that carries `interrupted()` as its message.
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
  const stopListening = listenForStop?.(stop);
  try {
    for (;;) {
      signal?.throwIfAborted();
      if (stopped) throw new DOMException(interrupted(), "AbortError");
      const until = performance.now() + SLICE_MS;
      do if (!work()) return; while (performance.now() < until);
      await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    stopListening?.();
  }
}
