/**
 * PASA+: cells by visit frequency, as in PASA, but found from a sample of the visits. It never sees a reward.
 *
 * Each round draws a fixed number of visits, blends them into a sketch, and makes the sketch's heavy nodes the cells.
 * So a state gets its own cell in one round and for one cell, where PASA takes log₂ S of both. Rounds start short and
 * grow to a length in proportion to X, which spreads their work thinly over the steps.
 */
import {
  type Adapter,
  type Batch,
  restoreArrays,
  saveArrays,
  type SavedAdapter,
  type StateArrays,
} from "../adapter.ts";
import { baseLayout } from "../cells/halving.ts";
import type { CellLayout } from "../cells/layout.ts";
import { type HeavyNode, HeavyNodes } from "./heavy-nodes.ts";
import { NestedCells, nodeKey } from "./nested-cells.ts";
import { VisitSampler } from "./visit-sampler.ts";
import { VisitSketch } from "./visit-sketch.ts";

/** This part of the cells is spread evenly and for good, so that regions not yet visited can be told apart. */
const BASE_SHARE = 0.25;
const SAMPLES_PER_CELL = 8;
const FEWEST_SAMPLES = 1024;
const SKETCH_ENTRIES_PER_CELL = 16;
/** A round is this part of the run so far, until its samples are `LONGEST_GAP` steps apart. */
const ROUND_GROWTH = 0.25;
const LONGEST_GAP = 256;
/** A round never counts for less, so the cells go on following a policy that changes. */
const LEAST_WEIGHT = 0.002;
/** The cells stay as they are unless this part of them would be new, or the new ones would hold this share of visits. */
const NOTABLE = { cells: 0.05, share: 0.01 };

const [ELAPSED, BAR] = [0, 1];

export class PasaPlus implements Adapter {
  readonly sees = "positions";
  readonly period: number;
  /** Each former cell counts by the part of it that a new cell takes over. */
  readonly formerDensity: Float64Array;
  layout: CellLayout;
  readonly #sampler: VisitSampler;
  readonly #sketch: VisitSketch;
  readonly #heavy: HeavyNodes;
  readonly #cells: NestedCells;
  /** How many nodes can be cells besides the base cells. */
  readonly #seats: number;
  readonly #marks: Float64Array;

  constructor(size: number, cells: number) {
    this.period = Math.max(SAMPLES_PER_CELL * cells, FEWEST_SAMPLES);
    this.formerDensity = new Float64Array(cells);
    this.#sampler = new VisitSampler(this.period);
    this.#sketch = new VisitSketch(SKETCH_ENTRIES_PER_CELL * cells, this.period);
    const base = baseLayout(size, Math.max(1, Math.floor(BASE_SHARE * cells)), "halved");
    this.#seats = cells - base.cells;
    this.#heavy = new HeavyNodes(this.#sketch, base);
    this.#cells = new NestedCells(base, cells);
    this.#marks = Float64Array.of(0, 1 / cells);
    this.layout = this.#cells.layout();
  }

  observe(batch: Batch): void {
    this.#sampler.observe(batch);
  }

  regenerate(): boolean {
    if (!this.#sampler.isFull) return false;
    this.#endRound();
    const incumbents = this.#cells.keys();
    const nodes = this.#chooseNodes(incumbents);
    const arriving = nodes.filter(({ from, to }) => !incumbents.has(nodeKey(from, to)));
    const arrivingShare = arriving.reduce((sum, { share }) => sum + share, 0);
    if (arriving.length < NOTABLE.cells * this.layout.cells && arrivingShare < NOTABLE.share) return false;
    const { starts, cellOf } = this.layout;
    const density = this.formerDensity.fill(0);
    for (let i = 0; i < cellOf.length; i++) density[cellOf[i]] += starts[i + 1] - starts[i];
    for (let cell = 0; cell < density.length; cell++) density[cell] = 1 / density[cell];
    this.#cells.replace(nodes);
    this.layout = this.#cells.layout();
    return true;
  }

  /** A visit counts in proportion to its time, so the estimates are right from the first round and need no rate. */
  #endRound(): void {
    const sampler = this.#sampler;
    this.#marks[ELAPSED] += sampler.steps;
    const elapsed = this.#marks[ELAPSED];
    const earlier = 1 - sampler.steps / elapsed;
    this.#sketch.blend(sampler.sample.sort(), Math.max(LEAST_WEIGHT, 1 - earlier * earlier));
    sampler.startRound(Math.min(LONGEST_GAP, Math.ceil(elapsed * ROUND_GROWTH / this.period)));
  }

  /** The bar rises until the nodes fit. It falls to admit more of them only if a tenth of the cells is unused. */
  #chooseNodes(incumbents: Set<number>): HeavyNode[] {
    const heavy = this.#heavy;
    const most = this.#seats;
    heavy.rebuild(incumbents);
    let bar = this.#marks[BAR];
    let nodes = heavy.reaching(bar, most);
    if (nodes) {
      const room = nodes.length < 0.9 * most ? most : nodes.length;
      while (bar > 1e-9) {
        const finer = heavy.reaching(bar / 1.1, room);
        if (!finer) break;
        nodes = finer;
        bar /= 1.1;
      }
    }
    while (!nodes) {
      bar *= 1.05;
      nodes = heavy.reaching(bar, most);
    }
    this.#marks[BAR] = bar;
    return nodes;
  }

  get #state(): StateArrays {
    return { rounds: this.#marks, ...this.#sampler.state, ...this.#sketch.state, ...this.#cells.state };
  }

  save(): SavedAdapter {
    return saveArrays(this.#state);
  }

  restore(saved: SavedAdapter): void {
    restoreArrays(this.#state, saved);
    this.layout = this.#cells.layout();
  }
}
