/** One self-contained HTML page from notebooks that have run. */
import { basename, dirname, resolve } from "node:path";
import { escapeHtml } from "../../display/escape.ts";
import { formatNumber } from "../../display/format.ts";
import { gridToHtml } from "../../display/tables/table-formats.ts";
import { type Verdict, VERDICTS_TYPE, VERDICTS_VERSION } from "../../display/tables/verdicts.ts";
import { wrongValue } from "../../support/errors.ts";
import type { CellOutput } from "../notebook.ts";
import type { Run } from "../run.ts";
import { VERSION } from "../version.ts";
import { outputPieces, sourceHtml } from "./cells.ts";
import { Embedder, type Heading, type Site } from "./embed.ts";
import { formulaStyle } from "./markup.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

export interface PageOptions {
  /** Where the page will be written; links to other files are relative to it. */
  readonly path: string;
  /** By default the first notebook's first heading. */
  readonly title?: string;
  /** Whether the page opens with its code hidden. */
  readonly hideCode?: boolean;
  readonly warn: Site["warn"];
}

interface Chapter {
  readonly run: Run;
  readonly anchor: string;
  readonly title: string;
  readonly headings: readonly Heading[];
  readonly verdicts: readonly (Verdict & { readonly id: string })[];
  readonly html: string;
}

const SHOWN_SEEDS = 30;

function verdictsOf(output: CellOutput, path: string): readonly Verdict[] {
  if (!("data" in output && VERDICTS_TYPE in output.data)) return [];
  const { version, rows } = output.data[VERDICTS_TYPE] as { version: number; rows: Verdict[] };
  if (version === VERDICTS_VERSION) return rows;
  throw wrongValue(`Cannot read the verdicts in ${path}: their version is ${version}, expected ${VERDICTS_VERSION}`);
}

function chapterOf(run: Run, site: Site): Chapter {
  const anchor = site.anchors.get(resolve(run.path))!;
  const embedder = new Embedder(run.path, site);
  const verdicts: Chapter["verdicts"][number][] = [];
  const cells = run.notebook.cells.map((cell, index) => {
    const id = `${anchor}-cell-${index + 1}`;
    const source = embedder.embed(sourceHtml(cell), cell);
    const outputs = (cell.cell_type === "code" ? cell.outputs ?? [] : []).map((output) => {
      verdicts.push(...verdictsOf(output, run.path).map((verdict) => ({ ...verdict, id })));
      return `<div class="output">${outputPieces(output).map((html) => embedder.embed(html, cell)).join("")}</div>`;
    });
    return `<div class="cell" id="${id}">${source}${outputs.join("")}</div>`;
  });
  const { headings } = embedder;
  const title = headings[0]?.text ?? basename(run.path, ".ipynb");
  // A check that a cell shows may be in a summary too.
  const same = Map.groupBy(verdicts, ({ result, verdict, tightness }) => JSON.stringify([result, verdict, tightness]));
  const distinct = Array.from(same.values(), ([first]) => first);
  return {
    run,
    anchor,
    title,
    headings,
    verdicts: distinct,
    html: `<section id="${anchor}">${cells.join("\n")}</section>`,
  };
}

function verdictTable(chapters: readonly Chapter[]): string {
  const rows = chapters.flatMap(({ verdicts, title }) => verdicts.map((verdict) => ({ ...verdict, title })));
  if (rows.length === 0) return "";
  const body = rows.map(({ result, verdict, tightness, title }) => {
    return [result, verdict, typeof tightness === "number" ? formatNumber(tightness, 3) : tightness ?? "", title];
  });
  const grid = { header: ["Result", "Verdict", "Tightness", "Link"], numeric: [false, false, false, false], body };
  const html = gridToHtml(grid, (row, column) => column === 3 ? `#${rows[row].id}` : undefined);
  const note =
    "Where tightness is a number, it is the measured value over the bound: 1 is tight, and more is a violation.";
  return `<div id="verdicts" class="output"><h2>Results checked</h2>${html}<p class="note">${note}</p></div>`;
}

function contents(chapters: readonly Chapter[]): string {
  const deepest = chapters.length > 1 ? 2 : 3;
  const item = (level: number, id: string, html: string): string =>
    `<li class="level-${level}"><a href="#${escapeHtml(id)}">${html}</a></li>`;
  const items = chapters.flatMap(({ headings, anchor, title }) =>
    headings.length === 0
      ? [item(1, anchor, escapeHtml(title))]
      : headings.filter(({ level }, i) => i === 0 || level <= deepest).map(({ level, id, html }) =>
        item(level, id, html)
      )
  );
  return `<nav><h2>Contents</h2><ul>${items.join("")}${item(1, "provenance", "Seeds and versions")}</ul></nav>`;
}

/** The module derives seeds such as "7/3" from the 7 that it is given. */
function rootSeeds(seeds: Run["seeds"]): Run["seeds"] {
  const names = new Set(seeds.map(String));
  return seeds.filter((seed) => typeof seed === "number" || !seed.includes("/") || !names.has(seed.split("/")[0]));
}

function provenance(chapters: readonly Chapter[]): string {
  const body = chapters.map(({ run: { path, seeds: all, seconds, failure } }) => {
    const seeds = rootSeeds(all);
    const shown = seeds.slice(0, SHOWN_SEEDS).map((seed) => JSON.stringify(seed)).join(", ");
    const more = seeds.length > SHOWN_SEEDS ? ` and ${seeds.length - SHOWN_SEEDS} more` : "";
    return [basename(path), failure ? "unknown, as it failed" : shown + more || "none", seconds.toFixed(1)];
  });
  const made =
    `Made on ${new Date().toISOString().slice(0, 10)} (UTC) by PASA ${VERSION} on Deno ${Deno.version.deno} ` +
    `(${Deno.build.target}).`;
  const seeds = gridToHtml({ header: ["Notebook", "Seeds", "Seconds"], numeric: [false, false, true], body });
  return `<footer id="provenance"><h2>Seeds and versions</h2><p>${made}</p>${seeds}</footer>`;
}

/** The report of these runs. Those that failed are named at the top and shown as far as they got. */
export function renderPage(runs: readonly Run[], { path, title, hideCode, warn }: PageOptions): string {
  const anchors = new Map(runs.map((run, index) => [resolve(run.path), `n${index + 1}`]));
  const chapters = runs.map((run) => chapterOf(run, { folder: dirname(resolve(path)), anchors, warn }));
  const sections = chapters.map(({ html }) => html).join("\n");
  // A lone notebook's opening heading is the page's title, so it moves above the contents.
  const opening = title === undefined && runs.length === 1 &&
    sections.match(/^<section[^>]*><div[^>]*>(<h1.*?<\/h1>)/)?.[1];
  const body = [
    `<header>${title === undefined ? opening || "" : `<h1>${escapeHtml(title)}</h1>`}</header>`,
    ...runs.flatMap(({ failure }) => failure ? [`<pre class="error">${escapeHtml(failure)}</pre>`] : []),
    verdictTable(chapters),
    contents(chapters),
    opening ? sections.replace(opening, "") : sections,
    provenance(chapters),
  ].join("\n");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title ?? chapters[0].title)}</title>
<style>${body.includes('class="katex') ? formulaStyle() : ""}${STYLE}</style>
</head>
<body>
<input type="checkbox" id="show-code"${hideCode ? "" : " checked"}><label for="show-code">Show code</label>
<main>
${body}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
