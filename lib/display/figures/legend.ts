/** Colour legends in SVG. Plot's own are HTML or need a canvas, so a saved file would lose them. */
import type { Scale, ScaleOptions } from "npm:@observablehq/plot@0.6.19";
import { escapeHtml } from "../escape.ts";
import { formatNumber } from "../format.ts";
import { type Block, flow, shift, textBlock, textWidth } from "./svg.ts";

const RAMP_WIDTH = 240;
const RAMP_STEPS = 60;

/** Lets a pale swatch show. */
const OUTLINE = '<path d="M0,3h12v12h-12z" fill="none" stroke="#222" stroke-opacity="0.2"/>';

type Format = (value: unknown) => string;

function swatch(color: string, x: number, width: number): string {
  return `<rect x="${x}" y="3" width="${width}" height="12" fill="${escapeHtml(color)}" shape-rendering="crispEdges"/>`;
}

function swatches(scale: Scale, format: Format): Block[] {
  return Array.from(scale.domain ?? [], (value) => {
    const label = shift(textBlock(format(value)), 17);
    return { ...label, markup: swatch(scale.apply(value), 0, 12) + OUTLINE + label.markup };
  });
}

/** A bar of colours, with labels at shares of its length. A label that would touch the one before it is left out. */
function ramp(colors: readonly string[], ticks: readonly { share: number; text: string }[]): Block {
  const step = RAMP_WIDTH / colors.length;
  let markup = colors.map((color, i) => swatch(color, i * step, step)).join("");
  let free = -Infinity;
  for (const { share, text } of ticks) {
    const x = Math.round(share * RAMP_WIDTH);
    const half = textWidth(text) / 2;
    if (x - half < free) continue;
    free = x + half + 4;
    markup += `<path d="M${x},3v16" stroke="#222"/><text x="${x}" y="30" text-anchor="middle">${
      escapeHtml(text)
    }</text>`;
  }
  return shift({ markup, width: RAMP_WIDTH + 24, height: 36 }, 16);
}

function steppedRamp(scale: Scale, format: Format): Block {
  const colors: string[] = [...scale.range ?? []];
  return ramp(
    colors,
    Array.from(scale.domain ?? [], (at, i) => ({ share: (i + 1) / colors.length, text: format(at) })),
  );
}

function smoothRamp(scale: Scale, format: Format): Block {
  const domain = Array.from(scale.domain ?? [], Number);
  const power = (exponent: number) => (x: number): number => Math.sign(x) * Math.abs(x) ** exponent;
  const exponent = scale.exponent ?? 1;
  const [forward, back] = scale.type === "log" ? [Math.log, Math.exp] : [power(exponent), power(1 / exponent)];
  const low = forward(domain[0]);
  const high = forward(domain[domain.length - 1]);
  const at = (share: number): number => back(low + share * (high - low));
  return ramp(
    Array.from({ length: RAMP_STEPS }, (_, i) => scale.apply(at((i + 0.5) / RAMP_STEPS))),
    [0, 0.25, 0.5, 0.75, 1].map((share) => ({ share, text: format(at(share)) })),
  );
}

/** The legend of a plot's colour `scale`, made from its `options`, no wider than `width`. */
export function colorLegend(scale: Scale, options: ScaleOptions, width: number): Block {
  const { label, tickFormat } = options;
  const ordinal = scale.type === "ordinal";
  const format: Format = typeof tickFormat === "function"
    ? (value) => String(tickFormat(value, 0))
    : (value) => typeof value === "number" ? formatNumber(value, ordinal ? 6 : 2) : String(value);
  const keys = ordinal
    ? swatches(scale, format)
    : [(scale.type === "threshold" ? steppedRamp : smoothRamp)(scale, format)];
  return flow([...label ? [textBlock(label)] : [], ...keys], width, 14);
}
