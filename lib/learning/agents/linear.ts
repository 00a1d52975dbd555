import { type BasisLike, resolveBasis } from "../../features/resolve.ts";
import { wrongShape } from "../../support/errors.ts";
import { generalLoop, suitsKernel } from "../kernel/general-loop.ts";
import { planFeatures } from "../kernel/kernel-features.ts";
import { LinearApproximator } from "../linear/linear-approximator.ts";
import type { LinearSettings } from "../linear/linear-weights.ts";
import type { Loop } from "../loop.ts";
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
  start(setup, { rates, readable, saved }): Loop {
    const at = saved?.loop ?? firstState(setup, rates);
    const fast = !readable && suitsKernel(setup) && generalLoop(setup, planFeatures(setup, saved), rates, at);
    return fast || new ReadableLoop(setup, new LinearApproximator(setup, saved), rates, at);
  },
};
