/** A table's text as HTML, Markdown and LaTeX. */
import { alignColumns } from "../../support/text-table.ts";
import { captionHtml, captionLatex, captionMarkdown, captionText } from "../caption.ts";
import { escapeHtml, escapeLatex, escapeMarkdown, escapeOutput } from "../escape.ts";

/** A table whose cells are already text. */
export interface Grid {
  readonly caption?: string;
  readonly label?: string;
  /** Like a caption, a heading may hold formulas. */
  readonly header: readonly string[];
  /** By column: whether it holds numbers, which align right. */
  readonly numeric: readonly boolean[];
  readonly body: readonly (readonly string[])[];
}

/** `links` gives, by row and column, the address that a cell links to. */
export function gridToHtml(
  { caption, label, header, numeric, body }: Grid,
  links?: (row: number, column: number) => string | undefined,
): string {
  // Jupyter aligns every cell right unless told otherwise.
  const cell = (tag: string, column: number, html: string): string =>
    `<${tag} style="text-align:${numeric[column] ? "right" : "left"}">${html}</${tag}>`;
  const linked = (text: string, href?: string): string =>
    href ? `<a href="${escapeHtml(href)}">${escapeOutput(text)}</a>` : escapeOutput(text);
  return [
    label ? `<table id="${label}">` : "<table>",
    ...caption
      ? [`<caption class="pasa-caption" style="caption-side:top;text-align:left">${captionHtml(caption)}</caption>`]
      : [],
    `<thead><tr>${header.map((text, j) => cell("th", j, captionHtml(text))).join("")}</tr></thead>`,
    "<tbody>",
    ...body.map((row, i) => `<tr>${row.map((text, j) => cell("td", j, linked(text, links?.(i, j)))).join("")}</tr>`),
    "</tbody></table>",
  ].join("\n");
}

function paddedColumns(
  { caption, header, numeric, body }: Grid,
  escape: (text: string) => string,
  headings: (text: string) => string,
): string {
  const [head, ...rows] = alignColumns([header.map(headings), ...body.map((row) => row.map(escape))], numeric, 3);
  const rule = head.map(({ length }, j) => "-".repeat(length - 1) + (numeric[j] ? ":" : "-"));
  const lines = [head, rule, ...rows].map((row) => `| ${row.join(" | ")} |\n`);
  return (caption ? `${headings(caption)}\n\n` : "") + lines.join("");
}

export function gridToMarkdown(grid: Grid): string {
  return paddedColumns(grid, escapeMarkdown, captionMarkdown);
}

/** For a terminal. */
export function gridToText(grid: Grid): string {
  const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, " ");
  return paddedColumns(grid, oneLine, (text) => oneLine(captionText(text)));
}

/** A booktabs tabular, in a table float if there is a caption or a label. */
export function gridToLatex({ caption, label, header, numeric, body }: Grid): string {
  const line = (row: readonly string[]): string => `${row.join(" & ")} \\\\`;
  const tabular = [
    `\\begin{tabular}{${numeric.map((right) => right ? "r" : "l").join("")}}`,
    "\\toprule",
    line(header.map(captionLatex)),
    "\\midrule",
    ...body.map((row) => line(row.map(escapeLatex))),
    "\\bottomrule",
    "\\end{tabular}",
  ];
  const heading = `\\caption{${captionLatex(caption ?? "")}}${label ? `\\label{${label}}` : ""}`;
  const lines = caption || label ? ["\\begin{table}", "\\centering", heading, ...tabular, "\\end{table}"] : tabular;
  return `${lines.join("\n")}\n`;
}
