/** Drives the kernel's general loop. A world and an estimate each bring their arrays, constants and calls to the host. */
import type { Loop, LoopSetup, LoopState, Rates, ValueFunction } from "../loop.ts";
import type { Constants } from "./fit.ts";
import {
  changeRates,
  type Host,
  type Kernel,
  KERNEL_RULES,
  memoryOf,
  runState,
  setVariables,
  startKernel,
  writeRun,
} from "./instance.ts";
import { lifetimeOf } from "./kernel-traces.ts";
import { type Connection, kernelWorld } from "./kernel-world.ts";
import { ACTION_LIMIT, followingTables, MEMORY_LIMIT, type Tables } from "./memory.ts";

/** An estimate whose steps the kernel takes. */
export interface KernelEstimate extends ValueFunction {
  /** The most steps in a batch. */
  readonly stride: number;
  readonly host?: Partial<Host>;
  /** Called once the kernel runs, with the state that is about to be left. */
  begin(kernel: Kernel, state: number): void;
  /** Called after each batch of this many steps. */
  endBatch?(steps: number): void;
}

/** What an estimate needs of the kernel. `build` is given the `arrays` again, as they lie in its memory. */
export interface EstimatePlan<Arrays extends Tables> {
  readonly arrays: Arrays;
  readonly constants: Constants;
  /** By state: its place in the order. */
  readonly positionOf?: Int32Array;
  /** Whether the host has to find the features of each observation. */
  readonly needsObservations?: boolean;
  build(arrays: Arrays): KernelEstimate;
}

/** It also leaves room past each array for the kernel's vector writes. */
const ALIGNMENT = 128;

const roomFor = (array: Tables[string]): number => Math.ceil((array?.byteLength ?? 0) / ALIGNMENT) * ALIGNMENT;

/** Copies of the arrays in a new memory, or nothing if they do not fit. Address 0 stands for an array that is absent. */
function placed<Arrays extends Tables>(arrays: Arrays): { memory: WebAssembly.Memory; shared: Arrays } | undefined {
  const bytes = Object.values(arrays).reduce((sum, array) => sum + roomFor(array), ALIGNMENT);
  if (bytes > MEMORY_LIMIT) return undefined;
  const memory = memoryOf(bytes);
  const shared: Tables = {};
  let address = ALIGNMENT;
  for (const [name, array] of Object.entries(arrays)) {
    if (!array) continue;
    const place = [memory.buffer, address, array.length] as const;
    shared[name] = array instanceof Int32Array ? new Int32Array(...place) : new Float64Array(...place);
    shared[name].set(array);
    address += roomFor(array);
  }
  return { memory, shared: shared as Arrays };
}

/** Whether the general loop has this learner's rule, and can count the life of its traces. */
export function suitsKernel({ settings, world }: LoopSetup): boolean {
  return KERNEL_RULES.includes(settings.rule) && world.actions <= ACTION_LIMIT && lifetimeOf(settings) !== undefined;
}

/** The loop, or nothing if the kernel lacks the room. */
export function generalLoop<Arrays extends Tables>(
  setup: LoopSetup,
  plan: EstimatePlan<Arrays>,
  rates: Rates,
  at: LoopState,
): Loop | undefined {
  const world = kernelWorld(setup.world, plan.positionOf, plan.needsObservations);
  const values = new Float64Array(setup.world.actions);
  const room = world && placed({ ...world.arrays, ...followingTables(setup), ...plan.arrays, values });
  if (!room) return undefined;
  const estimate = plan.build(room.shared);
  const connection = world.connect(room.shared, () => kernel);
  const host = { ...connection.host, ...estimate.host };
  const addresses = Object.fromEntries(Object.entries(room.shared).map(([name, array]) => [name, array!.byteOffset]));
  const constants = { ...addresses, ...world.constants, ...plan.constants, lifetime: lifetimeOf(setup.settings) };
  const kernel: Kernel = startKernel(room.memory, setup, constants, host);
  writeRun(kernel, setup, rates, at);
  const visitPower = Number(setup.settings.stepByVisits ?? 0);
  setVariables(kernel, { visitPower, nextPosition: plan.positionOf?.[at.state] ?? at.state, nextAction: at.action });
  estimate.begin(kernel, at.state);
  return new GeneralLoop(setup, kernel, connection, estimate);
}

class GeneralLoop implements Loop {
  readonly stride: number;

  constructor(
    private readonly setup: LoopSetup,
    private readonly kernel: Kernel,
    private readonly world: Connection,
    readonly estimate: KernelEstimate,
  ) {
    this.stride = estimate.stride;
  }

  get totalReward(): number {
    return this.kernel.totalReward.value;
  }

  get episodes(): number {
    return this.kernel.episodes.value;
  }

  advance(steps: number): void {
    try {
      this.world.advance(steps);
    } finally {
      if (this.setup.settings.lambda > 0) this.kernel.flushTraces();
    }
    this.estimate.endBatch?.(steps);
  }

  setRates(rates: Rates): void {
    changeRates(this.kernel, this.setup, rates);
  }

  snapshot(): LoopState {
    return { state: this.world.state(), action: this.kernel.nextAction.value, ...runState(this.kernel) };
  }
}
