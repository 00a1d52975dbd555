/** Drives the kernel's loop for any one-step rule. The weights, counts and scores lie in its memory as plain arrays. */
import { PRIORITIES, StateCache } from "../../aggregation/cache/state-cache.ts";
import { type CellLayout, equalLayout, overlay, partitionOfLayout } from "../../aggregation/cells/layout.ts";
import { Recorder, RECORDER_CAPACITY, recorderArrays } from "../../aggregation/recorder.ts";
import { type RandomState, resumeStream } from "../../support/random.ts";
import { type CellSetup, CellWeights, firstWeights } from "../cells/cell-weights.ts";
import type { Knowledge, Loop, LoopState, Rates } from "../loop.ts";
import type { RuleName } from "../rules/table.ts";
import { firstCounts, VisitSteps } from "../visit-steps.ts";
import type { MdpWorld } from "../world.ts";
import { changeRates, type Kernel, runState, setVariables, startKernel, writeRun } from "./instance.ts";
import { ACTION_LIMIT, followingTables, MEMORY_LIMIT, modelTables } from "./memory.ts";

/** The rules that `general.as` has, by its numbers. */
const KERNEL_RULES: readonly RuleName[] = ["sarsa", "q-learning", "expected-sarsa"];
const ALIGNMENT = 64;

function cacheArrays(cache: StateCache) {
  return {
    baseCellOf: partitionOfLayout(equalLayout(cache.states, cache.baseCells)).cellOf,
    holders: Int32Array.from(cache.holders),
    scores: cache.scores,
    cacheStream: Int32Array.from(cache.random.state()),
    admissions: new Int32Array(2 * RECORDER_CAPACITY),
  };
}

/** Each array that the kernel works on, by the name of the variable that holds its address. */
function arraysFor(setup: CellSetup<MdpWorld>, saved?: Knowledge) {
  const { world, settings, adapter, positionOf } = setup;
  const theta = firstWeights(setup, saved);
  return {
    ...modelTables(world),
    ...followingTables(setup),
    rewards: world.mdp.reward,
    positionOf: positionOf ?? new Int32Array(world.states).map((_, state) => state),
    cellOf: partitionOfLayout(adapter.layout).cellOf,
    theta,
    counts: firstCounts(settings, theta.length, saved),
    ...adapter.sees !== "nothing" && recorderArrays(),
    ...adapter instanceof StateCache && cacheArrays(adapter),
  };
}

type Arrays = ReturnType<typeof arraysFor>;
type Entry = [keyof Arrays, Int32Array | Float64Array];

const roomFor = ({ byteLength }: Entry[1]): number => Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT;

/** The loop, or nothing if the kernel lacks the rule or the room. */
export function generalLoop(
  setup: CellSetup<MdpWorld>,
  rates: Rates,
  at: LoopState,
  saved?: Knowledge,
): Loop | undefined {
  if (!KERNEL_RULES.includes(setup.settings.rule) || setup.world.actions > ACTION_LIMIT) return undefined;
  const entries = Object.entries(arraysFor(setup, saved)).filter(([, array]) => array) as Entry[];
  // Address 0 stands for an array that is absent.
  const bytes = entries.reduce((sum, [, array]) => sum + roomFor(array), ALIGNMENT);
  if (bytes > MEMORY_LIMIT) return undefined;
  const { kernel, buffer } = startKernel(bytes);
  const shared: Partial<Record<keyof Arrays, Entry[1]>> = {};
  let address = ALIGNMENT;
  for (const [name, array] of entries) {
    const place = [buffer, address, array.length] as const;
    shared[name] = array instanceof Int32Array ? new Int32Array(...place) : new Float64Array(...place);
    shared[name].set(array);
    kernel[name].value = address;
    address += roomFor(array);
  }
  writeRun(kernel, setup, rates, at);
  return new GeneralLoop(setup, kernel, shared as Arrays, at);
}

class GeneralLoop extends CellWeights<MdpWorld> implements Loop {
  readonly stride = RECORDER_CAPACITY;
  readonly estimate = this;
  readonly #visitSteps?: VisitSteps;
  readonly #recorder?: Recorder;
  readonly #cache?: StateCache;

  constructor(
    setup: CellSetup<MdpWorld>,
    private readonly kernel: Kernel,
    private readonly arrays: Arrays,
    at: LoopState,
  ) {
    super(setup);
    const { world, settings, adapter } = setup;
    const rule = KERNEL_RULES.indexOf(settings.rule);
    const visitPower = Number(settings.stepByVisits ?? 0);
    setVariables(kernel, { rule, visitPower, nextState: at.state, nextAction: at.action });
    if (arrays.counts) this.#visitSteps = new VisitSteps(arrays.counts, world.actions, settings);
    if (arrays.loggedCells) this.#recorder = new Recorder(arrays as Required<Arrays>);
    if (adapter instanceof StateCache) {
      this.#cache = adapter;
      adapter.scores = arrays.scores!;
      const priority = 1 + Object.keys(PRIORITIES).indexOf(adapter.priority);
      setVariables(kernel, { priority, baseCells: adapter.baseCells, seats: adapter.scores.length });
    }
  }

  get totalReward(): number {
    return this.kernel.totalReward.value;
  }

  get episodes(): number {
    return this.kernel.episodes.value;
  }

  advance(steps: number): void {
    this.kernel.advanceGenerally(steps);
    if (this.#cache) this.#inform(this.#cache);
    if (!this.#recorder) return;
    this.#recorder.length = steps;
    this.adapter.observe(this.#recorder);
  }

  /** Tells the cache what the kernel did in its place. */
  #inform(cache: StateCache): void {
    const admissions = this.arrays.admissions!;
    const admitted = this.kernel.admitted.value;
    for (let i = 0; i < admitted; i++) cache.seat(admissions[2 * i], admissions[2 * i + 1]);
    cache.hits += this.kernel.hits.value;
  }

  setRates(rates: Rates): void {
    changeRates(this.kernel, this.setup, rates);
  }

  protected override cellAt(position: number): number {
    return this.arrays.cellOf[position];
  }

  protected changeCells(before: CellLayout): void {
    this.#visitSteps?.carry(before, this.adapter.layout);
    overlay(before, this.adapter.layout, (from, to, oldCell, newCell) => {
      if (oldCell !== newCell) this.arrays.cellOf.fill(newCell, from, to);
    });
  }

  protected theta(): Float64Array {
    return this.arrays.theta;
  }

  protected weightOf(cell: number, action: number): number {
    return this.arrays.theta[cell * this.setup.world.actions + action];
  }

  override save(): Knowledge {
    if (this.#cache) this.#cache.random = resumeStream([...this.arrays.cacheStream!] as unknown as RandomState);
    return { ...super.save(), counts: this.#visitSteps?.save() };
  }

  snapshot(): LoopState {
    return { state: this.kernel.nextState.value, action: this.kernel.nextAction.value, ...runState(this.kernel) };
  }
}
