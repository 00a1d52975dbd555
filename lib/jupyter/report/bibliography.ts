/** Citations and lists of references from BibTeX files, by Citation.js. It is heavy, so it is loaded on first use. */
import { plugins } from "npm:@citation-js/core@0.9.0";
import "npm:@citation-js/plugin-csl@0.9.0";
import { escapeHtml } from "../../display/escape.ts";
import { describe, wrongValue } from "../../support/errors.ts";
import { type Work, worksIn } from "./bibtex.ts";
import type { Warn } from "./front-matter.ts";
import * as html from "./html.ts";
import { readText } from "./read-text.ts";
import type { Reference } from "./pandoc-syntax.ts";

/** The part of citeproc's engine that is used here. */
interface Engine {
  opt: { development_extensions: Record<string, boolean> };
  rebuildProcessorState(citations: object[], format: string, uncited: string[]): [string, number, string][];
  makeBibliography(): false | [{ entry_ids: string[][] }, string[]];
}

const { engine: engineFor, styles } = (plugins.config.get as (name: string) => unknown)("@csl") as {
  engine(works: Work[], style: string, language: string, format: string): Engine;
  styles: { has(name: string): boolean; list(): string[]; add(name: string, xml: string): void };
};

/** A BibTeX file may be anyone's: its text keeps its emphasis, and its links only if they lead to the web. */
function harmless(text: string): html.Node[] {
  const holder = html.element(
    "<div>",
    html.nodesOf(text.replace(/,? (?:&#38;|and) others\.?|, others\.?/g, " et al.")),
  );
  for (const element of html.elementsIn(holder)) {
    element.attrs = element.attrs.filter(({ name, value }) =>
      name === "class" || name === "href" && /^(https?:|#)/.test(value)
    );
    if (!/^(a|b|i|sub|sup|span|div)$/.test(element.tagName)) {
      html.replace(element, html.nodesOf(escapeHtml(html.textOf(element))));
    }
  }
  return holder.childNodes;
}

function authorsOf({ author = [] }: Work): string {
  const names = author.map((name) =>
    name.literal ?? [name["non-dropping-particle"], name.family].filter(Boolean).join(" ")
  );
  return names.length > 2 || names[1] === "others" ? `${names[0]} et al.` : names.join(" and ");
}

const idOf = (key: string): string => `ref-${key.replace(/[^\w-]/g, (character) => `.${character.charCodeAt(0)}.`)}`;

export class Bibliography {
  readonly #works = new Map<string, Work>();
  readonly #style: string;

  /** `style` is the name of one that Citation.js has, or the path of a CSL file. */
  constructor(paths: readonly string[], style: string = "apa", warn: Warn) {
    for (const path of new Set(paths)) {
      for (const work of worksIn(readText(path, "bibliography", warn), path, warn)) {
        if (this.#works.has(work.id)) warn(`${path}: the key ${work.id} is used twice; the first counts`);
        else this.#works.set(work.id, work);
      }
    }
    if (style.endsWith(".csl")) styles.add(style, readText(style, "citation style", warn));
    if (!styles.has(style)) {
      throw wrongValue(
        `Cannot cite: csl is ${describe(style)}, expected a .csl file or one of ${styles.list().join(", ")}`,
      );
    }
    this.#style = style;
    try {
      this.format([]);
    } catch (error) {
      throw wrongValue(`Cannot read the citation style ${style}: ${(error as Error).message ?? error}`);
    }
  }

  get keys(): string[] {
    return [...this.#works.keys()];
  }

  /** Each of a page's citations, linked to the first work that it names, and the page's list of references. */
  format(references: readonly Reference[]): { citations: html.Node[][]; entries: html.Element[] } {
    const engine = engineFor([...this.#works.values()], this.#style, "en-US", "html");
    engine.opt.development_extensions.wrap_url_and_doi = true;
    const authors = references.map(({ isInText, items }) => isInText ? authorsOf(this.#works.get(items[0].key)!) : "");
    const clusters = references.map(({ items }, index) => ({
      citationID: `citation-${index}`,
      properties: { noteIndex: 0 },
      citationItems: items.map(({ key, prefix, suffix, isShort }) => (
        { "id": key, prefix, suffix, "suppress-author": isShort || authors[index] !== "" }
      )),
    }));
    const citations = engine.rebuildProcessorState(clusters, "html", []).map(([, , text], index) =>
      harmless(
        `<a href="#${idOf(references[index].items[0].key)}">${`${escapeHtml(authors[index])} ${text}`.trim()}</a>`,
      )
    );
    const [{ entry_ids: keys }, texts] = engine.makeBibliography() || [{ entry_ids: [] }, []];
    return {
      citations,
      entries: texts.map((text, i) => html.element(`<div id="${idOf(keys[i][0])}">`, harmless(text))),
    };
  }
}
