/** Pieces of SVG, each with its size, and ways to lay them out. */
import { escapeHtml } from "../escape.ts";

export const FONT_SIZE = 11;
/** PNG files are drawn with DejaVu Sans. Verdana is as wide, so text that fits in one fits in the other. */
export const FONT_FAMILY = "'DejaVu Sans', Verdana, sans-serif";

/** SVG markup that fills a box whose corner is the origin. */
export interface Block {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
}

/** A generous estimate of the width of a line. */
export function textWidth(text: string, size: number = FONT_SIZE): number {
  const wide = text.match(/[A-Zmw%@\P{ASCII}]/gu)?.length ?? 0;
  return Math.ceil(size * (0.57 * text.length + 0.15 * wide));
}

/** One line of text. */
export function textBlock(text: string, size: number = FONT_SIZE): Block {
  const markup = `<text y="${size + 2}" font-size="${size}">${escapeHtml(text)}</text>`;
  return { markup, width: textWidth(text, size), height: size + 7 };
}

/** `block` with space to its left and above it. */
export function shift({ markup, width, height }: Block, x: number, y: number = 0): Block {
  return { markup: `<g transform="translate(${x},${y})">${markup}</g>`, width: x + width, height: y + height };
}

/** Blocks left to right, starting a new row where the next would pass `maxWidth`; with 0, one below the other. */
export function flow(blocks: readonly Block[], maxWidth: number, gap: number = 0): Block {
  const all = { markup: "", width: 0, height: 0 };
  let x = 0;
  let y = 0;
  for (const block of blocks) {
    if (x > 0 && x + block.width > maxWidth) [x, y] = [0, all.height];
    const placed = shift(block, x, y);
    all.markup += placed.markup;
    all.width = Math.max(all.width, placed.width);
    all.height = Math.max(all.height, placed.height);
    x = placed.width + gap;
  }
  return all;
}

/** A whole SVG file on a white ground. */
export function svgDocument({ markup, width, height }: Block): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" ` +
    `height="${height}" viewBox="0 0 ${width} ${height}" color="#222" fill="#222" font-family="${FONT_FAMILY}" ` +
    `font-size="${FONT_SIZE}"><rect width="${width}" height="${height}" fill="white"/>${markup}</svg>`;
}

/** The part of the DOM that {@link serialize} reads. */
export interface SvgNode {
  readonly localName: string;
  readonly nodeType: number;
  readonly textContent: string | null;
  readonly attributes: Iterable<{ name: string; value: string }>;
  readonly childNodes: Iterable<SvgNode>;
}

const TEXT_NODE = 3;
const GEOMETRY = /^(d|transform|points|[cr]?[xy][12]?|r|width|height)$/;

/** `node` as well-formed XML, which an HTML serializer does not give, with coordinates cut to 0.01 px. */
export function serialize(node: SvgNode): string {
  if (node.nodeType === TEXT_NODE) return escapeHtml(node.textContent ?? "");
  if (node.localName === "style") return "";
  let attributes = "";
  for (const { name, value } of node.attributes) {
    const short = GEOMETRY.test(name) ? value.replace(/(\.\d\d)\d+/g, "$1") : value;
    attributes += ` ${name}="${escapeHtml(short.replace("var(--plot-background)", "white"))}"`;
  }
  const children = Array.from(node.childNodes, serialize).join("");
  return `<${node.localName}${attributes}${children ? `>${children}</${node.localName}>` : "/>"}`;
}
