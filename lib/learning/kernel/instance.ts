/** The compiled kernel, behind types, and the variables that both of its loops use. */
import type { LoopSetup, LoopState, Rates } from "../loop.ts";
import { waitScale } from "../sampling.ts";
import type { MdpWorld } from "../world.ts";
import { KERNEL_BASE64 } from "./binary.ts";

interface Functions {
  redrawWait(): void;
  advanceUnseen(steps: number): void;
  advanceCounting(steps: number): void;
  advanceTracking(steps: number): void;
  advanceLogging(steps: number): void;
  advanceGenerally(steps: number): void;
}

/** Its functions and its exported variables, which the `.as` files explain. */
export type Kernel = Functions & Record<string, { value: number }>;

let compiled: WebAssembly.Module | undefined;

/** A kernel of its own, with at least this much memory. */
export function startKernel(bytes: number): { kernel: Kernel; buffer: ArrayBufferLike } {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0)));
  const pages = Math.ceil(bytes / 2 ** 16);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  // The host's functions, so that the readable loop gets the same bits.
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory }, Math: { log: Math.log, pow: Math.pow } });
  return { kernel: exports as unknown as Kernel, buffer: memory.buffer };
}

export function setVariables(kernel: Kernel, values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) kernel[name].value = value;
}

function writeRates(kernel: Kernel, { policy, world: { actions }, settings }: LoopSetup, rates: Rates): void {
  const { stepSize, exploration } = rates;
  const usualChance = policy?.usualChance ?? 1 - exploration + exploration / actions;
  const drawsTies = !policy && settings.ties === "random" && actions > 1;
  const evenChance = drawsTies ? (1 - exploration) / actions + exploration / actions : NaN;
  setVariables(kernel, { stepSize, exploration, usualChance, evenChance, waitScale: waitScale(exploration) });
}

export function changeRates(kernel: Kernel, setup: LoopSetup, rates: Rates): void {
  const changed = rates.exploration !== kernel.exploration.value;
  writeRates(kernel, setup, rates);
  if (changed) kernel.redrawWait();
}

/** Writes the settings and where the run stands, apart from its pair. */
export function writeRun(kernel: Kernel, setup: LoopSetup<unknown, MdpWorld>, rates: Rates, at: LoopState): void {
  const { world, settings } = setup;
  const { chance, wait, totalReward, episodes, random: [x, y, z, w] } = at;
  setVariables(kernel, {
    actions: world.actions,
    restricted: +world.restricted,
    gamma: settings.gamma,
    weighted: +settings.weighted,
    firstOfTies: +(settings.ties === "first"),
  });
  setVariables(kernel, { chance, wait, totalReward, episodes, x, y, z, w });
  writeRates(kernel, setup, rates);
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
