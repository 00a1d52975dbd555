/** One notebook as a tree of HTML, before anything in it is numbered or linked. */
import { basename, extname } from "node:path";
import { escapeHtml } from "../../display/escape.ts";
import type { Cell, CellOutput } from "../notebook.ts";
import type { Run } from "../run.ts";
import { outputPieces, type Piece, sourcePiece } from "./cells.ts";
import { type CellOptions, type FrontMatter, manuscriptOf, type Warn } from "./front-matter.ts";
import * as html from "./html.ts";
import { renderCaptionText, renderPassages } from "./markup.ts";

/** A cell's part of the page; or the title, or the footnotes. */
export interface Block {
  readonly element: html.Element;
  /** For a message: the notebook and the cell. */
  readonly where: string;
  readonly cell?: Cell;
}

export interface Chapter {
  readonly run: Run;
  /** The id of its section, which also starts the ids within it. */
  readonly anchor: string;
  readonly front: FrontMatter;
  /** The title and what belongs to it. It may be empty. */
  readonly head: html.Element;
  readonly section: html.Element;
  readonly blocks: readonly Block[];
}

/** A browser nests no deeper, and the recursions here would overflow. */
const DEEPEST = 500;

const isWarning = (output: CellOutput): boolean => output.output_type === "stream" && output.name === "stderr";

function headPieces({ title, subtitle, author, authors, date, abstract }: FrontMatter): [string, Piece][] {
  const people = [...author, ...authors].map(({ name, affiliation, affiliations, email }) => {
    const lines = [...affiliation, ...affiliations].flatMap((place) => [place.department ?? [], place.name].flat());
    if (email) lines.push(email);
    return `<p><b>${escapeHtml(name)}</b>${lines.map((line) => `<br>${escapeHtml(line)}`).join("")}</p>`;
  });
  const day = date === "today" ? new Date().toISOString().slice(0, 10) : date;
  const parts: [string, Piece | undefined][] = [
    ["title", title === undefined ? undefined : { markdown: `# ${title.replace(/\s+/g, " ")}` }],
    ["subtitle", subtitle === undefined ? undefined : { markdown: subtitle }],
    ["authors", people.join("") || undefined],
    ["date", day && escapeHtml(day)],
    ["abstract", abstract === undefined ? undefined : { markdown: `<h2 class="aside">Abstract</h2>\n\n${abstract}` }],
  ];
  return parts.filter((part): part is [string, Piece] => part[1] !== undefined);
}

/** In a caption that `figure` or `table` wrote, what is not in a span of its own may hold references. */
function markReferences(caption: html.Element): void {
  for (const node of [...caption.childNodes]) {
    if ("value" in node) html.replace(node, html.nodesOf(renderCaptionText(node.value)));
  }
}

/** Gives a cell's last figure, or its first table, the label and the caption that the cell's options name. */
function applyOptions({ element, where }: Block, options: CellOptions, captions: html.Node[][], warn: Warn): void {
  for (const [index, [prefix, tag]] of [["fig", "figure"], ["tbl", "table"]].entries()) {
    const label = options.label?.startsWith(`${prefix}-`) ? options.label : undefined;
    if (!label && captions[index].length === 0) continue;
    const target = html.elementsIn(element).filter(({ tagName }) => tagName === tag).at(tag === "figure" ? -1 : 0);
    if (!target) {
      warn(`${where}: the cell has a ${label ? `label ${label}` : `${prefix}-cap`}, but shows no ${tag}`);
      continue;
    }
    if (label) html.setAttribute(target, "id", label);
    if (captions[index].length === 0) continue;
    const caption = captionOf(target);
    caption.childNodes = caption.childNodes.filter((node) => html.isElement(node) && html.hasClass(node, "pasa-still"));
    html.prepend(caption, captions[index]);
  }
}

/** The caption of a figure or a table, made if there is none. */
export function captionOf(target: html.Element): html.Element {
  const isTable = target.tagName === "table";
  const own = target.childNodes.filter(html.isElement).find(({ tagName }) => /^(fig)?caption$/.test(tagName));
  if (own) return own;
  const made = isTable ? html.element("<table><caption>").childNodes[0] : html.element("<figcaption>");
  (isTable ? html.prepend : html.append)(target, [made]);
  return made as html.Element;
}

/** A notebook without a title in its front matter has its opening heading for one. */
function hoistTitle(head: html.Element, first?: Block): void {
  const opening = first?.element.childNodes.find((node) => html.textOf(node).trim() || html.isElement(node));
  if (html.isElement(opening) && opening.tagName === "h1") html.prepend(head, [opening]);
}

