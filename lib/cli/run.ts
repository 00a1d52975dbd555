/** `pasa run`: one experiment, from options or from a spec file. */
import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import { defaultMeasure, type Experiment, savedExtension } from "../experiment/results/experiment.ts";
import { MEASURES } from "../experiment/results/measures.ts";
import type { Comparison } from "../experiment/results/summaries.ts";
import { runExperiment } from "../experiment/run.ts";
import { wrongValue } from "../support/errors.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { specFlags, specFrom } from "./spec-flags.ts";

/** The first agent against each of the others. */
function comparisonsOf(experiment: Experiment): Comparison[] {
  const [first, ...others] = experiment.spec.agents;
  return others.flatMap(({ label }) => experiment.compare(first.label, label));
}

function asText(experiment: Experiment): string {
  const { spec } = experiment;
  const { title } = MEASURES[defaultMeasure(experiment)];
  const shares = experiment.trials.some((trial) => "optimum" in trial) ? experiment.summary({ measure: "share" }) : [];
  const means = experiment.summary().map(({ point, agent, trials, mean, ci95, interquartileMean }) => {
    const share = shares.find((row) => row.point === point && row.agent === agent);
    return {
      ...point,
      agent,
      trials,
      mean,
      "95% interval": ci95,
      "interquartile mean": interquartileMean.mean,
      ...share && { "share of optimum": share.mean },
    };
  });
  const differences = comparisonsOf(experiment).map(({ point, agent, baseline, difference, improvement }) => ({
    ...point,
    paired: `${agent} − ${baseline}`,
    difference: difference.mean,
    "95% interval": difference.ci95,
    "probability of improvement": improvement.mean,
  }));
  return [`${title} over the last fifth, seed ${spec.seed}`, textTable(means), textTable(differences)].join("\n\n")
    .trim();
}

/** Times are left out, so that the same spec prints the same bytes. */
function asJson(experiment: Experiment): unknown {
  const [{ mean, ci95 }] = experiment.summary({ measure: "reward" });
  return {
    spec: experiment.spec,
    reward: { mean, ci95 },
    trials: experiment.trials.map(({ seconds: _, ...trial }) => trial),
    summary: experiment.summary(),
    comparisons: comparisonsOf(experiment),
    failures: experiment.failures,
  };
}

/** A bad path should not come to light only after hours of work. */
function requireWritable(path: string): void {
  savedExtension(path);
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw wrongValue(`Cannot save the experiment to "${path}": ${(error as Error).message}`);
  }
}

export const command: Command = defineCommand({
  details:
    `Defaults are the paper's. A reward is per step, over the last fifth of a trial. With several agents or a grid,
"reward" in the JSON is the first agent's at the first point, and "summary" has all. It exits 1 if a trial failed.

Examples:
  pasa run --env garnet --states 8000 --zeta 3 --agent pasa,fixed --trials 30
  pasa run --env my-model.csv --cells 16 --steps 1e7 --optimum --out results.csv
  pasa run --env gridworld --agent pasa,./mine.ts --no-weighted --step-size 0.01 --steps 1e6
  pasa run --spec experiment.json --store .pasa-store`,
  flags: {
    ...specFlags,
    workers: { type: "number", help: "Default: one for each core" },
    store: { type: "text", value: "DIR", help: "Keep finished trials here, and skip those that are there" },
    out: { type: "text", value: "FILE", repeats: true, help: "Save the trials as .csv or .json" },
    curves: { type: "text", value: "FILE", help: "Save each trial's curves as .csv" },
  },
  async run({ workers, store, out = [], curves, ...values }) {
    const files = [...out.map((path) => [path, "trials"] as const), ...curves ? [[curves, "curves"] as const] : []];
    for (const [path] of files) requireWritable(path);
    const experiment = await runExperiment(await specFrom(values), { workers, store });
    for (const [path, rows] of files) await experiment.save(path, { rows });
    return { json: asJson(experiment), text: asText(experiment), exitCode: experiment.failures.length > 0 ? 1 : 0 };
  },
});
