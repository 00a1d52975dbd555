import type { PasaOptions } from "../../aggregation/pasa/settings.ts";
import { CountSplitter } from "../../aggregation/rivals/count-splitter.ts";
import { splitterSettings } from "../../aggregation/rivals/permanent-splitter.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

/** Halves a cell for good once it has had enough visits. */
export const countSplit: AgentDefinition = withCells({
  label: "Count splitting",
  color: "#e69f00",
  resolve: (options: PasaOptions & { splitAfter?: number }, states, failure) => ({
    ...splitterSettings(options, states, 10_000, failure),
    splitAfter: options.splitAfter ?? 1e6,
  }),
  adapter: (settings, { states }) => new CountSplitter(states, settings),
});
