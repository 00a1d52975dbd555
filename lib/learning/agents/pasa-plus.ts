import { PasaPlus } from "../../aggregation/pasa-plus/pasa-plus.ts";
import { cellsFor } from "../../aggregation/pasa/settings.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

/** PASA with nothing to tune but the number of cells. */
export const pasaPlus: AgentDefinition = withCells({
  label: "PASA+",
  color: "#009e73",
  resolve: (options: { cells?: number }, states, failure) => ({ cells: cellsFor(options, states, failure) }),
  adapter: ({ cells }, { states }) => new PasaPlus(states, cells),
});
