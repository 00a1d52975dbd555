import { type BasisLike, resolveBasis } from "../../features/resolve.ts";
import { wrongShape } from "../../support/errors.ts";
import { LinearApproximator, type LinearSettings } from "../linear/linear-approximator.ts";
import { firstState, ReadableLoop } from "../readable-loop.ts";
import type { AgentDefinition } from "./definition.ts";

type Options = { basis?: BasisLike; traces?: LinearSettings["traces"] };

/** Any rule over the features of a basis, fixed or adaptive. */
export const linear: AgentDefinition<Options, LinearSettings> = {
  label: "Linear",
  chosenBy: "basis",
  runsUserCode: true,
  resolve({ basis: given, traces = "accumulating" }, { space, failure }): LinearSettings {
    if (given === undefined) throw wrongShape(`${failure}: "linear" needs a basis, such as { kind: "tile-coding" }`);
    const basis = resolveBasis(given, space, failure);
    return { cells: basis.size, basis, traces };
  },
  start(setup, { rates, saved }): ReadableLoop {
    const approximator = new LinearApproximator(setup, saved);
    return new ReadableLoop(setup, approximator, rates, saved?.loop ?? firstState(setup, rates));
  },
};
