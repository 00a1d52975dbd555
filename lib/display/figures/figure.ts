/** Plots that show in a notebook and save as SVG and PNG. */
import { Buffer } from "node:buffer";
import type * as Plot from "npm:@observablehq/plot@0.6.19";
import { describe, wrongShape } from "../../support/errors.ts";
import { lazy } from "../../support/lazy.ts";
import { numberWhere, parseOptions, v, wholeNumber } from "../../support/options.ts";
import { escapeHtml, escapeOutput } from "../escape.ts";
import { displayable, type Output } from "../output.ts";
import { saveByExtension } from "../save.ts";
import { svgDocument } from "./svg.ts";

/** @internal */
type PlotModule = typeof Plot;

/** @internal */
type PlotOptions = Plot.PlotOptions;

/** Given the Observable Plot module, returns the options of one plot, or of several panels. */
export type PlotBuilder = (plot: PlotModule) => PlotOptions | PlotOptions[];

/** Options of {@link figure}. */
export interface FigureOptions {
  /** What the figure shows. It stands below the picture and is not part of a saved file. */
  readonly caption?: string;
  /** Panels to a row; two by default, or three if there are three. */
  readonly columns?: number;
}

/** A figure. It shows itself when it ends a cell. */
export interface Figure {
  /** The picture as an SVG file, with its legend. */
  toSvg(): Promise<string>;
  /** The picture as a PNG file, `scale` times its size on screen; 2 by default. */
  toPng(options?: { readonly scale?: number }): Promise<Uint8Array>;
  /** Writes a `.svg` or `.png` file. */
  save(path: string): Promise<void>;
}

/** A notebook gets a larger picture as PNG, which is then smaller and draws faster. */
const LARGEST_SHOWN_SVG = 150_000;

const entries = { caption: v.optional(v.string()), columns: v.optional(wholeNumber(1, 12)) };
const pngEntries = { scale: v.optional(numberWhere((x) => x >= 0.1 && x <= 10, "a number from 0.1 to 10"), 2) };

const base64 = (content: string | Uint8Array): string => Buffer.from(content).toString("base64");

/** An `<img>` shows where a bare SVG is dropped: untrusted notebooks and nbconvert. The PNG serves viewers without HTML. */
async function figureOutput(picture: Figure, width: number, caption?: string): Promise<Output> {
  const svg = await picture.toSvg();
  const source = svg.length <= LARGEST_SHOWN_SVG
    ? `data:image/svg+xml;base64,${base64(svg)}`
    : `data:image/png;base64,${base64(await picture.toPng())}`;
  const image = `<img src="${source}" width="${width}" alt="${escapeHtml(caption ?? "Plot")}" style="max-width:100%">`;
  const below = caption ? `<figcaption>${escapeOutput(caption)}</figcaption>` : "";
  return {
    "text/html": `<figure style="margin:0">${image}${below}</figure>`,
    "image/png": base64(await picture.toPng({ scale: 1 })),
  };
}

/**
 * A figure drawn with Observable Plot, which is loaded only when the figure is first shown or saved.
 * `title`, `subtitle` and `color: { legend: true }` are drawn into the picture.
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
export function figure(build: PlotBuilder, options?: FigureOptions): Figure {
  const failure = "Cannot make the figure";
  if (typeof build !== "function") {
    throw wrongShape(`${failure}: the plot is ${describe(build)}, expected a function: (Plot) => ({ marks: […] })`);
  }
  const { caption, columns } = parseOptions(entries, options, failure);
  const drawn = lazy(() => import("./draw.ts").then(({ draw }) => draw(build, columns)));
  const result: Figure = {
    toSvg: async () => svgDocument(await drawn()),
    async toPng(pngOptions) {
      const { scale } = parseOptions(pngEntries, pngOptions, "Cannot draw the PNG");
      return (await import("./png.ts")).rasterize(await result.toSvg(), scale);
    },
    save: (path) => saveByExtension(path, "figure", { ".svg": result.toSvg, ".png": () => result.toPng() }),
  };
  const text = (): string => caption ? `Figure: ${caption}` : "Figure";
  return displayable(result, text, async () => figureOutput(result, (await drawn()).width, caption));
}
