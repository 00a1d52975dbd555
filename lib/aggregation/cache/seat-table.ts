/** Which state holds each seat, and the way back: a chained hash table in O(seats) memory. */

export const VACANT = -1;

export class SeatTable {
  /** By seat: the position of its state. Change it through `give`. */
  readonly holders: Float64Array;
  /** By bucket: its first seat. By seat: the next one in its bucket. */
  readonly #first: Int32Array;
  readonly #next: Int32Array;
  readonly #shift: number;

  constructor(seats: number) {
    const bits = Math.ceil(Math.log2(Math.max(2, seats))) + 2;
    this.holders = new Float64Array(seats).fill(VACANT);
    this.#first = new Int32Array(2 ** bits).fill(VACANT);
    this.#next = new Int32Array(seats);
    this.#shift = 32 - bits;
  }

  /** Multiplicative hashing of both halves of a position of up to 52 bits. */
  #bucketOf(position: number): number {
    return Math.imul(position ^ Math.imul(position / 2 ** 32, 0x85ebca6b), 0x9e3779b1) >>> this.#shift;
  }

  /** The state's seat, or `VACANT`. */
  seatOf(position: number): number {
    let seat = this.#first[this.#bucketOf(position)];
    while (seat !== VACANT && this.holders[seat] !== position) seat = this.#next[seat];
    return seat;
  }

  /** Seats a state that has no seat, in place of any holder. */
  give(seat: number, position: number): void {
    if (this.holders[seat] !== VACANT) this.#unlink(seat);
    const bucket = this.#bucketOf(position);
    this.holders[seat] = position;
    this.#next[seat] = this.#first[bucket];
    this.#first[bucket] = seat;
  }

  #unlink(seat: number): void {
    const bucket = this.#bucketOf(this.holders[seat]);
    if (this.#first[bucket] === seat) {
      this.#first[bucket] = this.#next[seat];
      return;
    }
    let before = this.#first[bucket];
    while (this.#next[before] !== seat) before = this.#next[before];
    this.#next[before] = this.#next[seat];
  }
}
