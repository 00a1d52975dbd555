/** Reads the paper's figures and the stored results from a folder. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Experiment, readExperiment } from "../experiment/results/experiment.ts";
import { readJsonFile } from "../formats/read.ts";
import { wrongValue } from "../support/errors.ts";
import { compareWithPaper, type PaperComparison, type Published } from "./compare.ts";
import { type Overhead, overheadOf, type StoredTimes } from "./overhead.ts";

export interface Reproduction extends PaperComparison {
  /** From the controlled benchmark, if its times are stored. `published` is in percent. */
  readonly overheads: (Overhead & { id: string; published?: number; steps: number; machine: string })[];
  /** The experiments that have no file, and are left out. */
  readonly missing: string[];
}

async function readVersioned<T>(path: string): Promise<T> {
  const data = await readJsonFile(path) as T & { version: number };
  if (data?.version !== 1) throw wrongValue(`Cannot read ${path}: its version is ${data?.version}, expected 1`);
  return data;
}

async function readOverheads(path: string, { rewards }: Published): Promise<Reproduction["overheads"]> {
  if (!existsSync(path)) return [];
  const { problems, steps, machine } = await readVersioned<StoredTimes>(path);
  return problems.map(({ id, nanoseconds }) => {
    const published = rewards.find((row) => row.id === id)?.overhead;
    return { id, published, ...overheadOf(nanoseconds), steps, machine };
  });
}

/** Reads `published.json` and `results/` in `folder`. */
export async function readReproduction(folder: string): Promise<Reproduction> {
  const published = await readVersioned<Published>(join(folder, "published.json"));
  const results = new Map<string, Experiment>();
  const missing = [];
  for (const { id } of [...published.rewards, ...published.errors]) {
    const file = join(folder, "results", `${id}.json`);
    if (existsSync(file)) results.set(id, await readExperiment(file));
    else missing.push(id);
  }
  if (results.size === 0) throw wrongValue(`Cannot find any stored result in ${join(folder, "results")}`);
  const found = <T extends { id: string }>(rows: readonly T[]): T[] => rows.filter(({ id }) => results.has(id));
  const { rewards, errors, claims } = published;
  const stored = { ...published, rewards: found(rewards), errors: found(errors), claims: found(claims) };
  const overheads = await readOverheads(join(folder, "results", "overhead.json"), published);
  return { ...compareWithPaper(stored, (id) => results.get(id)!), overheads, missing };
}
