/** The table of all verdicts that the notebooks' outputs carry. */
import { escapeHtml } from "../../display/escape.ts";
import { formatNumber } from "../../display/format.ts";
import { type Verdict, VERDICTS_TYPE, VERDICTS_VERSION } from "../../display/tables/verdicts.ts";
import { wrongValue } from "../../support/errors.ts";
import type { CellOutput } from "../notebook.ts";
import { type Chapter, titleOf } from "./chapter.ts";
import type { Page } from "./links.ts";

type Line = Verdict & { readonly address: string };

/** A longer table opens folded. */
const MOST_SHOWN = 12;
const TONES = [
  { name: "good", summary: "hold", words: /^(holds( as printed.*)?|matches|reproduced|confirmed)$/ },
  { name: "bad", summary: "false or violated", words: /^(violated|false|fails$|not reproduced|refuted)/ },
  { name: "mixed", summary: "corrected, mixed or open", words: /^/ },
];

const toneOf = (verdict: string): string => TONES.find(({ words }) => words.test(verdict.trim().toLowerCase()))!.name;
const chip = (tone: string, text: string): string => `<span class="verdict ${tone}">${escapeHtml(text)}</span>`;

function verdictsOf(output: CellOutput, path: string): readonly Verdict[] {
  if (!("data" in output && VERDICTS_TYPE in output.data)) return [];
  const { version, rows } = output.data[VERDICTS_TYPE] as { version: number; rows: Verdict[] };
  if (version === VERDICTS_VERSION) return rows;
  throw wrongValue(`Cannot read the verdicts in ${path}: their version is ${version}, expected ${VERDICTS_VERSION}`);
}

function linesOf({ run, anchor }: Chapter, file: string): Line[] {
  const lines = run.notebook.cells.flatMap(({ outputs = [] }, index) =>
    outputs.flatMap((output) => verdictsOf(output, run.path))
      .map((verdict) => ({ ...verdict, address: `${encodeURIComponent(file)}#${anchor}-cell-${index + 1}` }))
  );
  // A check that a cell shows may be in a summary too.
  const same = Map.groupBy(lines, ({ result, verdict, tightness }) => JSON.stringify([result, verdict, tightness]));
  return Array.from(same.values(), ([first]) => first);
}

function rowOf({ result, verdict, tightness, address }: Line): string {
  const measure = typeof tightness === "number" ? formatNumber(tightness, 3) : tightness ?? "";
  return `<tr><td><a href="${address}">${escapeHtml(result)}</a></td><td>${chip(toneOf(verdict), verdict)}</td>` +
    `<td>${escapeHtml(measure)}</td></tr>`;
}

/** For the first of `pages`. Nothing if there is no verdict. */
export function verdictTable(pages: readonly Page[], isPdf: boolean): string {
  const groups = pages.flatMap(({ file, chapters }, index) =>
    chapters.map((chapter) => ({ chapter, lines: linesOf(chapter, index === 0 ? "" : file) }))
  ).filter(({ lines }) => lines.length > 0);
  const all = groups.flatMap(({ lines }) => lines);
  if (all.length === 0) return "";
  const counts = TONES.map(({ name, summary }) => {
    const count = all.filter(({ verdict }) => toneOf(verdict) === name).length;
    return count > 0 ? chip(name, `${count} ${summary}`) : "";
  });
  const body = groups.map(({ chapter, lines }) =>
    (groups.length > 1 ? `<tr><th colspan="3">${escapeHtml(titleOf(chapter))}</th></tr>` : "") +
    lines.map(rowOf).join("")
  );
  const caption =
    "Where tightness is a number, it is the measured value over the bound: 1 is tight, and more is a violation.";
  return `<div id="verdicts"><h2 class="aside">Results checked</h2>
<details class="output"${isPdf || all.length <= MOST_SHOWN ? " open" : ""}><summary>${counts.join(" ")}</summary>
<table><caption>${caption}</caption><thead><tr><th>Result</th><th>Verdict</th><th>Tightness</th></tr></thead>
<tbody>${body.join("\n")}</tbody></table></details></div>`;
}
