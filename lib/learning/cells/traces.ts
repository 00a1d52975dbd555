/** Sparse replacing eligibility traces. Each remembers the state that set it, so it can follow that state's cell. */
import { describe, wrongValue } from "../../support/errors.ts";

/** One eligible weight. */
export interface Trace {
  /** The position of the state that set it. */
  position: number;
  action: number;
  /** Index into θ. */
  slot: number;
  /** 1 when set, then shrinking by γλ a step. */
  strength: number;
  /** The step size that the pair had when it was taken. */
  step: number;
}

/** Weaker traces are dropped, which bounds the work of a step. */
export const WEAKEST = 1e-4;

/** Saved traces index the kernel's memory, so a damaged one must not get there. */
export function requireTraceSlots(slots: readonly number[], weights: number): void {
  const isSlot = (slot: number): boolean => Number.isInteger(slot) && slot >= 0 && slot < weights;
  if (slots.every(isSlot) && new Set(slots).size === slots.length) return;
  throw wrongValue(
    `Its traces are on the weights ${describe(slots)}, expected different ones from 0 to ${weights - 1}`,
  );
}

export class Traces {
  /** The first `#count` are live; the others wait to be used again. */
  readonly #traces: Trace[];
  #count: number;

  constructor(saved: readonly Trace[], readonly decay: number) {
    this.#traces = saved.map((trace) => ({ ...trace }));
    this.#count = saved.length;
  }

  /** Makes a pair fully eligible, moves all eligible weights by `error`, and ages the traces. */
  update(theta: Float64Array, position: number, action: number, slot: number, step: number, error: number): void {
    const traces = this.#traces;
    for (let i = this.#count - 1; i >= 0; i--) {
      const trace = traces[i];
      if (trace.slot !== slot && trace.strength >= WEAKEST) {
        theta[trace.slot] += trace.step * trace.strength * error;
        trace.strength *= this.decay;
      } else {
        traces[i] = traces[--this.#count];
        traces[this.#count] = trace;
      }
    }
    theta[slot] += step * error;
    traces[this.#count] ??= { position, action, slot, strength: this.decay, step };
    const newest = traces[this.#count++];
    newest.position = position;
    newest.action = action;
    newest.slot = slot;
    newest.strength = this.decay;
    newest.step = step;
  }

  clear(): void {
    this.#count = 0;
  }

  /** Points each trace at its state's new cell. Of those that land on one weight, the latest stays. */
  relocate(slotOf: (position: number, action: number) => number): void {
    const bySlot = new Map<number, Trace>();
    for (const trace of this.snapshot().sort((a, b) => a.strength - b.strength)) {
      trace.slot = slotOf(trace.position, trace.action);
      bySlot.set(trace.slot, trace);
    }
    this.#count = 0;
    for (const trace of bySlot.values()) this.#traces[this.#count++] = trace;
  }

  snapshot(): Trace[] {
    return this.#traces.slice(0, this.#count).map((trace) => ({ ...trace }));
  }
}
