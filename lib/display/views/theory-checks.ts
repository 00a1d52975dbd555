/** The tables that every check of a result shows. */
import type { Check, Claim, Confirmation, ResultSummary, SearchResult } from "../../theory/mod.ts";
import { literalCaption } from "../caption.ts";
import type { Figure } from "../figures/figure.ts";
import { formatCount, formatNumber } from "../format.ts";
import { type Table, table } from "../tables/table.ts";
import type { Viewer } from "./viewer.ts";

function verdictText({ verdict, trivial }: Pick<Claim, "verdict" | "trivial">): string {
  return verdict === "holds" && trivial ? "holds trivially" : verdict;
}

function claimsTable(claims: Check["claims"], caption: string): Table {
  const varied = claims.some(({ form }) => form !== "as printed");
  const hasRatio = claims.some(({ tightness }) => tightness !== null);
  const rows = claims.map((claim) => ({
    ...claim,
    // A bound that is crossed only by rounding is met exactly.
    slack: claim.verdict === "holds" ? Math.max(0, claim.slack) : claim.slack,
    verdict: verdictText(claim),
  }));
  return table(rows, {
    caption: `${caption} Slack is the room left${hasRatio ? ", and a tightness above 1 crosses the bound" : ""}.`,
    columns: {
      quantity: "Quantity",
      ...varied && { form: "Wording" },
      measured: "Measured",
      relation: "Claim",
      bound: "Bound",
      ...claims.some(({ trivialBound }) => trivialBound !== null) && { trivialBound: "Trivial bound" },
      slack: "Slack",
      ...hasRatio && { tightness: "Tightness" },
      verdict: "Verdict",
    },
  });
}

function checkTables({ assumptions, claims }: Check): Table[] {
  const columns = { statement: "Assumption", holds: "Holds", detail: "Detail" };
  const caption = "What the result assumes, and whether that holds here.";
  const assumed = assumptions.length ? [table(assumptions, { caption, columns })] : [];
  return [...assumed, claimsTable(claims, "Each claim beside what was measured.")];
}

/** Shows a kind of check as its own tables and figures, followed by its assumptions and claims. */
export function withClaims<T extends Check>(details: (check: T) => (Table | Figure)[]): Viewer<T> {
  return (check) => [...details(check), ...checkTables(check)];
}

export const checkView: Viewer<Check> = (check) => checkTables(check);

/** Says `describe` of each wording, once for wordings that agree. The printed wording alone needs no label. */
function byWording({ forms }: ResultSummary, describe: (form: ResultSummary["forms"][number]) => string): string {
  const groups = [...Map.groupBy(forms, describe)].filter(([text]) => text);
  if (forms.every(({ form }) => form === "as printed")) return groups[0]?.[0] ?? "";
  return groups.map(([text, group]) => `${text} ${group.map(({ form }) => form).join(" and ")}`).join("; ");
}

export function summaryLine(summary: ResultSummary): { result: string; verdict: string; tightness: string } {
  const verdict = byWording(summary, verdictText);
  const ratio = (value: number): string => value > 1000 ? "over 1000" : formatNumber(value, 3);
  return {
    result: summary.result,
    verdict: summary.weight ??
      (summary.lacksAssumption ? verdict.replace(/;|$/, " (it lacks an assumption)$&") : verdict),
    tightness: byWording(summary, ({ tightness }) => tightness === null ? "" : ratio(tightness)),
  };
}

export const checkSummaryView: Viewer<ResultSummary[]> = (results) => {
  const verdicts = results.map(summaryLine);
  const hasRatio = verdicts.some(({ tightness }) => tightness);
  return table(verdicts, {
    caption: "The gravest verdict on each result over its checks." +
      (hasRatio ? " Tightness is the worst ratio of the two sides; above 1 the bound is crossed." : ""),
    columns: { result: "Result", verdict: "Verdict", ...hasRatio && { tightness: "Tightness" } },
    verdicts,
  });
};

export const searchResultView: Viewer<SearchResult> = ({ claim, tried }) =>
  claimsTable([claim], `${literalCaption(claim.result)}: the worst case found in ${formatCount(tried)} problems.`);

/** A long fraction as a decimal. Its parts may be too large for a number, so they are scaled first. */
function shortFraction(text: string): string {
  if (text.length <= 12) return text;
  const [top, bottom = "1"] = text.split("/");
  return `≈ ${formatNumber(Number(`0.${top}`) / Number(`0.${bottom}`) * 10 ** (top.length - bottom.length), 8)}`;
}

export const confirmationView: Viewer<Confirmation> = ({ printedAssumptionsHold, rows }) =>
  table(rows, {
    caption: "Each score and its bound, computed and compared in exact fractions; ≈ marks one that is rounded only " +
      `for display. The printed assumptions ${printedAssumptionsHold ? "hold" : "do not hold"}.`,
    columns: [
      { key: "quantity", label: "Score" },
      { key: "form", label: "Wording" },
      { key: "measured", label: "Measured", format: shortFraction },
      { key: "bound", label: "Bound", format: shortFraction },
      ...rows.some(({ tightness }) => tightness !== null) ? [{ key: "tightness", label: "Tightness", digits: 8 }] : [],
      { key: "exceeds", label: "Exceeds" },
    ],
  });
