/** Markdown and code as HTML. */
import katexPlugin from "npm:@vscode/markdown-it-katex@1.1.2";
import hljs from "npm:highlight.js@11.12.0/lib/common";
import MarkdownIt, { type StateCore } from "npm:markdown-it@15.0.3";
import footnotePlugin from "npm:markdown-it-footnote@4.0.0";
import { escapeHtml } from "../../display/escape.ts";
import { formulaSpan, pandocSyntax, references } from "./pandoc-syntax.ts";

/** Some Markdown, and the number of its cell. */
export interface Passage {
  readonly markdown: string;
  readonly cell: number;
}

/** `code` with its tokens marked for the style sheet. */
export function highlight(code: string, language: string): string {
  return hljs.getLanguage(language) ? hljs.highlight(code, { language, ignoreIllegals: true }).value : escapeHtml(code);
}

/** In a table's row, a bar within a formula would end the cell. Fenced code stays as it is. */
function withSafeBars(markdown: string): string {
  const inRow = (row: string): string =>
    row.replace(
      /`[^`]*`|\$(?!\s)[^$]+(?<!\s)\$(?!\d)/g,
      (span) => span[0] === "$" ? span.replace(/(?<!\\)\|/g, "\\vert{}") : span,
    );
  return markdown.replace(/^```[^]*?^```|^ {0,3}\|.*/gm, (block) => block.startsWith("```") ? block : inRow(block));
}

/** Pandoc's dashes. markdown-it's own rule for them would also turn (c) into ©. */
function dashes({ md, tokens }: StateCore): void {
  for (const token of md.options.typographer ? tokens.flatMap(({ children }) => children ?? []) : []) {
    if (token.type === "text") {
      token.content = token.content.replace(/(?<!-)---?(?!-)/g, ({ length }) => length > 2 ? "—" : "–");
    }
  }
}

/** Each passage has its own blocks, as a cell has, but all of them share their footnotes and named links. */
function parseBlocks({ md, env, tokens, Token }: StateCore): void {
  for (const { markdown, cell } of env.passages as Passage[]) {
    tokens.push(Object.assign(new Token("passage", "", 0), { meta: { cell } }));
    md.block.parse(withSafeBars(markdown.replace(/\r\n?/g, "\n").replaceAll("\0", "\uFFFD")), md, env, tokens);
  }
}

function parseInlines({ md, env, tokens }: StateCore): void {
  for (const { type, meta, content, children } of tokens) {
    if (type === "passage") env.cell = meta!.cell;
    if (type === "inline") md.inline.parse(content, md, env, children!);
  }
}

// Formulas are typeset later, when the numbers that they refer to are known.
const katex = {
  renderToString: (tex: string, options: { displayMode: boolean }) => formulaSpan(tex, options.displayMode),
};
const prose = new MarkdownIt({ html: true, linkify: true, highlight })
  .use(katexPlugin.default as never, { katex, enableBareBlocks: true, enableFencedBlocks: true })
  .use(footnotePlugin as never)
  .use(pandocSyntax);
prose.core.ruler.at("block", parseBlocks);
prose.core.ruler.at("inline", parseInlines);
prose.core.ruler.at("replacements", dashes);
// An image's words are its caption once it has a label, and may then hold formulas and citations.
const plainImage = prose.renderer.rules.image!;
prose.renderer.rules.image = (tokens, index, options, env, renderer) => {
  tokens[index].attrSet("data-caption", renderer.renderInline(tokens[index].children ?? [], options, env));
  return plainImage(tokens, index, options, env, renderer);
};
prose.renderer.rules.footnote_caption = (tokens, index) => String(Number(tokens[index].meta!.id) + 1);
prose.renderer.rules.footnote_block_open = () => "<ol>";
prose.renderer.rules.footnote_block_close = () => "</ol>";

const captions = new MarkdownIt("zero").use(references);

/** The HTML of each passage of one notebook, and of its footnotes, whose ids hold `anchor`. A paper gets curly quotes and dashes. */
export function renderPassages(
  passages: readonly Passage[],
  anchor: string,
  isPaper: boolean,
): { html: string[]; notes: string } {
  prose.set({ typographer: isPaper });
  const env = { passages, docId: anchor };
  const groups: StateCore["tokens"][] = [];
  for (const token of prose.parse("", env)) {
    if (token.type === "passage" || token.type === "footnote_block_open") groups.push([]);
    if (token.type !== "passage") groups.at(-1)!.push(token);
  }
  const html = groups.map((tokens) => prose.renderer.render(tokens, prose.options, env));
  return { html: html.slice(0, passages.length), notes: html[passages.length] ?? "" };
}

/** A caption's text with its references marked. */
export function renderCaptionText(text: string): string {
  return captions.renderInline(text);
}
