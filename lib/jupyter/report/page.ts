/** One self-contained HTML page around chapters that are numbered and linked. */
import { basename } from "node:path";
import { escapeHtml } from "../../display/escape.ts";
import { gridToHtml } from "../../display/tables/table-formats.ts";
import { lazy } from "../../support/lazy.ts";
import type { Run } from "../run.ts";
import { VERSION } from "../version.ts";
import { titleOf } from "./chapter.ts";
import { contents, neighbours } from "./contents.ts";
import { formulaStyle } from "./formulas.ts";
import * as html from "./html.ts";
import type { Page } from "./links.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

export interface Layout {
  /** The pages in reading order. */
  readonly listed: readonly Page[];
  /** A title above the first notebook's own. */
  readonly title?: string;
  /** Whether the page opens with its code hidden. */
  readonly hideCode?: boolean;
  /** The table of verdicts, if this page has it. */
  readonly verdicts: string;
  /** The runs whose failures and seeds this page tells of. */
  readonly runs: readonly Run[];
}

const SHOWN_SEEDS = 30;
const formulaFonts = lazy(formulaStyle);

/** The module derives seeds such as "7/3" from the 7 that it is given. */
function rootSeeds(seeds: Run["seeds"]): Run["seeds"] {
  const names = new Set(seeds.map(String));
  return seeds.filter((seed) => typeof seed === "number" || !seed.includes("/") || !names.has(seed.split("/")[0]));
}

function provenance(runs: readonly Run[]): string {
  const body = runs.map(({ path, seeds: all, seconds, failure }) => {
    const seeds = rootSeeds(all);
    const shown = seeds.slice(0, SHOWN_SEEDS).map((seed) => JSON.stringify(seed)).join(", ");
    const more = seeds.length > SHOWN_SEEDS ? ` and ${seeds.length - SHOWN_SEEDS} more` : "";
    return [basename(path), failure ? "unknown, as it failed" : shown + more || "none", seconds.toFixed(1)];
  });
  const made =
    `Made on ${new Date().toISOString().slice(0, 10)} (UTC) by PASA ${VERSION} on Deno ${Deno.version.deno} ` +
    `(${Deno.build.target}).`;
  const caption = "The seeds that each notebook used, and the time that it took.";
  const seeds = body.length > 1
    ? gridToHtml({ caption, header: ["Notebook", "Seeds", "Seconds"], numeric: [false, false, true], body })
    : body.map((row) => row.map(escapeHtml)).map(([name, list, seconds]) =>
      ` ${name} ran for ${seconds} s. Seeds: <span>${list}</span>.`
    ).join("");
  return `<footer id="provenance">${made}${seeds}</footer>`;
}

/** Runs that failed are named at the top, and shown as far as they got. */
export function renderPage(page: Page, { listed, title, hideCode, verdicts, runs }: Layout): string {
  const [first] = page.chapters;
  const pageTitle = title ?? titleOf(first);
  const nav = contents(page, listed);
  const isPaper = first.front.title !== undefined;
  const opening = [
    ...runs.flatMap(({ failure }) => failure ? [`<pre class="error">${escapeHtml(failure)}</pre>`] : []),
    nav,
    isPaper ? "" : verdicts,
  ];
  const [firstSection, ...sections] = page.chapters.map(({ section }) => html.outerHtml(section));
  const head = html.outerHtml(first.head);
  const body = [
    ...title === undefined
      ? [head, ...opening, firstSection.replace(head, "")]
      : [`<header><h1>${escapeHtml(title)}</h1></header>`, ...opening, firstSection],
    ...sections,
    isPaper ? verdicts : "",
    neighbours(page, listed),
    provenance(page === listed[0] && listed.length > 1 ? [first.run] : runs),
  ].join("\n");
  const codeSwitch = hideCode || body.includes('<details class="code" open')
    ? `<input type="checkbox" id="show-code"${hideCode ? "" : " checked"}><label for="show-code">Show code</label>`
    : "";
  const paper = first.front.papersize ? `@page { size: ${first.front.papersize}; }` : "";
  const kinds = [
    isPaper && "paper",
    page.chapters.length > 1 && "long",
    page === listed[0] && listed.length > 1 && "front",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(pageTitle)}</title>
<style>${body.includes('class="katex') ? formulaFonts() : ""}${STYLE}${paper}</style>
</head>
<body class="${kinds.filter(Boolean).join(" ")}">
${codeSwitch}
<main>
${body}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
