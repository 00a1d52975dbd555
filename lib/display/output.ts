/** How tables and figures reach a notebook or a terminal. */
import { DISPLAY, type MediaBundle } from "../support/showable.ts";

/** One notebook output, by media type. */
export type Output = MediaBundle;

/** The media type of the files that a report offers beside an output: their text by extension. */
export const FILES_TYPE = "application/vnd.pasa.files+json";

/** The media type of a figure's layout for a phone: `{ address, frames }`. Like the files, it is only for a report. */
export const NARROW_TYPE = "application/vnd.pasa.narrow+json";

/** The global that is true while a notebook runs for a report. */
export const REPORT_MARK = "pasa.report";

/** Makes `value` print as `text` in a terminal and show as `render` in a notebook. */
export function displayable<T extends object>(value: T, text: () => string, render: () => Promise<Output>): T {
  return Object.defineProperties(value, {
    [Symbol.for("Deno.customInspect")]: { value: text },
    [DISPLAY]: { value: async (): Promise<Output> => ({ "text/plain": text(), ...await render() }) },
  });
}

/** What `value` shows as at the end of a cell. */
export async function outputOf(value: unknown): Promise<Output> {
  const hook = (value as Record<symbol, unknown> | null)?.[DISPLAY];
  return typeof hook === "function" ? await hook.call(value) : { "text/plain": Deno.inspect(value) };
}

export function inReport(): boolean {
  return Symbol.for(REPORT_MARK) in globalThis;
}

/** Whether this code runs in a notebook. Elsewhere, reading `Deno.jupyter` throws. */
export function inNotebook(): boolean {
  try {
    return Deno.jupyter !== undefined;
  } catch {
    return false;
  }
}
