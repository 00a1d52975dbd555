/**
 * A cache of single states. The first cells are equal base cells, and each of the others is a seat for one state.
 *
 * Every visit comes with a priority. A seated state adds it to its score. Any other state challenges the lowest of a
 * few seats, wins with the chance priority / (score + priority), and inherits that sum. So a state's chance of holding
 * a seat grows with its total priority, as in the Space-Saving summary of a stream. Scores fade, so that the seats
 * follow a policy that changes.
 */
import { wrongValue } from "../../support/errors.ts";
import { type Random, type RandomState, resumeStream } from "../../support/random.ts";
import { scale } from "../../support/vectors.ts";
import { type Adapter, restoreArrays, saveArrays, type SavedAdapter } from "../adapter.ts";
import { type CellLayout, equalLayout } from "../cells/layout.ts";
import { SeatTable, VACANT } from "./seat-table.ts";

/** How many neighbouring seats a challenger looks at. */
const CHALLENGED = 8;
/** Scores halve each time the run has grown by this share, at the end of a period. */
const HALF_LIFE = 0.03;
const PERIOD = 1000;

/** What a visit is worth, given by how much its target exceeds the weight of the state's base cell. */
export const PRIORITIES = {
  visits: (): number => 1,
  surplus: (surplus: number): number => surplus > 0 ? surplus * surplus : 0,
  error: (surplus: number): number => surplus * surplus,
};

export type Priority = keyof typeof PRIORITIES;

/** The kernel can stand in for `visit`. It then keeps `scores`, `random` and `hits`, and reports to `reseat`. */
export class StateCache implements Adapter {
  /** It hears of each visit at once, through `visit`. */
  readonly sees = "nothing";
  readonly period = PERIOD;
  readonly cells: number;
  readonly baseCells: number;
  /** By seat. */
  scores: Float64Array;
  /** The visits since the last halving that found their state seated. */
  hits = 0;
  /** Their share between the last two halvings. */
  hitRate = 0;
  #table: SeatTable;
  /** Holders that the table has yet to take up. */
  #newHolders?: Int32Array;
  readonly #priorityOf: (surplus: number) => number;
  /** The size of the smaller base cells, and how many come before them with one state more. */
  readonly #baseSize: number;
  readonly #largerBases: number;
  #periods = 0;
  #lastHalving = 0;
  #layout?: CellLayout;

  constructor(
    readonly states: number,
    { cells, baseCells }: { cells: number; baseCells: number },
    readonly priority: Priority,
    public random: Random,
  ) {
    this.cells = cells;
    this.baseCells = baseCells;
    this.scores = new Float64Array(cells - baseCells);
    this.#table = new SeatTable(cells - baseCells);
    this.#priorityOf = PRIORITIES[priority];
    this.#baseSize = Math.floor(states / baseCells);
    this.#largerBases = states % baseCells;
  }

  get #seats(): SeatTable {
    if (this.#newHolders) {
      this.#table = new SeatTable(this.#newHolders.length);
      for (const [seat, position] of this.#newHolders.entries()) {
        if (position !== VACANT) this.#table.give(seat, position);
      }
      this.#newHolders = undefined;
    }
    return this.#table;
  }

  /** By seat: the position of its state, or −1. */
  get holders(): Float64Array {
    return this.#seats.holders;
  }

  baseCellAt(position: number): number {
    const amongLarger = Math.floor(position / (this.#baseSize + 1));
    return amongLarger < this.#largerBases ? amongLarger : Math.floor((position - this.#largerBases) / this.#baseSize);
  }

  cellAt(position: number): number {
    const seat = this.#seats.seatOf(position);
    return seat === VACANT ? this.baseCellAt(position) : this.baseCells + seat;
  }

  /** Counts a visit to a state that is in `cell`. Returns whether the state has just won a seat. */
  visit(position: number, cell: number, surplus: number): boolean {
    const priority = this.#priorityOf(surplus);
    if (cell < this.baseCells) return priority > 0 && this.#challenge(position, priority);
    this.hits++;
    this.scores[cell - this.baseCells] += priority;
    return false;
  }

  #challenge(position: number, priority: number): boolean {
    const scores = this.scores;
    let lowest = this.random.below(scores.length);
    for (let looked = 1, seat = lowest + 1; looked < CHALLENGED; looked++, seat++) {
      if (seat === scores.length) seat = 0;
      if (scores[seat] < scores[lowest]) lowest = seat;
    }
    const score = scores[lowest] + priority;
    if (this.random.next() * score >= priority) return false;
    scores[lowest] = score;
    this.#seat(lowest, position);
    return true;
  }

  #seat(seat: number, position: number): void {
    this.#seats.give(seat, position);
    this.#layout = undefined;
  }

  /** Replaces all holders. They are read when next needed. */
  reseat(holders: Int32Array): void {
    this.#newHolders = holders;
    this.#layout = undefined;
  }

  /** Learning does not need it, so it is made on demand. */
  get layout(): CellLayout {
    if (this.#layout) return this.#layout;
    const edges = new Set(equalLayout(this.states, this.baseCells).starts);
    for (const position of this.holders) if (position !== VACANT) edges.add(position).add(position + 1);
    const starts = Float64Array.from(edges).sort();
    const cellOf = Int32Array.from(starts.subarray(0, -1), (position) => this.cellAt(position));
    this.#layout = { cells: this.cells, starts, cellOf };
    return this.#layout;
  }

  observe(): void {}

  /** Lets the scores fade. Seats change only in `visit`. */
  regenerate(): boolean {
    this.#periods++;
    const age = this.#periods - this.#lastHalving;
    if (age < HALF_LIFE * this.#lastHalving) return false;
    scale(this.scores, 0.5);
    this.hitRate = this.hits / (age * PERIOD);
    this.hits = 0;
    this.#lastHalving = this.#periods;
    return false;
  }

  save(): SavedAdapter {
    return {
      ...saveArrays({ holders: this.holders, scores: this.scores }),
      counters: [this.#periods, this.#lastHalving, this.hits, this.hitRate],
      random: [...this.random.state()],
    };
  }

  restore(saved: SavedAdapter): void {
    const holders = new Float64Array(this.scores.length);
    const counters = new Float64Array(4);
    const random = new Int32Array(4);
    restoreArrays({ holders, scores: this.scores, counters, random }, saved);
    [this.#periods, this.#lastHalving, this.hits, this.hitRate] = counters;
    this.random = resumeStream([...random] as unknown as RandomState);
    holders.forEach((position, seat) => {
      if (position === VACANT) return;
      const isState = Number.isInteger(position) && position >= 0 && position < this.states;
      if (!isState || this.#seats.seatOf(position) !== VACANT) {
        throw wrongValue(`The cache's seat ${seat} holds ${position}, expected a state that has no other seat`);
      }
      this.#seat(seat, position);
    });
  }
}
