/** Gives each marked span its meaning: typeset formulas, cross-references, and citations with their list. */
import { escapeHtml } from "../../display/escape.ts";
import { suggest } from "../../support/options.ts";
import type { Bibliography } from "./bibliography.ts";
import { type Chapter, dataOf, found } from "./chapter.ts";
import { Typesetter } from "./formulas.ts";
import type { Warn } from "./front-matter.ts";
import * as html from "./html.ts";
import { isReferences, LABEL_PREFIX, type Numbering, texOf } from "./numbering.ts";
import { FAULT, MATH, REFERENCE, type Reference, type ReferenceItem } from "./pandoc-syntax.ts";

export interface Sources {
  readonly numbering: Numbering;
  readonly bibliography?: Bibliography;
  readonly warn: Warn;
}

const MOST_LISTED = 12;

function hint(name: string, known: readonly string[]): string {
  const text = known.length > 0 ? suggest(name, known) : "";
  return text.startsWith("did you") || (text && known.length <= MOST_LISTED) ? `; ${text}` : "";
}

function typesetFormulas(chapter: Chapter, { numbering, warn }: Sources): void {
  const typesetter = new Typesetter();
  for (const { element, where } of found(chapter, (each) => html.hasClass(each, MATH))) {
    const tex = texOf(element);
    try {
      const typeset = typesetter.typeset(tex, html.attribute(element, "data-display") !== undefined, (label) => {
        const target = numbering.find(label, chapter);
        if (!target) warn(`${where}: there is no label ${label}${hint(label, numbering.labels)}`);
        return target;
      });
      html.replace(element, html.nodesOf(typeset));
    } catch (error) {
      const cause = (error as { rawMessage?: string }).rawMessage ?? (error as Error).message;
      warn(`${where}: the formula ${tex.trim()} (${cause}) cannot be typeset`);
      html.setAttribute(element, "class", "katex-error unresolved");
    }
  }
}

/** `@Fig-x` opens a sentence, and names the same as `@fig-x`. */
const labelOf = ({ key }: ReferenceItem): string => key.replace(LABEL_PREFIX, (prefix) => prefix.toLowerCase());

/** Replaces a cross-reference, or says why it cannot. */
function crossRefer(span: html.Element, chapter: Chapter, numbering: Numbering): string[] {
  const { items } = dataOf<Reference>(span);
  const lost = items.map(labelOf).filter((label) => !numbering.find(label, chapter));
  if (lost.length > 0) return lost.map((label) => `there is no label ${label}${hint(label, numbering.labels)}`);
  const links = items.map((item) => {
    const { word, number, id } = numbering.find(labelOf(item), chapter)!;
    const name = item.isShort ? number : `${word}\u00A0${number}`;
    return `${escapeHtml(item.prefix)}<a href="#${id}">${escapeHtml(name)}</a>${escapeHtml(item.suffix)}`;
  });
  html.replace(span, html.nodesOf(links.join(", ")));
  return [];
}

/** The list goes under the author's own heading for it, or else at the end. */
function placeReferences(chapters: readonly Chapter[], entries: readonly html.Element[]): void {
  const list = html.element('<div id="refs" class="references">', entries);
  const heading = chapters.flatMap((chapter) => found(chapter, isReferences)).at(-1)?.element;
  if (heading) {
    const siblings = heading.parentNode!.childNodes;
    const next = siblings[siblings.indexOf(heading) + 1];
    if (next) html.insertBefore(next, [list]);
    else html.append(heading.parentNode as html.Element, [list]);
  } else html.append(chapters.at(-1)!.section, [html.element('<h2 class="unnumbered">References'), list]);
}

/** Resolves what the chapters of one page refer to. What is unknown stays as it was written, and gets a warning. */
export function resolveReferences(chapters: readonly Chapter[], sources: Sources): void {
  const { numbering, bibliography, warn } = sources;
  const keys = bibliography?.keys ?? [];
  const cited: html.Element[] = [];
  for (const chapter of chapters) {
    typesetFormulas(chapter, sources);
    const spans = found(chapter, (each) => html.hasClass(each, REFERENCE) || html.hasClass(each, FAULT));
    for (const { element, where } of spans) {
      const faultsOf = (): string[] => {
        if (html.hasClass(element, FAULT)) return [dataOf<string>(element)];
        const { items, isInText } = dataOf<Reference>(element);
        if (items.every(({ key }) => LABEL_PREFIX.test(key) && !keys.includes(key))) {
          return crossRefer(element, chapter, numbering);
        }
        // In a notebook that cites nothing, @name is somebody's handle or a package.
        if (!bibliography) return isInText ? [] : [`${html.textOf(element)} needs a bibliography in the front matter`];
        const lost = items.filter(({ key }) => !keys.includes(key));
        if (lost.length === 0) cited.push(element);
        return lost.map(({ key }) => `the bibliography has no key ${key}${hint(key, keys)}`);
      };
      const faults = faultsOf();
      for (const fault of faults) warn(`${where}: ${fault}`);
      if (faults.length > 0) element.attrs = [{ name: "class", value: "unresolved" }];
    }
  }
  if (cited.length === 0) return;
  const { citations, entries } = bibliography!.format(cited.map(dataOf<Reference>));
  cited.forEach((span, index) => html.replace(span, [html.element('<span class="citation">', citations[index])]));
  placeReferences(chapters, entries);
}
