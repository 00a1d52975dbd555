/** Numbers a report's figures, tables, equations and sections, and keeps what each label stands for. */
import { escapeHtml } from "../../display/escape.ts";
import { captionOf, type Chapter, dataOf, found } from "./chapter.ts";
import { withTags } from "./formulas.ts";
import type { Warn } from "./front-matter.ts";
import * as html from "./html.ts";
import { LABEL, MATH } from "./pandoc-syntax.ts";

export interface Target {
  /** What a reference calls it, such as "Figure". */
  readonly word: string;
  /** For a section without one, its title. */
  readonly number: string;
  readonly id: string;
}

type Attributes = { label?: string; width?: string; isUnnumbered: boolean };

export const LABEL_PREFIX = /^(eq|fig|tbl|sec)-/i;
const FLOATS: Readonly<Record<string, { prefix: string; word: string }>> = {
  figure: { prefix: "fig-", word: "Figure" },
  table: { prefix: "tbl-", word: "Table" },
};

const isDisplayFormula = (element: html.Element): boolean =>
  html.hasClass(element, MATH) && html.attribute(element, "data-display") !== undefined;

/** The source of a formula that is not yet typeset. */
export const texOf = (span: html.Element): string => html.textOf(span).slice(1, -1);

/** `![Caption](file){#fig-x}` alone in a paragraph. */
function imageFigure(paragraph: html.Element, { width }: Attributes): html.Element | undefined {
  const [image, ...others] = paragraph.childNodes.filter(html.isElement);
  if (image.tagName !== "img" || others.length > 1) return undefined;
  if (width) html.setAttribute(image, "style", `width:${/\d$/.test(width) ? `${width}px` : width}`);
  const figure = html.element("<figure>", [image]);
  html.append(captionOf(figure), html.nodesOf(html.attribute(image, "data-caption") ?? ""));
  html.replace(paragraph, [figure]);
  return figure;
}

/** `: Caption` or `Table: Caption` in the paragraph after a table. */
function captionedTable(paragraph: html.Element): html.Element | undefined {
  const siblings = paragraph.parentNode!.childNodes.filter(html.isElement);
  const table = siblings[siblings.indexOf(paragraph) - 1];
  const [start] = paragraph.childNodes;
  if (table?.tagName !== "table" || !start || !("value" in start) || !/^(Table)?:/.test(start.value)) return undefined;
  start.value = start.value.replace(/^(Table)?:\s*/, "");
  html.append(captionOf(table), paragraph.childNodes);
  html.replace(paragraph);
  return table;
}

/** Moves each `{#label}` onto what it was written after, as its id. */
function attachLabels(chapter: Chapter, warn: Warn): void {
  let formula: html.Element | undefined;
  for (const { element, where } of found(chapter, (each) => isDisplayFormula(each) || html.hasClass(each, LABEL))) {
    if (isDisplayFormula(element)) {
      formula = element;
      continue;
    }
    const attributes = dataOf<Attributes>(element);
    const { label, isUnnumbered } = attributes;
    const parent = element.parentNode as html.Element;
    const owners: Record<string, () => html.Element | undefined> = {
      sec: () => html.headingLevel(parent) ? parent : undefined,
      eq: () => formula,
      fig: () => imageFigure(parent, attributes),
      tbl: () => captionedTable(parent),
    };
    const owner = owners[label?.split("-")[0] ?? "sec"]();
    formula = undefined;
    if (!owner) {
      if (label) warn(`${where}: {#${label}} follows nothing that it can name`);
      continue;
    }
    html.replace(element);
    if (parent.parentNode && parent.childNodes.length === 0) html.replace(parent);
    html.setAttribute(owner, "id", label);
    if (isUnnumbered) html.setAttribute(owner, "class", "unnumbered");
  }
}

function attachCaptions(chapter: Chapter): void {
  for (const { element } of found(chapter, (each) => each.tagName === "p" && /^(Table)?: /.test(html.textOf(each)))) {
    captionedTable(element);
  }
}

