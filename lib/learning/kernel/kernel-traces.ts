/** Reads and writes the traces that `traces.as` keeps. */
import { WEAKEST } from "../cells/traces.ts";
import type { LearningSettings } from "../loop.ts";
import type { Kernel } from "./instance.ts";

/** The kernel's numbers for the kinds of trace. */
export const TRACE_KINDS = { cells: 1, replacing: 2, accumulating: 3 };

export interface KernelTrace {
  /** Index into θ. */
  readonly slot: number;
  readonly eligibility: number;
  /** (γλ)^steps since it was last renewed. */
  readonly freshness: number;
  /** Only a cell's trace has a step size of its own. */
  readonly step: number;
}

/** Traces that last longer, as when γλ = 1, are left to the readable loop. */
const LONGEST_LIFE = 2 ** 14;

/** Freshness by age, up to the first that is too weak. */
function fading({ gamma, lambda }: LearningSettings): number[] {
  const powers = [1];
  while (powers.at(-1)! >= WEAKEST && powers.length <= LONGEST_LIFE) powers.push(powers.at(-1)! * (gamma * lambda));
  return powers;
}

/** In how many updates a trace takes part; nothing if that is too many. */
export function lifetimeOf(settings: LearningSettings): number | undefined {
  const powers = fading(settings);
  return powers.at(-1)! < WEAKEST ? powers.length - 1 : undefined;
}

/** The room for the traces of this many weights, of which at most `mostLive` have one at a time. */
export function traceArrays(weights: number, mostLive: number): { traceList: Float64Array; traceEntries: Int32Array } {
  const blocks = Math.ceil(Math.min(weights, mostLive) / 4);
  return { traceList: new Float64Array(16 * blocks), traceEntries: new Int32Array(4 * (weights + 1)) };
}

export class KernelTraces {
  readonly #powers: number[];

  constructor(private readonly kernel: Kernel, settings: LearningSettings, weights: number) {
    this.#powers = fading(settings);
    kernel.decay.value = settings.gamma * settings.lambda;
    kernel.startTraces(weights);
  }

  /** In the list's order, with any that have just faded. */
  read(): KernelTrace[] {
    const { kernel } = this;
    return Array.from({ length: kernel.traceCount.value }, (_, place) => ({
      slot: kernel.traceSlot(place),
      eligibility: kernel.traceEligibility(place),
      freshness: this.#powers[kernel.traceAge(place)],
      step: kernel.traceStep(place),
    }));
  }

  /** Replaces all traces. Their weights are taken from θ. */
  write(traces: readonly KernelTrace[]): void {
    const { kernel } = this;
    const ageOf = ({ freshness }: KernelTrace): number => this.#powers.findLastIndex((power) => power >= freshness);
    kernel.forgetTraces();
    for (const { slot, eligibility, step } of traces) kernel.addTrace(slot, eligibility, step);
    for (const trace of traces.toSorted((a, b) => a.freshness - b.freshness)) {
      kernel.queueTrace(trace.slot, ageOf(trace));
    }
  }
}
