/** From notebooks that have run to the pages of a report. */
import { basename, extname, relative, resolve } from "node:path";
import { wrongValue } from "../../support/errors.ts";
import { statOf } from "../../support/write-file.ts";
import type { Run, Source } from "../run.ts";
import type { Bibliography } from "./bibliography.ts";
import { type Chapter, chapterOf } from "./chapter.ts";
import { embedFiles } from "./embed.ts";
import { manuscriptOf, type Warn } from "./front-matter.ts";
import { linkedMarkdown, type Page, resolveLinks } from "./links.ts";
import { Numbering } from "./numbering.ts";
import { renderPage } from "./page.ts";
import { readText } from "./read-text.ts";
import { resolveReferences } from "./references.ts";
import { verdictTable } from "./verdicts.ts";

/** What a report needs beside its notebooks. */
export interface Materials {
  readonly bibliography?: Bibliography;
  readonly appendices: readonly Run[];
}

export interface ReportOptions extends Partial<Materials> {
  /** The name of the first page's file. */
  readonly file: string;
  /** Whether each notebook gets a page, with the first as the front page. */
  readonly chapters?: boolean;
  readonly title?: string;
  readonly hideCode?: boolean;
  readonly warn: Warn;
}

/** A Markdown file as a notebook of one cell. */
function markdownRun(absolute: string, warn: Warn): Run {
  const path = relative(".", absolute);
  const source = statOf(path)?.size === 0 ? "" : readText(path, "Markdown file", warn);
  const notebook = { nbformat: 4, metadata: {}, cells: [{ cell_type: "markdown" as const, source, metadata: {} }] };
  return { path, notebook, seeds: [], seconds: 0 };
}

/** Reads the notebooks' settings and the files that those name, so that a fault shows before anything runs. */
export async function gatherMaterials(sources: readonly Source[], warn: Warn): Promise<Materials> {
  const fronts = sources.map((source) => manuscriptOf(source, warn).front);
  const appendices = [...new Set(fronts.flatMap((front) => front.appendices))].map((path) => {
    if (/\.md$/i.test(path)) return markdownRun(path, warn);
    throw wrongValue(`Cannot add the appendix ${path}: expected a Markdown file ending in .md`);
  });
  const files = fronts.flatMap((front) => front.bibliography);
  if (files.length === 0) return { appendices };
  const { Bibliography } = await import("./bibliography.ts");
  return { appendices, bibliography: new Bibliography(files, fronts.find(({ csl }) => csl)?.csl, warn) };
}

/** Names differ in more than case, as some file systems ask. */
function pagesOf(chapters: readonly Chapter[], first: string): Page[] {
  const taken = new Set<string>();
  return chapters.map((chapter, index) => {
    const name = basename(chapter.run.path, extname(chapter.run.path));
    let file = index === 0 ? first : `${name}.html`;
    for (let copy = 2; taken.has(file.toLowerCase()); copy++) file = `${name}-${copy}.html`;
    taken.add(file.toLowerCase());
    return { file, chapters: [chapter] };
  });
}

/** The HTML of each page, by its file's name. With `chapters`, each Markdown file that is linked to gets a page too. */
export async function renderReport(runs: readonly Run[], options: ReportOptions): Promise<Map<string, string>> {
  const { file, chapters: isBook = false, bibliography, appendices = [], hideCode, warn } = options;
  const chapters: Chapter[] = [];
  const add = (run: Run): void => void chapters.push(chapterOf(run, `n${chapters.length + 1}`, isBook, warn));
  [...runs, ...appendices].forEach(add);
  const inOrder = chapters.length;
  for (const chapter of isBook ? chapters : []) {
    for (const path of linkedMarkdown(chapter)) {
      if (!chapters.some(({ run }) => resolve(run.path) === path)) add(markdownRun(path, warn));
    }
  }
  const pages = isBook ? pagesOf(chapters, file) : [{ file, chapters }];
  const isPdf = /\.pdf$/i.test(file);

  const numbering = new Numbering(warn);
  for (const chapter of chapters) numbering.add(chapter);
  for (const page of pages) resolveReferences(page.chapters, { numbering, bibliography, warn });
  for (const chapter of chapters) await embedFiles(chapter, warn);
  resolveLinks(pages, isPdf, warn);

  const listed = pages.slice(0, inOrder);
  const verdicts = verdictTable(pages, isPdf);
  return new Map(pages.map((page, index) => {
    const own = runs.filter((run) => page.chapters.some((chapter) => chapter.run === run));
    const layout = index === 0 ? { title: options.title, verdicts, runs } : { verdicts: "", runs: own };
    return [page.file, renderPage(page, { ...layout, listed, hideCode })];
  }));
}
