/** `pasa reproduce`: the report of the notebooks in `notebooks/`. */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { wrongValue } from "../support/errors.ts";
import { type Command, defineCommand, type Output } from "./command.ts";
import { report, REPORT_FLAGS } from "./report.ts";

const FOLDER = "notebooks";
const FRONT_PAGE = "index.ipynb";
const failure = "Cannot reproduce";

/** The working folder if it has notebooks; else the project above it that does. */
function projectFolder(): string {
  if (existsSync(FOLDER)) return ".";
  for (let folder = Deno.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, FOLDER)) && existsSync(join(folder, "deno.json"))) return relative(".", folder);
  }
  return ".";
}

async function choose(names: readonly string[]): Promise<string[]> {
  const folder = join(projectFolder(), FOLDER);
  const entries = await Array.fromAsync(Deno.readDir(folder)).catch(() => []);
  const all = entries.map(({ name }) => name).filter((name) => name.endsWith(".ipynb")).sort()
    .sort((a, b) => Number(b === FRONT_PAGE) - Number(a === FRONT_PAGE));
  if (all.length === 0) throw wrongValue(`${failure}: there is no notebook in ${join(Deno.cwd(), folder)}`);
  const chosen = names.length === 0 ? all : names.flatMap((name) => {
    const found = all.filter((file) => file.startsWith(basename(name)));
    if (found.length > 0) return found;
    throw wrongValue(`${failure}: no notebook's name starts with "${name}"; there are ${all.join(", ")}`);
  });
  return chosen.map((file) => join(folder, file));
}

export const command: Command = defineCommand({
  operands: ["[NAME...]"],
  details:
    "Runs every notebook in notebooks/ and writes out/index.html, with a page beside it for each. With NAMEs, it\n" +
    "runs those whose names start so. Then, or if --out is not an index.html, it writes one file.\n" +
    "The notebooks stay as they are unless --update is given.\n\nExample:\n  pasa reproduce 01 03 --update",
  flags: REPORT_FLAGS,
  async run(values, names): Promise<Output> {
    const paths = await choose(names);
    const { out = join(projectFolder(), "out", "index.html") } = values;
    const hasFront = basename(paths[0]) === FRONT_PAGE;
    return await report(paths, {
      title: hasFront ? undefined : "PASA: adaptive state aggregation, reproduced",
      chapters: hasFront && names.length === 0 && basename(out) === "index.html",
      ...values,
      out,
    });
  },
});
