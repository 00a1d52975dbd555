/** Long work as a generator, so that one implementation serves both a blocking call and an awaitable one. */

/** The start of a round of policy iteration, or what is being done and the share of it that is done. */
export type Status = "new round" | { readonly task: string; readonly fraction: number };

/** Work that yields wherever it may be paused or dropped. */
export type Work<T> = Generator<Status, T, void>;

/** Does all of `work` without a pause. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Work whose result is already there. */
// deno-lint-ignore require-yield
export function* done<T>(result: T): Work<T> {
  return result;
}

interface Memory<T> {
  outcome?: { result: T } | { error: unknown };
}

function* recall<T>(memory: Memory<T>, start: () => Work<T>): Work<T> {
  try {
    memory.outcome ??= { result: yield* start() };
  } catch (error) {
    memory.outcome = { error };
  }
  if ("error" in memory.outcome) throw memory.outcome.error;
  return memory.outcome.result;
}

/** Puts off the work until its result is first wanted, and keeps the result or the error. */
export function once<T>(start: () => Work<T>): () => Work<T> {
  const memory: Memory<T> = {};
  return () => recall(memory, start);
}

/** The work as a part of something larger: each of its pauses reports `task` and `fraction`, and so does its start. */
export function* partOf<T>(task: string, fraction: number, work: Work<T>): Work<T> {
  for (;;) {
    yield { task, fraction };
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The work, and then `next` on its result. V8 is slow to call a new generator function, and this needs none. */
export function* andThen<T, U>(work: Work<T>, next: (result: T) => U): Work<U> {
  return next(yield* work);
}
