/** Numbers formulas as LaTeX does, and typesets them with KaTeX. */
import { Buffer } from "node:buffer";
import katex from "npm:katex@0.16.47";

const ENVIRONMENT = /^\s*\\begin\{(equation|align|gather|alignat)(\*?)\}(.*)\\end\{\1\2\}\s*$/s;
const LABEL = /\\label\{([^{}]*)\}/g;

/** The lines of an alignment. A line break inside braces or another environment ends none. */
function linesOf(body: string): string[] {
  const lines = [];
  let depth = 0;
  let from = 0;
  for (const { 0: token, index } of body.matchAll(/\\(?:begin|end)\b|\\\\(?:\[[^\]]*\])?|\\.|[{}]/gs)) {
    if (token === "{" || token === "\\begin") depth++;
    if (token === "}" || token === "\\end") depth--;
    if (depth > 0 || !token.startsWith("\\\\")) continue;
    lines.push(body.slice(from, index), token);
    from = index + token.length;
  }
  return [...lines, body.slice(from)];
}

/**
 * A display formula with a `\tag` on each line that gets a number: one with a label, or in a numbered environment.
 * `count` is told the line's labels and any tag of its own, and gives its number.
 */
export function withTags(tex: string, count: (labels: string[], own?: string) => string, outerLabel?: string): string {
  const [, name, star, body = tex] = tex.match(ENVIRONMENT) ?? [];
  // Lines and their breaks alternate.
  const parts = name && name !== "equation" ? linesOf(body) : [body];
  const tagged = parts.map((line, index) => {
    if (index % 2 === 1 || line.trim() === "") return line;
    const labels = [
      ...Array.from(line.matchAll(LABEL), ([, label]) => label),
      ...index === 0 && outerLabel ? [outerLabel] : [],
    ];
    const own = line.match(/\\tag\*?\{([^{}]*)\}/)?.[1];
    const isNumbered = labels.length > 0 || (name && !star && !/\\no(number|tag)\b/.test(line));
    const bare = line.replace(LABEL, "").replace(/\\no(number|tag)\b/g, "");
    if (!isNumbered) return bare;
    const number = count(labels, own);
    return own === undefined ? `${bare}\n\\tag{${number}}` : bare;
  }).join("");
  return name ? `\\begin{${name}*}${tagged}\\end{${name}*}` : tagged;
}

/** Typesets the formulas of one notebook in order, so that a `\newcommand` holds for those after it. */
export class Typesetter {
  readonly #macros = {};

  /** `find` gives what a label stands for. It throws KaTeX's error for a formula that cannot be read. */
  typeset(
    tex: string,
    displayMode: boolean,
    find: (label: string) => { id: string; number: string } | undefined,
  ): string {
    const linked = tex.replace(LABEL, "").replace(/\\(eq)?ref\{([^{}]*)\}/g, (_, inBrackets: string, label: string) => {
      const target = find(label);
      const text = `\\textup{${inBrackets ? `(${target?.number ?? "??"})` : target?.number ?? "??"}}`;
      return target ? `\\href{#${target.id}}{${text}}` : text;
    });
    const declared = linked.replace(
      /\\DeclareMathOperator(\*?)\{(\\\w+)\}(\{[^{}]*\})/g,
      "\\newcommand{$2}{\\operatorname$1$3}",
    );
    // Jupyter lets a cell define a command again, and one of LaTeX's own too.
    return katex.renderToString(
      declared.replace(/\\(?:re)?newcommand(\s*\{?\s*)(\\[A-Za-z]+)/g, "\\let$2\\relax\\renewcommand$1$2"),
      {
        displayMode,
        strict: false,
        globalGroup: true,
        macros: this.#macros,
        trust: (context) => context.command === "\\href" && /^(#|https?:)/.test(context.url),
      },
    );
  }
}

/** KaTeX's style sheet with its fonts inside. */
export function formulaStyle(): string {
  const sheet = new URL(import.meta.resolve("npm:katex@0.16.47/dist/katex.min.css"));
  return Deno.readTextFileSync(sheet).replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    const bytes = Buffer.from(Deno.readFileSync(new URL(font, sheet)));
    return `src:url(data:font/woff2;base64,${bytes.toString("base64")})`;
  });
}
