/** Many checks condensed to one line for each result. */
import { describe, wrongShape } from "../support/errors.ts";
import { flag, oneOf, parseOptions, v } from "../support/options.ts";
import { showable } from "../support/showable.ts";
import { type Check, type Claim, type ClaimForm, type ClaimVerdict, requireCheck } from "./check.ts";

/** How much an error matters, from most to least. */
export type ErratumWeight = "false statement" | "missing assumption" | "gap in a proof" | "slip";

/** What {@link summarizeChecks} takes. */
export interface SummaryOptions {
  /** Where a result has a corrected wording, report that one alone. */
  corrected?: boolean;
  /** Errors to report in one line each, however many results they touch, with the check that shows each. */
  errata?: readonly { name: string; weight: ErratumWeight; check: Check }[];
}

/** What all the checks of one result came to. */
export interface ResultSummary {
  /** The result. */
  readonly result: string;
  /** Whether it was violated, and only on problems that an assumption added by the correction rules out. */
  readonly lacksAssumption: boolean;
  /**
   * For each wording: the gravest verdict, the highest tightness among claims whose assumptions hold, and whether every
   * claim with that verdict has a trivial bound.
   */
  readonly forms: readonly { form: ClaimForm; verdict: ClaimVerdict; tightness: number | null; trivial: boolean }[];
  /** For an erratum whose check does fail: its weight. */
  readonly weight?: ErratumWeight;
}

const FORMS: readonly ClaimForm[] = ["as printed", "in the proof", "as corrected"];
const GRAVEST_FIRST: readonly ClaimVerdict[] = ["violated", "inconclusive", "holds", "assumptions not met"];

const entries = {
  corrected: v.optional(flag, false),
  errata: v.optional(
    v.array(v.strictObject({
      name: v.string(),
      weight: oneOf(["false statement", "missing assumption", "gap in a proof", "slip"]),
      check: v.any(),
    })),
    [],
  ),
};

const isCorrected = ({ form }: Claim): boolean => form === "as corrected";

function condense(form: ClaimForm, claims: readonly Claim[]): ResultSummary["forms"][number] {
  const verdict = GRAVEST_FIRST.find((each) => claims.some((claim) => claim.verdict === each))!;
  const gravest = claims.filter((claim) => claim.verdict === verdict);
  const ratios = gravest.flatMap(({ unmet, tightness }) => unmet.length ? [] : tightness ?? []);
  const tightness = ratios.length ? ratios.reduce((a, b) => Math.max(a, b)) : null;
  return { form, verdict, tightness, trivial: gravest.every(({ trivial }) => trivial) };
}

/** The violated claims of a check whose corrected twin does not apply to the problem. */
function excusedClaims({ claims }: Check): Claim[] {
  const excluded = claims.filter(({ form, unmet }) => form === "as corrected" && unmet.length > 0);
  return claims.filter((claim) =>
    claim.verdict === "violated" && excluded.some(({ result }) => result === claim.result)
  );
}

function lineOf(result: string, claims: readonly Claim[], excused: ReadonlySet<Claim>): ResultSummary {
  const byForm = Map.groupBy(claims, (claim) => claim.form);
  const forms = FORMS.filter((form) => byForm.has(form)).map((form) => condense(form, byForm.get(form)!));
  const violated = claims.filter(({ verdict }) => verdict === "violated");
  return { result, lacksAssumption: violated.length > 0 && violated.every((claim) => excused.has(claim)), forms };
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
export function summarizeChecks(checks: readonly Check[], options?: SummaryOptions): ResultSummary[] {
  const failure = "Cannot summarize the checks";
  if (!Array.isArray(checks)) throw wrongShape(`${failure}: they are ${describe(checks)}, expected an array`);
  const { corrected, errata } = parseOptions(entries, options, failure);
  const everyCheck = [...checks, ...errata.map(({ check }) => check)];
  for (const check of everyCheck) requireCheck(check, failure);
  const byResult = Map.groupBy(checks.flatMap((check): readonly Claim[] => check.claims), (claim) => claim.result);
  const excused = new Set(everyCheck.flatMap(excusedClaims));
  const results = Array.from(byResult, ([result, claims]) => {
    const reported = corrected && claims.some(isCorrected) ? claims.filter(isCorrected) : claims;
    return lineOf(result, reported, excused);
  });
  const findings = errata.map(({ name, weight, check }) => {
    const printed = (check as Check).claims.filter((claim) => !isCorrected(claim));
    const fails = printed.some(({ verdict }) => verdict === "violated" || verdict === "inconclusive");
    return { ...lineOf(name, printed, excused), ...fails && { weight } };
  });
  return showable([...findings, ...results], "check-summary");
}
