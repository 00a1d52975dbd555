/** A table's text as HTML, Markdown and LaTeX. */
import { alignColumns } from "../../support/text-table.ts";
import { captionHtml, captionLatex, captionMarkdown, captionText } from "../caption.ts";
import { escapeHtml, escapeLatex, escapeMarkdown, escapeOutput } from "../escape.ts";

/** A table whose cells are already text. */
export interface Grid {
  readonly caption?: string;
  readonly label?: string;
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
    `<thead><tr>${header.map((text, j) => cell("th", j, escapeOutput(text))).join("")}</tr></thead>`,
    "<tbody>",
    ...body.map((row, i) => `<tr>${row.map((text, j) => cell("td", j, linked(text, links?.(i, j)))).join("")}</tr>`),
    "</tbody></table>",
  ].join("\n");
}

function paddedColumns({ header, numeric, body }: Grid, escape: (text: string) => string, caption: string): string {
  const [head, ...rows] = alignColumns([header, ...body].map((row) => row.map(escape)), numeric, 3);
  const rule = head.map(({ length }, j) => "-".repeat(length - 1) + (numeric[j] ? ":" : "-"));
  const lines = [head, rule, ...rows].map((row) => `| ${row.join(" | ")} |\n`);
  return (caption && `${caption}\n\n`) + lines.join("");
}

export function gridToMarkdown(grid: Grid): string {
  return paddedColumns(grid, escapeMarkdown, captionMarkdown(grid.caption ?? ""));
}

/** For a terminal. */
export function gridToText(grid: Grid): string {
  const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, " ");
  return paddedColumns(grid, oneLine, oneLine(captionText(grid.caption ?? "")));
}

/** A booktabs tabular, in a table float if there is a caption or a label. */
export function gridToLatex({ caption, label, header, numeric, body }: Grid): string {
  const line = (row: readonly string[]): string => `${row.map(escapeLatex).join(" & ")} \\\\`;
  const tabular = [
    `\\begin{tabular}{${numeric.map((right) => right ? "r" : "l").join("")}}`,
    "\\toprule",
    line(header),
    "\\midrule",
    ...body.map(line),
    "\\bottomrule",
    "\\end{tabular}",
  ];
  const heading = `\\caption{${captionLatex(caption ?? "")}}${label ? `\\label{${label}}` : ""}`;
  const lines = caption || label ? ["\\begin{table}", "\\centering", heading, ...tabular, "\\end{table}"] : tabular;
  return `${lines.join("\n")}\n`;
}
