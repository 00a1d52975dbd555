/** Markdown, formulas and code as HTML that needs no script. */
import { Buffer } from "node:buffer";
import katexPlugin from "npm:@vscode/markdown-it-katex@1.1.2";
import hljs from "npm:highlight.js@11.12.0/lib/common";
import katex from "npm:katex@0.16.47";
import MarkdownIt from "npm:markdown-it@15.0.3";
import { escapeHtml } from "../../display/escape.ts";

/** `code` with its tokens marked for the style sheet. */
export function highlight(code: string, language: string): string {
  return hljs.getLanguage(language) ? hljs.highlight(code, { language, ignoreIllegals: true }).value : escapeHtml(code);
}

const markdown = new MarkdownIt({ html: true, linkify: true, highlight })
  .use(katexPlugin.default as never, { katex, enableBareBlocks: true, enableFencedBlocks: true, strict: false });

/** Markdown as Jupyter reads it, with formulas typeset. */
export function renderMarkdown(source: string): string {
  return markdown.render(source);
}

/** KaTeX's style sheet with its fonts inside. */
export function formulaStyle(): string {
  const sheet = new URL(import.meta.resolve("npm:katex@0.16.47/dist/katex.min.css"));
  return Deno.readTextFileSync(sheet).replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    const bytes = Buffer.from(Deno.readFileSync(new URL(font, sheet)));
    return `src:url(data:font/woff2;base64,${bytes.toString("base64")})`;
  });
}
