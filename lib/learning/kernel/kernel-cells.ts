/** Cells for the kernel's general loop. The weights, counts and scores lie in its memory as plain arrays. */
import { PRIORITIES, StateCache } from "../../aggregation/cache/state-cache.ts";
import { type CellLayout, overlay, partitionOfLayout } from "../../aggregation/cells/layout.ts";
import { Recorder, RECORDER_CAPACITY, recorderArrays } from "../../aggregation/recorder.ts";
import { type RandomState, resumeStream } from "../../support/random.ts";
import { type CellSetup, CellWeights, firstWeights } from "../cells/cell-weights.ts";
import { type Trace, Traces } from "../cells/traces.ts";
import type { Knowledge } from "../loop.ts";
import { firstCounts, VisitSteps } from "../visit-steps.ts";
import { MdpWorld } from "../world.ts";
import type { EstimatePlan, KernelEstimate } from "./general-loop.ts";
import type { Kernel } from "./instance.ts";
import { KernelTraces, TRACE_KINDS, traceArrays } from "./kernel-traces.ts";

/** A simulator with more states has its cells found by search, and not listed by position. */
const MOST_LISTED_STATES = 2 ** 20;
/** As many as HINT_MASK in `cells.as` allows. */
const HINTS = 4096;

const isListed = ({ world }: CellSetup): boolean => world instanceof MdpWorld || world.states <= MOST_LISTED_STATES;

function cacheArrays(cache: StateCache) {
  return {
    baseOf: new Int32Array(cache.cells).map((_, cell) =>
      cell < cache.baseCells ? cell : cache.baseCellAt(cache.holders[cell - cache.baseCells])
    ),
    holders: Int32Array.from(cache.holders),
    scores: cache.scores,
    cacheStream: Int32Array.from(cache.random.state()),
    hits: new Int32Array(1),
  };
}

/** An adapter's layout may come to have two intervals for each cell. */
function searchArrays({ cells, cellOf: { length } }: CellLayout) {
  const room = Math.max(length, 2 * cells);
  return { cellOf: new Int32Array(room), intervalStarts: new Float64Array(room + 1), hints: new Int32Array(HINTS) };
}

/** Each array that the kernel works on, by the name of the constant that is its address. */
function arraysFor(setup: CellSetup, saved?: Knowledge) {
  const { settings, adapter } = setup;
  const theta = firstWeights(setup, saved);
  const { length } = theta;
  return {
    theta,
    counts: firstCounts(settings, length, saved),
    ...isListed(setup) ? { cellOf: partitionOfLayout(adapter.layout).cellOf } : searchArrays(adapter.layout),
    ...settings.lambda > 0 && { ...traceArrays(length, length), tracedPositions: new Float64Array(length) },
    ...adapter.sees !== "nothing" && recorderArrays(),
    ...adapter instanceof StateCache && cacheArrays(adapter),
  };
}

type Arrays = ReturnType<typeof arraysFor> & { intervalStarts?: Float64Array };

/** Nothing for a cache that needs traces or a search: it moves a state between cells in the middle of a batch. */
export function planCells(setup: CellSetup, saved?: Knowledge): EstimatePlan<Arrays> | undefined {
  const { settings: { lambda }, adapter, positionOf } = setup;
  const cache = adapter instanceof StateCache ? adapter : undefined;
  if (cache && (lambda > 0 || !isListed(setup))) return undefined;
  return {
    arrays: arraysFor(setup, saved),
    positionOf,
    constants: {
      estimateKind: isListed(setup) ? 0 : 1,
      traceKind: lambda > 0 ? TRACE_KINDS.cells : 0,
      priority: cache ? 1 + Object.keys(PRIORITIES).indexOf(cache.priority) : 0,
      baseCells: cache?.baseCells,
      seats: cache?.scores.length,
      isWatched: adapter.sees !== "nothing",
    },
    build: (arrays) => new KernelCells(setup, arrays, saved?.traces ?? []),
  };
}

class KernelCells extends CellWeights implements KernelEstimate {
  readonly stride = RECORDER_CAPACITY;
  readonly #visitSteps?: VisitSteps;
  readonly #recorder?: Recorder;
  readonly #cache?: StateCache;
  #kernel!: Kernel;
  #traces?: KernelTraces;

  constructor(setup: CellSetup, private readonly arrays: Arrays, private readonly firstTraces: readonly Trace[]) {
    super(setup);
    const { world, settings, adapter } = setup;
    if (arrays.counts) this.#visitSteps = new VisitSteps(arrays.counts, world.actions, settings);
    if (arrays.loggedCells) this.#recorder = new Recorder(arrays as Required<Arrays>);
    if (adapter instanceof StateCache) {
      this.#cache = adapter;
      adapter.scores = arrays.scores!;
    }
  }

  begin(kernel: Kernel): void {
    this.#kernel = kernel;
    if (this.arrays.intervalStarts) this.#writeIntervals();
    if (this.setup.settings.lambda === 0) return;
    this.#traces = new KernelTraces(kernel, this.setup.settings, this.arrays.theta.length);
    this.#writeTraces(this.firstTraces);
  }

  endBatch(steps: number): void {
    if (this.#cache) this.#inform(this.#cache);
    if (!this.#recorder) return;
    this.#recorder.length = steps;
    this.adapter.observe(this.#recorder);
  }

  /** Tells the cache what the kernel did in its place. */
  #inform(cache: StateCache): void {
    const hits = this.arrays.hits!;
    cache.reseat(this.arrays.holders!);
    cache.hits += hits[0];
    hits[0] = 0;
  }

  protected override cellAt(position: number): number {
    return this.arrays.intervalStarts ? super.cellAt(position) : this.arrays.cellOf[position];
  }

  protected changeCells(before: CellLayout): void {
    const { layout } = this.adapter;
    this.#visitSteps?.carry(before, layout);
    if (this.arrays.intervalStarts) this.#writeIntervals();
    else {
      overlay(before, layout, (from, to, oldCell, newCell) => {
        if (oldCell !== newCell) this.arrays.cellOf.fill(newCell, from, to);
      });
    }
    if (!this.#traces) return;
    const traces = new Traces(this.#readTraces(), 0);
    traces.relocate((position, action) => this.cellAt(position) * this.setup.world.actions + action);
    this.#writeTraces(traces.snapshot());
  }

  #writeIntervals(): void {
    const { starts, cellOf } = this.adapter.layout;
    this.arrays.intervalStarts!.set(starts);
    this.arrays.cellOf.set(cellOf);
    this.#kernel.intervals.value = cellOf.length;
  }

  #readTraces(): Trace[] {
    return (this.#traces?.read() ?? []).map(({ slot, eligibility, step }) => ({
      position: this.arrays.tracedPositions![slot],
      action: slot % this.setup.world.actions,
      slot,
      strength: eligibility,
      step,
    }));
  }

  #writeTraces(traces: readonly Trace[]): void {
    for (const { slot, position } of traces) this.arrays.tracedPositions![slot] = position;
    this.#traces!.write(
      traces.map(({ slot, strength, step }) => ({ slot, eligibility: strength, freshness: strength, step })),
    );
  }

  protected theta(): Float64Array {
    return this.arrays.theta;
  }

  protected weightOf(cell: number, action: number): number {
    return this.arrays.theta[cell * this.setup.world.actions + action];
  }

  override save(): Knowledge {
    if (this.#cache) this.#cache.random = resumeStream([...this.arrays.cacheStream!] as unknown as RandomState);
    return { ...super.save(), traces: this.#readTraces(), counts: this.#visitSteps?.save() };
  }
}
