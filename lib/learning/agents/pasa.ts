import { Pasa } from "../../aggregation/pasa/pasa.ts";
import { ReadablePasa } from "../../aggregation/pasa/readable-pasa.ts";
import { resolvePasaOptions } from "../../aggregation/pasa/settings.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

/** The paper's SARSA-P, in the paper's blue. */
export const pasa: AgentDefinition = withCells({
  label: "SARSA-P",
  color: "#1f5fd0",
  resolve: resolvePasaOptions,
  adapter: (settings, { states }, readable) =>
    readable ? new ReadablePasa(states, settings) : new Pasa(states, settings),
});
