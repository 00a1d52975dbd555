/** The peak memory of reading a 200 MB transition list. Run as a program, it reads one file and prints its peak. */
import { readMdp } from "../../mod.ts";
import { type Benchmark, inOwnProcess, peakMemory } from "./measure.ts";

const BYTES = 200e6;
const MOST_TIMES = 5;

/** Each list's row by its number. Short rows, and a state for each, take the most memory for their bytes. */
const LISTS: Record<string, (row: number) => string> = {
  "4 actions with 4 outcomes each": (row) =>
    `${row >> 4},${row >> 2 & 3},${(row >> 4) * (row % 4) >> 2},0.25,${(row % 1999 / 1000).toFixed(3)}`,
  "the same with named states": (row) =>
    `room-${row >> 4},go${row >> 2 & 3},room-${(row >> 4) * (row % 4) >> 2},0.25,${(row % 1999 / 1000).toFixed(3)}`,
  "one row for each state, counted downwards": (row) => `${1e7 - row},0,${1e7 - row - 1},1,0`,
  "one row for each named state": (row) => `s${row},a,s${row + 1},1,0`,
};

function writeList(path: string, rowAt: (row: number) => string): number {
  Deno.writeTextFileSync(path, "state,action,next_state,probability,reward\n");
  for (let first = 0; Deno.statSync(path).size < BYTES; first += 2 ** 14) {
    const rows = Array.from({ length: 2 ** 14 }, (_, i) => `${rowAt(first + i)}\n`);
    Deno.writeTextFileSync(path, rows.join(""), { append: true });
  }
  return Deno.statSync(path).size;
}

/** Reads each list in a process of its own. */
export function fileBenchmarks(): Benchmark[] {
  const path = Deno.makeTempFileSync({ suffix: ".csv" });
  try {
    return Object.entries(LISTS).map(([name, rowAt]) => {
      const size = writeList(path, rowAt);
      const { states, peak } = inOwnProcess<{ states: number; peak: number }>("run", "-A", import.meta.url, path);
      return {
        work: `Memory for a 200 MB list, ${name} (${states.toLocaleString("en")} states)`,
        measured: `${(peak / size).toFixed(1)} times the file`,
        target: `under ${MOST_TIMES} times`,
        met: peak < MOST_TIMES * size,
      };
    });
  } finally {
    Deno.removeSync(path);
  }
}

if (import.meta.main) {
  const { states } = await readMdp(Deno.args[0], { onNotice(): void {} });
  console.log(JSON.stringify({ states, peak: peakMemory() }));
}
