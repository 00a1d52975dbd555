/** Many checks condensed to one line for each result. */
import { describe, wrongShape } from "../support/errors.ts";
import { showable } from "../support/showable.ts";
import { type Check, type Claim, type ClaimForm, type ClaimVerdict, requireCheck } from "./check.ts";

/** What all the checks of one result came to. */
export interface ResultSummary {
  /** The result. */
  readonly result: string;
  /** Whether it was violated, and only on problems that an assumption added by the correction rules out. */
  readonly lacksAssumption: boolean;
  /** For each wording: the gravest verdict, and the highest tightness among claims whose assumptions hold. */
  readonly forms: readonly { form: ClaimForm; verdict: ClaimVerdict; tightness: number | null }[];
}

const FORMS: readonly ClaimForm[] = ["as printed", "in the proof", "as corrected"];
const GRAVEST_FIRST: readonly ClaimVerdict[] = ["violated", "inconclusive", "holds", "assumptions not met"];

function condense(form: ClaimForm, claims: readonly Claim[]): ResultSummary["forms"][number] {
  const verdict = GRAVEST_FIRST.find((each) => claims.some((claim) => claim.verdict === each))!;
  const ratios = claims.flatMap((claim) =>
    claim.verdict === verdict && !claim.unmet.length ? claim.tightness ?? [] : []
  );
  return { form, verdict, tightness: ratios.length ? ratios.reduce((a, b) => Math.max(a, b)) : null };
}

/** The violated claims of a check whose corrected twin does not apply to the problem. */
function excusedClaims({ claims }: Check): Claim[] {
  const excluded = claims.filter(({ form, unmet }) => form === "as corrected" && unmet.length > 0);
  return claims.filter((claim) =>
    claim.verdict === "violated" && excluded.some(({ result }) => result === claim.result)
  );
}

/**
 * One line for each result that the checks cover. When it ends a notebook cell, its lines also go into the table that
 * opens the report.
 *
 * @example
 * ```ts
 * import { checkCyclicStates, summarizeChecks } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const [line] = summarizeChecks([checkCyclicStates({ sizes: [10, 100] })]);
 * assertEquals(line.forms[0].verdict, "holds");
 * ```
 */
export function summarizeChecks(checks: readonly Check[]): ResultSummary[] {
  const failure = "Cannot summarize the checks";
  if (!Array.isArray(checks)) throw wrongShape(`${failure}: they are ${describe(checks)}, expected an array`);
  for (const check of checks) requireCheck(check, failure);
  const byResult = Map.groupBy(checks.flatMap((check): readonly Claim[] => check.claims), (claim) => claim.result);
  const excused = new Set(checks.flatMap(excusedClaims));
  const lines = Array.from(byResult, ([result, claims]) => {
    const byForm = Map.groupBy(claims, (claim) => claim.form);
    const forms = FORMS.filter((form) => byForm.has(form)).map((form) => condense(form, byForm.get(form)!));
    const violated = claims.filter(({ verdict }) => verdict === "violated");
    return { result, lacksAssumption: violated.length > 0 && violated.every((claim) => excused.has(claim)), forms };
  });
  return showable(lines, "check-summary");
}
