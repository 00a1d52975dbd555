/**
 * What Pandoc and Quarto add to Markdown: `@references`, `{#labels}` and text after a display formula. Each becomes a
 * marked span, since what it means is known only once all cells have been read.
 */
import type { MarkdownIt, StateBlock, StateInline } from "npm:markdown-it@15.0.3";
import { escapeHtml } from "../../display/escape.ts";

export interface ReferenceItem {
  readonly key: string;
  readonly prefix: string;
  readonly suffix: string;
  /** Written `-@key`: only the year, or only the number. */
  readonly isShort: boolean;
}

export interface Reference {
  readonly items: readonly ReferenceItem[];
  /** Written `@key` and not `[@key]`. */
  readonly isInText: boolean;
}

export const REFERENCE = "pasa-reference";
export const LABEL = "pasa-label";
export const MATH = "pasa-math";
/** What was written in vain. Its data is the warning. */
export const FAULT = "pasa-fault";

const KEY = String.raw`[\p{L}\p{N}_](?:[\p{L}\p{N}_]|[:.#%&+?~/-](?=[\p{L}\p{N}_]))*`;
const IN_TEXT = new RegExp(String.raw`(?<=^|[\s([*_"“–—-])@(${KEY})(?: \[((?![@^])[^\][@]+)\](?![([]))?`, "uy");
const BRACKETED_ITEM = new RegExp(String.raw`^(|[^@]*\s)(-?)@(${KEY})([^@]*)$`, "u");
const ATTRIBUTES = /\{(?:#((?:eq|fig|tbl|sec)-[^\s{}]+)([^{}]*)|(-|\.unnumbered))\}/y;

/** A formula as the report holds it until it is typeset. */
export function formulaSpan(tex: string, isDisplay: boolean): string {
  return `<span class="${MATH}"${isDisplay ? " data-display" : ""}>$${escapeHtml(tex)}$</span>`;
}

/** A rule that turns a match of the sticky `pattern` into HTML. `html` may still decline. */
function inlineRule(
  pattern: RegExp,
  html: (match: RegExpExecArray, state: StateInline) => string | undefined,
): (state: StateInline, silent: boolean) => boolean {
  return (state, silent) => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    // While the parser only looks for the end of a link's text, a match would count as a link within the link.
    const content = !silent && match && pattern.lastIndex <= state.posMax && html(match, state);
    if (!content) return false;
    state.push("pasa_span", "", 0).content = content;
    state.pos += match[0].length;
    return true;
  };
}

/** The span shows what was written, in case nothing comes of it. It notes its cell, as a footnote leaves that. */
function marked(kind: string, data: unknown, written: string, { env }: StateInline): string {
  const cell = env.cell ? ` data-cell="${env.cell}"` : "";
  return `<span class="${kind}" data-json="${escapeHtml(JSON.stringify(data))}"${cell}>${escapeHtml(written)}</span>`;
}

const inText = inlineRule(IN_TEXT, ([written, key, place], state) => {
  const item = { key, prefix: "", suffix: place ? `, ${place}` : "", isShort: false };
  return state.linkLevel > 0 ? undefined : marked(REFERENCE, { items: [item], isInText: true }, written, state);
});

const bracketed = inlineRule(/\[([^\][]*@[^\][]*)\]/y, ([written, inside], state) => {
  const matches = inside.split(";").map((item) => item.trim().match(BRACKETED_ITEM));
  if (!matches.every((match) => match !== null)) return undefined;
  const items = matches.map(([, prefix, minus, key, suffix]) => ({ key, prefix, suffix, isShort: minus === "-" }));
  return marked(REFERENCE, { items, isInText: false }, written, state);
});

const attributes = inlineRule(ATTRIBUTES, ([written, label, rest = "", unnumbered], state) => {
  const width = rest.match(/\bwidth="?([\d.]+(?:%|px|cm|in)?)/)?.[1];
  return marked(
    LABEL,
    { label, width, isUnnumbered: Boolean(unnumbered) || /\.unnumbered/.test(rest) },
    written,
    state,
  );
});

/** LaTeX's tie before a reference is a space that does not break. */
const latexReference = inlineRule(
  /(~?)(\\(?:eq)?ref\{[^{}]+\})/y,
  ([, tie, tex]) => (tie && "&nbsp;") + formulaSpan(tex, false),
);

const latexCitation = inlineRule(
  /(~?)\\cite([pt]?)(?:\[([^\]]*)\])?\{([^{}]+)\}/y,
  ([written, tie, kind, place, keys], state) => {
    const items = keys.split(",").map((key, i, all) => (
      { key: key.trim(), prefix: "", suffix: place && i === all.length - 1 ? `, ${place}` : "", isShort: false }
    ));
    return (tie && "&nbsp;") +
      marked(REFERENCE, { items, isInText: kind === "t" && items.length === 1 }, written, state);
  },
);

const latexText = inlineRule(
  /\\(?:emph|text(?:bf|it|tt)|footnote|(?:sub)*section\*?|paragraph|url|href|caption|includegraphics)(?=[{[])/y,
  ([command], state) => marked(FAULT, `${command} stays as text, as prose is Markdown`, command, state),
);

const pageBreak = inlineRule(/\\newpage\b|\{\{< pagebreak >\}\}/y, () => '<span class="page-break"></span>');

/** A footnote that is defined has been taken by now. */
const lostNote = inlineRule(
  /\[\^([\p{L}\p{N}_-]+)\]/uy,
  ([written], state) => marked(FAULT, `the footnote ${written} is not defined`, written, state),
);

/** `$$…$$` at the start of a line, with whatever follows it on its last line as a paragraph. */
function displayFormula(state: StateBlock, first: number, end: number, silent: boolean): boolean {
  const from = state.bMarks[first] + state.tShift[first];
  const close = state.src.startsWith("$$", from) ? state.src.indexOf("$$", from + 2) : -1;
  if (close < 0 || close > state.eMarks[end - 1] || state.sCount[first] - state.blkIndent >= 4) return false;
  if (silent) return true;
  let last = first;
  while (state.eMarks[last] < close) last++;
  const [, tex, rest] = state.getLines(first, last + 1, state.blkIndent, false).match(/\$\$(.*?)\$\$(.*)$/s)!;
  state.push("math_block", "math", 0).content = tex;
  if (rest.trim()) {
    state.push("paragraph_open", "p", 1);
    Object.assign(state.push("inline", "", 0), { content: rest.trim(), children: [] });
    state.push("paragraph_close", "p", -1);
  }
  state.line = last + 1;
  return true;
}

/** Adds references alone, which is all that a caption has. */
export function references(markdown: MarkdownIt): void {
  markdown.inline.ruler.push("reference_in_text", inText);
  markdown.inline.ruler.push("reference_in_brackets", bracketed);
  markdown.renderer.rules.pasa_span = (tokens, index) => tokens[index].content;
}

/** Adds it all. It needs the rules for formulas and footnotes to be there. */
export function pandocSyntax(markdown: MarkdownIt): void {
  references(markdown);
  markdown.inline.ruler.push("attributes", attributes);
  markdown.inline.ruler.push("lost_note", lostNote);
  for (const [name, rule] of Object.entries({ latexReference, latexCitation, latexText, pageBreak })) {
    markdown.inline.ruler.before("escape", name, rule);
  }
  const interrupts = { alt: ["paragraph", "reference", "blockquote", "list"] };
  markdown.block.ruler.before("math_block", "display_formula", displayFormula, interrupts);
}
