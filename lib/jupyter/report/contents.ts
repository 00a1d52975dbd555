/** The table of contents, and the way from one page to the next. */
import { basename } from "node:path";
import { escapeHtml } from "../../display/escape.ts";
import { type Chapter, titleOf } from "./chapter.ts";
import * as html from "./html.ts";
import type { Page } from "./links.ts";

const item = (level: number, address: string, words: string, more: string = ""): string =>
  `<li class="level-${level}"><a href="${escapeHtml(address)}"${more}>${words}</a></li>`;

const titleHtml = ({ chapters }: Page): string => escapeHtml(titleOf(chapters[0]));

function headingItems({ section }: Chapter, highest: number, deepest: number): string[] {
  return html.elementsIn(section).flatMap((heading) => {
    const level = html.headingLevel(heading) ?? 0;
    if (level < highest || level > deepest || html.hasClass(heading, "aside")) return [];
    return item(level, `#${html.attribute(heading, "id")}`, html.innerHtml(heading).replace(/<\/?a\b[^>]*>/g, ""));
  });
}

function ownItems({ chapters }: Page): string[] {
  return chapters.flatMap((chapter) => {
    const items = headingItems(chapter, 1, chapters.length > 1 ? 2 : 3);
    return items.length > 0 ? items : item(1, `#${chapter.anchor}`, escapeHtml(titleOf(chapter)));
  });
}

/** The front page's `parts` name a part for the file that opens it, by the start of that file's name. */
function bookItems(page: Page, listed: readonly Page[]): string[] {
  const parts = new Map(Object.entries(listed[0].chapters[0].front.parts ?? {}));
  return (listed.includes(page) ? listed : [...listed, page]).flatMap((each, index) => {
    const start = [...parts.keys()].find((key) => basename(each.chapters[0].run.path).startsWith(key));
    const part = start === undefined ? [] : [`<li class="part">${escapeHtml(parts.get(start)!)}</li>`];
    parts.delete(start!);
    const current = each === page ? ' aria-current="page"' : "";
    return [
      ...part,
      item(1, encodeURIComponent(each.file), index === 0 ? "Front page" : titleHtml(each), current),
      ...each === page ? headingItems(each.chapters[0], 2, 2) : [],
    ];
  });
}

/** `listed` are the pages that have a place in the reading order. */
export function contents(page: Page, listed: readonly Page[]): string {
  const items = listed.length > 1 || page !== listed[0] ? bookItems(page, listed) : ownItems(page);
  return `<nav><details><summary>Contents</summary><ul>${items.join("")}</ul></details></nav>`;
}

export function neighbours(page: Page, listed: readonly Page[]): string {
  const index = listed.indexOf(page);
  const link = (to: Page | undefined, relation: string, word: string): string =>
    to ? `<a rel="${relation}" href="${encodeURIComponent(to.file)}"><small>${word}</small>${titleHtml(to)}</a>` : "";
  const links = index < 0
    ? link(listed[0], "prev", "Front page")
    : link(listed[index - 1], "prev", "Previous") + link(listed[index + 1], "next", "Next");
  return links && `<div class="neighbours">${links}</div>`;
}
