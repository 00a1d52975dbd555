/**
 * Fits the kernel's binary to one learner: it writes in the constants that the `.as` files declare, and the size of the
 * memory, against which each access is checked.
 */
import { lazy } from "../../support/lazy.ts";
import { KERNEL_BASE64, KERNEL_CONSTANTS } from "./binary.ts";
import { MARK_BYTES, marksIn, memoryLimitsIn, padded, PAGE_COUNT_BYTES } from "./marks.ts";

/** Settings, sizes and addresses, by name. What is left out is 0. */
export type Constants = Partial<Record<typeof KERNEL_CONSTANTS[number], number | boolean>>;

/** V8 has optimised a module that is kept, so the next trial starts at full speed. */
const MOST_KEPT = 64;

const compiled = new Map<string, WebAssembly.Module>();
const original = lazy(() => {
  const binary = Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0));
  return { binary, marks: marksIn(binary), limitsAt: memoryLimitsIn(binary) };
});

function fitted(values: readonly number[], pages: number): Uint8Array<ArrayBuffer> {
  const { binary, marks, limitsAt } = original();
  const code = binary.slice();
  for (const { at, constant } of marks) code.set(padded(values[constant], MARK_BYTES), at);
  const limit = padded(pages, PAGE_COUNT_BYTES);
  code.set([...limit, ...limit], limitsAt);
  return code;
}

/** The kernel for a memory of this many pages and these constants. */
export function kernelFor(pages: number, constants: Constants): WebAssembly.Module {
  const values = KERNEL_CONSTANTS.map((name) => Number(constants[name] ?? 0));
  const key = `${values},${pages}`;
  const module = compiled.get(key) ?? new WebAssembly.Module(fitted(values, pages));
  compiled.delete(key);
  compiled.set(key, module);
  if (compiled.size > MOST_KEPT) compiled.delete(compiled.keys().next().value!);
  return module;
}
