/** Base cells with chosen states lifted out, each into a cell of its own. What is left of a base cell stays one cell. */
import { blankLayout, type CellLayout } from "../cells/layout.ts";

/** Marks a seat that no state holds. */
export const VACANT = -1;

/** The layout in which the position `seats[i]` is alone in cell X₀ + i. */
export function layoutWithSingletons(base: CellLayout, seats: Float64Array): CellLayout {
  const held = Array.from(seats.keys()).filter((seat) => seats[seat] !== VACANT).sort((a, b) => seats[a] - seats[b]);
  const { cells, starts, cellOf } = blankLayout(base.cells + seats.length, base.cells + 2 * held.length);
  let count = 0;
  let next = 0;
  const open = (from: number, cell: number): void => {
    starts[count] = from;
    cellOf[count++] = cell;
  };
  for (let i = 0; i < base.cells; i++) {
    let from = base.starts[i];
    for (; next < held.length && seats[held[next]] < base.starts[i + 1]; next++) {
      const position = seats[held[next]];
      if (from < position) open(from, base.cellOf[i]);
      open(position, base.cells + held[next]);
      from = position + 1;
    }
    if (from < base.starts[i + 1]) open(from, base.cellOf[i]);
  }
  starts[count] = base.starts[base.cells];
  return { cells, starts: starts.subarray(0, count + 1), cellOf: cellOf.subarray(0, count) };
}

/** A state that could have a cell of its own. */
export interface Candidate {
  readonly position: number;
  readonly share: number;
}

/**
 * Seats the most visited candidates, in place. A seated state keeps its seat, and so its cell's number, while
 * `favour` of its share keeps it among them. Returns whether any seat changed hands.
 */
export function reseat(seats: Float64Array, candidates: Candidate[], favour: (share: number) => number): boolean {
  const seated = new Set(seats);
  const ranked = candidates
    .map(({ position, share }) => ({ position, claim: seated.has(position) ? favour(share) : share }))
    .sort((a, b) => b.claim - a.claim || a.position - b.position);
  const chosen = new Set(ranked.slice(0, seats.length).map(({ position }) => position));
  const newcomers = [...chosen].filter((position) => !seated.has(position));
  let changed = false;
  seats.forEach((position, seat) => {
    if (chosen.has(position)) return;
    seats[seat] = newcomers.pop() ?? VACANT;
    changed ||= seats[seat] !== position;
  });
  return changed;
}
