/** What the stored experiments on the caches show, as rows for tables and plots. */
import { agentLabel } from "../../lib/display/agents.ts";
import { MEASURES } from "../../lib/experiment/results/measures.ts";
import { compare, summarize } from "../../lib/experiment/results/summaries.ts";
import type { Estimate, TrialResult } from "../../mod.ts";
import { stored } from "../stored.ts";
import { measureOf, RANKED } from "./finite.ts";

/** Both caches beside SARSA-P. The lead is the PASA cache's paired difference from SARSA-P. */
export type CacheRow =
  & { row: string }
  & Record<"errorCache" | "pasaCache" | "pasa" | "pasaLead", Estimate>;

function cacheRow(row: string, trials: readonly TrialResult[]): CacheRow {
  const rule = MEASURES[measureOf(row)];
  const means = new Map(summarize(trials, rule).map(({ agent, mean, ci95 }) => [agent, { mean, ci95 }]));
  return {
    row,
    errorCache: means.get("error-cache")!,
    pasaCache: means.get("pasa-cache")!,
    pasa: means.get("pasa")!,
    pasaLead: compare(trials, rule, "pasa-cache", "pasa")[0].difference,
  };
}

/** SARSA-P has the paper's 500 million steps, a hundred times as many. */
export async function againstPaper(row: string): Promise<CacheRow> {
  const [ours, paper] = await Promise.all([stored(`caches-${row}`), stored(row)]);
  return cacheRow(row, [...ours.trials.filter(({ agent }) => agent !== "pasa"), ...paper.trials]);
}

export async function atEqualSteps(row: string): Promise<CacheRow> {
  return cacheRow(row, (await stored(`caches-${row}`)).trials);
}

export interface Place {
  problem: string;
  method: string;
  learner: "Quick" | "The paper's";
  score: Estimate;
  /** The paired difference from the error cache. */
  gap?: Estimate;
}

/** Every method on one row, from best to worst. */
export async function ranking(row: string): Promise<Place[]> {
  const rule = MEASURES[measureOf(row)];
  const trials = (await Promise.all([stored(`caches-${row}`), stored(`rivals-${row}`)])).flatMap((each) => each.trials);
  return summarize(trials, rule).sort((a, b) => (rule.lowerIsBetter ? 1 : -1) * (a.mean - b.mean))
    .map(({ agent: label, mean, ci95 }) => {
      const [agent, pace] = label.split(", ");
      const isQuick = pace ? pace === "quick" : agent.endsWith("-cache");
      return {
        problem: RANKED.get(row)!,
        method: { tabular: "Table", pasa: "PASA", fixed: "Fixed cells" }[agent] ?? agentLabel(agent),
        learner: isQuick ? "Quick" : "The paper's",
        score: { mean, ci95 },
        gap: label === "error-cache" ? undefined : compare(trials, rule, label, "error-cache")[0].difference,
      };
    });
}
