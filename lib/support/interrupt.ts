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

/** What long work consults between its steps. */
export interface Pace {
  /** Whether the user has asked to stop. It changes only during a pause. */
  readonly stopped: boolean;
  /** Whether it is time for a pause. */
  isDue(): boolean;
  /** Lets signals and messages in. */
  pause(): Promise<void>;
}

/** Does `work`, which decides for itself what to do about a request to stop. */
export async function paced<T>(work: (pace: Pace) => Promise<T>): Promise<T> {
  let until = performance.now() + SLICE_MS;
  const pace = {
    stopped: false,
    isDue: (): boolean => performance.now() >= until,
    async pause(): Promise<void> {
      await new Promise((resolve) => setTimeout(resolve));
      until = performance.now() + SLICE_MS;
    },
  };
  const stopListening = listenForStop?.(() => {
    pace.stopped = true;
  });
  try {
    return await work(pace);
  } finally {
    stopListening?.();
  }
}

/**
 * Calls `work` until it returns false, pausing now and then. The user or `signal` ends it between two calls; the
 * promise then rejects, for the user with an `AbortError` that carries `interrupted()` as its message.
 */
export function repeatInterruptibly(
  work: () => boolean,
  interrupted: () => string,
  signal?: AbortSignal,
): Promise<void> {
  return paced(async (pace) => {
    for (;;) {
      signal?.throwIfAborted();
      if (pace.stopped) throw new DOMException(interrupted(), "AbortError");
      do if (!work()) return; while (!pace.isDue());
      await pace.pause();
    }
  });
}
