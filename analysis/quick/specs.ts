/** The experiments on `auto`, the caches and the forest, by the names of their result files. */
import { readExperiment } from "../../mod.ts";
import type { SpecMaker } from "../beyond/specs.ts";
import { autoSpec, scarceSpec, type Task, TASKS, tileTuningSpec } from "./boxes.ts";
import { cacheSpec, RANKED, rivalSpec, ROWS, tuningSpec } from "./finite.ts";

type Entry = [string, SpecMaker];

export const QUICK: ReadonlyMap<string, SpecMaker> = new Map([
  ...[...ROWS.keys()].map((row): Entry => [`caches-${row}`, () => cacheSpec(row)]),
  ...[...RANKED.keys()].flatMap((row): Entry[] => [
    [`tune-rivals-${row}`, () => tuningSpec(row)],
    [`rivals-${row}`, async (folder) => rivalSpec(row, await readExperiment(`${folder}/tune-rivals-${row}.json`))],
  ]),
  ...(Object.keys(TASKS) as Task[]).flatMap((task): Entry[] => [
    [`auto-${task}`, () => autoSpec(task)],
    [`tune-tiles-${task}`, () => tileTuningSpec(task)],
    [`scarce-${task}`, async (folder) => scarceSpec(task, await readExperiment(`${folder}/tune-tiles-${task}.json`))],
  ]),
]);
