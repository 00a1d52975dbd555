import { fixedAdapter } from "../../aggregation/adapter.ts";
import { equalLayout, layoutOfPartition } from "../../aggregation/cells/layout.ts";
import { type Partition, requirePartition } from "../../aggregation/cells/partition.ts";
import { cellsFor } from "../../aggregation/pasa/settings.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

interface Settings {
  readonly cells: number;
  readonly partition?: Partition;
  readonly order?: "natural";
}

/** The paper's SARSA-F, in the paper's red: equal cells over the state order, or a given partition. */
export const fixed: AgentDefinition = withCells({
  label: "SARSA-F",
  color: "#d62728",
  chosenBy: "partition",
  resolve({ cells, partition }: Partial<Settings>, states, failure): Settings {
    if (partition === undefined) return { cells: cellsFor({ cells }, states, failure) };
    requirePartition(partition, states, failure);
    return { cells: partition.cells, partition, order: "natural" };
  },
  adapter: ({ cells, partition }, { states }) =>
    fixedAdapter(partition ? layoutOfPartition(partition) : equalLayout(states, cells)),
});
