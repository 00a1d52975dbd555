/**
 * PASA+: cells by visit frequency, as in PASA, but found from a sample of the visits.
 *
 * Each round draws a fixed number of visits, blends them into a sketch, and makes the sketch's heavy nodes the cells.
 * So a state gets its own cell in one round and for one cell, where PASA takes log₂ S of both. Rounds start short and
 * grow to a length in proportion to X, which keeps the work of a step constant. It never sees a reward.
 */
import { type Adapter, type Batch, restoreArrays, saveArrays, type SavedAdapter, type StateArrays } from "./adapter.ts";
import { HeavyNodes } from "./heavy-nodes.ts";
import type { Layout } from "./layout.ts";
import { NestedCells, type TreeNode } from "./nested-cells.ts";
import { GOLDEN, VisitSketch } from "./visit-sketch.ts";

export const TUNING = {
  samples: 8,
  entries: 16,
  longestGap: 128,
  growth: 0.25,
  recency: 2,
  leastWeight: 0.05,
  incumbent: 2,
  single: 1,
  uniform: 0,
};

const [GAP, TAKEN, NEXT, ELAPSED, CLOCK, JITTER, BAR] = [0, 1, 2, 3, 4, 5, 6];

export class PasaPlus implements Adapter {
  readonly sees = "steps";
  readonly period: number;
  readonly formerDensity: Float64Array;
  layout: Layout;
  readonly #sample: Float64Array;
  readonly #sketch: VisitSketch;
  readonly #heavy: HeavyNodes;
  readonly #cells: NestedCells;
  readonly #now = new Float64Array(7);

  constructor(size: number, cells: number) {
    this.period = TUNING.samples * Math.max(cells, 128);
    this.formerDensity = new Float64Array(cells);
    this.#sample = new Float64Array(this.period);
    this.#sketch = new VisitSketch(TUNING.entries * cells, this.period);
    this.#heavy = new HeavyNodes(this.#sketch, size, TUNING);
    this.#cells = new NestedCells(size, cells);
    this.layout = this.#cells.layout();
    this.#now[GAP] = 1;
    this.#now[BAR] = 1 / cells;
  }

  /** Takes one visit from each stretch of `gap` steps, at a place that shifts so that no cycle is met in step. */
  observe(batch: Batch): void {
    const now = this.#now, gap = now[GAP], clock = now[CLOCK];
    while (now[NEXT] < clock + batch.length) {
      this.#sample[now[TAKEN]++] = batch.position(now[NEXT] - clock);
      now[JITTER] = (now[JITTER] * 1664525 + 1013904223) % 4294967296;
      now[NEXT] = now[TAKEN] * gap + Math.floor(now[JITTER] / 4294967296 * gap);
    }
    now[CLOCK] += batch.length;
  }

  regenerate(): boolean {
    const now = this.#now;
    if (now[CLOCK] < now[GAP] * this.period) return false;
    now[ELAPSED] += now[CLOCK];
    const weight = Math.max(TUNING.leastWeight, 1 - (1 - now[CLOCK] / now[ELAPSED]) ** TUNING.recency);
    this.#sketch.blend(this.#sample.sort(), weight);
    now[GAP] = Math.min(TUNING.longestGap, Math.ceil(now[ELAPSED] * TUNING.growth / this.period));
    now[CLOCK] = now[TAKEN] = now[NEXT] = 0;
    if (!this.#cells.replace(this.#chooseNodes())) return false;
    this.#measureDensity();
    this.layout = this.#cells.layout();
    return true;
  }

  #chooseNodes(): TreeNode[] {
    const heavy = this.#heavy, most = this.layout.cells - 1;
    heavy.rebuild(this.#cells.keys());
    let bar = this.#now[BAR], nodes = heavy.reaching(bar, most);
    if (nodes && nodes.length < 0.9 * most) {
      for (let more; bar > 1e-9 && (more = heavy.reaching(bar / 1.1, most)); bar /= 1.1) nodes = more;
    }
    while (!nodes) nodes = heavy.reaching(bar *= 1.05, most);
    this.#now[BAR] = bar;
    return nodes;
  }

  /** Visits for each state of each current cell; above 0 even where the sketch has none. */
  #measureDensity(): void {
    const { starts, cellOf, cells } = this.layout, { positions, shares, length } = this.#sketch;
    const density = this.formerDensity.fill(1e-12), sizes = new Float64Array(cells);
    for (let i = 0, entry = 0; i < cellOf.length; i++) {
      sizes[cellOf[i]] += starts[i + 1] - starts[i];
      for (; entry < length && positions[entry] < starts[i + 1]; entry++) density[cellOf[i]] += shares[entry];
    }
    for (let cell = 0; cell < cells; cell++) density[cell] /= sizes[cell] || 1;
  }

  get #state(): StateArrays {
    return { sample: this.#sample, now: this.#now, ...this.#sketch.state, ...this.#cells.state };
  }

  save(): SavedAdapter {
    return saveArrays(this.#state);
  }

  restore(saved: SavedAdapter): void {
    restoreArrays(this.#state, saved);
    this.layout = this.#cells.layout();
  }
}
