import { fixedAdapter } from "../../aggregation/adapter.ts";
import { equalLayout } from "../../aggregation/cells/layout.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

/** One cell for each state. */
export const tabular: AgentDefinition = withCells({
  label: "Tabular SARSA",
  color: "#707070",
  resolve: (_, states) => ({ cells: states, order: "natural" }),
  adapter: (_, { states }) => fixedAdapter(equalLayout(states, states)),
});
