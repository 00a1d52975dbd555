/** Keeps anyone's text as text in each output format. */

/** Control characters make XML ill-formed and drive terminals. */
function printable(text: string): string {
  return text.toWellFormed().replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
}

function oneLine(text: string): string {
  return printable(text).replace(/[\t\n\r]+/g, " ");
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** For the text and quoted attributes of HTML and SVG. */
export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** For text in a cell's HTML output, where Jupyter typesets any `$…$` or `\(…\)` that lies within one text node. */
export function escapeOutput(text: string): string {
  return escapeHtml(text).replace(/[$\\]/g, "<span>$&</span>");
}

/** For one cell of a Markdown table. */
export function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|$~&#]/g, "\\$&");
}

function mathCommands(characters: string, names: string): [string, string][] {
  return names.split(" ").map((name, i) => [[...characters][i], `\\ensuremath{${name}}`]);
}

const LATEX = new Map<string, string>([
  ...[..."&%$#_{}"].map((character): [string, string] => [character, `\\${character}`]),
  // A row that opens with [ or * would be read as part of the \\ before it.
  ...[..."[]*"].map((character): [string, string] => [character, `{${character}}`]),
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ["`", "\\textasciigrave{}"],
  ["\uFFFD", "?"],
  // pdfLaTeX stops at the mathematical characters that this module's own tables use.
  ...mathCommands(
    "αβγδεζηθϑικλμνξ",
    "\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\vartheta \\iota \\kappa \\lambda \\mu \\nu \\xi",
  ),
  ...mathCommands("πρσςτυφχψω", "\\pi \\rho \\sigma \\varsigma \\tau \\upsilon \\phi \\chi \\psi \\omega"),
  ...mathCommands("ΓΔΘΛΞΠΣΦΨΩ", "\\Gamma \\Delta \\Theta \\Lambda \\Xi \\Pi \\Sigma \\Phi \\Psi \\Omega"),
  ...mathCommands(
    "−±×·≤≥≈≠∞√→∈′⌈⌉⌊⌋",
    "- \\pm \\times \\cdot \\le \\ge \\approx \\ne \\infty \\surd \\to \\in {}' \\lceil \\rceil \\lfloor \\rfloor",
  ),
  ...mathCommands("₀₁₂₃₄₅₆₇₈₉", "{}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9"),
  ...mathCommands("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "{}^0 {}^1 {}^2 {}^3 {}^4 {}^5 {}^6 {}^7 {}^8 {}^9 {}^-"),
]);

const ACCENTS: Record<string, string> = { "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar" };

/** For LaTeX's text mode. */
export function escapeLatex(text: string): string {
  return oneLine(text).normalize().replace(/(.)([\u0302-\u0304])?/gu, (_, character: string, accent?: string) => {
    const escaped = LATEX.get(character) ?? character;
    return accent ? `\\ensuremath{\\${ACCENTS[accent]}{${escaped}}}` : escaped;
  });
}
