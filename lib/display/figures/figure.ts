/** Plots that show in a notebook and save as SVG, PNG and PDF. */
import { Buffer } from "node:buffer";
import type * as Plot from "npm:@observablehq/plot@0.6.19";
import { describe, wrongShape } from "../../support/errors.ts";
import { lazy } from "../../support/lazy.ts";
import { numberWhere, parseOptions, v, wholeNumber } from "../../support/options.ts";
import { captionEntries, captionHtml, captionText } from "../caption.ts";
import { escapeHtml, escapeOutput } from "../escape.ts";
import { displayable, inReport, NARROW_TYPE, type Output } from "../output.ts";
import { saveByExtension } from "../save.ts";
import { SLIDERS_SCRIPT } from "./sliders-script.ts";
import { type Block, flow, shift, svgDocument } from "./svg.ts";

/** @internal */
type PlotModule = typeof Plot;

/** @internal */
type PlotOptions = Plot.PlotOptions;

/** Given the Observable Plot module, returns the options of one plot, or of several panels. */
export type PlotBuilder = (plot: PlotModule) => PlotOptions | PlotOptions[];

/** Options of {@link figure}. */
export interface FigureOptions {
  /** What the figure shows, with any `$formulas$`. It stands below the picture and is not part of a saved file. */
  readonly caption?: string;
  /** A name such as `"fig-errors"`, with which a report numbers the figure and refers to it. */
  readonly label?: string;
  /** Panels to a row; two by default, or three if there are three. */
  readonly columns?: number;
}

/** A figure. It shows itself when it ends a cell. */
export interface Figure {
  /** The picture as an SVG file, with its legend. */
  toSvg(): Promise<string>;
  /** The picture as a PNG file, `scale` times its size on screen; 2 by default. */
  toPng(options?: { readonly scale?: number }): Promise<Uint8Array>;
  /** Writes a `.svg`, `.png` or `.pdf` file. A PDF needs Chrome or Chromium. */
  save(path: string): Promise<void>;
}

/** The sliders of a figure, and a picture for each of their settings: a JSON list of SVG files, in gzip and base 64. */
export interface Frames {
  readonly controls: readonly { name: string; texts: string[]; start: number; plays: boolean }[];
  readonly wide: string;
  readonly narrow?: string;
}

/** A figure once it is drawn. */
export interface Drawing {
  readonly wide: Block;
  /** The same laid out for a phone. Only a report has a use for it. */
  readonly narrow?: Block;
  readonly caption?: string;
  readonly frames?: Frames;
}

const DRAWING = Symbol("drawing");

/** A notebook gets a larger picture as PNG, which is then smaller and draws faster. */
const LARGEST_SHOWN_SVG = 150_000;

const entries = { ...captionEntries("fig"), columns: v.optional(wholeNumber(1, 12)) };
const pngEntries = { scale: v.optional(numberWhere((x) => x >= 0.1 && x <= 10, "a number from 0.1 to 10"), 2) };

const base64 = (content: string | Uint8Array): string => Buffer.from(content).toString("base64");

async function toPng(picture: Block, scale: number): Promise<Uint8Array> {
  return (await import("./png.ts")).rasterize(svgDocument(picture), scale);
}

async function toPdf(picture: Block): Promise<Uint8Array> {
  const style = `@page { size: ${picture.width}px ${picture.height}px; margin: 0 } body { margin: 0 } ` +
    "body > svg { position: fixed }";
  const html = `<!doctype html><meta charset="utf-8"><title>Figure</title><style>${style}</style>${
    svgDocument(picture)
  }`;
  return (await import("../chrome.ts")).printToPdf(html, "Cannot save the figure");
}

async function addressOf(picture: Block): Promise<string> {
  const svg = svgDocument(picture);
  return svg.length <= LARGEST_SHOWN_SVG
    ? `data:image/svg+xml;base64,${base64(svg)}`
    : `data:image/png;base64,${base64(await toPng(picture, 2))}`;
}

/** `more` holds further attributes. */
export async function imageHtml(picture: Block, description: string, more: string = ""): Promise<string> {
  const source = await addressOf(picture);
  return `<img src="${source}" width="${picture.width}" alt="${
    escapeHtml(description)
  }" style="max-width:100%"${more}>`;
}

function stillNote({ controls }: Frames): string {
  const setting = controls.map(({ name, texts, start }) => `${name} = ${texts[start]}`).join(", ");
  return ` <span class="pasa-still">Shown for ${escapeOutput(setting)}.</span>`;
}

