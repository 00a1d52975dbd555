/** Works round two faults of Deno's kernel, once the module is imported in a notebook. */
import { inNotebook } from "./output.ts";

const DRAIN_MILLISECONDS = 100;

let ended = 0;

/** How many cells have run to their end since the module was imported. */
export function cellsEnded(): number {
  return ended;
}

/**
 * Jupyter's Stop sends SIGINT, which ends a kernel that has no listener at that moment: when it is idle, or scoring
 * between two calls of `train`.
 */
function surviveStop(): void {
  Deno.addSignalListener("SIGINT", () => {});
}

interface KernelHooks {
  broadcastResult?: (...args: unknown[]) => Promise<void>;
}

/**
 * The kernel reports idle while a cell's last outputs are still queued, and nbconvert then drops them. Only a pause
 * after the result helps, and only the kernel's own hook runs that late. A Deno without the hook is left alone.
 */
function drainBeforeIdle(): void {
  const { internal } = Deno as { internal?: symbol };
  const hooks = internal && (Deno as unknown as Record<symbol, { jupyter?: KernelHooks }>)[internal]?.jupyter;
  const broadcast = hooks?.broadcastResult;
  if (!broadcast) return;
  hooks.broadcastResult = async (...args) => {
    ended++;
    await broadcast(...args);
    await new Promise((resolve) => setTimeout(resolve, DRAIN_MILLISECONDS));
  };
}

if (inNotebook()) {
  surviveStop();
  drainBeforeIdle();
}
