/** What the benchmarks share. */
import process from "node:process";

/** One line of the report. */
export interface Benchmark {
  work: string;
  measured: string;
  target: string;
  met: boolean;
}

/** The processor seconds that this thread spends on `work`. */
export function cpuSeconds(work: () => void): number {
  const before = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1e6;
}

/** The middle one of an odd number of measurements, which are numbered from 1. */
export function median(measure: (run: number) => number, runs: number): number {
  return Array.from({ length: runs }, (_, k) => measure(k + 1)).sort((a, b) => a - b)[runs >> 1];
}

/** The most memory that this process has held, in bytes. */
export function peakMemory(): number {
  // On Linux maxRSS starts from the parent's peak.
  const own = Deno.build.os === "linux" && Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)?.[1];
  return 1024 * Number(own || process.resourceUsage().maxRSS);
}

/** Runs Deno with these arguments, and reads what it prints as JSON. */
export function inOwnProcess<T>(...args: string[]): T {
  const { stdout, stderr, success } = new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}
