/** The options that count in a key when the environment is a module, whose problem is unknown until a worker makes it. */
import { MAX_CELLS } from "../../aggregation/pasa/settings.ts";
import type { Problem } from "../../mdp/problem.ts";
import type { Options } from "./job.ts";
import { withoutDefaults } from "./key.ts";

/** Any number of cells fits it. It never runs. */
const ROOMY_PROBLEM: Problem = {
  actions: 1,
  space: { states: MAX_CELLS },
  reset: () => 0,
  step: () => ({ observation: 0, reward: 0, terminated: true, truncated: false }),
};

/** `options` without those that change nothing on any problem. `resolve` gives the learner's settings. */
export function withoutCommonDefaults(
  options: Options,
  resolve: (options: Options, problem: Problem) => unknown,
): Options {
  const meaning = ({ basis, partition, ...rest }: Options): unknown => {
    // The meaning or the default of these depends on the problem, so they count as they are written.
    const asWritten = [basis, partition, rest.order, rest.cells, rest.cells ?? rest.baseCells];
    return [asWritten, resolve({ ...rest, ...!!basis && { basis: { kind: "fourier" } } }, ROOMY_PROBLEM)];
  };
  try {
    return withoutDefaults(options, meaning);
  } catch {
    // The trials will say what is wrong.
    return options;
  }
}
