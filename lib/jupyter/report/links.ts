/** Names the headings, and makes every link lead somewhere that the reader of a shared report can go. */
import { Buffer } from "node:buffer";
import { basename, resolve } from "node:path";
import { statOf } from "../../support/write-file.ts";
import { type Chapter, found } from "./chapter.ts";
import { fileAt, HAS_SCHEME, unescaped } from "./embed.ts";
import type { Warn } from "./front-matter.ts";
import * as html from "./html.ts";

/** One file of a report. */
export interface Page {
  /** Its name in the report's folder. */
  readonly file: string;
  readonly chapters: readonly Chapter[];
}

const LARGEST_ATTACHED_BYTES = 1e6;

/** Jupyter and code hosts spell a heading's anchor differently; this is what they have in common. */
const slugOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** Gives ids to a chapter's headings and its author's anchors, behind its own so that two chapters can share one. */
function nameAnchors(chapter: Chapter): Map<string, string> {
  const ids = new Map<string, string>();
  const taken = new Set<string>();
  for (const element of html.elementsIn(chapter.section).filter(html.headingLevel)) {
    const words = element.childNodes.filter((node) => !html.isElement(node) || !html.hasClass(node, "number"));
    const name = words.map(html.textOf).join("").trim().replace(/\s/g, "-");
    let id = html.attribute(element, "id") ?? `${chapter.anchor}-${name}`;
    while (taken.has(id)) id += "-";
    taken.add(id);
    html.setAttribute(element, "id", id);
    if (!ids.has(slugOf(name))) ids.set(slugOf(name), id);
  }
  for (const { element, cell } of found(chapter, ({ tagName }) => /^(a|div|span|p)$/.test(tagName))) {
    const name = html.attribute(element, "id") ?? html.attribute(element, "name");
    if (cell?.cell_type !== "markdown" || name === undefined || /^(fnref-|eq-|ref-|refs$)/.test(name)) continue;
    html.setAttribute(element, "id", `${chapter.anchor}-${name}`);
    ids.set(slugOf(name), `${chapter.anchor}-${name}`);
  }
  return ids;
}

const linksIn = (chapter: Chapter): ReturnType<typeof found> =>
  found(chapter, (each) => each.tagName === "a" && !HAS_SCHEME.test(html.attribute(each, "href") ?? "none:"));

/** The Markdown files that a chapter links to. */
export function linkedMarkdown(chapter: Chapter): string[] {
  return linksIn(chapter).map(({ element }) => fileAt(html.attribute(element, "href")!.split("#")[0], chapter))
    .filter((path) => path.endsWith(".md") && statOf(path)?.isFile);
}

/** Makes `link` save a file from inside the page, or says why it cannot. */
function attach(link: html.Element, path: string): string | undefined {
  const stat = statOf(path);
  if (!stat?.isFile) return stat ? "is a folder" : "does not exist";
  if (/\.(ipynb|md)$/.test(path)) return "is not part of the report";
  if (stat.size > LARGEST_ATTACHED_BYTES) return `is over ${LARGEST_ATTACHED_BYTES / 1e6} MB`;
  try {
    html.setAttribute(
      link,
      "href",
      `data:application/octet-stream;base64,${Buffer.from(Deno.readFileSync(path)).toString("base64")}`,
    );
  } catch {
    return "cannot be read";
  }
  html.setAttribute(link, "download", basename(path));
}

/** A link that would be dead becomes its text, with a warning. A PDF cannot hold a linked file. */
export function resolveLinks(pages: readonly Page[], isPdf: boolean, warn: Warn): void {
  const places = pages.flatMap((page) =>
    page.chapters.map((chapter) => ({ page, chapter, anchors: nameAnchors(chapter) }))
  );
  const idsOn = new Map(pages.map((page) => {
    const elements = page.chapters.flatMap(({ section }) => [section, ...html.elementsIn(section)]);
    return [page, new Set(elements.map((element) => html.attribute(element, "id")))];
  }));
  for (const from of places) {
    for (const { element, where } of linksIn(from.chapter)) {
      const address = html.attribute(element, "href")!;
      const [file, fragment = ""] = address.split("#");
      const path = file ? fileAt(file, from.chapter) : resolve(from.chapter.run.path);
      const to = places.find(({ chapter }) => resolve(chapter.run.path) === path);
      const lead = (page: Page, id?: string): undefined => {
        const place = `${page === from.page ? "" : encodeURIComponent(page.file)}${id ? `#${id}` : ""}`;
        html.setAttribute(element, "href", place);
      };
      const faultOf = (): string | undefined => {
        if (!to) return isPdf ? "is not part of the PDF" : attach(element, path);
        const name = unescaped(fragment);
        if (!name) {
          return lead(
            to.page,
            to.page.chapters[0] === to.chapter && to.page !== from.page ? undefined : to.chapter.anchor,
          );
        }
        const holder = [to.page, ...pages].find((page) => idsOn.get(page)!.has(name));
        const anchor = to.anchors.get(slugOf(name));
        if (holder) return lead(holder, name);
        return anchor ? lead(to.page, anchor) : "names no heading or anchor";
      };
      const fault = faultOf();
      if (!fault) continue;
      warn(`${where}: the link to ${address} is left as text, as that ${fault}`);
      html.replace(element, element.childNodes);
    }
  }
}
