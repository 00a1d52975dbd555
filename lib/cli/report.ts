/** `pasa report`: runs notebooks and writes them as one HTML file. */
import { dirname, resolve } from "node:path";
import { readNotebook, writeNotebook } from "../jupyter/notebook.ts";
import { renderPage } from "../jupyter/report/page.ts";
import { runAll } from "../jupyter/run-all.ts";
import { wrongValue } from "../support/errors.ts";
import { parseOptions, positiveNumber, v, wholeNumber } from "../support/options.ts";
import { writeAtomically } from "../support/write-file.ts";
import { type Command, defineCommand, type Output, type Values } from "./command.ts";

export const REPORT_FLAGS = {
  out: { type: "text", value: "FILE", help: "The HTML file to write" },
  title: { type: "text", value: "TEXT", help: "A title above the first notebook" },
  hideCode: { type: "switch", help: "Open the page with its code hidden" },
  update: { type: "switch", help: "Also save the new outputs in each notebook that ran to its end" },
  jobs: { type: "number", help: "Notebooks to run at once (default 2)" },
  timeout: { type: "number", help: "Fail a cell that runs for more than N seconds (default: no limit)" },
} as const;

const failure = "Cannot write the report";
const numbers = { jobs: v.optional(wholeNumber(1, 256), 2), timeout: v.optional(positiveNumber) };

function writing(out: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw wrongValue(`${failure} to ${out}: ${(error as Error).message}`);
  }
}

/** Finds out before the run, not after it, whether the page can be written. */
function prepare(out: string): void {
  if (!/\.html?$/i.test(out)) throw wrongValue(`${failure}: --out is "${out}", expected a file ending in .html`);
  writing(out, () => {
    Deno.mkdirSync(dirname(out), { recursive: true });
    Deno.removeSync(Deno.makeTempFileSync({ dir: dirname(out) }));
  });
}

/** Runs the notebooks at `paths`. The page is written unless all of them fail. */
export async function report(
  paths: readonly string[],
  values: Values<typeof REPORT_FLAGS> & { out: string },
): Promise<Output> {
  const { out, title, hideCode, update } = values;
  const { jobs, timeout } = parseOptions(numbers, { jobs: values.jobs, timeout: values.timeout }, failure);
  const distinct = [...new Map(paths.map((path) => [resolve(path), path])).values()];
  const sources = await Promise.all(distinct.map(async (path) => ({ path, notebook: await readNotebook(path) })));
  prepare(out);
  const runs = await runAll(sources, jobs, timeout);
  const failures = runs.flatMap((run) => run.failure ?? []);
  if (failures.length === runs.length) throw wrongValue(`${failure}: ${failures.join("\n")}`);
  const page = renderPage(runs, { path: out, title, hideCode, warn: console.error });
  writing(out, () => writeAtomically(out, page));
  for (const [index, run] of update ? runs.entries() : []) {
    if (run.failure) continue;
    if (JSON.stringify(await readNotebook(run.path)) === JSON.stringify(sources[index].notebook)) {
      await writeNotebook(run.path, run.notebook);
    } else failures.push(`${run.path} was edited while it ran, so its outputs were not updated`);
  }
  if (failures.length > 0) throw wrongValue(`${failures.join("\n")}\nThe rest is in ${out}`);
  const notebooks = runs.map(({ path, seeds, seconds }) => ({ path, seeds, seconds }));
  return { json: { out, notebooks }, text: `Wrote ${out}` };
}

export const command: Command = defineCommand({
  operands: ["NOTEBOOK..."],
  details: "Each notebook runs on Deno's kernel in its own folder. The page goes beside the first one unless --out\n" +
    "is given. A failing cell fails the command.\n\nExample:\n  pasa report my.ipynb --hide-code",
  flags: REPORT_FLAGS,
  run: (values, paths) => report(paths, { out: `${paths[0].replace(/\.ipynb$/i, "")}.html`, ...values }),
});
