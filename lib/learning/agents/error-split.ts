import type { PasaOptions } from "../../aggregation/pasa/settings.ts";
import { ErrorSplitter } from "../../aggregation/rivals/error-splitter.ts";
import { splitterSettings } from "../../aggregation/rivals/permanent-splitter.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

/** Each period, halves for good the cell whose halves differ most in their errors. */
export const errorSplit: AgentDefinition = withCells({
  label: "Error splitting",
  color: "#8e44ad",
  resolve: (options: PasaOptions, states, failure) => splitterSettings(options, states, 1e6, failure),
  adapter: (settings, { states, actions }) => new ErrorSplitter(states, settings, actions),
});
