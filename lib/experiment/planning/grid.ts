/** The points of an experiment's grid, and the spec that holds at each. */
import { isMdp } from "../../mdp/mdp.ts";
import { wrongShape, wrongValue } from "../../support/errors.ts";
import { canonical } from "../../support/hash.ts";
import { asJsonData } from "../../support/json-data.ts";
import { isRecord, parseValue } from "../../support/options.ts";
import { FAILURE, type Options } from "./job.ts";
import { type FullSpec, MAX_TRIALS, stepsSchema } from "./spec.ts";

function combinations(lists: Readonly<Record<string, readonly unknown[]>>): Options[] {
  return Object.entries(lists).reduce<Options[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** The grid's points in order; one empty point if there is no grid. */
export function pointsOf({ grid = {}, agents, trials }: FullSpec): readonly Options[] {
  const listed = Array.isArray(grid);
  const count = listed ? grid.length : Object.values(grid).reduce((all, { length }) => all * length, 1);
  const total = count * agents.length * trials;
  if (total > MAX_TRIALS) {
    throw wrongValue(`${FAILURE}: it has ${total} trials over all agents and points, expected at most ${MAX_TRIALS}`);
  }
  const points = listed ? grid : combinations(grid as Record<string, unknown[]>);
  // Two points that differ only in what JSON loses would pass for one.
  for (const [name, value] of points.flatMap(Object.entries)) {
    if (/^(environment\.|options)/.test(name)) asJsonData({ [name]: value }, "the grid", FAILURE);
  }
  const seen = new Set<string>();
  for (const text of points.map(canonical)) {
    if (seen.has(text)) throw wrongValue(`${FAILURE}: the grid has the point ${text} twice`);
    seen.add(text);
  }
  return points;
}

function withValue(spec: FullSpec, name: string, value: unknown): object {
  if (name === "steps") return { steps: parseValue(stepsSchema, "steps", value, FAILURE) };
  if (name === "policy.epsilon") {
    if (isRecord(spec.policy)) return { policy: { ...spec.policy, epsilon: value } };
    throw wrongShape(`${FAILURE}: the grid sweeps "${name}", which needs a random policy: policy: {}`);
  }
  if (name.startsWith("environment.")) {
    const { environment } = spec;
    const option = name.slice("environment.".length);
    if (isMdp(environment)) throw wrongShape(`${FAILURE}: the grid sweeps "${name}", but a built model has no options`);
    const swept = environment.kind === "module" && option !== "url"
      ? { options: { ...environment.options as Options, [option]: value } }
      : { [option]: value };
    return { environment: { ...environment, ...swept } };
  }
  if (name.startsWith("options.")) {
    const option = name.slice("options.".length);
    if (spec.agents.some(({ agent, options }) => agent === "module" && options?.[option] === undefined)) {
      return { learner: { ...spec.learner, options: { ...spec.learner?.options, [option]: value } } };
    }
    throw wrongShape(`${FAILURE}: the grid sweeps "${name}", which needs a module that does not set it itself`);
  }
  if (spec.agents.every((agent) => name in agent)) {
    throw wrongShape(`${FAILURE}: the grid sweeps "${name}", but every agent sets it; leave it out of the agents`);
  }
  return { learner: { ...spec.learner, [name]: value } };
}

/** The spec with a point's values put in their places. */
export function specAt(spec: FullSpec, point: Options): FullSpec {
  return Object.entries(point).reduce((at, [name, value]) => ({ ...at, ...withValue(at, name, value) }), spec);
}
