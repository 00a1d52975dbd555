/** Decides which tables and figures a result shows as. */
import { describe, wrongShape } from "../../support/errors.ts";
import { KIND, setRenderer } from "../../support/showable.ts";
import type { Figure } from "../figures/figure.ts";
import { inNotebook, type Output, outputOf } from "../output.ts";
import type { Table } from "../tables/table.ts";

/** What a result shows as. */
export type View = Table | Figure | readonly (Table | Figure)[];

const views = new Map<unknown, (value: never) => View | Promise<View>>();

/** A cell has one result, so all parts but the last go ahead of it as outputs of their own. */
async function outputOfParts(parts: readonly (Table | Figure)[]): Promise<Output> {
  const outputs: Output[] = [];
  for (const part of parts) outputs.push(await outputOf(part));
  if (inNotebook()) {
    for (const data of outputs.slice(0, -1)) {
      await Deno.jupyter.broadcast("display_data", { data, metadata: {}, transient: {} });
    }
    return outputs.at(-1) ?? {};
  }
  const joined = (type: string): string => outputs.map((output) => output[type]).join("\n");
  return Object.assign({}, ...outputs, { "text/html": joined("text/html"), "text/plain": joined("text/plain") });
}

/** Sets what values marked by `showable(value, kind)` show as. */
export function registerView<T>(kind: string, view: (value: T) => View | Promise<View>): void {
  views.set(kind, view);
  setRenderer(kind, async (value: T) => await outputOfParts([await view(value)].flat()));
}

/**
 * The tables and figures that a result shows as at the end of a cell, to save or to print.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { partitionFromCells } from "../../../mod.ts";
 *
 * const [facts] = await viewsOf(partitionFromCells([0, 0, 1]));
 * assertStringIncludes(Deno.inspect(facts), "Largest cell");
 * ```
 */
export async function viewsOf(result: unknown): Promise<(Table | Figure)[]> {
  const view = views.get((result as Record<symbol, string> | null)?.[KIND]);
  if (view) return [await view(result as never)].flat();
  throw wrongShape(`Cannot find the tables and figures of ${describe(result)}: expected a result of this module`);
}
