/** `pasa report`: runs notebooks and writes them as a page, a PDF or a page each. */
import { basename, dirname, join, resolve } from "node:path";
import { findChrome, printToPdf } from "../display/chrome.ts";
import { readNotebook, writeNotebook } from "../jupyter/notebook.ts";
import { gatherMaterials, renderReport } from "../jupyter/report/report.ts";
import type { Source } from "../jupyter/run.ts";
import { runAll } from "../jupyter/run-all.ts";
import { wrongValue } from "../support/errors.ts";
import { lazy } from "../support/lazy.ts";
import { parseOptions, positiveNumber, v, wholeNumber } from "../support/options.ts";
import { warn } from "../support/terminal.ts";
import { writeAtomically } from "../support/write-file.ts";
import { type Command, defineCommand, type Output, type Values } from "./command.ts";
import { checkOutputs, type PendingFile, writeOutputs } from "./outputs.ts";

export const REPORT_FLAGS = {
  out: { type: "text", value: "FILE", help: "The file to write: .html, or .pdf through Chrome or Chromium" },
  chapters: { type: "switch", help: "Make the first notebook a front page, with a page beside it for each other" },
  title: { type: "text", value: "TEXT", help: "A title above the first notebook" },
  hideCode: { type: "switch", help: "Open the page with its code hidden" },
  update: { type: "switch", help: "Also save the new outputs in each notebook that ran to its end" },
  jobs: { type: "number", help: "Notebooks to run at once (default 2)" },
  timeout: { type: "number", help: "Fail a cell that runs for more than N seconds (default: no limit)" },
} as const;

const failure = "Cannot write the report";
const numbers = { jobs: v.optional(wholeNumber(1, 256), 2), timeout: v.optional(positiveNumber) };

const isPdf = (path: string): boolean => /\.pdf$/i.test(path);

/** A notebook is an input that only `--update` may write. */
function checkFiles(
  out: string,
  notebooks: readonly string[],
  { update, chapters }: Values<typeof REPORT_FLAGS>,
): void {
  if (isPdf(out) && !chapters) findChrome(failure);
  else if (!/\.html?$/i.test(out)) {
    throw wrongValue(
      `${failure}: --out is "${out}", expected a file ending in .html${chapters ? " for --chapters" : " or .pdf"}`,
    );
  }
  checkOutputs([{ flag: "--out", path: out }], notebooks);
  if (update) checkOutputs(notebooks.map((path) => ({ flag: "--update", path })), []);
}

async function isUnedited({ path, notebook }: Source): Promise<boolean> {
  return JSON.stringify(await readNotebook(path).catch(() => null)) === JSON.stringify(notebook);
}

/** Runs the notebooks at `paths`. The page is written unless all of them fail. */
export async function report(
  paths: readonly string[],
  values: Values<typeof REPORT_FLAGS> & { out: string },
): Promise<Output> {
  const { out, title, hideCode, update, chapters } = values;
  const { jobs, timeout } = parseOptions(numbers, { jobs: values.jobs, timeout: values.timeout }, failure);
  const distinct = [...new Map(paths.map((path) => [resolve(path), path])).values()];
  const sources = await Promise.all(distinct.map(async (path) => ({ path, notebook: await readNotebook(path) })));
  checkFiles(out, distinct, values);
  const warnings: string[] = [];
  const note = (message: string): void => {
    warnings.push(message);
    warn(message);
  };
  const materials = await gatherMaterials(sources, note);
  const { runs, stoppedBy } = await runAll(sources, jobs, timeout);
  const failures = runs.flatMap((run) => run.failure ?? []);
  if (failures.length === runs.length) throw stoppedBy ?? wrongValue(`${failure}: ${failures.join("\n")}`);
  const pages = await renderReport(runs, { ...materials, file: basename(out), chapters, title, hideCode, warn: note });
  const files = Array.from(pages, ([file, page], index) => {
    const content = lazy<Promise<Uint8Array> | string>(() => isPdf(out) ? printToPdf(page, "Cannot print") : page);
    const write = async (to: string): Promise<void> => writeAtomically(to, await content());
    return { path: index === 0 ? out : join(dirname(out), file), write };
  });
  const hasPage = await writeOutputs(files, { partial: stoppedBy !== undefined });
  const updates: PendingFile[] = [];
  for (const { path, notebook } of update ? runs.filter((run) => !run.failure) : []) {
    if (await isUnedited(sources[distinct.indexOf(path)])) {
      updates.push({ path, write: (to) => writeNotebook(to, notebook) });
    } else failures.push(`${path} was edited while it ran, so its outputs were not updated`);
  }
  const hasUpdates = await writeOutputs(updates);
  if (failures.length > 0 && !stoppedBy) {
    throw wrongValue([...failures, ...hasPage ? [`The rest is in ${out}`] : []].join("\n"));
  }
  const notebooks = runs.map(({ path, seeds, seconds }) => ({ path, seeds, seconds }));
  return {
    json: { out: hasPage ? out : null, notebooks, warnings, ...stoppedBy && { stopped: true } },
    text: hasPage ? `Wrote ${out}${pages.size > 1 ? ` and ${pages.size - 1} pages beside it` : ""}` : "",
    exitCode: hasPage && hasUpdates ? 0 : 1,
    error: stoppedBy,
  };
}

export const command: Command = defineCommand({
  operands: ["NOTEBOOK..."],
  details: "Each notebook runs on Deno's kernel in its own folder. The page goes beside the first one unless --out\n" +
    "is given. A failing cell fails the command.\n\nExamples:\n  pasa report my.ipynb --hide-code\n  pasa report my.ipynb --out my.pdf",
  flags: REPORT_FLAGS,
  run: (values, paths) => report(paths, { out: `${paths[0].replace(/\.ipynb$/i, "")}.html`, ...values }),
});
