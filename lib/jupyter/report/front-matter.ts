/** Settings in YAML, by Quarto's conventions: a notebook's front matter, and the `//|` lines that open a code cell. */
import { dirname, resolve } from "node:path";
import { parse } from "npm:yaml@2.9.1";
import { describe, wrongValue } from "../../support/errors.ts";
import { flag, isRecord, oneOf, suggest, v } from "../../support/options.ts";
import { type Cell, joined } from "../notebook.ts";
import type { Source } from "../run.ts";

export type Warn = (message: string) => void;

const text = v.pipe(v.union([v.string(), v.number()], "text"), v.transform(String));

/** One, or a list of them. */
function several<Item>(item: v.GenericSchema<unknown, Item>): v.GenericSchema<unknown, Item[]> {
  return v.optional(v.pipe(v.unknown(), v.transform((value) => [value].flat()), v.array(item)), []);
}

/** A name, or an object with a name and more. */
const named = <Entries extends v.ObjectEntries>(more: Entries) =>
  v.pipe(
    v.unknown(),
    v.transform((value) => isRecord(value) ? value : { name: value }),
    v.object({ name: text, ...more }),
  );

const places = several(named({ department: v.optional(text) }));
const author = named({ affiliation: places, affiliations: places, email: v.optional(text) });

const shown = {
  echo: v.optional(flag),
  output: v.optional(flag),
  include: v.optional(flag),
  warning: v.optional(flag),
};

const frontEntries = {
  "title": v.optional(text),
  "subtitle": v.optional(text),
  "author": several(author),
  "authors": several(author),
  "date": v.optional(text),
  "abstract": v.optional(text),
  "bibliography": several(text),
  "csl": v.optional(text),
  "number-sections": v.optional(flag),
  "papersize": v.optional(v.pipe(text, v.toLowerCase(), oneOf(["a4", "letter"]))),
  "code-fold": v.optional(flag),
  "execute": v.optional(v.object(shown)),
  "appendices": several(text),
  "parts": v.optional(v.record(v.string(), text)),
};

const cellEntries = { ...shown, "label": v.optional(text), "fig-cap": v.optional(text), "tbl-cap": v.optional(text) };

type Settings<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/** Its files are absolute paths. */
export type FrontMatter = Settings<typeof frontEntries>;
export type CellOptions = Settings<typeof cellEntries>;

/** A notebook's settings, and its cells' text without them. */
export interface Manuscript {
  readonly front: FrontMatter;
  readonly cells: readonly { readonly text: string; readonly options: CellOptions }[];
}

function settingsOf<Entries extends v.ObjectEntries>(
  entries: Entries,
  yaml: string,
  where: string,
  warn: Warn,
): Settings<Entries> {
  const refuse = (cause: string): never => {
    throw wrongValue(`Cannot read the settings in ${where}: ${cause}`);
  };
  let data: unknown;
  try {
    data = parse(yaml, { logLevel: "error" }) ?? {};
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/:$/, "");
    refuse(`${cause}. In YAML, text with a colon, a backslash or an opening sign needs single quotes: title: 'A: b'`);
  }
  const given = Object.entries(data as object).filter(([, value]) => value !== null);
  for (const [settings, known] of [[data, entries], [(data as { execute?: unknown }).execute, shown]] as const) {
    for (const key of Object.keys(isRecord(settings) ? settings : {}).filter((key) => !Object.hasOwn(known, key))) {
      warn(`${where}: the key ${describe(key)} is not used; ${suggest(key, Object.keys(known))}`);
    }
  }
  const { issues, output } = v.safeParse(v.object(entries), Object.fromEntries(given));
  if (!issues) return output as Settings<Entries>;
  const [{ input, message, expected }] = issues;
  const wanted = message.startsWith("Invalid ") ? expected : message;
  return refuse(`${v.getDotPath(issues[0])} is ${describe(input)}, expected ${wanted}`);
}

/** The YAML between two lines of dashes; two rules with prose between them are not that. */
const FRONT_MATTER = /^\s*---[ \t]*\n(?=(?:#.*\n)*[\w-]+:)([^]*?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const CELL_OPTIONS = /^\s*(?:\/\/\| ?[\w-]+:.*(?:\n|$))(?:\/\/\|.*(?:\n|$))*/;

/** Reads a notebook's settings. It throws for those that cannot be read, and warns of those that are not used. */
export function manuscriptOf({ path, notebook }: Source, warn: Warn): Manuscript {
  const textOf = (cell: Cell): string => joined(cell.source).replace(/\r\n?/g, "\n");
  const [first] = notebook.cells;
  const opening = first && first.cell_type !== "code" ? textOf(first).match(FRONT_MATTER) : null;
  if (first && !opening && /^\s*---\s*\n[\w-]+:/.test(textOf(first))) {
    warn(`${path}, cell 1: front matter needs a raw or Markdown cell, and a closing line of ---`);
  }
  const front = settingsOf(frontEntries, opening?.[1] ?? "", `${path}, cell 1`, warn);
  const beside = (file: string): string => resolve(dirname(path), file);
  const cells = notebook.cells.map((cell, index) => {
    const lines = cell.cell_type === "code" ? textOf(cell).match(CELL_OPTIONS)?.[0] ?? "" : "";
    const own = settingsOf(cellEntries, lines.trim().replace(/^\/\/\| ?/gm, ""), `${path}, cell ${index + 1}`, warn);
    const skipped = index === 0 && opening ? opening[0].length : lines.length;
    return { text: textOf(cell).slice(skipped), options: { ...front.execute, ...own } };
  });
  const csl = front.csl?.endsWith(".csl") ? beside(front.csl) : front.csl;
  return {
    front: { ...front, csl, bibliography: front.bibliography.map(beside), appendices: front.appendices.map(beside) },
    cells,
  };
}
