/** Which adapter each agent's name stands for. */
import { type Adapter, fixedAdapter } from "../aggregation/adapter.ts";
import { equalLayout, layoutOfPartition } from "../aggregation/cells/layout.ts";
import { MergedPasa } from "../aggregation/pasa/merged-pasa.ts";
import { CountSplitter, ErrorSplitter, type OnceSettings } from "../aggregation/rivals/permanent-splitter.ts";
import type { Partition } from "../aggregation/cells/partition.ts";
import { Pasa } from "../aggregation/pasa/pasa.ts";
import { PasaPlus } from "../aggregation/pasa-plus/pasa-plus.ts";
import { baseCellsFor, cellsFor, type PasaSettings, resolvePasaOptions } from "../aggregation/pasa/settings.ts";
import { ReadablePasa } from "../aggregation/pasa/readable-pasa.ts";
import { wrongValue } from "../support/errors.ts";
import type { Agent, LearnerOptions } from "./options.ts";

/** An agent with the settings of its adapter. */
export type AgentSettings =
  | { readonly agent: "fixed" | "tabular" | "pasa-plus"; readonly cells: number }
  | { readonly agent: "count-split"; readonly splitAfter: number } & OnceSettings
  | { readonly agent: "error-split" } & OnceSettings
  | { readonly agent: "pasa" | "pasa-merged" } & PasaSettings;

function onceSettings(options: LearnerOptions, states: number, usualPeriod: number, failure: string): OnceSettings {
  const { base = "halved", period = usualPeriod } = options;
  const cells = cellsFor(options, states, failure);
  return { cells, baseCells: baseCellsFor(options, cells, failure), base, period };
}

export function resolveAgent(agent: Agent, options: LearnerOptions, states: number, failure: string): AgentSettings {
  switch (agent) {
    case "tabular":
      return { agent, cells: states };
    case "fixed":
      return { agent, cells: options.partition?.cells ?? cellsFor(options, states, failure) };
    case "pasa":
      return { agent, ...resolvePasaOptions(options, states, failure) };
    case "pasa-merged":
      if (options.splits || typeof options.rate === "object") {
        throw wrongValue(`${failure}: "pasa-merged" takes one rate for all cells and no splits`);
      }
      return { agent, ...resolvePasaOptions(options, states, failure) };
    case "pasa-plus":
      return { agent, cells: cellsFor(options, states, failure) };
    case "count-split":
      return { agent, ...onceSettings(options, states, 10_000, failure), splitAfter: options.splitAfter ?? 1e6 };
    case "error-split":
      return { agent, ...onceSettings(options, states, 1e6, failure) };
  }
}

export function adapterFor(
  settings: AgentSettings & { partition?: Partition },
  { states, actions }: { states: number; actions: number },
  readable: boolean,
): Adapter {
  switch (settings.agent) {
    case "tabular":
    case "fixed":
      return fixedAdapter(
        settings.partition ? layoutOfPartition(settings.partition) : equalLayout(states, settings.cells),
      );
    case "pasa":
      return readable ? new ReadablePasa(states, settings) : new Pasa(states, settings);
    case "pasa-merged":
      return new MergedPasa(states, settings);
    case "pasa-plus":
      return new PasaPlus(states, settings.cells);
    case "count-split":
      return new CountSplitter(states, settings);
    case "error-split":
      return new ErrorSplitter(states, settings, actions);
  }
}
