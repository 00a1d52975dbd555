/** Which adapter each agent's name stands for. */
import { type Adapter, fixedAdapter } from "../aggregation/adapter.ts";
import { equalLayout, layoutOfPartition } from "../aggregation/layout.ts";
import { MergedPasa } from "../aggregation/merged-pasa.ts";
import type { Partition } from "../aggregation/partition.ts";
import { Pasa } from "../aggregation/pasa.ts";
import { cellsFor, type PasaSettings, resolvePasaOptions } from "../aggregation/pasa-settings.ts";
import { ReadablePasa } from "../aggregation/readable-pasa.ts";
import { wrongValue } from "../mdp/errors.ts";
import type { Agent, LearnerOptions } from "./options.ts";

/** An agent with the settings of its adapter. */
export type AgentSettings =
  | { readonly agent: "fixed" | "tabular"; readonly cells: number }
  | { readonly agent: "pasa" | "pasa-merged" } & PasaSettings;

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
    default:
      throw wrongValue(`${failure}: the agent "${agent}" is not built yet`);
  }
}

export function adapterFor(
  settings: AgentSettings & { partition?: Partition },
  states: number,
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
  }
}
