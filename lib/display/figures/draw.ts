/** Draws Observable Plot's options as one SVG picture. This file is heavy, so it is loaded on first use. */
import * as Plot from "npm:@observablehq/plot@0.6.19";
import { DOMParser } from "npm:linkedom@0.18.15/worker";
import { describe, wrongShape } from "../../support/errors.ts";
import { colorLegend } from "./legend.ts";
import {
  type Block,
  flow,
  FONT_FAMILY,
  FONT_SIZE,
  serialize,
  shift,
  type SvgNode,
  textBlock,
  textWidth,
} from "./svg.ts";

const WIDTH = 720;
const NARROW_WIDTH = 380;
const PADDING = 8;

const document = new DOMParser().parseFromString("<!doctype html><html></html>", "text/html");

/** Given two edges and no `y` (or `x`), Plot 0.6.19 runs the bands of all series into one, unless `z` is set. */
function bySeries<Options extends Plot.AreaOptions>(
  options: Options | undefined,
  edge: "x2" | "y2",
): Options | undefined {
  return options?.[edge] === undefined ? options : { z: options.fill, ...options };
}

const MENDED_PLOT: typeof Plot = {
  ...Plot,
  areaX: (data, options) => Plot.areaX(data, bySeries(options, "x2")),
  areaY: (data, options) => Plot.areaY(data, bySeries(options, "y2")),
};

/** The room that a scale's names need beside the plot, if it has names. */
function namesWidth(scale: Plot.Scale | undefined, options: Plot.ScaleOptions | undefined): number | undefined {
  if (!scale || !["band", "point"].includes(scale.type ?? "") || options?.axis === null) return undefined;
  const format = typeof options?.tickFormat === "function" ? options.tickFormat : String;
  const widest = [...scale.domain ?? []].reduce((most, name, i) => Math.max(most, textWidth(`${format(name, i)}`)), 0);
  return Math.min(widest + (options?.label === null ? 14 : 32), 320);
}

function plotWithRoom(options: Plot.PlotOptions): ReturnType<typeof Plot.plot> {
  if (options.margin !== undefined) return Plot.plot(options);
  // Plot's margins suit a narrower font than ours, and do not grow with the names on an axis.
  const roomy = { marginLeft: 56, marginBottom: 38, ...options };
  const plot = Plot.plot(roomy);
  const marginLeft = options.marginLeft ?? namesWidth(plot.scale("y"), options.y);
  const marginRight = options.marginRight ?? namesWidth(plot.scale("fy"), options.fy);
  if (marginLeft === options.marginLeft && marginRight === options.marginRight) return plot;
  return Plot.plot({ ...roomy, marginLeft: marginLeft ?? roomy.marginLeft, marginRight });
}

interface Panel {
  readonly titles: Block[];
  readonly legend?: (width: number) => Block;
  readonly plot: Block;
}

/** A plot's own width is `defaultWidth`, or more if long names would leave too little of that for the marks. */
function plotToFit(options: Plot.PlotOptions, defaultWidth: number): ReturnType<typeof Plot.plot> {
  const plot = plotWithRoom({ width: defaultWidth, ...options });
  const [left = 0, right = defaultWidth] = plot.scale("fx")?.range ?? plot.scale("x")?.range ?? [];
  const lacking = defaultWidth / 2 - Math.abs(right - left);
  return lacking > 0 && !options.width ? plotWithRoom({ ...options, width: defaultWidth + lacking }) : plot;
}

function drawPanel(options: Plot.PlotOptions, defaultWidth: number): Panel {
  const { title, subtitle, caption, ...rest } = options;
  // Any of these would make Plot wrap the picture in HTML.
  const bare = Object.fromEntries(
    (["color", "opacity", "symbol"] as const).filter((name) => rest[name])
      .map((name) => [name, { ...rest[name], legend: false }]),
  );
  const svg = plotToFit({ ...rest, ...bare, document: document as never, figure: false }, defaultWidth);
  svg.setAttribute("font-family", FONT_FAMILY);
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("overflow", "visible");
  const [width, height] = ["width", "height"].map((name) => Math.ceil(Number(svg.getAttribute(name))));
  const color = svg.scale("color");
  const lines = [[title, FONT_SIZE + 2], [subtitle, FONT_SIZE], [caption, FONT_SIZE]] as const;
  return {
    titles: lines.flatMap(([text, size]) => text ? String(text).split("\n").map((line) => textBlock(line, size)) : []),
    legend: color && options.color?.legend ? (room) => colorLegend(color, options.color!, room) : undefined,
    plot: { markup: serialize(svg as unknown as SvgNode), width, height },
  };
}

/** Panels side by side, with their plots level. */
function rowOf(panels: readonly Panel[], withLegends: boolean): Block {
  const heads = panels.map(({ titles, legend, plot }) =>
    flow([...titles, ...legend && withLegends ? [legend(plot.width - PADDING)] : []], 0)
  );
  const height = Math.max(...heads.map((head) => head.height));
  return flow(
    panels.map(({ plot }, i) => flow([{ ...heads[i], width: heads[i].width || 1, height }, plot], 0)),
    Infinity,
  );
}

/** The options of each panel that `build` describes. */
export function panelsOf(build: (plot: typeof Plot) => Plot.PlotOptions | Plot.PlotOptions[]): Plot.PlotOptions[] {
  const built = build(MENDED_PLOT);
  const options = [built].flat();
  if (options.length > 0 && options.every((panel) => Array.isArray(panel?.marks))) return options;
  throw wrongShape(`Cannot draw the figure: the function returned ${describe(built)}, expected { marks: […] }`);
}

/** The panels one below the other, for a phone; nothing if that is hardly narrower than the `wide` picture. */
export function drawNarrow(options: readonly Plot.PlotOptions[], wide: Block): Block | undefined {
  const narrow = draw(options, 1, NARROW_WIDTH);
  return narrow.width < 0.85 * wide.width ? narrow : undefined;
}

/** Draws the panels, `columns` to a row. A legend that they share is drawn once, on top. */
export function draw(options: readonly Plot.PlotOptions[], columns?: number, width: number = WIDTH): Block {
  const perRow = columns ?? (options.length === 3 ? 3 : Math.min(options.length, 2));
  const panels = options.map((each) => drawPanel(each, Math.floor(width / perRow)));
  const legends = panels.flatMap(({ legend }) => legend?.(width) ?? []);
  const shared = panels.length > 1 && new Set(legends.map(({ markup }) => markup)).size === 1;
  const rows = shared ? [legends[0]] : [];
  for (let i = 0; i < panels.length; i += perRow) rows.push(shift(rowOf(panels.slice(i, i + perRow), !shared), 0, 4));
  const all = shift(flow(rows, 0), PADDING, PADDING);
  return { ...all, width: all.width + PADDING, height: all.height + PADDING };
}
