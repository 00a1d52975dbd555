/** The compiled kernel, behind types, and the variables that both of its loops use. */
import type { LoopSetup, LoopState, Rates } from "../loop.ts";
import type { RuleName } from "../rules/table.ts";
import { waitScale } from "../sampling.ts";
import { MdpWorld } from "../world.ts";
import { type Constants, kernelFor } from "./fit.ts";

/** The rules that the kernel has, by its numbers. */
export const KERNEL_RULES: readonly RuleName[] = ["sarsa", "q-learning", "expected-sarsa"];

interface Functions {
  redrawWait(): void;
  nextDraw(): number;
  advanceUnseen(steps: number): void;
  advanceCounting(steps: number): void;
  advanceTracking(steps: number): void;
  advanceLogging(steps: number): void;
  advanceGenerally(steps: number): void;
  findFeatures(state: number): void;
  takeFeatures(): void;
  moveAlongTraces(action: number, step: number, error: number): void;
  startTraces(weights: number): void;
  flushTraces(): void;
  forgetTraces(): void;
  addTrace(slot: number, eligibility: number, step: number): void;
  queueTrace(slot: number, age: number): void;
  traceSlot(place: number): number;
  traceAge(place: number): number;
  traceEligibility(place: number): number;
  traceStep(place: number): number;
}

/** Its functions and its exported variables, which the `.as` files explain. */
export type Kernel = Functions & Record<string, { value: number }>;

/** What the kernel calls for a simulator and for a basis. `world.as` and `features.as` explain them. */
export interface Host {
  step(action: number): number;
  reset(): void;
  look(state: number): number;
  observe(action: number, cleared: number): void;
  check(error: number, reward: number, gain: number): void;
}

const unused = (): number => 0;
const NO_HOST: Host = { step: unused, reset: unused, look: unused, observe: unused, check: unused };

const PAGE_BYTES = 2 ** 16;

export function memoryOf(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

/** A kernel of its own for this learner. `more` are the addresses and the other constants of its loop. */
export function startKernel(
  memory: WebAssembly.Memory,
  { world, settings, policy }: LoopSetup,
  more: Constants,
  host: Partial<Host> = {},
): Kernel {
  const module = kernelFor(memory.buffer.byteLength / PAGE_BYTES, {
    actions: world.actions,
    rule: KERNEL_RULES.indexOf(settings.rule),
    weighted: settings.weighted,
    firstOfTies: settings.ties === "first",
    restricted: world instanceof MdpWorld && world.restricted,
    followsPolicy: policy !== undefined,
    byVisits: settings.stepByVisits && (Number(settings.stepByVisits) === 1 ? 1 : 2),
    ...more,
  });
  const imports = {
    env: { memory },
    Math: { log: Math.log, pow: Math.pow, cos: Math.cos },
    host: { ...NO_HOST, ...host },
  };
  return new WebAssembly.Instance(module, imports).exports as unknown as Kernel;
}

export function setVariables(kernel: Kernel, values: Record<string, number>): void {
  for (const name in values) kernel[name].value = values[name];
}

function writeExploration(
  kernel: Kernel,
  { policy, world: { actions }, settings }: LoopSetup,
  exploration: number,
): void {
  const usualChance = policy?.usualChance ?? 1 - exploration + exploration / actions;
  const drawsTies = !policy && settings.ties === "random" && actions > 1;
  const evenChance = drawsTies ? (1 - exploration) / actions + exploration / actions : NaN;
  setVariables(kernel, {
    exploration,
    usualChance,
    otherChance: exploration / actions,
    evenChance,
    waitScale: waitScale(exploration),
  });
}

export function changeRates(kernel: Kernel, setup: LoopSetup, rates: Rates): void {
  kernel.stepSize.value = rates.stepSize;
  if (rates.exploration === kernel.exploration.value) return;
  writeExploration(kernel, setup, rates.exploration);
  kernel.redrawWait();
}

/** Writes the settings and where the run stands, apart from its pair. */
export function writeRun(kernel: Kernel, setup: LoopSetup, rates: Rates, at: LoopState): void {
  const { chance, wait, totalReward, episodes, random: [x, y, z, w] } = at;
  setVariables(kernel, { gamma: setup.settings.gamma, chance, wait, totalReward, episodes, x, y, z, w });
  kernel.stepSize.value = rates.stepSize;
  writeExploration(kernel, setup, rates.exploration);
}

export function runState(
  { chance, wait, x, y, z, w, totalReward, episodes }: Kernel,
): Omit<LoopState, "state" | "action"> {
  return {
    chance: chance.value,
    wait: wait.value,
    random: [x.value, y.value, z.value, w.value],
    totalReward: totalReward.value,
    episodes: episodes.value,
  };
}
