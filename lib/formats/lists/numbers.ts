/** Numbers as people and spreadsheets write them: 0.25, 0,25, 1/4, 25%, −3, 1,234.5 and 2.5E-1. */

/** The character between a number's whole part and its fraction. */
export type DecimalMark = "." | ",";

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?$/,
};
const LONGEST = 400;

function parseDecimal(text: string, mark: DecimalMark): number {
  if (GROUPED[mark].test(text)) text = text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  if (mark === ",") text = text.includes(".") ? "" : text.replace(",", ".");
  return PLAIN.test(text) ? Number(text) : NaN;
}

/** The value of `text` with this decimal mark, or NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (mark === "." && PLAIN.test(text)) return Number(text);
  if (text.length > LONGEST) return NaN;
  // NFKC turns ⅓ into 1⁄3, and unusual spaces and digits into plain ones.
  const plain = text.replace(/(\d)(?=[¼-¾⅐-⅞])|[²³¹⁰-⁹]/g, "?").normalize("NFKC").replace(/[−–]/g, "-").trim()
    .replace(/^\((.*)\)$|^(\d.*)-$/, "-$1$2").replace(/^[='](?=.)/, "");
  if (/^[-+]?(?:inf|infinity|∞)$/i.test(plain)) return plain.startsWith("-") ? -Infinity : Infinity;
  if (plain.endsWith("%")) return parseDecimal(plain.slice(0, -1).trim(), mark) / 100;
  const [top, bottom, ...extra] = plain.split(/[/⁄]/).map((part) => parseDecimal(part.trim(), mark));
  if (bottom === undefined) return top;
  return extra.length === 0 && bottom > 0 ? top / bottom : NaN;
}

/** Whether a cell is empty, or holds a word for a missing value. */
export function isBlank(text: string): boolean {
  return /^(?:|na|nan|<na>|#?n\/a|null|none|nil|missing|[-–—.])$/i.test(text);
}
