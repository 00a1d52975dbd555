/** A figure with sliders. The kernel takes no messages from a page, so every picture is drawn beforehand. */
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { describe, wrongShape, wrongValue } from "../../support/errors.ts";
import { paced } from "../../support/interrupt.ts";
import { lazy } from "../../support/lazy.ts";
import { isList, isRecord, oneOf, parseOptions, suggest, v } from "../../support/options.ts";
import { captionEntries } from "../caption.ts";
import { formatNumber } from "../format.ts";
import { type Drawing, drawingOf, type Figure, figureOf, type Frames } from "./figure.ts";
import { svgDocument } from "./svg.ts";

/** Options of {@link sliders}. */
export interface SlidersOptions<Values> {
  /** What the figure shows. By default the caption of the picture that it starts with. */
  readonly caption?: string;
  /** A name such as `"fig-errors"`, with which a report numbers the figure and refers to it. */
  readonly label?: string;
  /** Where the sliders start, which is also the still picture. By default at their first values. */
  readonly start?: Partial<Values>;
  /** The parameter that gets a play button. */
  readonly play?: keyof Values & string;
}

type Parameter = { name: string; values: unknown[] };

const failure = "Cannot make the sliders";
const MOST_PICTURES = 500;
/** The kernel garbles an output of a few megabytes. */
const MOST_BYTES = 1_500_000;

function parametersOf(given: unknown): Parameter[] {
  if (!isRecord(given) || Object.keys(given).length === 0) {
    throw wrongShape(`${failure}: the parameters are ${describe(given)}, expected lists by name: { X: [8, 16, 32] }`);
  }
  return Object.entries(given).map(([name, values]) => {
    if (isList(values) && values.length > 0) return { name, values: Array.from(values) };
    throw wrongShape(`${failure}: the parameter "${name}" is ${describe(values)}, expected a list of its values`);
  });
}

function startOf(parameters: readonly Parameter[], start: Record<string, unknown>): number[] {
  const names = parameters.map(({ name }) => name);
  const stray = Object.keys(start).find((name) => !names.includes(name));
  if (stray !== undefined) throw wrongValue(`${failure}: start names "${stray}"; ${suggest(stray, names)}`);
  return parameters.map(({ name, values }) => {
    const position = Object.hasOwn(start, name) ? values.indexOf(start[name]) : 0;
    if (position >= 0) return position;
    throw wrongValue(`${failure}: start.${name} is ${describe(start[name])}, expected one of ${describe(values)}`);
  });
}

/** Every choice of values, with the last parameter changing fastest. */
function combinations(parameters: readonly Parameter[]): Record<string, unknown>[] {
  return parameters.reduce<Record<string, unknown>[]>(
    (chosen, { name, values }) => chosen.flatMap((rest) => values.map((value) => ({ ...rest, [name]: value }))),
    [{}],
  );
}

function drawAll(settings: readonly object[], build: (values: never) => unknown): Promise<Drawing[]> {
  return paced(async (pace) => {
    const drawings = [];
    for (const values of settings) {
      if (pace.isDue()) await pace.pause();
      if (pace.stopped) throw new DOMException(`Stopped at picture ${drawings.length} of the sliders`, "AbortError");
      const built = await build(values as never);
      const drawing = drawingOf(built);
      if (drawing) drawings.push(await drawing);
      else {throw wrongShape(
          `${failure}: for ${describe(values)} the function gave ${describe(built)}, expected a figure`,
        );}
    }
    return drawings;
  });
}

const packed = (pictures: readonly string[]): string =>
  Buffer.from(gzipSync(JSON.stringify(pictures), { level: 9 })).toString("base64");

function picturesOf(drawings: readonly Drawing[]): Pick<Frames, "wide" | "narrow"> {
  const wide = packed(drawings.map((drawing) => svgDocument(drawing.wide)));
  if (wide.length > MOST_BYTES) {
    throw wrongValue(
      `${failure}: the ${drawings.length} pictures take ${formatNumber(wide.length / 1e6, 2)} MB, expected at most ` +
        `${MOST_BYTES / 1e6}; give fewer values, or draw fewer points`,
    );
  }
  if (!drawings.every(({ narrow }) => narrow)) return { wide };
  const narrow = packed(drawings.map((drawing) => svgDocument(drawing.narrow!)));
  return wide.length + narrow.length > MOST_BYTES ? { wide } : { wide, narrow };
}

/**
 * A figure with a slider for each parameter. `build` is called once for each choice of values, in order and with the
 * last parameter changing fastest, when the figure is first shown or saved. Where scripts do not run, and in a saved
 * file, the figure is the picture that it starts with.
 *
 * @param parameters Each parameter's values, by the name that its slider shows. They may make 500 choices in all.
 * @param build Gives the figure for one choice. Fix its axes, or they will jump as the sliders move.
 * @param options The caption, where to start, and what to play.
 * @returns A figure.
 * @throws {TypeError | RangeError} If a parameter has no values, or there are too many choices.
 * @example
 * ```ts
 * import { figure, sliders } from "@pasa/pasa";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const discounts = sliders({ γ: [0.5, 0.9, 0.99] }, ({ γ }) =>
 *   figure((Plot) => ({
 *     y: { label: `Weight at γ = ${γ}`, domain: [0, 1] },
 *     marks: [Plot.lineY([0, 1, 2, 3].map((step) => γ ** step))],
 *   })), { start: { γ: 0.9 }, play: "γ" });
 * assertStringIncludes(await discounts.toSvg(), "γ = 0.9<");
 * ```
 */
export function sliders<Values extends Record<string, unknown>>(
  parameters: { readonly [Name in keyof Values]: ArrayLike<Values[Name]> },
  build: (values: Values) => Figure | Promise<Figure>,
  options?: SlidersOptions<Values>,
): Figure {
  const listed = parametersOf(parameters);
  if (typeof build !== "function") {
    throw wrongShape(`${failure}: the figure is ${describe(build)}, expected a function: (values) => figure(…)`);
  }
  const entries = {
    ...captionEntries("fig"),
    start: v.optional(v.custom<Record<string, unknown>>(isRecord, "values by name"), {}),
    play: v.optional(oneOf(listed.map(({ name }) => name))),
  };
  const { caption, label, start, play } = parseOptions(entries, options, failure);
  const count = listed.reduce((product, { values }) => product * values.length, 1);
  if (count > MOST_PICTURES) {
    throw wrongValue(`${failure}: the values make ${count} pictures, expected at most ${MOST_PICTURES}`);
  }
  const positions = startOf(listed, start);
  const controls = listed.map(({ name, values }, i) => ({
    name,
    texts: values.map((value) => typeof value === "number" ? formatNumber(value, 6) : String(value)),
    start: positions[i],
    plays: name === play,
  }));
  const drawing = lazy(async (): Promise<Drawing> => {
    const drawings = await drawAll(combinations(listed), build);
    const still = drawings[controls.reduce((index, { texts, start }) => index * texts.length + start, 0)];
    const pictures = picturesOf(drawings);
    return {
      wide: still.wide,
      narrow: pictures.narrow ? still.narrow : undefined,
      caption: caption ?? still.caption,
      frames: { controls, ...pictures },
    };
  });
  return figureOf(drawing, { caption, label });
}
