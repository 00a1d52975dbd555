/** Reads a BibTeX file as leniently as BibTeX does. Citation.js parses it, once what it stumbles on is put right. */
import { Cite } from "npm:@citation-js/core@0.9.0";
import "npm:@citation-js/plugin-bibtex@0.9.0";
import { wrongValue } from "../../support/errors.ts";
import type { Warn } from "./front-matter.ts";

export interface Work {
  readonly id: string;
  readonly author?: readonly { family?: string; literal?: string; "non-dropping-particle"?: string }[];
}

interface Entry {
  readonly text: string;
  readonly line: number;
}

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const THESES: Readonly<Record<string, string>> = {
  phdthesis: "PhD thesis",
  mathesis: "Master's thesis",
  mastersthesis: "Master's thesis",
};

/** Where the entry that opens at `from` closes; the end of the text if it never does. */
function endOfEntry(text: string, from: number): number {
  let depth = 0;
  const marks = /\\.|[{}]|\)\s*$/gm;
  marks.lastIndex = from;
  for (const { 0: mark, index } of text.matchAll(marks)) {
    depth += mark === "{" ? 1 : mark === "}" ? -1 : 0;
    if (depth === 0 && mark[0] === (text[from] === "(" ? ")" : "}")) return index + 1;
  }
  return text.length;
}

/** Lines that start with %, and all between entries, are comments. */
function entriesOf(file: string): Entry[] {
  const text = file.replace(/^[ \t]*%.*/gm, "");
  const entries = [];
  let end = 0;
  let line = 1;
  let counted = 0;
  for (const { 0: opening, 1: type, index } of text.matchAll(/(?<![\w.])@\s*(\w+)\s*[{(]/g)) {
    if (index < end) continue;
    end = endOfEntry(text, index + opening.length - 1);
    line += text.slice(counted, index).split("\n").length - 1;
    counted = index;
    if (!/^(comment|preamble)$/i.test(type)) entries.push({ text: text.slice(index, end), line });
  }
  return entries;
}

const isMacro = ({ text }: Entry): boolean => /^@\s*string/i.test(text);

function warnOfMacros(entries: readonly Entry[], path: string, warn: Warn): void {
  const defined = entries.filter(isMacro).map(({ text }) => text.match(/[{(]\s*([^\s=]*)/)![1].toLowerCase());
  for (const { text, line } of entries) {
    for (const [, name] of text.matchAll(/,\s*\w+\s*=\s*([A-Za-z][\w:-]*)\s*(?=[,})#])/g)) {
      if (![...MONTHS, ...defined].includes(name.toLowerCase())) {
        warn(`${path}, line ${line}: no @string defines ${name}`);
      }
    }
  }
}

function parse(entries: readonly Entry[]): Work[] {
  const text = entries.map(({ text }) => text).join("\n").replace(/(?<!\\)\\ /g, " ")
    .replace(/\bhowpublished(\s*=\s*[{"])\s*\\url\{([^{}]*)\}\s*(?=[}"])/gi, "url$1$2");
  // Left to guess the type, the library would fetch text that looks like an address.
  const { data } = new Cite(text, { forceType: "@biblatex/text", generateGraph: false } as never);
  return data.map((work) => ({
    ...work,
    id: String(work["citation-key"] ?? work.id),
    ...work.genre && { genre: THESES[work.genre.toLowerCase()] ?? work.genre },
  }));
}

export function worksIn(text: string, path: string, warn: Warn): Work[] {
  const entries = entriesOf(text);
  if (entries.length === 0) warn(`${path}: it holds no BibTeX entry`);
  warnOfMacros(entries, path, warn);
  try {
    return entries.length > 0 ? parse(entries) : [];
  } catch (cause) {
    // The library's own line numbers are not the file's.
    const fails = (entry: Entry): boolean => {
      try {
        return !parse([entry]);
      } catch {
        return true;
      }
    };
    const { line, text: faulty } = entries.find(fails) ?? entries[0];
    throw wrongValue(
      `Cannot read the bibliography ${path}: the entry in line ${line}, ${faulty.split("\n")[0].slice(0, 60).trim()} ` +
        "is not BibTeX; check its commas and braces",
      { cause },
    );
  }
}
