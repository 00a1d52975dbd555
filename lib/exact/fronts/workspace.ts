/** The compiled kernel of dense.as, behind types, with the memory that one elimination needs. */
import { KERNEL_BASE64 } from "./binary.ts";

/** The most pivots that the kernel eliminates in one call. */
export const PANEL = 64;
const PAGE_BYTES = 2 ** 16;

/** dense.as explains these. */
export interface Kernel {
  readonly sinks: { value: number };
  openFront(place: number, nodes: number): number;
  addRemainder(place: number, count: number, indices: number): void;
  eliminate(first: number, end: number): void;
  keepRemainder(place: number, pivots: number): number;
  keepOutflows(place: number, pivots: number): number;
  keepInflows(place: number, pivots: number): number;
}

/** What an elimination holds at most. */
export interface Extent {
  /** The nodes of one front. */
  readonly widest: number;
  /** The doubles of the remainders that wait for a later front. */
  readonly waiting: number;
  /** The doubles of the factor. */
  readonly fill: number;
}

/** Where each part starts in memory and where the last one ends, in doubles. */
export type Places = Readonly<Record<"indices" | "front" | "remainders" | "factor" | "end", number>>;

export function placesFor({ widest, waiting, fill }: Extent): Places {
  const side = 8 * Math.ceil(widest / 8 + 1);
  const indices = PANEL * (side + 8);
  const front = indices + side;
  const remainders = front + side * side;
  const factor = remainders + waiting + 1;
  return { indices, front, remainders, factor, end: factor + fill + 1 };
}

export interface Workspace {
  readonly kernel: Kernel;
  readonly memory: WebAssembly.Memory;
}

let compiled: WebAssembly.Module | undefined;
/** Fresh memory is slow to touch, so the next elimination gets the last one's unless that has been collected. */
let spare: WeakRef<Workspace> | undefined;

function createWorkspace(): Workspace {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: 1 });
  return { kernel: new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel, memory };
}

/** A workspace of at least this many doubles, which nothing else uses until it is released. */
export function claimWorkspace(doubles: number): Workspace {
  const workspace = spare?.deref() ?? createWorkspace();
  spare = undefined;
  const missing = 8 * doubles - workspace.memory.buffer.byteLength;
  if (missing > 0) workspace.memory.grow(Math.ceil(missing / PAGE_BYTES));
  workspace.kernel.sinks.value = 0;
  return workspace;
}

export function releaseWorkspace(workspace: Workspace): void {
  spare = new WeakRef(workspace);
}
