/** `deno task recompute`: runs the paper's experiments and the studies around them, and rewrites their result files. */
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { defineCommand } from "../lib/cli/command.ts";
import { exitCodeOf, runCommand } from "../lib/cli/invoke.ts";
import { runExperiment } from "../lib/experiment/mod.ts";
import { wrongValue } from "../lib/support/errors.ts";
import { suggest } from "../lib/support/options.ts";
import { writeAtomically } from "../lib/support/write-file.ts";
import { measureSettling } from "./beyond/settling.ts";
import { BEYOND, type SpecMaker } from "./beyond/specs.ts";
import { compactText, fileOf } from "./compact.ts";
import { PAPER } from "./paper.ts";
import { QUICK } from "./quick/specs.ts";
import { STUDIES } from "./studies.ts";

const SPECS = new Map<string, SpecMaker>([
  ...[...PAPER, ...STUDIES].map(([name, spec]): [string, SpecMaker] => [name, () => spec]),
  ...BEYOND,
  ...QUICK,
]);
const GROUPS = new Map([
  ["paper", [...PAPER.keys()]],
  ["studies", [...STUDIES.keys()]],
  ["beyond", ["settling", ...BEYOND.keys()]],
  ["quick", [...QUICK.keys()]],
]);
const NAMES = [...GROUPS.values()].flat();

function selected(word: string): string[] {
  if (GROUPS.has(word) || NAMES.includes(word)) return GROUPS.get(word) ?? [word];
  throw wrongValue(`Cannot recompute "${word}"; ${suggest(word, [...GROUPS.keys(), ...NAMES])}`);
}

const command = defineCommand({
  operands: ["[NAME...]"],
  details: `A NAME is "paper", "studies", "beyond", "quick" or one of these; by default all run:\n${NAMES.join(", ")}`,
  flags: {
    store: { type: "text", value: "DIR", help: "Keeps finished trials, so that a run resumes (default .pasa-store)" },
    workers: { type: "number", help: "Default: one for each core" },
    out: { type: "text", value: "DIR", help: "Where the result files go (default analysis/results)" },
  },
  async run({ store = ".pasa-store", workers, out = fileURLToPath(new URL("results", import.meta.url)) }, words) {
    const written = [];
    for (const name of words.length > 0 ? words.flatMap(selected) : NAMES) {
      console.error(name);
      if (name === "settling") {
        writeAtomically(`${out}/${name}.json`, `${JSON.stringify(measureSettling())}\n`);
        written.push({ name, failures: 0 });
        continue;
      }
      const experiment = await runExperiment(await SPECS.get(name)!(out), { store, workers });
      const text = compactText(experiment);
      writeAtomically(`${out}/${fileOf(name)}`, fileOf(name).endsWith(".gz") ? gzipSync(text) : text);
      written.push({ name, failures: experiment.failures.length });
    }
    const exitCode = written.some(({ failures }) => failures > 0) ? 1 : 0;
    return { json: { written }, text: `Wrote ${written.length} files in ${out}`, exitCode };
  },
});

const summary = "Recompute the stored results";
Deno.exit(await exitCodeOf(() => runCommand("deno task recompute", summary, command, Deno.args)));
