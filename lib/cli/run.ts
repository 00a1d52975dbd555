/** `pasa run`: one experiment, from options or from a spec file. */
import { inputFiles } from "../experiment/planning/input-files.ts";
import { type Plan, planExperiment } from "../experiment/planning/plan.ts";
import { defaultMeasure, type Experiment, savedExtension } from "../experiment/results/experiment.ts";
import { MEASURES } from "../experiment/results/measures.ts";
import type { Comparison } from "../experiment/results/summaries.ts";
import { runPlan } from "../experiment/run.ts";
import { defaultReporter, type Reporter } from "../experiment/running/progress.ts";
import { mean as average } from "../support/statistics.ts";
import { warn } from "../support/terminal.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { checkOutputs, writeOutputs } from "./outputs.ts";
import { specFlags, specFrom } from "./spec-flags.ts";

/** The first agent against each of the others. */
function comparisonsOf(experiment: Experiment): Comparison[] {
  const [first, ...others] = experiment.spec.agents;
  return others.flatMap(({ label }) => experiment.compare(first.label, label));
}

function asText(experiment: Experiment): string {
  const { spec } = experiment;
  const { title } = MEASURES[defaultMeasure(experiment)];
  const hasOptimum = experiment.trials.some((trial) => "optimum" in trial);
  const shares = hasOptimum ? experiment.summary({ measure: "share" }) : [];
  const projected = experiment.trials.some(({ scores }) => scores?.projected)
    ? experiment.summary({ measure: "projected" })
    : [];
  const greedy = spec.record.greedy ? experiment.summary({ measure: "greedy" }) : [];
  const means = experiment.summary().map(({ point, agent, trials, mean, ci95, interquartileMean }) => {
    const isThis = (row: { point: unknown; agent: string }): boolean => row.point === point && row.agent === agent;
    const share = shares.find(isThis);
    return {
      ...point,
      agent,
      trials,
      mean,
      "95% interval": ci95,
      "interquartile mean": interquartileMean.mean,
      ...share && { "share of optimum": share.mean },
      // An optimum that is not above 0 has no shares.
      ...hasOptimum && !share &&
        { "optimal reward per step": average(experiment.trials.filter(isThis).map(({ optimum }) => optimum ?? NaN)) },
      ...projected.some(isThis) && { "projected Bellman error": projected.find(isThis)!.mean },
      ...greedy.some(isThis) && { "greedy return": greedy.find(isThis)!.mean },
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
function asJson(experiment: Experiment): object {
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

/** The default length is the paper's, which few expect. It is told with the first progress, so not if all is stored. */
function announcing({ spec, slots }: Plan): Reporter {
  const report = defaultReporter();
  let isTold = false;
  return (progress) => {
    if (!isTold && !progress.ended) {
      warn(
        `Running ${slots.length} trials of ${
          spec.steps / 1e6
        } million steps, the paper's length; the time left follows. ` +
          "For a quick look, press Ctrl-C and add --trials 3 --steps 1e7",
      );
    }
    isTold = true;
    return report(progress);
  };
}

export const command: Command = defineCommand({
  details: `Defaults are the paper's, but auto, the caches and the forest bring their own and fit them to --steps.
A reward is per step, over the last fifth of a trial. With several agents or a grid,
"reward" in the JSON is the first agent's at the first point, and "summary" has all. It exits 1 if a trial or a
write failed. After Ctrl-C it prints the trials that had finished.

Examples:
  pasa run --env mountain-car --agent auto --steps 1e6 --trials 4 --greedy
  pasa run --env garnet --states 8000 --zeta 3 --agent pasa,fixed --trials 30
  pasa run --env my-model.csv --cells 16 --steps 1e7 --optimum --out results.csv
  pasa run --env gridworld --agent pasa,./mine.ts --no-weighted --step-size 0.01 --steps 1e6
  pasa run --spec experiment.json --store .pasa-store`,
  flags: {
    ...specFlags,
    workers: { type: "number", help: "Default: one for each core" },
    store: { type: "text", value: "DIR", help: "Keep finished trials here, and skip those that are there" },
    timeout: { type: "number", help: "Fail a trial that runs for more than N seconds (default: no limit)" },
    out: { type: "text", value: "FILE", repeats: true, help: "Save the trials as .csv or .json" },
    curves: { type: "text", value: "FILE", help: "Save each trial's curves as .csv" },
  },
  async run({ workers, store, timeout, out = [], curves, ...values }) {
    const files = [
      ...out.map((path) => ({ flag: "--out", path, rows: "trials" } as const)),
      ...curves === undefined ? [] : [{ flag: "--curves", path: curves, rows: "curves" } as const],
    ];
    for (const { path } of files) savedExtension(path);
    const spec = await specFrom(values);
    const plan = await planExperiment(spec);
    if (files.length > 0) {
      const named = [values.spec, values.initial, store].filter((path) => path !== undefined);
      checkOutputs(files, [...named, ...await inputFiles(spec)]);
    }
    const progress = spec.steps === undefined ? announcing(plan) : true;
    const { experiment, unsaved, cutShort } = await runPlan(plan, { workers, store, timeout, progress });
    if (experiment.trials.length === 0) throw cutShort!.by;
    const written = await writeOutputs(
      files.map(({ path, rows }) => ({ path, write: (to) => experiment.save(to, { rows }) })),
      { partial: cutShort !== undefined },
    );
    return {
      json: { ...asJson(experiment), ...cutShort && { stopped: true } },
      text: cutShort ? `${asText(experiment)}\n\n${experiment.notices.at(-1)}` : asText(experiment),
      exitCode: written && unsaved === 0 && experiment.failures.length === 0 ? 0 : 1,
      error: cutShort?.by,
    };
  },
});
