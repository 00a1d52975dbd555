/** Runs several notebooks at once, with progress on standard error. */
import { basename } from "node:path";
import { warn, withoutControls } from "../support/terminal.ts";
import { type Run, runNotebook, type RunOptions, type Source } from "./run.ts";

/** A line for each notebook as it ends. A terminal also gets a last line that follows the running ones. */
class Progress {
  readonly #live = Deno.stderr.isTerminal();
  readonly #running = new Map<string, string>();
  readonly #total: number;
  #done = 0;

  constructor(total: number) {
    this.#total = total;
  }

  atCell(path: string, number: number, count: number): void {
    if (!this.#live && number === 1) warn(`Running ${path}`);
    this.#running.set(path, `${basename(path, ".ipynb")} cell ${number}/${count}`);
    this.#redraw();
  }

  finished({ path, seconds, failure }: Run): void {
    this.#running.delete(path);
    this.#redraw(
      `[${++this.#done}/${this.#total}] ${path} ${failure ? "FAILED" : "done"} in ${seconds.toFixed(1)} s\n`,
    );
  }

  #redraw(line: string = ""): void {
    const status = (): string =>
      [...this.#running.values()].join(", ").slice(0, Math.max(0, Deno.consoleSize().columns - 1));
    if (this.#live) Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${withoutControls(line + status())}`));
    else if (line) warn(line.trimEnd());
  }
}

/** Runs every notebook, `jobs` at a time, even if some fail. Ctrl-C ends the kernels, and gives those that had run. */
export async function runAll(
  sources: readonly Source[],
  jobs: number,
  timeout?: RunOptions["timeout"],
): Promise<{ runs: Run[]; stoppedBy?: Error }> {
  const progress = new Progress(sources.length);
  const controller = new AbortController();
  const stop = (): void => controller.abort(new DOMException("Stopped before all notebooks had run", "AbortError"));
  const signals = Deno.build.os === "windows" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  const runs: Run[] = [];
  const queue = sources.entries();
  const work = async (): Promise<void> => {
    for (const [index, source] of queue) {
      if (controller.signal.aborted) return;
      const onCell = (number: number, count: number): void => progress.atCell(source.path, number, count);
      runs[index] = await runNotebook(source, { timeout, signal: controller.signal, onCell });
      progress.finished(runs[index]);
    }
  };
  await Promise.all(Array.from({ length: jobs }, () => work().catch((error) => controller.abort(error))));
  for (const signal of signals) Deno.removeSignalListener(signal, stop);
  return { runs: runs.filter(Boolean), stoppedBy: controller.signal.reason };
}
