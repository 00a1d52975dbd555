/** What the user's own options for `sbatch`, and the variables that stand for them, mean for a submission. */
import { wrongValue } from "../../support/errors.ts";

/** `sbatch` takes any unambiguous start of a long name, and a short name's value with or without a space. */
const PATTERNS = {
  array: /^(?:--ar(?:r|ra|ray)?[= ]|-[HOQsvW]*a ?)(.*)$/s,
  clusters: /^(?:--clusters?[= ]|-[HOQsvW]*M ?)(.*)$/s,
  jobName: /^(?:--j[a-z-]*[= ]|-[HOQsvW]*J ?)(.*)$/s,
  output: /^(?:--ou[a-z]*[= ]|-[HOQsvW]*o ?)(.*)$/s,
  quiet: /^(?:--qu[a-z]*|-Q)()$/,
  testOnly: /^--tes[a-z-]*()$/,
};

export interface SbatchRequest {
  /** The options to pass on. */
  readonly options: readonly string[];
  /** Such as `%4`, for the end of the array's range; empty if there is no limit on tasks at once. */
  readonly throttle: string;
  /** The clusters that the job may go to; empty for the local one. */
  readonly clusters: string;
  readonly isTest: boolean;
  /** What will not be as the user asked or expects. */
  readonly notices: readonly string[];
}

export function readSbatchOptions(given: readonly string[], tasks: number, failure: string): SbatchRequest {
  const last = (pattern: RegExp): string | undefined =>
    given.findLast((each) => pattern.test(each))?.match(pattern)?.[1];
  const array = last(PATTERNS.array) ?? Deno.env.get("SBATCH_ARRAY_INX") ?? "";
  const [, range, throttle = ""] = array.match(/^([\d,:-]*)(%\d+)?$/) ?? [];
  if (range === undefined) throw wrongValue(`${failure}: the array is "${array}", expected one such as %4 or 0-9%4`);
  const output = last(PATTERNS.output);
  const notices = [
    range && range !== `0-${tasks - 1}` &&
    `The array is 0-${tasks - 1}${throttle}, not ${array}: --tasks and the missing jobs set its size`,
    last(PATTERNS.jobName) !== undefined && "The job's name is not changed, as its tasks are found by it",
    output !== undefined && `The logs go to "${output}", as asked, and not to the submission's folder`,
  ];
  return {
    // Under --quiet, sbatch would not print the job's id.
    options: given.filter((each) => !PATTERNS.quiet.test(each) && !/^(--ar|-a)/.test(each)),
    throttle,
    clusters: last(PATTERNS.clusters) ?? Deno.env.get("SBATCH_CLUSTERS") ?? Deno.env.get("SLURM_CLUSTERS") ?? "",
    isTest: last(PATTERNS.testOnly) !== undefined,
    notices: notices.filter((notice) => typeof notice === "string" && notice !== "") as string[],
  };
}