export class Numbering {
  readonly #counts = new Map<string, number>();
  readonly #ids = new Set<string>();
  readonly #targets = new Map<Chapter, Map<string, Target>>();
  readonly #warn: Warn;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** What `label` stands for: in this chapter if it is there, or else in the first that has it. */
  find(label: string, chapter: Chapter): Target | undefined {
    return [this.#targets.get(chapter)!, ...this.#targets.values()].find((targets) => targets.has(label))?.get(label);
  }

  get labels(): string[] {
    return [...this.#targets.values()].flatMap((targets) => [...targets.keys()]);
  }

  /** Numbers go on from the chapter before. */
  add(chapter: Chapter): void {
    const targets = new Map<string, Target>();
    this.#targets.set(chapter, targets);
    attachLabels(chapter, this.#warn);
    attachCaptions(chapter);
    const sections: number[] = [];
    for (const { element, where } of found(chapter, () => true)) {
      const register = (label: string, word: string, number: string): string => {
        const id = this.#freshId(label);
        if (targets.has(label)) this.#warn(`${where}: the label ${label} is used twice; references go to the first`);
        else targets.set(label, { word, number, id });
        return id;
      };
      const label = html.attribute(element, "id");
      const float = FLOATS[element.tagName];
      const level = html.headingLevel(element);
      if (isDisplayFormula(element)) this.#addFormula(element, label, register);
      else if (float && label?.startsWith(float.prefix)) {
        const number = this.#next(float.word);
        const caption = captionOf(element);
        const colon = html.textOf(caption).trim() ? ":" : "";
        html.prepend(caption, html.nodesOf(`<b>${float.word}&nbsp;${number}${colon}</b> `));
        html.setAttribute(element, "id", register(label, float.word, number));
        // What the text refers to must be in sight, on paper too.
        const parent = element.parentNode as html.Element;
        if (parent.tagName === "details") html.replace(parent, [element]);
      } else if (level && level > 1) {
        const isNumbered = chapter.front["number-sections"] && !html.attribute(element, "class") &&
          !isReferences(element);
        const number = isNumbered ? nextSection(sections, level) : undefined;
        const title = html.textOf(element).trim();
        if (label?.startsWith("sec-")) {
          html.setAttribute(element, "id", register(label, "Section", number ?? `“${title}”`));
        }
        if (number) html.prepend(element, html.nodesOf(`<span class="number">${number}</span> `));
      }
    }
  }

  #addFormula(
    span: html.Element,
    label: string | undefined,
    register: (...target: [string, string, string]) => string,
  ): void {
    const ids: string[] = [];
    const tex = withTags(texOf(span), (labels, own) => {
      const number = own ?? this.#next("Equation");
      ids.push(...labels.map((each) => register(each, "Equation", number)));
      return number;
    }, label);
    html.setAttribute(span, "id");
    span.childNodes = [];
    html.append(span, html.nodesOf(`$${escapeHtml(tex)}$`));
    html.insertBefore(span, ids.map((id) => html.element(`<span id="${id}">`)));
  }

  #next(word: string): string {
    this.#counts.set(word, (this.#counts.get(word) ?? 0) + 1);
    return String(this.#counts.get(word));
  }

  #freshId(label: string): string {
    let id = (LABEL_PREFIX.test(label) ? label : `eq-${label}`).replace(/[^\w-]/g, "-");
    while (this.#ids.has(id)) id += "-";
    this.#ids.add(id);
    return id;
  }
}

function nextSection(sections: number[], level: number): string {
  const depth = level - 1;
  const counts = Array.from({ length: depth }, (_, i) => (sections[i] ?? 0) + (i === depth - 1 ? 1 : 0));
  sections.splice(0, Infinity, ...counts);
  return counts.join(".");
}

/** Whether this is the heading under which the author wants the list of references. */
export function isReferences(heading: html.Element): boolean {
  return html.headingLevel(heading) !== undefined && /^(references|bibliography)$/i.test(html.textOf(heading).trim());
}
