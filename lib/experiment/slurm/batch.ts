/** One submission: which jobs each task of its array runs. It lives in the store, beside its script and its logs. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readJsonFile } from "../../formats/read.ts";
import { wrongValue } from "../../support/errors.ts";
import { parseOptions, v } from "../../support/options.ts";
import { writeAtomically } from "../../support/write-file.ts";
import { specForFile, specFromFile } from "../planning/paths.ts";
import type { ExperimentSpec } from "../planning/spec.ts";

const VERSION = 1;

export interface Batch {
  /** Its folder's name, and its job's name in Slurm. Names sort by time. */
  readonly name: string;
  readonly spec: ExperimentSpec;
  /** All of the experiment's jobs, stored or not. */
  readonly keys: readonly string[];
  /** By task of the array: its jobs. */
  readonly shares: readonly (readonly string[])[];
  /** Where it went: names for `--clusters`, or empty for the local cluster. Older submissions do not say. */
  readonly clusters?: string;
}

const keys = v.array(v.string());
const entries = {
  version: v.number(),
  name: v.string(),
  spec: v.looseObject({}),
  keys,
  shares: v.array(keys),
  clusters: v.optional(v.string()),
};

export function batchFolder(store: string, name: string): string {
  return join(store, "slurm", name);
}

export function writeBatch(store: string, batch: Batch): void {
  const path = join(batchFolder(store, batch.name), "batch.json");
  writeAtomically(path, JSON.stringify({ version: VERSION, ...batch, spec: specForFile(batch.spec, path) }));
}

export async function readBatch(store: string, name: string): Promise<Batch> {
  const path = join(batchFolder(store, name), "batch.json");
  const failure = `Cannot read the submission "${path}"`;
  const saved = await readJsonFile(path) as { version: number } | null;
  if (saved && saved.version > VERSION) {
    throw wrongValue(`${failure}: its format is version ${saved.version}, expected ${VERSION}; upgrade PASA`);
  }
  const batch = parseOptions(entries, saved, failure) as unknown as Batch;
  return { ...batch, spec: specFromFile(batch.spec, path) };
}

/** Every submission to this store, oldest first. */
export async function readBatches(store: string): Promise<Batch[]> {
  const folder = join(store, "slurm");
  const names = existsSync(folder) ? [...Deno.readDirSync(folder)].map(({ name }) => name).sort() : [];
  const written = names.filter((name) => existsSync(join(folder, name, "batch.json")));
  return await Promise.all(written.map((name) => readBatch(store, name)));
}