/** Under a title, sections start at the second level whichever the author used. */
function demoteHeadings(blocks: readonly Block[]): void {
  const headings = blocks.flatMap(({ element }) => html.elementsIn(element)).filter(html.headingLevel);
  if (!headings.some(({ tagName }) => tagName === "h1")) return;
  for (const heading of headings) heading.tagName = `h${Math.min(6, html.headingLevel(heading)! + 1)}`;
}

export function chapterOf(run: Run, anchor: string, isFolded: boolean, warn: Warn): Chapter {
  // The keys that are not used were named before the notebook ran.
  const { front, cells } = manuscriptOf(run, () => {});
  const placeOf = (cell: number): string => extname(run.path) === ".ipynb" ? `${run.path}, cell ${cell}` : run.path;
  const passages: { markdown: string; cell: number; into: html.Element }[] = [];
  const fill = (into: html.Element, text: string, cell: number): void => {
    const nodes = html.nodesOf(text);
    const isTooDeep = html.depthOf(nodes) > DEEPEST;
    if (isTooDeep) warn(`${placeOf(cell)}: some HTML is nested too deeply, so it shows as text`);
    html.append(into, isTooDeep ? html.nodesOf(`<pre>${escapeHtml(text)}</pre>`) : nodes);
  };
  /** Markdown waits until all of the notebook's is known. */
  const box = (tag: string, pieces: readonly Piece[], cell: number): html.Element => {
    const into = html.element(tag);
    for (const piece of pieces) {
      if (typeof piece === "string") fill(into, piece, cell);
      else passages.push({ ...piece, cell, into });
    }
    return into;
  };

  const head = html.element(
    "<header>",
    headPieces(front).map(([name, piece]) => box(`<div class="${name}">`, [piece], 1)),
  );
  const drafts = run.notebook.cells.map((cell, index) => {
    const { text, options } = cells[index];
    const isCode = cell.cell_type === "code";
    const isShown = (part?: boolean): boolean => !isCode || (options.include !== false && part !== false);
    const source = isShown(options.echo) ? [sourcePiece(cell, text, front["code-fold"] ?? isFolded)] : [];
    const element = box(`<div class="cell" id="${anchor}-cell-${index + 1}">`, source, index + 1);
    const outputs = isCode && isShown(options.output)
      ? (cell.outputs ?? []).filter((output) => isShown(options.warning) || !isWarning(output))
      : [];
    html.append(element, outputs.map((output) => box('<div class="output">', outputPieces(output), index + 1)));
    const captions = [options["fig-cap"], options["tbl-cap"]].map((markdown) =>
      box("<div>", markdown ? [{ markdown }] : [], index + 1)
    );
    return { block: { element, where: placeOf(index + 1), cell }, options, captions };
  });
  const { html: rendered, notes } = renderPassages(passages, anchor, front.title !== undefined);
  passages.forEach(({ into, cell }, index) => fill(into, rendered[index], cell));

  for (const { block, options, captions } of drafts) {
    html.elementsIn(block.element).filter((each) => html.hasClass(each, "pasa-caption")).forEach(markReferences);
    const words = captions.map((caption) => caption.childNodes.filter(html.isElement).flatMap((p) => p.childNodes));
    applyOptions(block, options, words, warn);
  }
  const blocks: Block[] = drafts.map(({ block }) => block);
  if (front.title === undefined) hoistTitle(head, blocks.find(({ element }) => element.childNodes.length > 0));
  else demoteHeadings(blocks);
  if (notes) {
    const element = box('<div class="footnotes">', [`<h2 class="aside">Notes</h2>${notes}`], 0);
    blocks.push({ element, where: `${run.path}, in a footnote` });
  }
  const section = html.element(`<section id="${anchor}">`, [head, ...blocks.map(({ element }) => element)]);
  const title = { element: head, where: placeOf(1), cell: run.notebook.cells[0] };
  return { run, anchor, front, head, section, blocks: [title, ...blocks] };
}

/** The text of a chapter's first heading, or else its file's name. */
export function titleOf({ blocks, run: { path } }: Chapter): string {
  const first = blocks.flatMap(({ element }) => html.elementsIn(element)).find(html.headingLevel);
  return first ? html.textOf(first).trim() : basename(path, extname(path));
}

/** Every element of a chapter that passes `test`, with its cell. A reference in a footnote names its own cell. */
export function found(chapter: Chapter, test: (element: html.Element) => unknown): Block[] {
  return chapter.blocks.flatMap((block) =>
    html.elementsIn(block.element).filter(test).map((element) => {
      const cell = !block.cell && html.attribute(element, "data-cell");
      return { element, cell: block.cell, where: cell ? `${chapter.run.path}, cell ${cell}` : block.where };
    })
  );
}

/** What one of Pandoc's marked spans holds. */
export function dataOf<Data>(span: html.Element): Data {
  return JSON.parse(html.attribute(span, "data-json")!);
}
