/** The compiled kernel, behind types. */
import { KERNEL_BASE64 } from "./binary.ts";

/** The kernel's exported variables; `sarsa.as` explains them. */
export type Variable =
  | "actions"
  | "actionMask"
  | "stateShift"
  | "weighted"
  | "firstOfTies"
  | "restricted"
  | "pairs"
  | "entryOf"
  | "stepLog"
  | Table
  | "gamma"
  | "stepSize"
  | "exploration"
  | "waitScale"
  | "usualChance"
  | "evenChance"
  | "pair"
  | "chance"
  | "wait"
  | "totalReward"
  | "episodes"
  | "x"
  | "y"
  | "z"
  | "w";

/** The variables that hold the address of a table copied from the host. */
export type Table =
  | "offsets"
  | "targets"
  | "outcomeShares"
  | "outcomeRewards"
  | "variances"
  | "initialShares"
  | "initialGuide"
  | "scatterShares"
  | "scatterGuide"
  | "usual"
  | "unusualShares"
  | "policyChances";

export type Kernel = Record<Variable, { value: number }> & {
  redrawWait(): void;
  advanceUnseen(steps: number): void;
  advanceCounting(steps: number): void;
  advanceTracking(steps: number): void;
  advanceLogging(steps: number): void;
};

let compiled: WebAssembly.Module | undefined;

/** A kernel of its own over `memory`. */
export function startKernel(memory: WebAssembly.Memory): Kernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0)));
  // The host's logarithm, so that both loops draw the same waits.
  return new WebAssembly.Instance(compiled, { env: { memory }, Math: { log: Math.log } }).exports as unknown as Kernel;
}

export function setVariables(kernel: Kernel, values: Partial<Record<Variable, number>>): void {
  for (const [name, value] of Object.entries(values)) kernel[name as Variable].value = value;
}