/** An `<img>` shows where a bare SVG is dropped: untrusted notebooks and nbconvert. The PNG serves viewers without HTML. */
async function figureOutput({ wide, narrow, caption = "", frames }: Drawing, label?: string): Promise<Output> {
  const data = frames
    ? ` data-controls="${escapeHtml(JSON.stringify(frames.controls))}" data-frames="${frames.wide}"`
    : "";
  const image = await imageHtml(wide, captionText(caption) || "Plot", data);
  const words = captionHtml(caption) + (frames ? stillNote(frames) : "");
  const below = words && `<figcaption class="pasa-caption">${words}</figcaption>`;
  const id = label ? ` id="${label}"` : "";
  const script = frames ? `<script>${SLIDERS_SCRIPT}</script>` : "";
  return {
    "text/html": `<figure class="pasa-figure" style="margin:0"${id}>${image}${below}</figure>${script}`,
    "image/png": base64(await toPng(wide, 1)),
    ...narrow && { [NARROW_TYPE]: { address: await addressOf(narrow), frames: frames?.narrow } },
  };
}

/** The figure of a drawing, which is asked for whenever the figure is shown or saved. */
export function figureOf(drawing: () => Promise<Drawing>, { caption, label }: FigureOptions): Figure {
  const result: Figure = {
    toSvg: async () => svgDocument((await drawing()).wide),
    async toPng(options) {
      const { scale } = parseOptions(pngEntries, options, "Cannot draw the PNG");
      return await toPng((await drawing()).wide, scale);
    },
    save: (path) =>
      saveByExtension(path, "figure", {
        ".svg": result.toSvg,
        ".png": () => result.toPng(),
        ".pdf": async () => toPdf((await drawing()).wide),
      }),
  };
  Object.defineProperty(result, DRAWING, { value: drawing });
  const text = (): string => caption ? `Figure: ${captionText(caption)}` : "Figure";
  return displayable(result, text, async () => figureOutput(await drawing(), label));
}

/** Draws `value`, if it is a figure. */
export function drawingOf(value: unknown): Promise<Drawing> | undefined {
  return (value as Record<symbol, () => Promise<Drawing>> | null)?.[DRAWING]?.();
}

async function sideBySide(figures: readonly Figure[], columns: number = 2): Promise<Drawing> {
  const parts: Drawing[] = [];
  for (const part of figures) parts.push(await drawingOf(part)!);
  // Legends differ in height, so the feet are what to line up.
  const level = (row: Block[]): Block[] =>
    row.map((part) => shift(part, 0, Math.max(...row.map(({ height }) => height)) - part.height));
  const rows = Map.groupBy(parts.map(({ wide }) => wide), (_, index) => Math.floor(index / columns));
  return {
    wide: flow(Array.from(rows.values(), (row) => flow(level(row), Infinity)), 0),
    narrow: inReport() ? flow(parts.map(({ wide, narrow }) => narrow ?? wide), 0) : undefined,
  };
}

/**
 * A figure drawn with Observable Plot, which is loaded only when the figure is first shown or saved.
 * `title`, `subtitle` and `color: { legend: true }` are drawn into the picture.
 * Given a list of figures in place of a function, it sets them side by side.
 *
 * @example
 * ```ts
 * import { figure } from "@pasa/pasa";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const squares = figure((Plot) => ({ y: { label: "Square" }, marks: [Plot.lineY([0, 1, 4, 9])] }));
 * assertStringIncludes(await squares.toSvg(), "Square");
 * ```
 */
export function figure(build: PlotBuilder | readonly Figure[], options?: FigureOptions): Figure {
  const failure = "Cannot make the figure";
  if (
    typeof build !== "function" && !(Array.isArray(build) && build.length > 0 && build.every((part) => part?.[DRAWING]))
  ) {
    throw wrongShape(
      `${failure}: the plot is ${
        describe(build)
      }, expected a function: (Plot) => ({ marks: […] }), or a list of figures`,
    );
  }
  const { caption, label, columns } = parseOptions(entries, options, failure);
  const drawing = lazy(async (): Promise<Drawing> => {
    if (typeof build !== "function") return { ...await sideBySide(build, columns), caption };
    const { draw, drawNarrow, panelsOf } = await import("./draw.ts");
    const panels = panelsOf(build);
    const wide = draw(panels, columns);
    return { wide, narrow: inReport() ? drawNarrow(panels, wide) : undefined, caption };
  });
  return figureOf(drawing, { caption, label });
}
