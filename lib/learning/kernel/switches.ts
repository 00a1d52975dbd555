/** Fits the kernel's binary to one learner, by turning each of its switches into a constant. See `switches.as`. */
import { KERNEL_BASE64 } from "./binary.ts";

const SWITCHES = [
  "actions",
  /** Its place in `KERNEL_RULES`. */
  "rule",
  "weighted",
  "firstOfTies",
  /** Whether some state lacks some action. */
  "restricted",
  "followsPolicy",
  /** 1 for steps of 1/n, and 2 for another power. */
  "byVisits",
  /** 0 for none; see `TRACE_KINDS`. */
  "traceKind",
  /** How many outcomes a pair's record has room for; 0 for a simulator. */
  "width",
  /** Whether every pair fills its record with states, and has one sure reward. */
  "isPlain",
  /** Whether positions differ from states. */
  "isOrdered",
  /** 0 and 1 are the cells of `cells.as`, and 2 to 4 the bases of `features.as`. */
  "estimateKind",
  /** 0 without a cache, or 1 + the place in `PRIORITIES`. */
  "priority",
  /** Whether the host has to know of each step. */
  "isWatched",
  /** Those of a basis's cube. */
  "axes",
  /** Whether the simulator is MountainCar, and the kernel takes its steps. */
  "isCar",
] as const;

/** What is left out is 0. */
export type Switches = Partial<Record<typeof SWITCHES[number], number | boolean>>;

const MARK = 0x3f5a7100;
const [CONSTANT, CALL, NO_OPERATION] = [0x41, 0x10, 0x01];
/** A mark takes five bytes of seven bits, and so does the value that replaces it. */
const bytesOf = (value: number): number[] => [0, 1, 2, 3, 4].map((i) => value >>> 7 * i & 0x7f | (i < 4 ? 0x80 : 0));

const compiled = new Map<string, WebAssembly.Module>();
let binary: Uint8Array<ArrayBuffer> | undefined;

function fitted(values: readonly number[]): Uint8Array<ArrayBuffer> {
  binary ??= Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0));
  const code = binary.slice();
  const [lowest, ...rest] = bytesOf(MARK);
  for (let at = code.indexOf(CONSTANT); at >= 0; at = code.indexOf(CONSTANT, at + 1)) {
    if (code[at + 6] !== CALL || rest.some((byte, i) => code[at + 2 + i] !== byte)) continue;
    code.set([...bytesOf(values[code[at + 1] - lowest]), NO_OPERATION, NO_OPERATION], at + 1);
  }
  return code;
}

/** The kernel for these switches, and the import that answers any call which the compiler has put in another form. */
export function kernelFor(switches: Switches): { module: WebAssembly.Module; switchAt: (mark: number) => number } {
  const values = SWITCHES.map((name) => Number(switches[name] ?? 0));
  const key = values.join();
  if (!compiled.has(key)) compiled.set(key, new WebAssembly.Module(fitted(values)));
  return { module: compiled.get(key)!, switchAt: (mark) => values[mark - MARK] };
}
