/** Runs notebooks, each on a fresh kernel in its own folder. */
import { dirname, resolve } from "node:path";
import { REPORT_MARK } from "../display/output.ts";
import type { Seed } from "../support/random.ts";
import { Kernel, KernelDied } from "./kernel.ts";
import { type Cell, joined, type Notebook } from "./notebook.ts";
import { OutputRecorder } from "./outputs.ts";

/** A notebook and where it came from. */
export interface Source {
  readonly path: string;
  readonly notebook: Notebook;
}

/** A notebook with fresh outputs, up to its failing cell if it has one. */
export interface Run extends Source {
  /** The seeds of all random streams that it started. */
  readonly seeds: readonly Seed[];
  readonly seconds: number;
  /** Names the failing cell and the cause. */
  readonly failure?: string;
}

export interface RunOptions {
  /** Seconds that one cell may take; no limit by default. */
  readonly timeout?: number;
  /** Ends the kernel and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called as each code cell starts, counting from 1. */
  readonly onCell?: (number: number, count: number) => void;
}

/** Where `noteSeed` records. */
const SEEDS = `globalThis[Symbol.for("pasa.seeds")]`;
/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

function hasTag(cell: Cell, tag: string): boolean {
  return cell.metadata.tags?.includes(tag) ?? false;
}

function isRunnable(cell: Cell): boolean {
  return cell.cell_type === "code" && joined(cell.source).trim() !== "" && !hasTag(cell, "skip-execution");
}

function nameOf(cell: Cell, index: number): string {
  const [line] = joined(cell.source).trim().split(/\r?\n/);
  return `cell ${index + 1}, which starts \`${line.length > 70 ? `${line.slice(0, 69)}…` : line}\``;
}

/** Gives the cause if the cell fails. */
async function runCell(
  kernel: Kernel,
  cell: Cell,
  recorder: OutputRecorder,
  timeout?: number,
): Promise<string | undefined> {
  const outputs = recorder.startCell();
  cell.outputs = outputs;
  let late = false;
  const timer = timeout === undefined ? undefined : setTimeout(() => {
    late = true;
    kernel.close();
  }, Math.min(1000 * timeout, LONGEST_TIMER));
  try {
    await kernel.execute(joined(cell.source), (message) => recorder.record(message));
  } catch (error) {
    if (!(error instanceof KernelDied)) throw error;
    return late ? `it was still running after ${timeout} s` : error.message;
  } finally {
    clearTimeout(timer);
  }
  const error = outputs.find((output) => output.output_type === "error");
  return error && !hasTag(cell, "raises-exception") ? `${error.ename}: ${error.evalue}` : undefined;
}

/** Runs a copy of the notebook until a cell fails. Cells tagged `raises-exception` may fail. */
export async function runNotebook(source: Source, { timeout, signal, onCell }: RunOptions = {}): Promise<Run> {
  const started = performance.now();
  const notebook = structuredClone(source.notebook);
  for (const cell of notebook.cells) {
    if (cell.cell_type === "code") Object.assign(cell, { outputs: [], execution_count: null });
  }
  const runnable = notebook.cells.filter(isRunnable);
  const recorder = new OutputRecorder();
  const kernel = await Kernel.start(dirname(resolve(source.path)), signal);
  const stop = (): Promise<void> => kernel.close();
  signal?.addEventListener("abort", stop);
  try {
    await kernel.evaluate(`void (${SEEDS} = new Set(), globalThis[Symbol.for("${REPORT_MARK}")] = true)`);
    let failure: string | undefined;
    for (const [index, cell] of runnable.entries()) {
      signal?.throwIfAborted();
      onCell?.(index + 1, runnable.length);
      cell.execution_count = index + 1;
      const cause = await runCell(kernel, cell, recorder, timeout);
      if (cause === undefined) continue;
      failure = `${source.path} failed in ${nameOf(cell, notebook.cells.indexOf(cell))}: ${cause}`;
      break;
    }
    signal?.throwIfAborted();
    const seeds = failure ? [] : await kernel.evaluate(`[...${SEEDS}]`) as Seed[] ?? [];
    return { path: source.path, notebook, seeds, seconds: (performance.now() - started) / 1000, failure };
  } finally {
    signal?.removeEventListener("abort", stop);
    await kernel.close();
  }
}
