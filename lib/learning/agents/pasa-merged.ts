import { MergedPasa } from "../../aggregation/pasa/merged-pasa.ts";
import { type PasaOptions, type PasaSettings, resolvePasaOptions } from "../../aggregation/pasa/settings.ts";
import { wrongValue } from "../../support/errors.ts";
import type { AgentDefinition } from "./definition.ts";
import { withCells } from "./with-cells.ts";

/** PASA whose cells of several states are merged back into their base cells. */
export const pasaMerged: AgentDefinition = withCells({
  label: "Merged PASA",
  color: "#56b4e9",
  resolve(options: PasaOptions, states, failure): PasaSettings {
    if (options.splits || typeof options.rate === "object") {
      throw wrongValue(`${failure}: "pasa-merged" takes one rate for all cells and no splits`);
    }
    return resolvePasaOptions(options, states, failure);
  },
  adapter: (settings, { states }) => new MergedPasa(states, settings),
});
