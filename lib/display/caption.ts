/** Captions and labels. A caption is text with `$formulas$`; a report also reads `@references` in it. */
import { v } from "../support/options.ts";
import { escapeHtml, escapeLatex, escapeMarkdown, escapeOutput } from "./escape.ts";

/** An escaped sign, or a formula by Pandoc's rule, which leaves "$5 or $6" alone. */
const MARKUP = /\\([$@])|\$(?!\s)((?:\\.|[^$\\])+)(?<!\s)\$(?!\d)/gs;

/** LaTeX can read and write files, so a formula reaches it only if it keeps to these commands. */
const HARMLESS_COMMANDS = new Set(
  `alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho varrho sigma
  varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell infty partial nabla
  frac tfrac dfrac binom sqrt sum prod int min max arg sup inf lim log ln exp sin cos tan Pr det operatorname
  hat tilde bar dot vec widehat widetilde overline text mathrm mathbf mathbb mathcal mathit mathsf boldsymbol
  le leq ge geq ne neq ll gg approx sim simeq equiv propto in notin subset subseteq cup cap setminus forall exists
  to gets mapsto leftarrow rightarrow pm mp times cdot circ ast star top prime dots ldots cdots quad qquad
  left right big Big bigl bigr mid vert Vert lvert rvert lVert rVert lceil rceil lfloor rfloor langle rangle ref eqref`
    .split(/\s+/),
);

interface Writer {
  text(text: string): string;
  formula(tex: string): string;
  /** For a `$` or `@` that stands for itself. */
  sign?(sign: string): string;
}

function written(caption: string, { text, formula, sign = text }: Writer): string {
  let result = "";
  let from = 0;
  for (const { 0: whole, 1: escaped, 2: tex, index } of caption.matchAll(MARKUP)) {
    result += text(caption.slice(from, index)) + (escaped ? sign(escaped) : formula(tex));
    from = index + whole.length;
  }
  return result + text(caption.slice(from));
}

/** A caption that shows `text` as it is, for text that holds a user's names. */
export function literalCaption(text: string): string {
  return text.replace(/[$@]/g, "\\$&");
}

export function captionText(caption: string): string {
  return written(caption, { text: (text) => text, formula: (tex) => `$${tex}$` });
}

/** Jupyter typesets the formulas where it finds them, and a report finds them by their class. */
export function captionHtml(caption: string): string {
  return written(caption, {
    text: escapeOutput,
    formula: (tex) => `<span class="pasa-math">$${escapeHtml(tex)}$</span>`,
    sign: (sign) => `<span>${sign}</span>`,
  });
}

export function captionMarkdown(caption: string): string {
  const formula = (tex: string): string =>
    `$${
      tex.replace(/\p{Cc}+/gu, " ").replaceAll("<", "\\lt ").replace(/(?<!\\)\|/g, "\\vert ").replaceAll("](", "] (")
    }$`;
  return written(caption, { text: escapeMarkdown, formula });
}

export function captionLatex(caption: string): string {
  const isHarmless = (tex: string): boolean =>
    !/\^\^|(?<!\\)[%#&]|[^ -~]/.test(tex) &&
    (tex.match(/(?<=\\)[A-Za-z]+/g) ?? []).every((command) => HARMLESS_COMMANDS.has(command));
  return written(caption, {
    text: escapeLatex,
    formula: (tex) => isHarmless(tex) ? `$${tex}$` : escapeLatex(`$${tex}$`),
  });
}

/** The options `caption` and `label`. The label's prefix says what a report counts it as. */
export function captionEntries(
  prefix: "fig" | "tbl",
): Record<"caption" | "label", v.OptionalSchema<v.GenericSchema<string>, undefined>> {
  const wanted = `"${prefix}-" and then letters, digits, - or _, such as "${prefix}-errors"`;
  const pattern = new RegExp(`^${prefix}-[\\p{L}\\p{N}_-]*[\\p{L}\\p{N}_]$`, "u");
  const isIntact = (caption: string): boolean => !/(?<!\\)\$[^$]*[\b\t\f\v][a-z][^$]*\$/.test(caption);
  const intact = v.check(isIntact, "its backslashes kept: write String.raw`…`, or double them");
  return {
    caption: v.optional(v.pipe(v.string(), intact)),
    label: v.optional(v.pipe(v.string(), v.regex(pattern, wanted))),
  };
}
