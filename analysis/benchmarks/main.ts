/** `deno task bench [NAME…]`: prints each speed target with what this machine measures, as a Markdown table. */
import { exactBenchmarks } from "./exact.ts";
import { featureBenchmarks } from "./features.ts";
import { fileBenchmarks } from "./files.ts";
import { learnerBenchmarks, otherLearnerBenchmarks } from "./learners.ts";
import { largeLatticeBenchmarks, latticeBenchmarks } from "./lattices.ts";
import type { Benchmark } from "./measure.ts";
import { overheadBenchmarks } from "./overhead.ts";
import { ownCodeBenchmarks } from "./own-code.ts";
import { scalingBenchmarks } from "./scaling.ts";
import { workerBenchmarks } from "./workers.ts";

const SUITES = new Map<string, () => Benchmark[] | Promise<Benchmark[]>>([
  ["learners", learnerBenchmarks],
  ["other-learners", otherLearnerBenchmarks],
  ["own-code", ownCodeBenchmarks],
  ["overhead", overheadBenchmarks],
  ["workers", workerBenchmarks],
  ["exact", exactBenchmarks],
  ["lattices", latticeBenchmarks],
  ["large-lattices", largeLatticeBenchmarks],
  ["features", featureBenchmarks],
  ["scaling", scalingBenchmarks],
  ["files", fileBenchmarks],
]);

const unknown = Deno.args.find((name) => !SUITES.has(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}"; expected any of ${[...SUITES.keys()].join(", ")}`);
  Deno.exit(2);
}
console.log("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |");
for (const name of Deno.args.length > 0 ? Deno.args : [...SUITES.keys()].filter((name) => !name.startsWith("large-"))) {
  for (const { work, measured, target, met } of await SUITES.get(name)!()) {
    console.log(`| ${work} | ${measured} | ${target} | ${target && (met ? "yes" : "**no**")} |`);
  }
}
