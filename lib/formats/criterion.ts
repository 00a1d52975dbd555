/** What a file says about how its rewards add up. */
import type { Criterion } from "../mdp/mdp.ts";
import { describe } from "../support/errors.ts";
import type { Extras, Keyed } from "./found.ts";
import { numberOf } from "./json/json.ts";
import { flagOf } from "./names.ts";
import { fault, type Reading } from "./reading.ts";

/** R and NumPy write a lone value as a list of one. */
function lone({ value }: Keyed): unknown {
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}

/** A key such as `beta` may be about something else, and the model stands without it. */
function numberAt(
  keyed: Keyed,
  fits: (value: number) => boolean,
  wanted: string,
  reading: Reading,
): number | undefined {
  const value = numberOf(lone(keyed));
  if (fits(value)) return value;
  reading.notice(`the key ${keyed.key} is not used: it is ${describe(keyed.value)}, expected ${wanted}`);
}

function horizonAt(keyed: Keyed, reading: Reading): number | undefined {
  if (numberOf(lone(keyed)) === Infinity || /^(?:infinite|none)/i.test(String(keyed.value))) return undefined;
  return numberAt(keyed, (steps) => Number.isSafeInteger(steps) && steps >= 1, "a whole number of at least 1", reading);
}

/** `minimize: true` says the same as `objective: "minimize"`. */
function objectiveAt(keyed: Keyed): unknown {
  const flag = /^m(?:in|ax)/i.test(keyed.key) ? flagOf(lone(keyed)) : undefined;
  return flag === undefined ? lone(keyed) : flag === /^min/i.test(keyed.key) ? "min" : "max";
}

/** The criterion, and whether to minimise, from the keys `gamma`, `horizon` and `objective` or their like. */
export function criterionInKeys(
  keys: { gamma?: Keyed; horizon?: Keyed; objective?: Keyed },
  reading: Reading,
): Pick<Extras, "criterion" | "sense"> {
  const objective = keys.objective && objectiveAt(keys.objective);
  const words = typeof objective === "string" ? objective.replace(/(?<=[a-z])(?=[A-Z])|[^a-zA-Z]+/g, " ") : "";
  const says = (pattern: string): boolean => new RegExp(`\\b(?:${pattern})\\b`, "i").test(words);
  const isLowest = says("min|minimi[sz]\\w+|minimum") || (says("costs?") && !says("max\\w*"));
  const sense = isLowest ? "minimise" : says("max|maximi[sz]\\w+|maximum") ? "maximise" : undefined;
  const average = says("average|avg|gain");
  const isTotal = says("undiscounted") || (says("total") && !says("discounted"));
  if (keys.objective && !sense && !average && !isTotal && !says("discounted|rewards?")) {
    const wanted = "maximise, minimise, discounted, total or average";
    reading.notice(`the key ${keys.objective.key} is not used: ${describe(objective)} is none of ${wanted}`);
  }
  const stated = keys.gamma &&
    numberAt(keys.gamma, (gamma) => gamma >= 0 && gamma <= 1, "a number from 0 to 1", reading);
  const gamma = stated ?? (isTotal && !average ? 1 : undefined);
  const horizon = keys.horizon && horizonAt(keys.horizon, reading);
  if (average && horizon) throw fault(`it has a horizon of ${horizon}, but its objective is the long-run average`);
  const criterion = { ...gamma !== undefined && { gamma }, ...horizon && { horizon }, ...average && { average } };
  return { sense, criterion: Object.keys(criterion).length > 0 ? criterion : undefined };
}

/** The keys that {@link criterionInKeys} reads back. */
export function keysOf({ gamma, horizon, average }: Criterion = {}): Record<string, number | string> {
  return { ...gamma !== undefined && { gamma }, ...horizon && { horizon }, ...average && { objective: "average" } };
}
