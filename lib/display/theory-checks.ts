/** The tables that every check of a result shows. */
import type { Check, Confirmation, ResultSummary, SearchResult } from "../theory/mod.ts";
import type { Figure } from "./figure.ts";
import { formatCount, formatNumber } from "./format.ts";
import { type Table, table } from "./table.ts";
import { registerView } from "./view.ts";

function claimsTable(claims: Check["claims"], caption?: string): Table {
  const varied = claims.some(({ form }) => form !== "as printed");
  return table(claims, {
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
export function registerCheckView<T extends Check>(kind: string, details: (check: T) => (Table | Figure)[]): void {
  registerView(kind, (check: T) => [...details(check), ...checkTables(check)]);
}

registerView("check", checkTables);

/** A result with one wording needs no label for it. */
function summaryLine({ result, forms }: ResultSummary): { result: string; verdict: string; tightness: string } {
  const plain = forms.length === 1 && forms[0].form === "as printed";
  const join = (parts: [text: string, form: string][]): string =>
    parts.map(([text, form]) => plain ? text : `${text} ${form}`).join("; ");
  const byVerdict = Map.groupBy(forms, ({ verdict }) => verdict);
  const measured = forms.filter(({ tightness }) => tightness !== null);
  const byRatio = Map.groupBy(measured, ({ tightness }) => formatNumber(tightness!, 3));
  const names = (group: ResultSummary["forms"]): string => group.map(({ form }) => form).join(" and ");
  return {
    result,
    verdict: join(Array.from(byVerdict, ([verdict, group]) => [verdict, names(group)])),
    tightness: measured.length === forms.length && byRatio.size === 1
      ? [...byRatio.keys()][0]
      : join(Array.from(byRatio, ([ratio, group]) => [ratio, names(group)])),
  };
}

registerView("check-summary", (results: ResultSummary[]) => {
  const verdicts = results.map(summaryLine);
  return table(verdicts, { columns: { result: "Result", verdict: "Verdict", tightness: "Tightness" }, verdicts });
});

registerView(
  "search-result",
  ({ claim, tried }: SearchResult) =>
    claimsTable([claim], `${claim.result}: the best of ${formatCount(tried)} problems.`),
);

/** A long fraction as the lengths of its two parts. */
function shortFraction(text: string): string {
  return text.length <= 24 ? text : text.split("/").map(({ length }) => `(${length} digits)`).join("/");
}

registerView("confirmation", ({ printedAssumptionsHold, rows }: Confirmation) =>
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
  }));
