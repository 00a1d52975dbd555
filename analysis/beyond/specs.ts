/** The experiments that go beyond the paper, by the names of their result files. */
import { type ExperimentSpec, readExperiment } from "../../mod.ts";
import { PAPER } from "../paper.ts";
import { CONTESTS, rankingSpec, tuningSpec } from "./contests.ts";

/** Makes a spec, if need be from the results that are already in a folder. */
export type SpecMaker = (folder: string) => ExperimentSpec | Promise<ExperimentSpec>;

/** PASA+ on the first trials of one of the paper's experiments, so that it pairs with the stored SARSA-P. */
function plus(name: string, trials: number): ExperimentSpec {
  const spec = PAPER.get(name)!;
  return { ...spec, agents: ["pasa-plus"], trials, record: { ...spec.record, points: 5 } };
}

const trialsOf = (name: string): number => name === "logistics" ? 100 : name.startsWith("mse") ? 10 : 20;

export const BEYOND: ReadonlyMap<string, SpecMaker> = new Map<string, SpecMaker>([
  ["plus-early", () => ({ ...plus("garnet-8000-3", 100), steps: 1e8 })],
  ...[...CONTESTS.keys()].flatMap((name): [string, SpecMaker][] => [
    [`tune-${name}`, () => tuningSpec(name)],
    [`rank-${name}`, async (folder) => rankingSpec(name, await readExperiment(`${folder}/tune-${name}.json`))],
  ]),
  ...[...PAPER.keys()].map((name): [string, SpecMaker] => [`plus-${name}`, () => plus(name, trialsOf(name))]),
]);
