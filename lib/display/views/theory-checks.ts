/** The tables that every check of a result shows. */
import type { Check, Confirmation, ResultSummary, SearchResult } from "../../theory/mod.ts";
import type { Figure } from "../figures/figure.ts";
import { formatCount, formatNumber } from "../format.ts";
import { type Table, table } from "../tables/table.ts";
import type { Viewer } from "./viewer.ts";

function claimsTable(claims: Check["claims"], caption?: string): Table {
  const varied = claims.some(({ form }) => form !== "as printed");
  // A bound that is crossed only by rounding is met exactly.
  const rows = claims.map((claim) => claim.verdict === "holds" && claim.slack < 0 ? { ...claim, slack: 0 } : claim);
  return table(rows, {
    caption,
    columns: {
      quantity: "Quantity",
      ...varied && { form: "Wording" },
      measured: "Measured",
      relation: "Claim",
      bound: "Bound",
      slack: "Slack",
      ...claims.some(({ tightness }) => tightness !== null) && { tightness: "Tightness" },
      verdict: "Verdict",
    },
  });
}

function checkTables({ assumptions, claims }: Check): Table[] {
  const columns = { statement: "Assumption", holds: "Holds", detail: "Detail" };
  return [...assumptions.length ? [table(assumptions, { columns })] : [], claimsTable(claims)];
}

/** Shows a kind of check as its own tables and figures, followed by its assumptions and claims. */
export function withClaims<T extends Check>(details: (check: T) => (Table | Figure)[]): Viewer<T> {
  return (check) => [...details(check), ...checkTables(check)];
}

export const checkView: Viewer<Check> = (check) => checkTables(check);

/** Says `describe` of each wording, once for wordings that agree. A result with one wording needs no label for it. */
function byWording({ forms }: ResultSummary, describe: (form: ResultSummary["forms"][number]) => string): string {
  const groups = [...Map.groupBy(forms, describe)].filter(([text]) => text);
  if (forms.length === 1) return groups[0]?.[0] ?? "";
  return groups.map(([text, group]) => `${text} ${group.map(({ form }) => form).join(" and ")}`).join("; ");
}

function summaryLine(summary: ResultSummary): { result: string; verdict: string; tightness: string } {
  const verdict = byWording(summary, ({ verdict }) => verdict);
  const ratio = (value: number): string => value > 1000 ? "over 1000" : formatNumber(value, 3);
  return {
    result: summary.result,
    verdict: summary.lacksAssumption ? verdict.replace(/;|$/, " (it lacks an assumption)$&") : verdict,
    tightness: byWording(summary, ({ tightness }) => tightness === null ? "" : ratio(tightness)),
  };
}

export const checkSummaryView: Viewer<ResultSummary[]> = (results) => {
  const verdicts = results.map(summaryLine);
  return table(verdicts, { columns: { result: "Result", verdict: "Verdict", tightness: "Tightness" }, verdicts });
};

export const searchResultView: Viewer<SearchResult> = ({ claim, tried }) =>
  claimsTable([claim], `${claim.result}: the best of ${formatCount(tried)} problems.`);

/** A long fraction as the lengths of its two parts. */
function shortFraction(text: string): string {
  return text.length <= 24 ? text : text.split("/").map(({ length }) => `(${length} digits)`).join("/");
}

export const confirmationView: Viewer<Confirmation> = ({ printedAssumptionsHold, rows }) =>
  table(rows, {
    caption: `In exact fractions. The printed assumptions ${printedAssumptionsHold ? "hold" : "do not hold"}.`,
    columns: [
      { key: "quantity", label: "Score" },
      { key: "form", label: "Wording" },
      { key: "measured", label: "Measured", format: shortFraction },
      { key: "bound", label: "Bound", format: shortFraction },
      { key: "tightness", label: "Tightness", digits: 8 },
      { key: "exceeds", label: "Exceeds" },
    ],
  });
